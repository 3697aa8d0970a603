import type { TreeFigure } from "../../../core/figure.ts";
import { quotedSpan } from "../../../core/source.ts";
import type { Guide, StateTable } from "../../../core/step.ts";
import { counted, listOf } from "../../../core/words.ts";
import { showType } from "../../../ir/source-type.ts";
import { rejectionWords } from "../rejection.ts";
import type { Binding, Expr } from "../syntax/ast.ts";
import { outlineOf } from "../syntax/outline.ts";
import { childrenOf, type SyntaxNode } from "../syntax/walk.ts";
import type { CheckEvent, Checking, TypingGoal } from "./check-steps.ts";
import { describe, showSignature } from "./context.ts";
import { type TypingRule, typingRuleFor } from "./typing-rules.ts";

interface Premise {
  readonly text: string;
  readonly holds: boolean;
}

function showBinding({ name, type }: Binding): string {
  return `${name}: ${showType(type)}`;
}

export function ruleOf({ node }: TypingGoal, { types }: Checking): TypingRule {
  return typingRuleFor(
    node,
    childrenOf(node).some((child) => types.get(child as Expr)?.kind === "array"),
  );
}

function lookupOf({ node, callee }: TypingGoal, { scopes, types }: Checking): string[] {
  if (callee) return [`${showSignature(callee)} is declared`];
  if (node.kind === "select" && types.has(node)) return [`its type has a field ${node.name}`];
  if (node.kind !== "name" || !types.has(node)) return [];
  const binding = scopes.flat().findLast(({ name }) => name === node.name);
  const isVariable = binding?.type === types.get(node) && binding;
  return [
    isVariable
      ? `${showBinding(binding)} is in scope, from line ${binding.span.line}`
      : `this has a field ${node.name}`,
  ];
}

/** What the checker has found of the goal's parts so far, and what it asked of them. */
function premisesOf(goal: TypingGoal, checking: Checking): Premise[] {
  const { source, types } = checking;
  const judgments = childrenOf(goal.node).flatMap((child): Premise[] => {
    if (child.kind === "binding")
      return goal.node.kind === "function" ? [] : [{ text: `${showBinding(child)} is new`, holds: true }];
    const type = types.get(child as Expr);
    if (!type) return [];
    const { wanted = type, holds = true } = goal.requirements.find(({ expr }) => expr === child) ?? {};
    const isPlain = wanted.kind === "unknown" || showType(wanted) === showType(type);
    const remark = isPlain ? "" : `, ${holds ? "which fits" : "not"} ${describe(wanted)}`;
    return [{ text: `${quotedSpan(source, child.span, 24)}: ${describe(type)}${remark}`, holds }];
  });
  return [...lookupOf(goal, checking).map((text) => ({ text, holds: true })), ...judgments];
}

function because(goal: TypingGoal, checking: Checking): string {
  const premises = premisesOf(goal, checking).map(({ text }) => text);
  const rule = ruleOf(goal, checking);
  const since =
    premises.length > 0
      ? `, since ${listOf(premises)}`
      : rule.premises
        ? ` (${rule.premises})`
        : ", which has no premises";
  return `by the ${rule.name} rule${since}`;
}

function goalIn(checking: Checking, event: CheckEvent): TypingGoal | undefined {
  return "goal" in event || event.kind === "error" ? checking.goals.at(-1) : undefined;
}

function ruleTables(goal: TypingGoal, checking: Checking, event: CheckEvent): StateTable[] {
  const { name, premises, conclusion } = ruleOf(goal, checking);
  const found = premisesOf(goal, checking);
  const here = found.map(({ text, holds }) => [holds ? "✓" : "✗", text]);
  if (event.kind === "error" && found.every(({ holds }) => holds)) here.push(["✗", event.diagnostic.message]);
  const verdict = event.kind === "type-rule" ? `: ${describe(event.type)}` : " is well typed";
  if (event.kind !== "error") here.push(["⇒", quotedSpan(checking.source, goal.node.span, 24) + verdict]);
  const general = [...(premises ? [["given", premises]] : []), [premises ? "infer" : "always", conclusion]];
  return [
    { title: `the ${name} rule`, columns: [], rows: general },
    { title: "here", columns: [], rows: here },
  ];
}

function stateOf(checking: Checking, event: CheckEvent): StateTable[] {
  const goal = goalIn(checking, event);
  const rows = checking.scopes.flatMap((bindings, depth) =>
    bindings.length > 0 ? [[["globals", "parameters"][depth] ?? "block", bindings.map(showBinding).join(", ")]] : [],
  );
  const scopes = { title: "scopes, innermost first", columns: [], rows: rows.reverse() };
  return [...(goal ? ruleTables(goal, checking, event) : []), scopes];
}

function typedTree({ goals, types }: Checking, event: CheckEvent): TreeFigure[] {
  const current: SyntaxNode | undefined = event.kind === "declare" ? event.binding : goals.at(-1)?.node;
  return goals.slice(0, 1).map(({ node }) => outlineOf(node, types, current));
}

export const checkGuide: Guide<CheckEvent, Checking> = {
  title: "Type checking",
  pseudocode: `
    gather all types and signatures        @gather
    for each function: open a scope        @open-scope
      a declaration enters the scope       @declare
      a block's names leave at its end     @close-scope
      check a node's parts, then its rule:
        an expression gets a type          @type-rule
        a statement runs on, or leaves     @statement-rule
        if a premise fails, report, go on  @error`,
  words: {
    gather: ({ signatures, types }) =>
      `Before any body, the checker gathers ${counted(signatures, "signature")}${types > 0 ? ` and ${counted(types, "type")}` : ""} from the file and its interfaces, so a function may be called above its definition.`,
    "open-scope": ({ definition: { header } }) =>
      `${header.name} opens a scope for its parameters. ${header.results.length > 0 ? `Every path through it must return ${header.results.map(showType).join(", ")}.` : "It has no results, so it need not return."}`,
    declare: ({ binding }, { scopes }) =>
      `${showBinding(binding)} enters ${["the global scope, and every function sees it", "the scope of the parameters"][scopes.length - 1] ?? "the innermost scope, until its block ends"}.`,
    "close-scope": ({ leaving }) =>
      `The scope ends, and ${listOf(leaving)} ${leaving.length > 1 ? "leave" : "leaves"} with it.`,
    "type-rule": ({ goal, type, extent }, checking) =>
      `${quotedSpan(checking.source, extent)} has type ${describe(type)} ${because(goal, checking)}.`,
    "statement-rule": ({ goal, leaves, extent }, checking) =>
      `${quotedSpan(checking.source, extent)} is well typed ${because(goal, checking)}.${leaves ? " It never runs on to a next statement." : ""}`,
    error(event, checking) {
      const goal = checking.goals.at(-1);
      return `${rejectionWords(event)}${goal ? ` A premise of the ${ruleOf(goal, checking).name} rule fails.` : ""}`;
    },
  },
  state: stateOf,
  tree: typedTree,
};
