// Questions about FOLLOW. The reason for a member is the step of the pass that added it.
import { setOf } from "../../../compiler/core/words.ts";
import { advanced, type Item, showRule, showSymbols, tokenNames } from "../../../compiler/languages/grammar/grammar.ts";
import { type FollowEvent, type Sets, startOf } from "../../../compiler/languages/grammar/sets.ts";
import type { CompilerQueries } from "../../driver.ts";
import { type Question, setQuestion } from "../question.ts";
import { cited, eventsOf, firstSolid } from "./first.ts";
import { builtBy, nonterminalsOf, rulesFigure, spoken, symbolNamed, tokensOf } from "./subject.ts";

/** Why a token never comes right after a nonterminal. The likeliest slip is named first. */
export function whyNotFollow(sets: Sets, symbol: number, token: number): string {
  const { grammar, first, follow } = sets;
  const [own, name] = [grammar.names[symbol], spoken(grammar, token)];
  const uses = grammar.rules
    .filter(({ isReachable, left }) => isReachable && grammar.nonterminals.includes(left))
    .flatMap(({ items }) => items.filter(({ next }) => next === symbol));
  const restOf = ({ rule, dot }: Item): number[] => rule.right.slice(dot + 1);
  const far = uses.find((use) => restOf(use).some((later) => first[later].has(token)));
  if (far)
    return `In ${showRule(grammar, far.rule)}, ${firstSolid(sets, restOf(far))} stands between ${own} and any ${name}, and is never empty.`;
  const inner = uses.find(({ rule }) => follow[rule.left].has(token));
  if (inner)
    return `${name} can follow ${grammar.names[inner.rule.left]}. But ${own} does not end ${showRule(grammar, inner.rule)}: ${firstSolid(sets, restOf(inner))} comes after it, and is never empty.`;
  if (uses.length === 0) return `${own} is on no right side that is in use, so nothing brings ${name} after it.`;
  const places = cited([...new Set(uses.map(({ rule }) => showRule(grammar, rule)))]);
  const ended = uses
    .filter((use) => startOf(sets, advanced(use)).isNullable)
    .map(({ rule }) => grammar.names[rule.left]);
  const outer = [...new Set(ended)].filter((each) => each !== own).join(" or ");
  const start = symbol === grammar.rules[0].right[0] ? "Apart from being the start, " : "";
  return `${start}${own} is used only in ${places}. Nothing there puts ${name} right after it${outer && `, and ${name} does not follow ${outer}, which it can end`}.`;
}

export async function follow(compiler: CompilerQueries, [own]: readonly string[]): Promise<Question> {
  const { sets } = await builtBy(compiler, "follow");
  const { grammar } = sets;
  const symbol = symbolNamed(grammar, own, nonterminalsOf(grammar));
  const events = await eventsOf<FollowEvent>(compiler, "follow");
  const stepFor = (token: number): FollowEvent | undefined =>
    events.find((event) => "added" in event && event.item.next === symbol && event.added.has(token));

  function explained(member: string, isNamed: boolean): string {
    if (member === "ε") return "FOLLOW holds only tokens, so never ε. Where nothing more comes, the token is $.";
    const token = symbolNamed(grammar, member);
    const name = spoken(grammar, token);
    if (!sets.follow[symbol].has(token)) return whyNotFollow(sets, symbol, token);
    const step = stepFor(token);
    if (!step || !("item" in step))
      return `${own} is the start symbol${isNamed ? ", so the input can end after it: that is $." : ". What comes after a whole input?"}`;
    const [rule, rest] = [showRule(grammar, step.rule), step.rule.right.slice(step.item.dot + 1)];
    const [left, after] = [grammar.names[step.rule.left], showSymbols(grammar, rest)];
    if (step.kind === "follow-left") {
      const ends = `${own} can end ${rule}${rest.length > 0 ? `, since ${after} can be empty` : ""}.`;
      return `${ends} ${isNamed ? `${name} follows ${left}, so it follows ${own} too.` : `What can follow ${left}?`}`;
    }
    if (rest[0] === token)
      return isNamed ? `In ${rule}, ${name} stands right after ${own}.` : `Look for ${own} in the rules of ${left}.`;
    if (isNamed) return `In ${rule}, ${after} comes after ${own}, and can start with ${name}.`;
    const next = grammar.names[rest[0]];
    return `In a rule of ${left}, ${next} comes after ${own}. What can ${next} start with, and can it be empty?`;
  }
  const right = tokenNames(grammar, sets.follow[symbol]);
  const question = setQuestion(tokensOf(grammar, "ε"), right, {
    prompt: `What is FOLLOW(${own})?`,
    hints: [`Find each ${own} on a right side. What can come next there? Where it can be last, look at the left side.`],
    why: `FOLLOW(${own}) is ${setOf(right)}. ${right.length > 0 ? explained(right[right.length - 1], true) : ""}`.trim(),
    reason: (name) => explained(name, true),
    pointer: (name) => explained(name, false),
  });
  return { ...question, figure: rulesFigure(grammar) };
}
