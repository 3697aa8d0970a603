// Nullable, FIRST and FOLLOW, each by rounds over the rules until nothing changes (Appel, "Modern Compiler
// Implementation", algorithm 3.13). Ensures the least sets. Appel finds all three in one loop; here each has its own.
import { BitSet } from "../../core/bit-set.ts";
import { expose, type Steps } from "../../core/step.ts";
import { advanced, type Grammar, type Item, isToken, NO_SYMBOL, type Production } from "./grammar.ts";

/** By symbol. A list is empty until its pass starts. */
export interface Sets {
  readonly grammar: Grammar;
  readonly nullable: readonly boolean[];
  readonly first: readonly BitSet[];
  readonly follow: readonly BitSet[];
}

export type SetRoundEvent = { readonly kind: "round" | "fixed-point"; readonly round: number };

/** `states` has the nonterminal whose set has grown, which is its row in a table. */
interface Growth {
  readonly rule: Production;
  readonly states: readonly [number];
}

export type NullableEvent = SetRoundEvent | (Growth & { readonly kind: "nullable" });
export type FirstEvent =
  SetRoundEvent | (Growth & { readonly kind: "first"; readonly item: Item; readonly added: BitSet });
export type FollowEvent =
  | SetRoundEvent
  | (Growth & { readonly kind: "follow-end" })
  | (Growth & { readonly kind: "follow-next" | "follow-left"; readonly item: Item; readonly added: BitSet });

export function noTokens({ end }: Grammar): BitSet {
  return new BitSet(end + 1);
}

export interface Start {
  readonly tokens: BitSet;
  readonly isNullable: boolean;
}

/** Of the symbols after the dot. */
export function startOf(sets: Sets, { rule, dot }: Item): Start {
  return startOfAll(sets, rule.right.slice(dot));
}

/** What a string of symbols can start with, and whether it can be empty. */
export function startOfAll({ grammar, nullable, first }: Sets, symbols: readonly number[]): Start {
  const tokens = noTokens(grammar);
  for (const symbol of symbols) {
    tokens.union(first[symbol]);
    if (!nullable[symbol]) return { tokens, isNullable: false };
  }
  return { tokens, isNullable: true };
}

/** `visit` yields an event for each change that it makes. */
function* inRounds<E>(sets: Sets, visit: (rule: Production) => Iterable<E>): Steps<E | SetRoundEvent, Sets> {
  for (let round = 1; ; round++) {
    yield { kind: "round", round };
    let hasChanged = false;
    for (const rule of sets.grammar.rules) {
      // The added rule 0 is no part of the user's grammar.
      if (rule.number === 0 && !sets.grammar.nonterminals.includes(rule.left)) continue;
      for (const event of visit(rule)) {
        hasChanged = true;
        yield event;
      }
    }
    if (hasChanged) continue;
    yield { kind: "fixed-point", round };
    return;
  }
}

/** Gives what was new, or null. */
export function grow(set: BitSet, more: BitSet): BitSet | null {
  if (more.isSubsetOf(set)) return null;
  const added = more.clone().subtract(set);
  set.union(added);
  return added;
}

export function* findNullable(sets: Sets, nullable: boolean[]): Steps<NullableEvent, Sets> {
  for (const _ of sets.grammar.names) nullable.push(false);
  yield expose(sets);
  yield* inRounds(sets, (rule): NullableEvent[] => {
    if (nullable[rule.left] || !rule.right.every((symbol) => nullable[symbol])) return [];
    nullable[rule.left] = true;
    return [{ kind: "nullable", rule, states: [rule.left] }];
  });
}

export function* findFirst(sets: Sets, first: BitSet[]): Steps<FirstEvent, Sets> {
  const { grammar, nullable } = sets;
  for (const symbol of grammar.names.keys()) {
    first.push(noTokens(grammar));
    if (isToken(grammar, symbol)) first[symbol].add(symbol);
  }
  yield expose(sets);
  yield* inRounds(sets, function* (rule): Generator<FirstEvent> {
    for (let [item] = rule.items; item.next !== NO_SYMBOL; item = advanced(item)) {
      const added = grow(first[rule.left], first[item.next]);
      if (added) yield { kind: "first", rule, item, added, states: [rule.left] };
      if (!nullable[item.next]) break;
    }
  });
}

export function* findFollow(sets: Sets, follow: BitSet[]): Steps<FollowEvent, Sets> {
  const { grammar } = sets;
  for (const _ of grammar.names) follow.push(noTokens(grammar));
  const [wrapper] = grammar.rules;
  follow[wrapper.right[0]].add(grammar.end);
  yield expose(sets);
  yield { kind: "follow-end", rule: wrapper, states: [wrapper.right[0]] };
  const uses = new Map(
    grammar.rules.map((rule) => {
      const items = rule.isReachable ? rule.items.filter(({ next }) => !isToken(grammar, next)) : [];
      return [rule, items.map((item) => ({ item, ...startOf(sets, advanced(item)) }))];
    }),
  );
  yield* inRounds(sets, function* (rule): Generator<FollowEvent> {
    for (const { item, tokens, isNullable } of uses.get(rule) ?? []) {
      const next = grow(follow[item.next], tokens);
      if (next) yield { kind: "follow-next", rule, item, added: next, states: [item.next] };
      const inherited = isNullable && grow(follow[item.next], follow[rule.left]);
      if (inherited) yield { kind: "follow-left", rule, item, added: inherited, states: [item.next] };
    }
  });
}
