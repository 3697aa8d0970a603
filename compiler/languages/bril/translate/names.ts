// What Bril's names and operations are called in the IR. A name stays as it is if IR text can hold it.
import { ALLOCATE_CELLS, FAIL, FREE_CELLS, PRINT_LINE, PRINT_VALUE, TO_CHARACTER } from "../../../ir/library.ts";
import { type Extern, type FunctionHeader, INITIALIZER } from "../../../ir/module.ts";
import { Names } from "../../../ir/names.ts";
import { showType, type Type } from "../../../ir/source-type.ts";
import type { BrilFunction } from "../bril.ts";
import { typeNamed } from "../read/unchecked.ts";

export const DRIVER = "_start";
export const PARSE_INT: Extern = { name: "_parseInt", linkName: "_IparseInt_t2ibai" };

const SUPPORT = [...Object.values(PRINT_VALUE), PRINT_LINE, FREE_CELLS, TO_CHARACTER, FAIL, PARSE_INT];
const RESERVED: ReadonlySet<string> = new Set([DRIVER, INITIALIZER, "_copy", ...SUPPORT.map(({ name }) => name)]);

/** `%` becomes `$`. JSON allows any other character too, which becomes its code between primes. */
export function irName(name: string): string {
  const escaped = name
    .replace(/^[\d.]|[^\w.%]/gu, (character) => `'${character.codePointAt(0)}'`)
    .replaceAll("%", "$")
    .replace(/^'/, "_''");
  return escaped === "undef" ? "undef'" : escaped;
}

export function irFunctionName(name: string): string {
  return RESERVED.has(name) ? `${name}'` : irName(name);
}

/** Each type has an `alloc` of its own, so that the IR still tells what a block holds. No function has such a name. */
export function allocatorOf(pointer: Type): Extern {
  const name = `${ALLOCATE_CELLS.name}'${showType(pointer).slice("ptr<".length).replaceAll("<", ".").replaceAll(">", "")}`;
  return { ...ALLOCATE_CELLS, name };
}

/** The type of the pointer that an extern allocates, if it is one of those. */
export function allocatedBy(name: string): Type | null {
  const [stem, type] = name.split("'");
  // In the name of a function, a prime is followed by a character's code.
  if (stem !== ALLOCATE_CELLS.name || !type || /^\d/.test(type)) return null;
  return typeNamed(["ptr", ...type.split(".")], (problem) => {
    throw new Error(problem);
  });
}

/** `main` counts as exported, since the code is also written out as Bril, where anything may be passed to it. */
export function headerFor({ name, result, span }: BrilFunction, roots: readonly string[] | null): FunctionHeader {
  const own = irFunctionName(name);
  const linkName = `_bril_${own.replace(/[^A-Za-z\d]/g, (character) => (character === "_" ? "__" : `_${character.charCodeAt(0)}_`))}`;
  const exported = name === "main" || roots === null || roots.includes(name);
  return { name: own, linkName, exported, resultCount: result ? 1 : 0, span, names: new Names() };
}
