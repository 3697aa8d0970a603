// Makes a grammar of a written one: wraps its start symbol, gives rules their precedence, and finds the useless ones.

import { groupBy } from "../../../core/maps.ts";
import { reachableFrom } from "../../../graph/graph.ts";
import { type Grammar, type Item, NO_SYMBOL, type Precedence, type Production } from "../grammar.ts";
import { SymbolTable } from "./symbols.ts";
import type { Word, WrittenGrammar, WrittenRule } from "./written.ts";

type Draft = Omit<Production, "items" | "isReachable">;

export function resolveGrammar(given: WrittenGrammar): Grammar {
  const { places } = given;
  if (given.rules.length === 0)
    places.fail(
      { start: 0, end: 0 },
      "there are no rules here",
      given.isYacc ? "they follow the `%%`" : "write one, such as `E -> E + id | id`",
    );
  const start = given.start ?? given.rules[0].left;
  const { written, isWrapped } = withoutEndMarker(given, start);
  const symbols = new SymbolTable(written);
  const { names, end, spellings } = symbols;
  if (!symbols.isNonterminal(start)) places.fail(start, `the start symbol ${start.text} is undefined: it has no rules`);

  const levels = precedencesIn(written, symbols);
  const drafts = written.rules.map(
    (rule, index): Draft => ({
      number: isWrapped ? index : index + 1,
      left: symbols.numberOf(rule.left),
      right: rule.right.map((word) => symbols.numberOf(word)),
      span: places.spanOf(rule),
      precedence: precedenceOf(rule, written, symbols, levels),
    }),
  );
  const productive = productiveSymbols(drafts, end);
  if (!productive.has(symbols.numberOf(start)))
    places.fail(
      start,
      `the start symbol ${start.text} derives no string`,
      "each of its rules needs a symbol whose recursion never ends: add a rule that ends it",
    );
  if (!isWrapped) {
    let name = `${start.text}'`;
    while (names.includes(name)) name += "'";
    drafts.unshift({
      number: 0,
      left: names.push(name) - 1,
      right: [symbols.numberOf(start)],
      span: places.spanOf(start),
    });
  }
  const kept = drafts.filter(({ right }) => right.every((symbol) => productive.has(symbol)));
  const reachable = reachableSymbols(kept);
  for (const [symbol, word] of symbols.nonterminals) {
    if (!productive.has(symbol))
      places.warn(
        word,
        `${word.text} is useless: it derives no string`,
        "its rules, and those that use it, are left out",
      );
    else if (!reachable.has(symbol))
      places.warn(word, `${word.text} is useless: the start symbol ${start.text} never leads to it`);
  }

  const rules = withItems(kept, reachable);
  const byLeft = groupBy(rules, ({ left }) => left);
  const precedences = new Map<number, Precedence>();
  for (const [index, { associativity, words }] of written.levels.entries())
    for (const word of words) precedences.set(symbols.numberOf(word), { level: index + 1, associativity });
  return {
    names,
    end,
    rules,
    rulesOf: names.map((_, symbol) => byLeft.get(symbol) ?? []),
    nonterminals: [...symbols.nonterminals.keys()],
    precedences,
    spellings,
    warnings: places.warnings,
  };
}

/** Some books end the start symbol's rules in `$`. A first rule `S' → S $` is then the one that we would add. */
function withoutEndMarker(written: WrittenGrammar, start: Word): { written: WrittenGrammar; isWrapped: boolean } {
  const is = (text: string) => (word?: Word) => word?.text === text && !word.quote;
  const own = written.rules.filter(({ left }) => is(start.text)(left));
  const isUsed = written.rules.some(({ right }) => right.some(is(start.text)));
  if (isUsed || own.length === 0 || !own.every(({ right }) => is("$")(right.at(-1))))
    return { written, isWrapped: false };
  const rules = written.rules.map((rule) => (own.includes(rule) ? { ...rule, right: rule.right.slice(0, -1) } : rule));
  const [{ left, right }] = rules;
  const isWrapped =
    own.length === 1 &&
    left.text === start.text &&
    right.length === 1 &&
    rules.some((rule) => is(rule.left.text)(right[0]));
  return { written: { ...written, rules }, isWrapped };
}

function precedencesIn({ levels, places }: WrittenGrammar, symbols: SymbolTable): Map<string, Precedence> {
  const precedences = new Map<string, Precedence>();
  for (const [index, { associativity, words }] of levels.entries()) {
    for (const word of words) {
      if (precedences.has(symbols.keyOf(word))) places.fail(word, `${word.text} already has a precedence`);
      precedences.set(symbols.keyOf(word), { level: index + 1, associativity });
    }
  }
  return precedences;
}

/** That of the rule's last token, unless `%prec` names another. */
function precedenceOf(
  { right, precedence: named }: WrittenRule,
  { places }: WrittenGrammar,
  symbols: SymbolTable,
  levels: ReadonlyMap<string, Precedence>,
): Precedence | undefined {
  const word = named ?? right.findLast((each) => !symbols.isNonterminal(each));
  const precedence = word && levels.get(symbols.keyOf(word));
  if (named && !precedence)
    places.warn(named, `${named.text} has no precedence to give`, "declare it with %left, %right or %nonassoc");
  return precedence;
}

function productiveSymbols(rules: readonly Draft[], end: number): Set<number> {
  const productive = new Set(Array.from({ length: end }, (_, token) => token));
  for (let known = -1; known < productive.size; ) {
    known = productive.size;
    for (const { left, right } of rules)
      if (!productive.has(left) && right.every((symbol) => productive.has(symbol))) productive.add(left);
  }
  return productive;
}

function reachableSymbols(rules: readonly Draft[]): Set<number> {
  const byLeft = groupBy(rules, ({ left }) => left);
  return reachableFrom([rules[0].left], (symbol) => byLeft.get(symbol)?.flatMap(({ right }) => right) ?? []);
}

function withItems(drafts: readonly Draft[], reachable: ReadonlySet<number>): Production[] {
  let id = 0;
  return drafts.map((draft) => {
    const items: Item[] = [];
    const rule = { ...draft, isReachable: reachable.has(draft.left), items };
    for (const [dot, next] of [...draft.right, NO_SYMBOL].entries()) items.push({ id: id++, rule, dot, next });
    return rule;
  });
}
