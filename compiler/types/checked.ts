import type { Expr, Program } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import type { Signature, Type } from "./type.ts";

/** A program that the checker accepted, with what it learned. */
export interface CheckedProgram {
  readonly program: Program;
  /** The type of every expression that has exactly one value. */
  readonly types: ReadonlyMap<Expr, Type>;
  /** Every function in scope, defined here or declared by an interface. */
  readonly signatures: ReadonlyMap<string, Signature>;
}

/** Finds the text of `NAME.ixi` outside the compiler. The built-in interfaces are tried after it. */
export type InterfaceFinder = (name: string) => Source | null;
