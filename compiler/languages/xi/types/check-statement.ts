/** Statements: scopes, the number of values, and whether every path returns. */

import type { Span } from "../../../core/source.ts";
import { counted } from "../../../core/words.ts";
import { BOOL, INT, showType, type Type, UNKNOWN } from "../../../ir/source-type.ts";
import type { Assign, CallExpr, Declare, Destination, Expr, Header, Stmt } from "../syntax/ast.ts";
import { checkCall, expectType, typeOf } from "./check-expression.ts";
import { countedOrNo, type TypingContext } from "./context.ts";
import { resolveName } from "./resolve.ts";
import { isSubtype } from "./subtyping.ts";

/** Checks statements in a scope of their own, and tells whether they always leave it, by `return` or `break`. */
export function checkScope(context: TypingContext, owner: Header, body: readonly Stmt[]): boolean {
  const scope = context.openScope();
  let leavesAt = -1;
  for (let at = 0; at < body.length; at++) {
    if (leavesAt >= 0 && at === leavesAt + 1) {
      const hint = `the statement before it always ${context.loopDepth > 0 && context.dialect.keywords.includes("break") ? "leaves" : "returns"}`;
      context.report(body[at].span, "this statement is unreachable", hint);
    }
    context.log?.push({ kind: "begin", node: body[at] });
    const leaves = checkStatement(context, owner, body[at]);
    context.log?.push({ kind: "conclude", leaves });
    if (leaves && leavesAt < 0) leavesAt = at;
  }
  context.closeScope(scope);
  return leavesAt >= 0;
}

function checkStatement(context: TypingContext, owner: Header, stmt: Stmt): boolean {
  switch (stmt.kind) {
    case "block":
      return checkScope(context, owner, stmt.body);
    case "if": {
      expectType(context, stmt.condition, BOOL, "a condition");
      const yesLeaves = checkScope(context, owner, [stmt.yes]);
      return stmt.no !== null && checkScope(context, owner, [stmt.no]) && yesLeaves;
    }
    case "while":
      expectType(context, stmt.condition, BOOL, "a condition");
      context.loopDepth++;
      checkScope(context, owner, [stmt.body]);
      context.loopDepth--;
      return false;
    case "break":
      if (context.loopDepth === 0) context.report(stmt.span, "this `break` is in no loop");
      return context.loopDepth > 0;
    case "return":
      checkReturn(context, owner, stmt.values, stmt.span);
      return true;
    case "declare":
      checkDeclare(context, stmt);
      return false;
    case "group":
      for (const declaration of stmt.declarations) checkDeclare(context, declaration);
      return false;
    case "assign":
      checkAssign(context, stmt);
      return false;
    case "call":
      checkProcedureCall(context, stmt);
      return false;
  }
}

function checkReturn(context: TypingContext, { name, results }: Header, values: readonly Expr[], span: Span): void {
  if (values.length === results.length) {
    for (const [at, value] of values.entries()) {
      const role = results.length === 1 ? "the result" : `result ${at + 1}`;
      expectType(context, value, results[at], `${role} of \`${name}\``);
    }
    return;
  }
  const hint = results.length === 0 ? `result types follow the parameters: \`${name}(…): int\`` : undefined;
  context.report(
    span,
    `\`${name}\` returns ${countedOrNo(results.length, "value")}, but this gives ${values.length}`,
    hint,
  );
  for (const value of values) checkAlone(context, value);
}

function checkDeclare(context: TypingContext, { binding, sizes }: Declare): void {
  for (const size of sizes) expectType(context, size, INT, "an array's size");
  context.declare(binding);
}

function checkProcedureCall(context: TypingContext, call: CallExpr): void {
  const results = checkCall(context, call);
  if (!results || results.length === 0) return;
  const message = `\`${call.name}\` returns ${countedOrNo(results.length, "value")}, which this statement ignores`;
  context.report(call.span, message, `say so with \`${results.map(() => "_").join(", ")} = ${call.name}(…)\``);
}

function checkAssign(context: TypingContext, stmt: Assign): void {
  const { destinations, values, span } = stmt;
  const { multipleAssignment } = context.dialect;
  const types = destinations.map((destination) => destinationType(context, destination));
  const [value] = values;
  // Parentheses leave no node, but they show as a statement that ends after its value.
  const isBareCall = values.length === 1 && value.kind === "call" && value.span.end === span.end;
  const needsCall = destinations.length > values.length || (destinations[0].kind === "discard" && !multipleAssignment);
  if (needsCall && isBareCall) checkResults(context, stmt, value, types);
  else if (!needsCall && destinations.length === values.length) {
    for (const [k, each] of values.entries())
      expectType(context, each, types[k], `the value of ${nameOf(destinations[k])}`);
  } else {
    if (multipleAssignment) {
      context.report(
        span,
        `this has ${counted(destinations.length, "destination")}, but ${counted(values.length, "value")}`,
      );
    } else {
      const hint = `only a call, with no parentheses around it, can ${destinations.length > 1 ? "give several values" : "be discarded"}`;
      context.report(value.span, "expected a function call", hint);
    }
    for (const each of values) checkAlone(context, each);
  }
  for (const destination of destinations) if (destination.kind === "binding") context.declare(destination);
}

function destinationType(context: TypingContext, destination: Destination): Type {
  if (destination.kind === "discard") return UNKNOWN;
  if (destination.kind === "binding") return destination.type;
  if (destination.kind === "name") {
    resolveName(context, destination, `declare it with its type, as in \`${destination.name}: int = …\``);
  }
  return typeOf(context, destination) ?? UNKNOWN;
}

function nameOf(destination: Destination): string {
  return "name" in destination ? `\`${destination.name}\`` : "this element";
}

function checkResults(
  context: TypingContext,
  { destinations, span }: Assign,
  call: CallExpr,
  types: readonly Type[],
): void {
  const results = checkInnerCall(context, call);
  if (!results) return;
  if (results.length !== destinations.length) {
    const message = `\`${call.name}\` returns ${countedOrNo(results.length, "value")}, but this takes ${destinations.length}`;
    const hint = results.length > destinations.length ? "write `_` for each one you do not need" : undefined;
    context.report(span, message, hint);
    return;
  }
  for (const [at, destination] of destinations.entries()) {
    if (isSubtype(context, results[at], types[at])) continue;
    const result = `result ${at + 1} of \`${call.name}\` is ${showType(results[at])}`;
    context.report(destination.span, `${nameOf(destination)} is ${showType(types[at])}, but ${result}`);
  }
}

/** Looks for errors inside an expression whose place is already known to be wrong. */
function checkAlone(context: TypingContext, expr: Expr): void {
  if (expr.kind === "call") checkInnerCall(context, expr);
  else typeOf(context, expr);
}

/** For a call that is part of a statement, and may have any number of results. */
function checkInnerCall(context: TypingContext, call: CallExpr): readonly Type[] | null {
  context.log?.push({ kind: "begin", node: call });
  const results = checkCall(context, call);
  context.log?.push({ kind: "conclude", leaves: results ? false : undefined });
  return results;
}
