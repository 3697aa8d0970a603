// The search for a counterexample (Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts"). One
// reading for each action grows outwards from the conflict: to the left both share the parser's stack, and to the right
// both must come to the same symbols. Ensures that two readings which meet prove the grammar ambiguous. A lone reading
// grows up to the start symbol instead. Unlike the paper's, it keeps a set of states where several may come before, and
// is ordered by the least length that an example can still have (A*), so that the first one found is a shortest.
import { addAt } from "../../../core/maps.ts";
import { type Item, isToken, type Production } from "../grammar.ts";
import { type Sets, startOfAll } from "../sets.ts";
import type { Contexts, StateSet } from "./contexts.ts";

interface Reading {
  /** Its outermost rule so far, with the dot at the left end of the example. */
  readonly item: Item;
  /** What it still needs on the right. */
  readonly needs: readonly number[];
}

export type SearchMove =
  | { readonly kind: "begin"; readonly items: readonly Item[] }
  | { readonly kind: "match" | "back" }
  | { readonly kind: "expand"; readonly side: number; readonly rule: Production }
  | { readonly kind: "climb"; readonly side: number; readonly parent: Item };

interface Configuration {
  readonly readings: readonly Reading[];
  readonly states: StateSet;
  /** The conflict's token has been matched. */
  readonly hasToken: boolean;
  readonly cost: number;
  readonly move: SearchMove;
  readonly previous: Configuration | null;
}

export interface SearchRequest {
  readonly token: number;
  readonly states: StateSet;
  /** The ways to begin, each with an item for every reading. */
  readonly beginnings: readonly (readonly Item[])[];
  /** In configurations. */
  readonly budget: number;
}

export interface Answer<Example> {
  readonly example: Example | null;
  /** Without an example: the budget ran out, so there may be one all the same. */
  readonly gaveUp: boolean;
  readonly spent: number;
}

/** A symbol of the example costs as much as this many other moves. Those cost something, so that no loop is free. */
const SYMBOL_COST = 64;

/** `exampleOf` may turn down the moves that it is offered, and the search then goes on. */
export function search<Example>(
  contexts: Contexts,
  question: SearchRequest,
  exampleOf: (moves: SearchMove[]) => Example | null,
): Answer<Example> {
  const { sets } = contexts.automaton;
  const { token, states, beginnings, budget } = question;
  const queue: Configuration[][] = [];
  const seen = new Set<string>();
  let [cheapest, spent] = [0, 0];

  function offer(next: Configuration): void {
    spent++;
    if (!canAgree(sets, next, token)) return;
    const priority = next.cost + SYMBOL_COST * leastToCome(sets, next);
    addAt(queue, priority, next);
    cheapest = Math.min(cheapest, priority);
  }

  for (const items of beginnings) {
    const readings = items.map((item) => ({ item, needs: needsOf(sets, item, item.dot) }));
    offer({ readings, states, hasToken: false, cost: 0, move: { kind: "begin", items }, previous: null });
  }
  while (cheapest < queue.length && spent < budget) {
    const present = queue[cheapest]?.pop();
    if (!present) {
      cheapest++;
      continue;
    }
    const key = `${present.states.id} ${present.hasToken} ${present.readings.map(({ item, needs }) => `${item.id}:${needs}`).join(" ")}`;
    if (seen.has(key)) continue;
    seen.add(key);
    const example = isComplete(sets, present) ? exampleOf(movesTo(present)) : null;
    if (example) return { example, gaveUp: false, spent };
    if (present.readings.some(({ needs }) => needs.length === 0)) growLeft(contexts, present, offer);
    growRight(sets, present, token, offer);
  }
  return { example: null, gaveUp: cheapest < queue.length, spent };
}

function needsOf({ grammar }: Sets, { rule }: Item, from: number): number[] {
  return rule === grammar.rules[0] ? [...rule.right.slice(from), grammar.end] : rule.right.slice(from);
}

function isComplete({ grammar }: Sets, { readings, hasToken }: Configuration): boolean {
  const root = readings.length > 1 ? readings[0].item.rule.left : grammar.rules[0].left;
  return (
    hasToken && readings.every(({ item, needs }) => needs.length === 0 && item.dot === 0 && item.rule.left === root)
  );
}

/** What all readings need next can start with one token, which is the conflict's if that is still to come. */
function canAgree(sets: Sets, { readings, hasToken }: Configuration, token: number): boolean {
  const starts = readings.flatMap(({ needs }) => {
    const { tokens, isNullable } = startOfAll(sets, needs);
    return isNullable ? [] : [tokens];
  });
  return hasToken ? starts.length < 2 || starts[0].overlaps(starts[1]) : starts.every((tokens) => tokens.has(token));
}

function leastToCome({ nullable }: Sets, { readings, states }: Configuration): number {
  const left = readings.length > 1 ? Math.max(...readings.map(({ item }) => item.dot)) : states.depth;
  return left + Math.max(...readings.map(({ needs }) => needs.filter((symbol) => !nullable[symbol]).length));
}

function after(previous: Configuration, move: SearchMove, changes: Partial<Configuration>): Configuration {
  const cost = previous.cost + (move.kind === "match" || move.kind === "back" ? SYMBOL_COST : 1);
  return { ...previous, ...changes, cost, move, previous };
}

function growLeft(contexts: Contexts, present: Configuration, offer: (next: Configuration) => void): void {
  const { readings, states } = present;
  const mustGoBack = readings.some(({ item }) => item.dot > 0);
  if (readings.every(({ item }) => item.dot > 0)) {
    const earlier = readings.map(({ item, needs }) => ({ item: item.rule.items[item.dot - 1], needs }));
    offer(after(present, { kind: "back" }, { readings: earlier, states: contexts.before(states) }));
  }
  for (const [side, { item, needs }] of readings.entries()) {
    if (item.dot > 0 || (needs.length > 0 && !mustGoBack)) continue;
    for (const { item: parent, states: holders } of contexts.parentsOf(states, item.rule.left)) {
      const climbed = { item: parent, needs: [...needs, ...needsOf(contexts.automaton.sets, parent, parent.dot + 1)] };
      offer(
        after(present, { kind: "climb", side, parent }, { readings: readings.with(side, climbed), states: holders }),
      );
    }
  }
}

function growRight(
  { grammar, nullable }: Sets,
  present: Configuration,
  token: number,
  offer: (next: Configuration) => void,
): void {
  const { readings, hasToken } = present;
  const heads = readings.map(({ needs }) => needs.at(0));
  if (heads[0] !== undefined && heads.every((head) => head === (hasToken ? heads[0] : token))) {
    const shorter = readings.map(({ item, needs }) => ({ item, needs: needs.slice(1) }));
    offer(after(present, { kind: "match" }, { readings: shorter, hasToken: true }));
  }
  for (const [side, head] of heads.entries()) {
    if (head === undefined || isToken(grammar, head)) continue;
    // While another reading needs nothing, there is nothing to match: this symbol can only vanish.
    const mustVanish = heads.includes(undefined) || (hasToken && heads.length === 1);
    for (const rule of grammar.rulesOf[head]) {
      if (mustVanish && !rule.right.every((symbol) => nullable[symbol])) continue;
      const { item, needs } = readings[side];
      const expanded = { item, needs: [...rule.right, ...needs.slice(1)] };
      offer(after(present, { kind: "expand", side, rule }, { readings: readings.with(side, expanded) }));
    }
    // Both must come to the token, so the order makes no difference.
    if (!hasToken && !mustVanish) break;
  }
}

function movesTo(last: Configuration): SearchMove[] {
  const moves: SearchMove[] = [];
  for (let each: Configuration | null = last; each; each = each.previous) moves.push(each.move);
  return moves.reverse();
}
