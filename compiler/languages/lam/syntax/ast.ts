// The source language of .lam files, once the parser has desugared it.
import type { Span } from "../../../core/source.ts";
import type { BinaryOp } from "../../../ir/operators.ts";

/** A binding. Its uses share this very object, in every form, so no pass can capture a variable by accident. */
export interface Variable {
  readonly kind: "variable";
  /** `resolve` changes it where two variables could be mistaken for each other. */
  name: string;
  readonly role: "named" | "temporary" | "continuation" | "environment";
  readonly span: Span;
}

export type Node<Kind, Fields> = { readonly kind: Kind; readonly span: Span } & Fields;

/** Until names are resolved, `variable` is a placeholder that has only the right name. */
export type VariableUse = Node<"use", { variable: Variable }>;
export type Abstraction = Node<"function", { readonly param: Variable; readonly body: Expr }>;
export type Application = Node<"apply", { readonly callee: Expr; readonly arg: Expr }>;

export interface Definition {
  readonly variable: Variable;
  readonly value: Abstraction;
}

export type Expr =
  | Node<"number", { readonly value: bigint }>
  | VariableUse
  | Abstraction
  | Application
  | Node<"tuple", { readonly fields: readonly Expr[] }>
  // Fields count from 1.
  | Node<"project", { readonly index: number; readonly tuple: Expr }>
  | Node<"arithmetic", { readonly op: BinaryOp; readonly left: Expr; readonly right: Expr }>
  | Node<"if", { readonly condition: Expr; readonly yes: Expr; readonly no: Expr }>
  | Node<"let", { readonly variable: Variable; readonly value: Expr; readonly body: Expr }>
  | Node<"letrec", { readonly definitions: readonly Definition[]; readonly body: Expr }>;

export type ExprOf<Kind extends Expr["kind"]> = Expr & { readonly kind: Kind };

export function newVariable(name: string, role: Variable["role"], span: Span): Variable {
  return { kind: "variable", name, role, span };
}

/** In the order of the text. */
export function childrenOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case "number":
    case "use":
      return [];
    case "function":
      return [expr.body];
    case "apply":
      return [expr.callee, expr.arg];
    case "tuple":
      return expr.fields;
    case "project":
      return [expr.tuple];
    case "arithmetic":
      return [expr.left, expr.right];
    case "if":
      return [expr.condition, expr.yes, expr.no];
    case "let":
      return [expr.value, expr.body];
    case "letrec":
      return [...expr.definitions.map(({ value }) => value), expr.body];
  }
}
