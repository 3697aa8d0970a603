// Questions about nullable and FIRST. The reason for a member is the step of the pass that added it.
import { present } from "../../../compiler/core/invariant.ts";
import { listOf, setOf } from "../../../compiler/core/words.ts";
import { reachableFrom } from "../../../compiler/graph/graph.ts";
import { type Item, isToken, showRule, showSymbols, tokenNames } from "../../../compiler/languages/grammar/grammar.ts";
import { leftCorners } from "../../../compiler/languages/grammar/ll/obstacles.ts";
import {
  type FirstEvent,
  type NullableEvent,
  type Sets,
  startOfAll,
} from "../../../compiler/languages/grammar/sets.ts";
import type { CompilerQueries } from "../../driver.ts";
import { type Question, setQuestion } from "../question.ts";
import { builtBy, nonterminalsOf, rulesFigure, spoken, symbolNamed, tokensOf } from "./subject.ts";

/** More would not fit under the panes. */
const RULES_CITED = 3;

export async function eventsOf<E>(compiler: CompilerQueries, pass: string): Promise<E[]> {
  return Array.from(await compiler.stepsOf(pass), ({ event }) => event as E);
}

export function cited(texts: readonly string[]): string {
  return listOf(texts.length > RULES_CITED ? [...texts.slice(0, RULES_CITED), "so on"] : texts);
}

/** The name of the first of these symbols that cannot be empty. */
export function firstSolid({ grammar, nullable }: Sets, symbols: readonly number[]): string {
  return spoken(grammar, symbols.find((symbol) => !nullable[symbol]) ?? -1);
}

/** Why a nonterminal can be empty, or why it cannot. */
function emptiness(sets: Sets, events: readonly NullableEvent[], symbol: number): string {
  const { grammar } = sets;
  const name = grammar.names[symbol];
  const found = events.find((event) => event.kind === "nullable" && event.rule.left === symbol);
  if (found?.kind === "nullable") {
    const { right } = found.rule;
    const since = right.length > 0 ? `, since ${showSymbols(grammar, right)} can` : "";
    return `${name} can be empty, by ${showRule(grammar, found.rule)}${since}.`;
  }
  const needs = grammar.rulesOf[symbol].map((rule) => `${firstSolid(sets, rule.right)} in ${showRule(grammar, rule)}`);
  return `${name} cannot be empty. Each of its rules has a symbol that never is: ${cited(needs)}.`;
}

export async function nullable(compiler: CompilerQueries): Promise<Question> {
  const { sets } = await builtBy(compiler, "follow");
  const { grammar } = sets;
  const events = await eventsOf<NullableEvent>(compiler, "nullable");
  const reason = (name: string): string => emptiness(sets, events, symbolNamed(grammar, name));
  const right = grammar.nonterminals.filter((symbol) => sets.nullable[symbol]).map((symbol) => grammar.names[symbol]);
  const last = events.findLast((event) => event.kind === "nullable");
  const question = setQuestion(nonterminalsOf(grammar), right, {
    prompt: "Which nonterminals are nullable?",
    hints: ["Start with the rules that have only ε. Then look for rules made only of what you have found."],
    why: last ? emptiness(sets, events, last.rule.left) : "No rule is empty, so every derivation keeps a token.",
    reason,
    pointer: (name) =>
      grammar.rulesOf[symbolNamed(grammar, name)].some((rule) => rule.right.length === 0)
        ? "Look for a right side that is just ε."
        : "It has no ε of its own. Look for a right side in which every symbol can be empty.",
  });
  return { ...question, figure: rulesFigure(grammar) };
}

/** The steps by which a token came into FIRST of a symbol, from that symbol down to the token. */
function chainTo(events: readonly FirstEvent[], symbol: number, token: number): Item[] {
  const chain: Item[] = [];
  for (let at = symbol; at !== token; at = chain[chain.length - 1].next) {
    const step = events.find((event) => event.kind === "first" && event.rule.left === at && event.added.has(token));
    chain.push(present(step?.kind === "first" ? step.item : null, "step that added to FIRST"));
  }
  return chain;
}

/** Why a string of symbols cannot start with a token. */
export function whyNotFirst(sets: Sets, symbols: readonly number[], token: number): string {
  const { grammar, first } = sets;
  const [name, whole] = [spoken(grammar, token), showSymbols(grammar, symbols)];
  if (token === grammar.end) return "No right side starts with $: it only marks the end of the input.";
  if (symbols.length === 0) return `ε has no token, so it does not start with ${name}.`;
  if (isToken(grammar, symbols[0])) return `${whole} starts with ${spoken(grammar, symbols[0])}, and not with ${name}.`;
  const brings = (symbol: number): boolean => first[symbol].has(token);
  const blocked = (place: string, all: readonly number[]): string =>
    `In ${place}, ${firstSolid(sets, all)} stands before any ${name} and is never empty, so ${name} does not come first.`;
  if (symbols.some(brings)) return blocked(whole, symbols);
  const corners = reachableFrom(leftCorners(sets, { right: symbols }), (symbol) =>
    grammar.rulesOf[symbol].flatMap((rule) => leftCorners(sets, rule)),
  );
  const near = [...corners].flatMap((symbol) => grammar.rulesOf[symbol]).find(({ right }) => right.some(brings));
  if (near) return blocked(showRule(grammar, near), near.right);
  const heads = listOf(Array.from(corners, (symbol) => grammar.names[symbol]));
  return `The start of ${whole} comes from the rules of ${heads}, and none of those has ${name}.`;
}

export async function first(compiler: CompilerQueries, names: readonly string[]): Promise<Question> {
  const { sets } = await builtBy(compiler, "follow");
  const { grammar } = sets;
  const symbols = names.map((name) => symbolNamed(grammar, name));
  const [whole, { tokens, isNullable }] = [showSymbols(grammar, symbols), startOfAll(sets, symbols)];
  const events = await eventsOf<FirstEvent>(compiler, "first");
  const nullables = await eventsOf<NullableEvent>(compiler, "nullable");
  const sourceOf = (token: number): number => symbols.findIndex((symbol) => sets.first[symbol].has(token));

  function reason(name: string): string {
    if (name === "ε") {
      if (!isToken(grammar, symbols[0]) && symbols.length === 1) return emptiness(sets, nullables, symbols[0]);
      if (isNullable) return `Every symbol of ${whole} can be empty, so ε is in the set.`;
      return `${whole} cannot be empty, since ${firstSolid(sets, symbols)} never is.`;
    }
    const token = symbolNamed(grammar, name);
    if (!tokens.has(token)) return whyNotFirst(sets, symbols, token);
    const chain = chainTo(events, symbols[sourceOf(token)], token);
    const skipped = [
      ...symbols.slice(0, sourceOf(token)),
      ...chain.flatMap(({ rule, dot }) => rule.right.slice(0, dot)),
    ];
    const by = chain.length > 0 ? `, by ${cited(chain.map(({ rule }) => showRule(grammar, rule)))}` : "";
    const empty = listOf(new Set(skipped.map((symbol) => grammar.names[symbol])), "");
    return `${whole} can start with ${spoken(grammar, token)}${by}${empty && `, with ${empty} empty`}.`;
  }
  function pointer(name: string): string {
    if (name === "ε") return `Can ${whole} be empty?`;
    const token = symbolNamed(grammar, name);
    const at = sourceOf(token);
    if (at > 0) return `${showSymbols(grammar, symbols.slice(0, at))} can be empty. What comes first then?`;
    const chain = chainTo(events, symbols[0], token);
    const skipping = chain.find(({ dot }) => dot > 0);
    if (skipping) {
      const before = showSymbols(grammar, skipping.rule.right.slice(0, skipping.dot));
      return `In a rule of ${grammar.names[skipping.rule.left]}, ${before} can be empty. What comes first then?`;
    }
    if (chain.length < 2) return `Look at the first symbol of ${chain.length > 0 ? "each rule of " : ""}${names[0]}.`;
    return `Look at ${showRule(grammar, chain[0].rule)}: what can ${grammar.names[chain[0].next]} start with?`;
  }
  const right = [...tokenNames(grammar, tokens), ...(isNullable ? ["ε"] : [])];
  const question = setQuestion(tokensOf(grammar, "ε"), right, {
    prompt: `What is FIRST(${whole})? Add eps if it can be empty.`,
    hints: ["Go along each right side from the left, and stop after the first symbol that cannot be empty."],
    why: `FIRST(${whole}) is ${setOf(right)}. ${right.length > 0 ? reason(right[right.length - 1]) : ""}`.trim(),
    reason,
    pointer,
  });
  return { ...question, figure: rulesFigure(grammar) };
}
