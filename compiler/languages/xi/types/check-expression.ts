/** The types of expressions. A null type marks an error already reported, so nothing above it reports another. */

import type { Span } from "../../../core/source.ts";
import { arrayOf, BOOL, INT, NULL, showType, type Type, UNKNOWN } from "../../../ir/source-type.ts";
import type { Binary, CallExpr, Expr } from "../syntax/ast.ts";
import { countedOrNo, describe, showSignature, type TypingContext } from "./context.ts";
import { resolveCall, resolveField, resolveName } from "./resolve.ts";
import { commonType, fits, isSubtype } from "./subtyping.ts";

export function typeOf(context: TypingContext, expr: Expr): Type | null {
  context.log?.push({ kind: "begin", node: expr });
  const type = infer(context, expr);
  context.log?.push({ kind: "conclude", type });
  context.types.set(expr, type);
  return type;
}

export function expectType(context: TypingContext, expr: Expr, wanted: Type, role: string): void {
  const found = typeOf(context, expr);
  if (!found) return;
  const holds = fits(context, expr, wanted);
  context.log?.push({ kind: "require", expr, wanted, holds });
  if (!holds) mismatch(context, errorSpanOf(expr), role, wanted, found);
}

/** Checks a call's arguments, and gives its results. */
export function checkCall(context: TypingContext, call: CallExpr): readonly Type[] | null {
  const signature = resolveCall(context, call, call.receiver && typeOf(context, call.receiver));
  if (signature) context.log?.push({ kind: "callee", signature });
  if (signature && signature.params.length !== call.args.length) {
    const message = `\`${call.name}\` takes ${countedOrNo(signature.params.length, "argument")}, but gets ${call.args.length}`;
    context.report(call.span, message, `it is declared as \`${showSignature(signature)}\``);
  }
  const params = signature?.params.length === call.args.length ? signature.params : null;
  for (let at = 0; at < call.args.length; at++) {
    expectType(context, call.args[at], params?.[at] ?? UNKNOWN, `argument ${at + 1} of \`${call.name}\``);
  }
  if (signature?.results.length === 1) context.types.set(call, signature.results[0]);
  return signature?.results ?? null;
}

function infer(context: TypingContext, expr: Expr): Type | null {
  switch (expr.kind) {
    case "int":
    case "char":
      return INT;
    case "bool":
      return BOOL;
    case "string":
      return arrayOf(INT);
    case "null":
      return NULL;
    case "this":
      if (!context.enclosingClass) context.report(expr.span, "`this` exists only in a method");
      return context.enclosingClass && { kind: "class", name: context.enclosingClass.name };
    case "new":
      context.requireType(expr.type, expr.span);
      return expr.type;
    case "name":
      return resolveName(context, expr);
    case "select":
      return resolveField(context, expr, typeOf(context, expr.object));
    case "array":
      return arrayType(context, expr.elements, expr.span);
    case "length":
      elementType(context, expr.array, "has a length");
      return INT;
    case "index": {
      const element = elementType(context, expr.array, "can be indexed");
      expectType(context, expr.index, INT, "an index");
      return element;
    }
    case "unary": {
      const type = expr.operator === "-" ? INT : BOOL;
      expectType(context, expr.operand, type, `the operand of \`${expr.operator}\``);
      return type;
    }
    case "binary":
      return binaryType(context, expr, typeOf(context, expr.left), typeOf(context, expr.right));
    case "call":
      return onlyResult(context, expr, checkCall(context, expr));
  }
}

function arrayType(context: TypingContext, elements: readonly Expr[], span: Span): Type | null {
  let common: Type | null = UNKNOWN;
  for (const element of elements) {
    const type = typeOf(context, element);
    const joined: Type | null = common && type && commonType(context, common, type);
    if (common && type && !joined) {
      const position = elements.indexOf(element) + 1;
      const message = `element ${position} is ${describe(type)}, but those before it are ${describe(common)}`;
      // An array of several lines is blamed on its first.
      context.report(element.span.line === span.line ? element.span : span, message, "all elements have one type");
    }
    common = joined;
  }
  if (!common) return null;
  for (const element of elements)
    if (!fits(context, element, common))
      mismatch(context, element.span, "this element", common, context.types.get(element) ?? UNKNOWN);
  return arrayOf(common);
}

function elementType(context: TypingContext, array: Expr, ability: string): Type | null {
  const type = typeOf(context, array);
  if (type === null || type.kind === "unknown") return type;
  if (type.kind === "array") return type.element;
  context.report(errorSpanOf(array), `only an array ${ability}, but this is ${describe(type)}`);
  return null;
}

function onlyResult(context: TypingContext, call: CallExpr, results: readonly Type[] | null): Type | null {
  if (!results) return null;
  if (results.length === 1) return results[0];
  const targets = results.map((type, at) => `x${at + 1}: ${showType(type)}`).join(", ");
  const hint = results.length === 0 ? "call it as a statement" : `name them first: \`${targets} = ${call.name}(…)\``;
  context.report(
    call.span,
    `\`${call.name}\` returns ${countedOrNo(results.length, "value")}, but one is needed here`,
    hint,
  );
  return null;
}

function binaryType(context: TypingContext, expr: Binary, left: Type | null, right: Type | null): Type | null {
  switch (expr.operator) {
    case "&":
    case "|":
      return expectOperands(context, expr, left, right, BOOL) ? BOOL : null;
    case "==":
    case "!=":
      if (
        left &&
        right &&
        !(left.kind === "class" && right.kind === "class") &&
        !sharedType(context, expr, left, right)
      ) {
        context.report(expr.operatorSpan, `cannot compare ${describe(left)} with ${describe(right)}`);
      }
      return BOOL;
    case "<":
    case "<=":
    case ">":
    case ">=":
      expectOperands(context, expr, left, right, INT);
      return BOOL;
    case "+":
      // Elements of `{}` may be ints or arrays, and so may their sum.
      if (left?.kind === "unknown" && right?.kind === "unknown") return UNKNOWN;
      if (left?.kind === "array" || right?.kind === "array")
        return left && right && arraySum(context, expr, left, right);
      return expectOperands(context, expr, left, right, INT) && left && right ? INT : null;
    default:
      return expectOperands(context, expr, left, right, INT) ? INT : null;
  }
}

/** The nearest type that both operands fit. */
function sharedType(context: TypingContext, expr: Binary, left: Type, right: Type): Type | null {
  const common = commonType(context, left, right);
  return common && fits(context, expr.left, common) && fits(context, expr.right, common) ? common : null;
}

function arraySum(context: TypingContext, expr: Binary, left: Type, right: Type): Type | null {
  const common = left.kind !== "null" && right.kind !== "null" && sharedType(context, expr, left, right);
  if (common) return common;
  const isTextAndInt = [left, right].map(showType).sort().join() === "int,int[]";
  const hint = isTextAndInt
    ? "`unparseInt(n)`, from `use conv`, gives a number's digits; `{n}` is an array of one element"
    : "`+` adds two ints, or joins two arrays of one type";
  context.report(expr.operatorSpan, `cannot add ${describe(left)} and ${describe(right)}`, hint);
  return null;
}

/** Reports the first operand that does not fit, and tells whether both do. */
function expectOperands(
  context: TypingContext,
  expr: Binary,
  left: Type | null,
  right: Type | null,
  wanted: Type,
): boolean {
  const isLeftWrong = left !== null && !isSubtype(context, left, wanted);
  const found = isLeftWrong ? left : right;
  if (!found || isSubtype(context, found, wanted)) return true;
  const operand = isLeftWrong ? expr.left : expr.right;
  context.log?.push({ kind: "require", expr: operand, wanted, holds: false });
  // In an expression of several lines, arithmetic is blamed on the operator's line.
  const isOnOtherLine = wanted === INT && errorSpanOf(operand).line !== expr.operatorSpan.line;
  const role = `the ${isLeftWrong ? "left" : "right"} operand of \`${expr.operator}\``;
  mismatch(
    context,
    isOnOtherLine ? expr.operatorSpan : errorSpanOf(operand),
    role,
    wanted,
    found,
    operandHint(expr, found),
  );
  return false;
}

function operandHint({ operator, left }: Binary, found: Type): string | undefined {
  if (found.kind === "int") return `\`${operator}\` is logical: there are no bitwise operators`;
  const isChain = /[<>]/.test(operator[0]) && left.kind === "binary" && /[<>]/.test(left.operator[0]);
  return isChain ? "comparisons do not chain: write `a < b & b < c`" : undefined;
}

function mismatch(context: TypingContext, span: Span, role: string, wanted: Type, found: Type, hint?: string): void {
  const message = `${role} must be ${describe(wanted)}, but it is ${describe(found)}`;
  context.report(span, message, hint ?? conversionHint(wanted, found));
}

function conversionHint(wanted: Type, found: Type): string | undefined {
  const holdsObjects = (type: Type): boolean => type.kind === "array" && type.element.kind === "class";
  if (holdsObjects(wanted) && holdsObjects(found)) return "an array of a subclass is no array of its superclass";
  if (found.kind !== "int") return undefined;
  if (wanted.kind === "bool") return "an int is not a truth value: compare it, as in `n != 0`";
  return showType(wanted) === "int[]" ? "`unparseInt(n)`, from `use conv`, turns a number into text" : undefined;
}

/** An operation that starts on an earlier line than its operator is pointed at by the operator. */
function errorSpanOf(expr: Expr): Span {
  return expr.kind === "binary" && expr.operatorSpan.line !== expr.span.line ? expr.operatorSpan : expr.span;
}
