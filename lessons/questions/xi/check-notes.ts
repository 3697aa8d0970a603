// The steps that the type checker has still to take, each with the part of its state that questions need.
import { UserError } from "../../../compiler/core/errors.ts";
import { wordsOf } from "../../../compiler/core/explanation.ts";
import type { Source } from "../../../compiler/core/source.ts";
import type { Type } from "../../../compiler/ir/source-type.ts";
import type { Binding, Expr } from "../../../compiler/languages/xi/syntax/ast.ts";
import { nodesIn, type SyntaxNode } from "../../../compiler/languages/xi/syntax/walk.ts";
import { checkGuide, ruleOf } from "../../../compiler/languages/xi/types/check.explain.ts";
import type { CheckEvent, Checking, TypingGoal } from "../../../compiler/languages/xi/types/check-steps.ts";
import type { TypingRule } from "../../../compiler/languages/xi/types/typing-rules.ts";
import type { CompilerQueries } from "../../driver.ts";

export interface CheckNote {
  readonly event: CheckEvent;
  readonly distance: number;
  readonly words: string;
  /** The node whose rule is being applied, and that rule. */
  readonly goal?: TypingGoal;
  readonly rule?: TypingRule;
  readonly inScope: readonly Binding[];
}

export interface CheckAhead {
  readonly source: Source;
  readonly notes: readonly CheckNote[];
  /** As they are when the function has been checked. */
  readonly types: ReadonlyMap<SyntaxNode, Type>;
  /** All of the function's, in the order of the text. */
  readonly nodes: readonly SyntaxNode[];
}

export async function checkAhead(compiler: CompilerQueries): Promise<CheckAhead> {
  const notes: CheckNote[] = [];
  const roots = new Set<SyntaxNode>();
  let types = new Map<Expr, Type>();
  for (const step of await compiler.stepsAhead()) {
    if (step.guide !== checkGuide) break;
    const [event, checking] = [step.event as CheckEvent, step.state as Checking];
    const goal = checking.goals.at(-1);
    if (goal) roots.add(checking.goals[0].node);
    ({ types } = checking);
    const [rule, inScope] = [goal && ruleOf(goal, checking), checking.scopes.flat()];
    notes.push({ event, distance: notes.length + 1, words: wordsOf(step), goal, rule, inScope });
  }
  if (notes.length === 0)
    throw new UserError("no step of the type checker lies ahead; :goto check 0 goes to its start");
  const nodes = nodesIn([...roots]).sort((a, b) => a.span.start - b.span.start);
  return { source: compiler.unit.source, notes, types, nodes };
}
