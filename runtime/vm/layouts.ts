// What a run knows of its program's records and classes, so that one can be shown, or copied to another run.
import type { NamedType } from "../../compiler/ir/source-type.ts";
import {
  allFieldsOf,
  type DeclaredType,
  type Field,
  offsetOf,
} from "../../compiler/languages/xi/types/declared-types.ts";
import type { Memory } from "./memory.ts";

export interface Layouts {
  readonly declarations: ReadonlyMap<string, DeclaredType>;
  /** The address of each class's dispatch vector. */
  readonly vectors: ReadonlyMap<string, bigint>;
}

export interface Instance {
  /** Of an object, the class that it was made with. */
  readonly type: DeclaredType;
  readonly fields: readonly { readonly field: Field; readonly offset: bigint; readonly word: bigint }[];
}

/** Null if there is no such record or object at the address, or another module holds its layout. */
export function instanceAt(memory: Memory, address: bigint, declared: NamedType): Instance | null {
  const { declarations, vectors } = memory.layouts;
  const first = memory.peek(address);
  const [dynamic] = declared.kind === "class" ? ([...vectors].find(([, vector]) => vector === first) ?? []) : [];
  const type = declarations.get(dynamic ?? declared.name);
  if (first === null || !type) return null;
  const fields: Instance["fields"][number][] = [];
  for (const field of allFieldsOf(type)) {
    const offset = offsetOf(field);
    const word = offset === null ? null : memory.peek(address + BigInt(offset));
    if (offset === null || word === null) return null;
    fields.push({ field, offset: BigInt(offset), word });
  }
  return { type, fields };
}
