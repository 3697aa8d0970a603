// The two shapes of rule that a top-down parser cannot take, and that can be rewritten away: left recursion and common
// prefixes (Aho, Lam, Sethi and Ullman, "Compilers", sections 4.3.3 and 4.3.4).
import { groupBy } from "../../../core/maps.ts";
import { listOf } from "../../../core/words.ts";
import { type Grammar, isToken, type Production, showRule, showSymbols } from "../grammar.ts";
import type { Sets } from "../sets.ts";

export interface LlObstacle {
  readonly kind: "left-recursion" | "common-prefix";
  /** A cycle, or the rules that start alike. */
  readonly rules: readonly Production[];
  readonly words: string;
}

/** The nonterminals that a rule can start with. */
export function leftCorners({ grammar, nullable }: Sets, { right }: Pick<Production, "right">): number[] {
  const firstSolid = right.findIndex((symbol) => !nullable[symbol]);
  return right.slice(0, firstSolid < 0 ? undefined : firstSolid + 1).filter((symbol) => !isToken(grammar, symbol));
}

/** A shortest chain of rules from this one back to its own left side, each of which starts with the next one's. */
function cycleFrom(sets: Sets, first: Production): Production[] | null {
  const reachedBy = new Map(leftCorners(sets, first).map((symbol) => [symbol, first]));
  for (const symbol of reachedBy.keys()) {
    if (reachedBy.has(first.left)) break;
    for (const rule of sets.grammar.rulesOf[symbol])
      for (const corner of leftCorners(sets, rule)) if (!reachedBy.has(corner)) reachedBy.set(corner, rule);
  }
  const cycle: Production[] = [];
  for (let rule = reachedBy.get(first.left); rule; rule = rule === first ? undefined : reachedBy.get(rule.left))
    cycle.push(rule);
  return cycle.length > 0 ? cycle.reverse() : null;
}

function showAll(grammar: Grammar, rules: readonly Production[]): string {
  return listOf(rules.map((rule) => showRule(grammar, rule)));
}

export function obstaclesIn(sets: Sets): LlObstacle[] {
  const { grammar } = sets;
  const obstacles: LlObstacle[] = [];
  const recursive = new Set<Production>();
  const usable = grammar.rules.filter(({ isReachable }) => isReachable);
  for (const rule of usable) {
    const rules = recursive.has(rule) ? null : cycleFrom(sets, rule);
    if (!rules) continue;
    for (const each of rules) recursive.add(each);
    const name = grammar.names[rule.left];
    const words = `Left recursion: by ${showAll(grammar, rules)}, ${name} can start with ${name}, so a top-down parser would expand it for ever. Rewrite it to recur on the right.`;
    obstacles.push({ kind: "left-recursion", rules, words });
  }
  const others = usable.filter((rule) => rule.right.length > 0 && rule.right[0] !== rule.left);
  for (const rules of groupBy(others, ({ left, right }) => `${left} ${right[0]}`).values()) {
    if (rules.length < 2) continue;
    const [{ right }] = rules;
    const length = right.findIndex((symbol, k) => rules.some((rule) => rule.right[k] !== symbol));
    const prefix = showSymbols(grammar, length < 0 ? right : right.slice(0, length));
    const words = `A common prefix: ${showAll(grammar, rules)} start with ${prefix}. Left-factor it: one rule reads ${prefix}, and a new nonterminal what follows.`;
    obstacles.push({ kind: "common-prefix", rules, words });
  }
  return obstacles;
}
