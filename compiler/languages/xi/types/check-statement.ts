/** Statements: scopes, the number of values, and whether every path returns. */

import type { Span } from "../../../core/source.ts";
import { BOOL, INT, showType, UNKNOWN } from "../../../ir/source-type.ts";
import type { CallExpr, Expr, Header, Initialize, Stmt } from "../syntax/ast.ts";
import { checkCall, expectType, typeOf } from "./check-expression.ts";
import { commonType, countedOrNo, type TypingContext } from "./context.ts";

/** Checks statements in a scope of their own, and tells whether they always return. */
export function checkScope(context: TypingContext, owner: Header, body: readonly Stmt[]): boolean {
  const scope = context.openScope();
  let returnsAt = -1;
  for (let at = 0; at < body.length; at++) {
    if (returnsAt >= 0 && at === returnsAt + 1) {
      context.report(body[at].span, "this statement is unreachable", "the statement before it always returns");
    }
    if (checkStatement(context, owner, body[at]) && returnsAt < 0) returnsAt = at;
  }
  context.closeScope(scope);
  return returnsAt >= 0;
}

function checkStatement(context: TypingContext, owner: Header, stmt: Stmt): boolean {
  switch (stmt.kind) {
    case "block":
      return checkScope(context, owner, stmt.body);
    case "if": {
      expectType(context, stmt.condition, BOOL, "a condition");
      const yesReturns = checkScope(context, owner, [stmt.yes]);
      return stmt.no !== null && checkScope(context, owner, [stmt.no]) && yesReturns;
    }
    case "while":
      expectType(context, stmt.condition, BOOL, "a condition");
      checkScope(context, owner, [stmt.body]);
      return false;
    case "return":
      checkReturn(context, owner, stmt.values, stmt.span);
      return true;
    case "declare":
      for (const size of stmt.sizes) expectType(context, size, INT, "an array's size");
      context.declare(stmt.binding);
      return false;
    case "initialize":
      checkInitialize(context, stmt);
      return false;
    case "assign":
      checkAssign(context, stmt.target, stmt.value);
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

function checkAssign(context: TypingContext, target: Expr, value: Expr): void {
  if (target.kind === "name" && !context.variables.get(target.name)) {
    context.unknownVariable(target.name, target.span, `declare it with its type, as in \`${target.name}: int = …\``);
  }
  const role = target.kind === "name" ? `the value of \`${target.name}\`` : "the value of this element";
  expectType(context, value, typeOf(context, target) ?? UNKNOWN, role);
}

function checkProcedureCall(context: TypingContext, call: CallExpr): void {
  const results = checkCall(context, call);
  if (!results || results.length === 0) return;
  const message = `\`${call.name}\` returns ${countedOrNo(results.length, "value")}, which this statement ignores`;
  context.report(call.span, message, `say so with \`${results.map(() => "_").join(", ")} = ${call.name}(…)\``);
}

function checkInitialize(context: TypingContext, stmt: Initialize): void {
  const { targets, value } = stmt;
  const [first] = targets;
  // Parentheses leave no node, but they show as a statement that ends after its value.
  const isBareCall = value.kind === "call" && value.span.end === stmt.span.end;
  if (targets.length === 1 && first.kind === "binding") {
    expectType(context, value, first.type, `the value of \`${first.name}\``);
  } else if (isBareCall) checkResults(context, stmt, value);
  else {
    const hint = `only a call, with no parentheses around it, can ${targets.length > 1 ? "give several values" : "be discarded"}`;
    context.report(value.span, "expected a function call", hint);
    checkAlone(context, value);
  }
  for (const target of targets) if (target.kind === "binding") context.declare(target);
}

function checkResults(context: TypingContext, { targets, span }: Initialize, call: CallExpr): void {
  const results = checkCall(context, call);
  if (!results) return;
  if (results.length !== targets.length) {
    const message = `\`${call.name}\` returns ${countedOrNo(results.length, "value")}, but this takes ${targets.length}`;
    const hint = results.length > targets.length ? "write `_` for each one you do not need" : undefined;
    context.report(span, message, hint);
    return;
  }
  for (const [at, target] of targets.entries()) {
    if (target.kind === "discard" || commonType(target.type, results[at])) continue;
    const result = `result ${at + 1} of \`${call.name}\` is ${showType(results[at])}`;
    context.report(target.span, `\`${target.name}\` is ${showType(target.type)}, but ${result}`);
  }
}

/** Looks for errors inside an expression whose place is already known to be wrong. */
function checkAlone(context: TypingContext, expr: Expr): void {
  if (expr.kind === "call") checkCall(context, expr);
  else typeOf(context, expr);
}
