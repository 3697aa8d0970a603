/** `unknown` is the element type of `{}`, which fits every array type. */
export type Type = { readonly kind: "int" | "bool" | "unknown" } | { readonly kind: "array"; readonly element: Type };

export interface Signature {
  readonly name: string;
  readonly params: readonly Type[];
  readonly results: readonly Type[];
}

export const INT: Type = { kind: "int" };
export const BOOL: Type = { kind: "bool" };
export const UNKNOWN: Type = { kind: "unknown" };

export function arrayOf(element: Type): Type {
  return { kind: "array", element };
}

export function showType(type: Type): string {
  return type.kind === "array" ? `${showType(type.element)}[]` : type.kind;
}
