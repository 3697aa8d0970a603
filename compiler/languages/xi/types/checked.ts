import type { Signature, Type } from "../../../ir/source-type.ts";
import type { Expr, Program } from "../syntax/ast.ts";

/** A program that the checker accepted, with what it learned. */
export interface CheckedProgram {
  readonly program: Program;
  /** The type of every expression that has exactly one value. */
  readonly types: ReadonlyMap<Expr, Type>;
  /** Every function in scope, defined here or declared by an interface. */
  readonly signatures: ReadonlyMap<string, Signature>;
}
