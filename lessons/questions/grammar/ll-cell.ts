// Questions about the LL(1) table.
import { UserError } from "../../../compiler/core/errors.ts";
import { listOf } from "../../../compiler/core/words.ts";
import { type Production, showRule, showSymbols } from "../../../compiler/languages/grammar/grammar.ts";
import type { LlTable } from "../../../compiler/languages/grammar/ll/table.ts";
import { type Sets, startOf } from "../../../compiler/languages/grammar/sets.ts";
import type { CompilerQueries } from "../../driver.ts";
import { type Question, setQuestion, type Universe } from "../question.ts";
import { whyNotFirst } from "./first.ts";
import { whyNotFollow } from "./follow.ts";
import { rulesIn } from "./reading.ts";
import { builtBy, nonterminalsOf, rulesFigure, spoken, symbolNamed, tokensOf } from "./subject.ts";

/** Why a rule is in its row under a token, or why it is not. */
function predictionReason(sets: Sets, rule: Production, token: number): string {
  const { grammar, follow } = sets;
  const [name, left, shown] = [spoken(grammar, token), grammar.names[rule.left], showRule(grammar, rule)];
  const { tokens, isNullable } = startOf(sets, rule.items[0]);
  if (tokens.has(token)) return `${shown} can start with ${name}.`;
  if (isNullable && follow[rule.left].has(token))
    return `${shown} ${rule.right.length > 0 ? "can be" : "is"} empty, and ${name} can follow ${left}.`;
  if (isNullable)
    return `With ${shown}, ${name} would have to follow ${left}, and it cannot. ${whyNotFollow(sets, rule.left, token)}`;
  if (follow[rule.left].has(token))
    return `${name} can follow ${left}, but ${shown} is never empty, and cannot start with ${name}.`;
  return `${shown} does not fit. ${whyNotFirst(sets, rule.right, token)}`;
}

/** Someone who takes a cell for empty has not left out members of a list, and hears `lead` instead of their count. */
export function forCell({ whyWrong }: Question, { read }: Universe, lead: string): Question["whyWrong"] {
  return async (answer) => {
    const reason = await whyWrong(answer);
    return reason !== null && read?.(answer).length === 0 ? reason.replace(/^.*? missing\./, lead) : reason;
  };
}

export async function llCell(compiler: CompilerQueries, [left, next]: readonly string[]): Promise<Question> {
  const { sets, ll } = await builtBy(compiler, "table");
  if (!ll) throw new UserError("this question is about an LL(1) table: :set parser ll1 first");
  const { grammar } = sets;
  const symbol = symbolNamed(grammar, left, nonterminalsOf(grammar));
  const token = symbolNamed(grammar, next, tokensOf(grammar));
  const name = spoken(grammar, token);
  const rules = new Map(grammar.rulesOf[symbol].map((rule) => [showRule(grammar, rule), rule]));
  const sides = listOf(Array.from(rules.values(), ({ right }) => showSymbols(grammar, right)));
  const universe: Universe = {
    noun: "rule",
    names: [...rules.keys()],
    read: (answer) => (/^error$/i.test(answer) && !grammar.spellings.has(answer) ? [] : rulesIn(grammar, answer, left)),
    whyUnknown: (text) => `${text} is no rule of ${left}, whose right sides are ${sides}.`,
  };
  const ruleOf = (text: string): Production => rules.get(text) ?? grammar.rules[0];
  const reason = (text: string): string => predictionReason(sets, ruleOf(text), token);
  const right = (ll.rows[symbol].get(token) ?? []).map((rule) => showRule(grammar, rule));
  const question = setQuestion(universe, right, {
    prompt: `Which rules are in the LL(1) table for ${left}, with ${name} next?`,
    hints: [`Which right sides of ${left} can start with ${name}? If one can be empty, can ${name} follow ${left}?`],
    why: right.slice(0, 2).map(reason).join(" ") || `No rule of ${left} fits, so ${name} is a syntax error here.`,
    reason,
    pointer: (text) =>
      startOf(sets, ruleOf(text).items[0]).tokens.has(token)
        ? `Work out what each right side of ${left} can start with.`
        : `${name} can follow ${left}. What would let ${left} step aside for it?`,
  });
  return {
    ...question,
    whyWrong: forCell(question, universe, "The cell is not empty."),
    form: "right sides with | between, or none",
    likelyWrong: [...universe.names, "{}"].filter((text) => text !== (right.join() || "{}")),
    figure: rulesFigure(grammar),
  };
}

/** Why a cell has two rules, or why it has not. */
export function llClashReason({ sets, rows }: LlTable, symbol: number, token: number): string {
  const { grammar } = sets;
  const [rules, name] = [rows[symbol].get(token) ?? [], spoken(grammar, token)];
  if (rules.length === 0) return `No rule of ${grammar.names[symbol]} fits ${name}: an empty cell is no conflict.`;
  const reasons = rules.slice(0, 2).map((rule) => predictionReason(sets, rule, token));
  return rules.length === 1 ? `${reasons[0]} No other rule fits ${name}.` : reasons.join(" Also, ");
}
