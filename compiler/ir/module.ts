// What surrounds the code of a file, in all three forms.
import type { Span } from "../core/source.ts";
import type { Names } from "./names.ts";
import type { Constant, SymbolRef } from "./operand.ts";

export interface FunctionHeader {
  /** The name in the source and in `SymbolRef`s. */
  readonly name: string;
  /** The name for the linker. */
  readonly linkName: string;
  /** Code that we cannot see may call it. */
  readonly exported: boolean;
  readonly resultCount: number;
  readonly span: Span;
  readonly names: Names;
}

/** A function defined elsewhere: in the library, or in another file. */
export interface Extern {
  readonly name: string;
  readonly linkName: string;
}

export interface Datum {
  readonly name: string;
  /**
   * `global` is writable and private to the file, and `text` is never written. `empty` is the array of no cells,
   * which has a length word before its address and is shared by all files of a program.
   */
  readonly kind: "global" | "text" | "empty";
  readonly words: readonly (Constant | SymbolRef)[];
}

export interface Module<F extends FunctionHeader> {
  functions: F[];
  readonly externs: readonly Extern[];
  readonly data: readonly Datum[];
}

/** The link name of the function that a program starts in. */
export const MAIN = "_Imain_paai";
/** If a module has a function of this name, it runs before the program starts, to make the global arrays. */
export const INITIALIZER = "_init";
export const EMPTY_ARRAY: Datum = { name: "_empty", kind: "empty", words: [] };
export const WORD_BYTES = 8;

export function headerOf(fn: FunctionHeader): FunctionHeader {
  const { name, linkName, exported, resultCount, span } = fn;
  return { name, linkName, exported, resultCount, span, names: fn.names.clone() };
}
