// What surrounds the code of a file, in all three forms.
import type { Span } from "../core/source.ts";
import type { Names } from "./names.ts";
import type { Constant, SymbolRef } from "./operand.ts";

/** All that is known of a function without compiling it. */
export interface DeclaredFunction {
  /** The name in the source and in `SymbolRef`s. */
  readonly name: string;
  /** The name for the linker. */
  readonly linkName: string;
  /** Code that we cannot see may call it. */
  readonly exported: boolean;
  readonly resultCount: number;
  readonly span: Span;
}

export interface FunctionHeader extends DeclaredFunction {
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
   * `global` is writable, and `text` is never written. `empty` is the array of no cells, which has a length word
   * before its address and is shared by all files of a program. An `import` is defined by another file; if it has
   * words, they stand in where none does.
   */
  readonly kind: "global" | "text" | "empty" | "import";
  readonly words: readonly (Constant | SymbolRef)[];
  /** Set where the ABI says what it is called. */
  readonly linkName?: string;
  /** Other files may read it. */
  readonly exported?: boolean;
}

/** What `devirtualize` needs to know of a class. */
export interface ClassNode {
  readonly name: string;
  readonly superclass: string | null;
  /** Other files may extend an `open` class. A `foreign` one is defined by another file, and may be extended too. */
  readonly kind: "closed" | "open" | "foreign";
  /** Those that it defines itself. */
  readonly methods: readonly string[];
}

export interface Module<F extends FunctionHeader> {
  functions: F[];
  readonly externs: readonly Extern[];
  readonly data: readonly Datum[];
  readonly classes?: readonly ClassNode[];
}

/** The link name of the function that a program starts in. */
export const MAIN = "_Imain_paai";
/** If a module has a function of this name, it runs before the program starts, to set up globals and classes. */
export const INITIALIZER = "_init";
export const EMPTY_ARRAY: Datum = { name: "_empty", kind: "empty", words: [] };
export const WORD_BYTES = 8;

/** A start that its language has added, to call the user's `main`. */
export function isDriver({ linkName, span }: DeclaredFunction): boolean {
  return linkName === MAIN && span.line === 0;
}

/** Whether the linker matches it with a symbol of another file. */
export function isShared({ kind, exported }: Datum): boolean {
  return kind === "import" || exported === true;
}

/** An import for which no words stand in, so this file has no storage for it. */
export function isExternal({ kind, words }: Datum): boolean {
  return kind === "import" && words.length === 0;
}

/** The name of the function that is a class's own definition of a method. */
export function methodName(className: string, method: string): string {
  return `${className}.${method}`;
}

/** The name of the datum that is a class's dispatch vector. */
export function vectorName(className: string): string {
  return `_vt.${className}`;
}

export function headerOf(fn: FunctionHeader): FunctionHeader {
  const { name, linkName, exported, resultCount, span } = fn;
  return { name, linkName, exported, resultCount, span, names: fn.names.clone() };
}
