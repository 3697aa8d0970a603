// The grammar that questions are about: its parts by name, and its rules as a figure.
import { UserError } from "../../../compiler/core/errors.ts";
import { type Construction, GrammarForm } from "../../../compiler/languages/grammar/form.ts";
import { type Grammar, showSymbols } from "../../../compiler/languages/grammar/grammar.ts";
import type { CompilerQueries } from "../../driver.ts";
import { memberOf, type Question, type Universe } from "../question.ts";
import { symbolsIn } from "./reading.ts";

export type QuestionFigure = NonNullable<Question["figure"]>;

/** As it will be after that pass, wherever the debugger stands. */
export async function builtBy(compiler: CompilerQueries, pass: "follow" | "table"): Promise<Construction> {
  const isGrammar = (await compiler.after(compiler.pass)).own instanceof GrammarForm;
  const form = isGrammar && (await compiler.after(pass)).own;
  if (form instanceof GrammarForm) return form.built;
  throw new UserError("this question is about a grammar: :load a .grammar file first");
}

/** With the end of the input. `more` are names that an answer may have besides. */
export function tokensOf(grammar: Grammar, ...more: readonly string[]): Universe {
  const { names, end } = grammar;
  return {
    noun: "token",
    names: [...names.slice(0, end + 1), ...more],
    read: (answer) => symbolsIn(grammar, answer),
    whyUnknown: (word) => (names.includes(word) ? `${word} is a nonterminal, and only tokens are asked for.` : null),
  };
}

export function nonterminalsOf(grammar: Grammar): Universe {
  const names = grammar.nonterminals.map((symbol) => grammar.names[symbol]);
  return { noun: "nonterminal", names, read: (answer) => symbolsIn(grammar, answer) };
}

/** The symbol that the lesson's author means, among all or among those of a `universe`. */
export function symbolNamed({ names, spellings }: Grammar, name: string, universe?: Universe): number {
  const meant = names.includes(name) ? name : (names[spellings.get(name) ?? -1] ?? name);
  return names.indexOf(memberOf(universe ?? { noun: "symbol", names }, meant));
}

export function rulesFigure(grammar: Grammar): QuestionFigure {
  const lines = grammar.nonterminals.flatMap((symbol) => {
    const sides = grammar.rulesOf[symbol].map(({ right }) => showSymbols(grammar, right));
    return sides.length > 0 ? `${grammar.names[symbol]} → ${sides.join(" | ")}` : [];
  });
  return { title: "grammar", lines };
}

/** A sign is quoted, or it would read as the sentence's own punctuation. */
export function spoken({ names }: Grammar, symbol: number): string {
  return /^[^\p{L}\p{N}'"$]+$/u.test(names[symbol]) ? `'${names[symbol]}'` : names[symbol];
}
