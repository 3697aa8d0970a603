/**
 * `unknown` is the element type of `{}`, which fits every array type, and `null` is the type of that literal.
 * `char` and `pointer` are Bril's. A pointer knows no length, and may point outside its block.
 */
export type Type =
  | { readonly kind: "int" | "bool" | "char" | "unknown" | "null" }
  | { readonly kind: "array"; readonly element: Type }
  | { readonly kind: "pointer"; readonly target: Type }
  | NamedType;

export interface NamedType {
  readonly kind: "record" | "class";
  readonly name: string;
}

export interface Signature {
  readonly name: string;
  readonly params: readonly Type[];
  readonly results: readonly Type[];
}

export const INT: Type = { kind: "int" };
export const BOOL: Type = { kind: "bool" };
export const CHAR: Type = { kind: "char" };
export const UNKNOWN: Type = { kind: "unknown" };
export const NULL: Type = { kind: "null" };

export function arrayOf(element: Type): Type {
  return { kind: "array", element };
}

export function pointerTo(target: Type): Type {
  return { kind: "pointer", target };
}

/** `int` for `int[][]`. */
export function baseOf(type: Type): Type {
  let base = type;
  while (base.kind === "array") base = base.element;
  return base;
}

export function isNamed(type: Type): type is NamedType {
  return type.kind === "record" || type.kind === "class";
}

/** Its values are addresses. */
export function isReference(type: Type): boolean {
  return type.kind === "array" || type.kind === "null" || isNamed(type);
}

export function showType(type: Type): string {
  if (isNamed(type)) return type.name;
  if (type.kind === "pointer") return `ptr<${showType(type.target)}>`;
  return type.kind === "array" ? `${showType(type.element)}[]` : type.kind;
}
