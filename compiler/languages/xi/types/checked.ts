import type { Signature } from "../../../ir/source-type.ts";
import type { Expr, Program } from "../syntax/ast.ts";
import type { DeclaredType, Field, Method, RecordType } from "./declared-types.ts";
import type { ExprTypes } from "./expr-types.ts";

/** A program that the checker accepted, with what it learned. */
export interface CheckedProgram {
  readonly program: Program;
  /** The type of every expression that has exactly one value. */
  readonly types: ExprTypes;
  /** Every function in scope, defined here or declared by an interface. */
  readonly signatures: ReadonlyMap<string, Signature>;
  /** The functions that an interface declares. */
  readonly publicFunctions: ReadonlySet<string>;
  /** Every record and class in scope. A class comes after its superclass. */
  readonly declarations: ReadonlyMap<string, DeclaredType>;
  /** What a name, a selection or a call refers to, unless that is a variable or a function. */
  readonly referents: ReadonlyMap<Expr, Field | Method | RecordType>;
}
