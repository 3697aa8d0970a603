import { arrayOf, type Signature, showType, type Type } from "../../../ir/source-type.ts";

/** The type that values of both types have, where `unknown` fits anything; null if there is none. */
export function commonType(a: Type, b: Type): Type | null {
  if (a === b || b.kind === "unknown") return a;
  if (a.kind === "unknown") return b;
  if (a.kind !== "array" || b.kind !== "array") return a.kind === b.kind ? a : null;
  const element = commonType(a.element, b.element);
  return element && arrayOf(element);
}

/** Two declarations agree exactly when this text is the same: `f(int, bool[]): int`. */
export function showSignature({ name, params, results }: Signature): string {
  const head = `${name}(${params.map(showType).join(", ")})`;
  return results.length === 0 ? head : `${head}: ${results.map(showType).join(", ")}`;
}
