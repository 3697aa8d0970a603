// The types of a random program. The generator knows more than the language does: which references may be null.

import type { Phrase } from "../../../shrink/phrase.ts";

export type TypeName = `T${number}`;
export type Reference = TypeName | "int[]";
export type Nullable = `${Reference}?`;
export type DrawnType = "int" | "bool" | "int[][]" | Reference | Nullable;

export interface DrawnField {
  readonly name: string;
  /** A record or object in a field may always be null, so making one never needs another. */
  readonly type: "int" | "bool" | "int[]" | Nullable;
}

/** A record or a class. */
export interface DrawnNamedType {
  readonly name: TypeName;
  readonly superclass: DrawnNamedType | null;
  readonly fields: readonly DrawnField[];
  readonly methods: Phrase[];
}

export function isNullable(type: DrawnType): type is Nullable {
  return type.endsWith("?");
}

export function isTypeName(type: DrawnType): type is TypeName {
  return /^T\d+$/.test(type);
}

export function nonNull(type: Nullable): Reference {
  return type.slice(0, -1) as Reference;
}

/** As the program writes it. */
export function spelled(type: DrawnType): string {
  return isNullable(type) ? nonNull(type) : type;
}

export function stemOf(type: DrawnType): string {
  if (isNullable(type)) return "q";
  return isTypeName(type) ? "o" : { int: "x", bool: "p", "int[]": "a", "int[][]": "m" }[type];
}

/** Itself first. */
export function ancestorsOf(type: DrawnNamedType | null): DrawnNamedType[] {
  return type ? [type, ...ancestorsOf(type.superclass)] : [];
}

/** Inherited ones too, unless they are hidden. */
export function fieldsOfRandomType(type: DrawnNamedType): DrawnField[] {
  const all = ancestorsOf(type).flatMap(({ fields }) => fields);
  return all.filter((field) => field === all.find(({ name }) => name === field.name));
}
