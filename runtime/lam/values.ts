// The values of .lam programs, as the evaluators have them, and the operations on them.
import { type BinaryOp, fold } from "../../compiler/ir/operators.ts";
import type { Administrative, Lambda } from "../../compiler/languages/lam/cps/term.ts";
import { FAULTS } from "../../compiler/languages/lam/faults.ts";
import type { Abstraction, Variable } from "../../compiler/languages/lam/syntax/ast.ts";
import { TRAPS, trap } from "../vm/end.ts";

/** The innermost binding first. Null is the top level. */
export type Environment = EnvironmentEntry | null;

export interface EnvironmentEntry {
  readonly variable: Variable;
  value: LamValue;
  readonly outer: Environment;
  /** Of the last traversal that counted it, when memory in use was measured. */
  mark: number;
}

interface Tuple {
  readonly kind: "tuple";
  readonly fields: readonly LamValue[];
  mark: number;
}

export type LamValue =
  | bigint
  | Tuple
  | { readonly kind: "function"; readonly code: Abstraction; readonly scope: Environment }
  // Only after closure conversion does it have an `environment`.
  | { readonly kind: "lambda"; readonly code: Lambda; readonly scope: Environment; readonly environment?: LamValue }
  // `depth` calls are waiting for it. With no code, it is `halt`.
  | {
      readonly kind: "continuation";
      readonly code: Administrative | null;
      readonly scope: Environment;
      readonly depth: number;
    };

export function tupleOf(fields: readonly LamValue[]): Tuple {
  return { kind: "tuple", fields, mark: 0 };
}

export function fieldsOf(value: LamValue): readonly LamValue[] {
  return typeof value === "object" && value.kind === "tuple" ? value.fields : trap(FAULTS.not_tuple);
}

export function project(index: number, tuple: LamValue): LamValue {
  return fieldsOf(tuple)[index - 1] ?? trap(FAULTS.past_end);
}

export function applyPrimitive(op: BinaryOp, left: LamValue, right: LamValue): bigint {
  if (typeof left !== "bigint" || typeof right !== "bigint") trap(FAULTS.not_integer);
  return fold(op, left, right) ?? trap(TRAPS.division);
}

export function isTrue(condition: LamValue): boolean {
  return typeof condition === "bigint" ? condition !== 0n : trap(FAULTS.not_condition);
}
