// Random grammars, and what they derive by brute force.
import type { Random } from "../../compiler/core/random.ts";

export const TOKENS = ["a", "b", "c", "d"];
const NONTERMINALS = ["S", "A", "B", "C", "D"];

/** Each rule is [left, right]. Every nonterminal derives some string; not all are reachable. */
export function randomRules(random: Random) {
  const names = NONTERMINALS.slice(0, random.between(1, NONTERMINALS.length));
  return names.flatMap((left, index) => {
    const ending = random.several(0, 3, () => random.pick([...TOKENS, ...names.slice(index + 1)]));
    const others = random.several(0, 2, () => random.several(0, 4, () => random.pick([...TOKENS, ...names])));
    const distinct = new Map([ending, ...others].map((right) => [right.join(" "), right]));
    return random.shuffled([...distinct.values()]).map((right) => [left, right]);
  });
}

export const asGrammar = (rules) => rules.map(([left, right]) => `${left} -> ${right.join(" ") || "ε"}\n`).join("");

export const asYacc = (rules, declarations = "") =>
  `%token ${TOKENS.join(" ")}\n${declarations}\n%%\n${rules.map(([left, right]) => `${left} : ${right.join(" ")} ;\n`).join("")}`;

/** How many parse trees a string has: 0, 1, or 2 for more than one. */
export function countTrees(rules, tokens, start = "S") {
  const counts = new Map();
  const countOf = (symbol, from, to) =>
    TOKENS.includes(symbol)
      ? Number(to === from + 1 && tokens[from] === symbol)
      : (counts.get(`${symbol} ${from} ${to}`) ?? 0);
  function countAll([first, ...rest], from, to) {
    if (first === undefined) return Number(from === to);
    let sum = 0;
    for (let middle = from; middle <= to; middle++) {
      const left = countOf(first, from, middle);
      if (left > 0) sum += left * countAll(rest, middle, to);
    }
    return sum;
  }
  for (let length = 0; length <= tokens.length; length++) {
    for (let from = 0, to = length; to <= tokens.length; from++, to++) {
      for (let changed = true; changed; ) {
        changed = false;
        for (const symbol of NONTERMINALS) {
          const ways = rules.reduce((sum, [left, right]) => sum + (left === symbol ? countAll(right, from, to) : 0), 0);
          changed ||= Math.min(ways, 2) > countOf(symbol, from, to);
          counts.set(`${symbol} ${from} ${to}`, Math.min(ways, 2));
        }
      }
    }
  }
  return countOf(start, 0, tokens.length);
}

/** Mostly a string of the language. */
export function randomSentence(random: Random, rules) {
  let form = ["S"];
  for (let round = 0; round < 6 && form.length < 8; round++)
    form = form.flatMap((symbol) =>
      TOKENS.includes(symbol) ? symbol : random.pick(rules.filter(([left]) => left === symbol))[1],
    );
  const tokens = form.filter((symbol) => TOKENS.includes(symbol)).slice(0, 9);
  return random.chance(0.3)
    ? tokens.toSpliced(random.below(tokens.length + 1), random.below(2), random.pick(TOKENS))
    : tokens;
}
