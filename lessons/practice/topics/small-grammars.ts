// Random grammars in which every nonterminal is reached, derives some string, and never derives just itself.

import type { Random } from "../../../compiler/core/random.ts";
import type { Source } from "../../../compiler/core/source.ts";

export interface GrammarShape {
  readonly nonterminals: number;
  readonly tokens: number;
  /** How many nonterminals have an empty rule. */
  readonly empties: number;
  /** Whether a rule may start with its own left side, or with an earlier one. */
  readonly recursOnLeft: boolean;
}

const LONGEST_RIGHT_SIDE = 3;

export function smallGrammar(random: Random, shape: GrammarShape): Source {
  const heads = [..."SABCD"].slice(0, shape.nonterminals);
  const tokens = [..."abcde"].slice(0, shape.tokens);
  const several = (count: number, symbols: readonly string[]): string[] =>
    Array.from({ length: count }, () => random.pick(symbols));
  const insert = (side: string[], symbol: string): string[] => side.toSpliced(random.below(side.length + 1), 0, symbol);

  // The first rule uses only later nonterminals, so each derives a string.
  const rules = heads.map((_, k) => [several(1 + random.below(2), [...tokens, ...heads.slice(k + 1)])]);
  for (const [k, head] of heads.entries()) {
    if (k === 0 || rules.slice(0, k).flat(2).includes(head)) continue;
    const roomy = rules.slice(0, k).filter(([side]) => side.length < LONGEST_RIGHT_SIDE);
    const user = roomy.length > 0 ? random.pick(roomy) : rules[k - 1];
    user[0] = insert(user[0], head);
  }
  const emptied = random.shuffled(heads.slice(1)).slice(0, shape.empties);
  for (const [k, head] of heads.entries()) {
    // The second may recur, and so it has a token.
    const [token, rest] = [
      random.pick(tokens),
      several(random.below(LONGEST_RIGHT_SIDE), [...heads, ...tokens.slice(0, 2)]),
    ];
    if (!emptied.includes(head) || random.below(3) === 0)
      rules[k].push(shape.recursOnLeft ? insert(rest, token) : [token, ...rest]);
    if (emptied.includes(head)) rules[k].push(["ε"]);
  }
  const lines = heads.map(
    (head, k) => `${head} -> ${[...new Set(rules[k].map((side) => side.join(" ")))].join(" | ")}\n`,
  );
  return { path: "practice.grammar", text: lines.join("") };
}
