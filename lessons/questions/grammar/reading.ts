// Reads answers that are made of a grammar's symbols. Case counts, and any sign may be a token, so a comma, a brace or a
// word such as "none" has its everyday meaning only where the grammar has no use for it.
import { DOT, type Grammar, showItem, showRule } from "../../../compiler/languages/grammar/grammar.ts";
import { inputFor } from "../../../compiler/languages/grammar/input.ts";
import { namesIn } from "../reading.ts";

const EPSILONS = ["ε", "ϵ", "λ", "eps", "epsilon", "Eps", "Epsilon", "EPS", "EPSILON"];
const ENDS = ["$", "eof", "EOF"];
const ARROWS = ["→", "->", "-->", "=>", "::="];
const DOTS = [DOT, ".", "·"];
const SEPARATORS = [",", ";", "and", "or"];
const SIGNS = [...EPSILONS, ...ENDS, ...ARROWS, ...DOTS, ...SEPARATORS, "|"];

function isSymbol({ names, spellings }: Grammar, word: string): boolean {
  return spellings.has(word) || names.includes(word);
}

/** A closing full stop stays, since it may be an item's dot. */
export function unwrapped(answer: string): string {
  return answer
    .trim()
    .replace(/^`(.+)`$/s, "$1")
    .replace(/^it(?: is|'s)\s+(?=\S)/i, "");
}

/** Without what surrounds the members: `FIRST(A) =`, braces, and the words for having none. */
function listIn(grammar: Grammar, answer: string): string {
  const text = unwrapped(answer).replace(/^(?:first|follow|closure|goto)\s*\(.+?\)\s*(?:=|is\b)\s*/i, "");
  if (isSymbol(grammar, text)) return text;
  // Where braces are tokens, they enclose only if they touch what they hold, or if commas part the rest.
  const hasBraces = isSymbol(grammar, "{") || isSymbol(grammar, "}");
  const enclosed = hasBraces ? /^\{(?!,?\s)(.*)(?<!\s)\}$|^\{ ([^,].*, .*[^,]) \}$/s : /^\{(.*)\}\.?$/s;
  const inner = text.replace(enclosed, (_, tight, spaced) => tight ?? spaced).trim();
  const isNothing = /^[\p{L}∅\s.-]*$/u.test(inner) && !isSymbol(grammar, inner) && namesIn(inner).length === 0;
  return isNothing ? "" : inner;
}

/** As `:parse` cuts its text, so that `E->E+T` needs no spaces. Each symbol gets the compiler's spelling. */
function cutUp(grammar: Grammar, text: string): string[] {
  const { names, spellings } = grammar;
  const known = new Map([...names, ...SIGNS, ...spellings.keys()].map((word) => [word, 0]));
  return inputFor({ ...grammar, spellings: known }, text).words.map((word) => {
    if (isSymbol(grammar, word)) return names.includes(word) ? word : names[spellings.get(word) ?? -1];
    return EPSILONS.includes(word) ? "ε" : ENDS.includes(word) ? "$" : word;
  });
}

/** A comma that touches the symbol before it only parts two symbols. */
export function symbolsIn(grammar: Grammar, answer: string): string[] {
  const text = listIn(grammar, answer).replace(/('[^']+'|"[^"]+"|,|[^\s,]+),?/g, "$1 ");
  return cutUp(grammar, text).filter((word) => isSymbol(grammar, word) || ![...SEPARATORS, "."].includes(word));
}

/** Each arrow starts a rule, and so does a bar. */
function rulesAsTyped(grammar: Grammar, text: string, left?: string): string[][] {
  const words = cutUp(grammar, text);
  const isArrow = (k: number): boolean => ARROWS.includes(words[k]) && (k === 1 || !isSymbol(grammar, words[k]));
  const rules = left === undefined || words.length === 0 || isArrow(1) ? [] : [[left, "→"]];
  for (const [k, word] of words.entries()) {
    const last = rules.at(-1);
    const isSign = (signs: readonly string[]): boolean => signs.includes(word) && !isSymbol(grammar, word);
    if (isArrow(k + 1) || !last) rules.push([word]);
    else if (isSign(["|", ...SEPARATORS])) rules.push([last[0], "→"]);
    else last.push(isArrow(k) ? "→" : word);
  }
  // What is left of a separator has nothing after its arrow, while `A ->` by itself is the empty rule.
  return rules.length > 1 ? rules.filter((rule) => rule.length !== 2) : rules;
}

/** `keyOf` is the same for all ways to write one of `known`. What is none of them stays as it was typed. */
function matched(rules: readonly string[][], known: readonly string[], keyOf: (text: string) => string): string[] {
  const byKey = new Map(known.map((text) => [keyOf(text), text]));
  return rules.map((words, k) => {
    // A comma that is a token may also part two rules, and between two it more likely does.
    const bare = [...SEPARATORS, "."].includes(words[words.length - 1]) ? [words.slice(0, -1)] : [];
    const readings = k < rules.length - 1 ? [...bare, words] : [words, ...bare];
    return readings.map((each) => byKey.get(keyOf(each.join(" ")))).find(Boolean) ?? words.join(" ");
  });
}

function withoutEpsilon(text: string): string {
  return text.replace(/ ε(?!\S)/g, "");
}

/** Whole rules, or one's number. Given a `left` side, right sides will do. */
export function rulesIn(grammar: Grammar, answer: string, left?: string): string[] {
  const text = listIn(grammar, answer);
  const number = isSymbol(grammar, text) ? undefined : /^(?:rule )?(\d+)$/i.exec(text)?.[1];
  const numbered = grammar.rules.find((rule) => String(rule.number) === number);
  if (numbered) return [showRule(grammar, numbered)];
  const known = grammar.rules.map((rule) => showRule(grammar, rule));
  return matched(rulesAsTyped(grammar, text, left), known, withoutEpsilon);
}

export function allItems(grammar: Grammar): string[] {
  return grammar.rules.flatMap(({ items }) => items.map((item) => showItem(grammar, item)));
}

/** A full stop is the dot, unless it is a token and the answer has a real dot too. */
export function itemsIn(grammar: Grammar, answer: string): string[] {
  const dots = isSymbol(grammar, ".") && answer.includes(DOT) ? /•/g : /(?<!\S)[.·](?!\S)/g;
  const keyOf = (text: string): string => withoutEpsilon(text).replace(dots, DOT);
  return matched(rulesAsTyped(grammar, listIn(grammar, answer)), allItems(grammar), keyOf);
}
