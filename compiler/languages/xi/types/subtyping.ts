// Which types fit which. `unknown` fits anything, and so does a type whose name was already reported as unknown.
import { arrayOf, isNamed, type NamedType, type Type } from "../../../ir/source-type.ts";
import type { Expr } from "../syntax/ast.ts";
import type { TypingContext } from "./context.ts";
import { ancestryOf } from "./declared-types.ts";

function hasNull({ dialect }: TypingContext, type: Type): boolean {
  return type.kind === "null" || isNamed(type) || (type.kind === "array" && dialect.nullArrays);
}

function isUnknown({ declarations }: TypingContext, type: Type): boolean {
  return type.kind === "unknown" || (isNamed(type) && !declarations.has(type.name));
}

function supertypeNames({ declarations }: TypingContext, { name }: NamedType): string[] {
  const declared = declarations.get(name);
  return declared ? ancestryOf(declared).map((type) => type.name) : [name];
}

/** Arrays are invariant, so their elements are compared with `isExact`. */
export function isSubtype(context: TypingContext, found: Type, wanted: Type, isExact = false): boolean {
  if (found === wanted || isUnknown(context, found) || isUnknown(context, wanted)) return true;
  if (found.kind === "null") return hasNull(context, wanted);
  if (found.kind === "array" && wanted.kind === "array") return isSubtype(context, found.element, wanted.element, true);
  if (!isNamed(found) || !isNamed(wanted)) return found.kind === wanted.kind;
  return isExact ? found.name === wanted.name : supertypeNames(context, found).includes(wanted.name);
}

/**
 * Whether a checked expression can stand where `wanted` is. A literal or a sum makes a new array, which takes its
 * element type from its place: `{new B}` fits `A[]`, although a variable of type `B[]` does not.
 */
export function fits(context: TypingContext, expr: Expr, wanted: Type): boolean {
  const found = context.types.get(expr);
  if (!found || isSubtype(context, found, wanted)) return true;
  if (found.kind !== "array" || wanted.kind !== "array") return false;
  if (expr.kind === "binary") return fits(context, expr.left, wanted) && fits(context, expr.right, wanted);
  if (expr.kind !== "array") return false;
  for (const element of expr.elements) if (!fits(context, element, wanted.element)) return false;
  return true;
}

/** The nearest type that values of both might fit, or null. For arrays, `fits` has the last word. */
export function commonType(context: TypingContext, a: Type, b: Type): Type | null {
  if (a === b || isUnknown(context, b)) return a;
  if (isUnknown(context, a)) return b;
  if (a.kind === "null" || b.kind === "null")
    return hasNull(context, a) && hasNull(context, b) ? (a.kind === "null" ? b : a) : null;
  if (a.kind === "array" && b.kind === "array") {
    const element = commonType(context, a.element, b.element);
    return element && arrayOf(element);
  }
  if (!isNamed(a) || !isNamed(b)) return a.kind === b.kind ? a : null;
  const ofB = new Set(supertypeNames(context, b));
  const name = supertypeNames(context, a).find((each) => ofB.has(each));
  return name === undefined ? null : { kind: a.kind, name };
}
