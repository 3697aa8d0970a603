// What the checker notes as it goes, and the scopes and the derivation that follow from those notes.
import type { Source, Span } from "../../../core/source.ts";
import { expose, type Steps } from "../../../core/step.ts";
import type { Signature, Type } from "../../../ir/source-type.ts";
import type { Rejection } from "../rejection.ts";
import type { Binding, Expr, FunctionDefinition, Global, Stmt } from "../syntax/ast.ts";

export type Checkable = Expr | Stmt | FunctionDefinition | Global;

/** What a rule asks of one of its parts. */
export interface Requirement {
  readonly expr: Expr;
  readonly wanted: Type;
  readonly holds: boolean;
}

export interface Gathered {
  readonly signatures: number;
  readonly types: number;
}

export type CheckEntry =
  | ({ readonly kind: "gather" } & Gathered)
  | { readonly kind: "open" | "close" }
  | { readonly kind: "declare"; readonly binding: Binding }
  | { readonly kind: "begin"; readonly node: Checkable }
  | ({ readonly kind: "require" } & Requirement)
  | { readonly kind: "callee"; readonly signature: Signature }
  /** `type` is an expression's, and `leaves` tells that a statement never runs on to the next. */
  | { readonly kind: "conclude"; readonly type?: Type | null; readonly leaves?: boolean }
  | Rejection;

/** A node whose rule is being applied. */
export interface TypingGoal {
  readonly node: Checkable;
  readonly requirements: Requirement[];
  callee?: Signature;
  hasError?: boolean;
}

export interface Checking {
  readonly source: Source;
  /** The globals, and then each open scope. */
  readonly scopes: Binding[][];
  readonly goals: TypingGoal[];
  readonly types: Map<Expr, Type>;
}

export type CheckEvent =
  | ({ readonly kind: "gather" } & Gathered)
  | { readonly kind: "open-scope"; readonly definition: FunctionDefinition; readonly extent: Span }
  | { readonly kind: "declare"; readonly binding: Binding; readonly extent: Span }
  | { readonly kind: "close-scope"; readonly leaving: readonly Binding[] }
  | { readonly kind: "type-rule"; readonly goal: TypingGoal; readonly type: Type; readonly extent: Span }
  | { readonly kind: "statement-rule"; readonly goal: TypingGoal; readonly leaves: boolean; readonly extent: Span }
  | Rejection;

export function* checkSteps(source: Source, entries: Iterable<CheckEntry>): Steps<CheckEvent, Checking> {
  const checking: Checking = { source, scopes: [[]], goals: [], types: new Map() };
  const { scopes, goals, types } = checking;
  yield expose(checking);
  for (const entry of entries) {
    const goal: TypingGoal | undefined = goals[goals.length - 1];
    switch (entry.kind) {
      case "gather":
        yield entry;
        break;
      case "open":
        scopes.push([]);
        break;
      case "close": {
        const leaving = scopes.pop() ?? [];
        if (leaving.length > 0) yield { kind: "close-scope", leaving };
        break;
      }
      case "declare":
        scopes[scopes.length - 1].push(entry.binding);
        yield { ...entry, extent: entry.binding.span };
        break;
      case "begin": {
        const { node } = entry;
        goals.push({ node, requirements: [] });
        if (node.kind === "function") yield { kind: "open-scope", definition: node, extent: node.header.span };
        break;
      }
      case "require":
        goal.requirements.push(entry);
        break;
      case "callee":
        goal.callee = entry.signature;
        break;
      case "conclude": {
        const { type, leaves } = entry;
        const extent = goal.node.span;
        if (type) types.set(goal.node as Expr, type);
        if (type && !goal.hasError) yield { kind: "type-rule", goal, type, extent };
        if (leaves !== undefined && !goal.hasError) yield { kind: "statement-rule", goal, leaves, extent };
        goals.pop();
        break;
      }
      case "error":
        if (goal) goal.hasError = true;
        yield entry;
    }
  }
}
