// What the readers of text and of JSON both give: a program whose instructions may still have any fields.
import { BOOL, CHAR, INT, pointerTo, type Type } from "../../../ir/source-type.ts";
import type { BrilLabel, Located, TypedName } from "../bril.ts";

export interface UncheckedInstr extends Located {
  readonly opcode: string;
  readonly dest: string | null;
  readonly type: Type | null;
  readonly args: readonly string[];
  readonly funcs: readonly string[];
  readonly labels: readonly string[];
  /** As it is spelt, and what that says of its type. */
  readonly literal: { readonly kind: "number" | "bool" | "char"; readonly text: string } | null;
}

export interface UncheckedFunction extends Located {
  readonly name: string;
  readonly params: readonly TypedName[];
  readonly result: Type | null;
  readonly items: readonly (UncheckedInstr | BrilLabel)[];
}

export const MAX_POINTER_DEPTH = 100;

const EXTENSIONS: Readonly<Record<string, string>> = {
  "floating-point": "float fadd fsub fmul fdiv feq flt fle fgt fge",
  "bit-casting": "float2bits bits2float",
  speculation: "speculate commit guard",
  "dynamic-typing": "any",
  import: "imports",
  struct: "struct structs nullptr getmbr isnull",
  "old SSA": "phi",
};

/** Why a word of an extension that is not supported is refused. Null for any other word. */
export function refusalOf(word: string): string | null {
  const name = Object.keys(EXTENSIONS).find((key) => EXTENSIONS[key].split(" ").includes(word));
  const others = word === "phi" ? "brili refuses it too: use set and get" : "the core, memory, characters and SSA are";
  return name ? `\`${word}\` belongs to Bril's ${name} extension, which is not supported; ${others}` : null;
}

const SCALARS: Readonly<Record<string, Type>> = { int: INT, bool: BOOL, char: CHAR };

/** `words` are `ptr`, `ptr` and `int` for `ptr<ptr<int>>`. */
export function typeNamed(words: readonly string[], fail: (problem: string) => never): Type {
  const [wrappers, base] = [words.slice(0, -1), words[words.length - 1]];
  const wrong = wrappers.find((word) => word !== "ptr") ?? (Object.hasOwn(SCALARS, base) ? null : base);
  if (wrong !== null) fail(refusalOf(wrong) ?? `\`${wrong}\` is no type here: there are int, bool, char and ptr<T>`);
  if (wrappers.length > MAX_POINTER_DEPTH) fail(`this type has more than ${MAX_POINTER_DEPTH} levels of pointers`);
  return wrappers.reduce(pointerTo, SCALARS[base]);
}
