// A grammar as a file spells it, before its symbols are told apart. Both readers make one.
import type { Places, Stretch } from "../../places.ts";
import type { Precedence } from "../grammar.ts";

export interface Word extends Stretch {
  /** Without its quotes. */
  readonly text: string;
  /** The quote that it stood in, which makes it a token; or "". */
  readonly quote: string;
}

export interface WrittenRule extends Stretch {
  readonly left: Word;
  readonly right: readonly Word[];
  /** What `%prec` names. */
  readonly precedence?: Word;
}

export interface WrittenGrammar {
  readonly places: Places;
  /** In yacc, `a`, `'a'` and `"a"` are three symbols, and every bare token is declared. */
  readonly isYacc: boolean;
  readonly rules: WrittenRule[];
  readonly tokens: Word[];
  readonly aliases: (readonly [alias: Word, token: Word])[];
  /** The loosest first. */
  readonly levels: { readonly associativity: Precedence["associativity"]; readonly words: readonly Word[] }[];
  start?: Word;
}

const MAX_CHARACTERS = 1_000_000;
const MAX_RULES = 2000;
const MAX_RULE_LENGTH = 200;

export function emptyGrammar(places: Places, isYacc: boolean): WrittenGrammar {
  if (places.source.text.length > MAX_CHARACTERS)
    places.fail(
      { start: MAX_CHARACTERS, end: MAX_CHARACTERS },
      `a grammar's file may have at most ${MAX_CHARACTERS} characters`,
    );
  return { places, isYacc, rules: [], tokens: [], aliases: [], levels: [] };
}

export function addRule({ places, rules }: WrittenGrammar, rule: WrittenRule): void {
  if (rules.push(rule) > MAX_RULES) places.fail(rule, `a grammar may have at most ${MAX_RULES} rules`);
  if (rule.right.length > MAX_RULE_LENGTH) places.fail(rule, `a rule may have at most ${MAX_RULE_LENGTH} symbols`);
}

/** Carries out `%token`, `%start` or a line of precedence. Gives false for any other directive. */
export function declare(written: WrittenGrammar, directive: Word, words: readonly Word[]): boolean {
  const name = directive.text.slice(1);
  if (name === "start") written.start = words[0] ?? written.places.fail(directive, "%start needs a symbol");
  else if (name === "left" || name === "right" || name === "nonassoc" || name === "precedence")
    written.levels.push({ associativity: name, words });
  else if (name === "token") {
    for (const [k, word] of words.entries()) {
      if (word.quote === '"' && words[k - 1]?.quote === "") written.aliases.push([word, words[k - 1]]);
      else written.tokens.push(word);
    }
  } else return false;
  return true;
}
