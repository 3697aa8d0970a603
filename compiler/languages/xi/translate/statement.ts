// Xi statements as trees.
import type { Span } from "../../../core/source.ts";
import type { Operand, Value } from "../../../ir/operand.ts";
import type { Type } from "../../../ir/source-type.ts";
import { type Expr, type Stmt, sequence } from "../../../tree/tree.ts";
import type * as ast from "../syntax/ast.ts";
import { cellsOf, fillRows } from "./arrays.ts";
import type { FunctionContext } from "./context.ts";
import {
  checkedCell,
  condition,
  defaultValue,
  eseq,
  operand,
  translateAll,
  translateExpression,
  variable,
} from "./expression.ts";

export function translateStatement(cx: FunctionContext, stmt: ast.Stmt): Stmt {
  const { span } = stmt;
  const label = (name: string): Stmt => ({ kind: "label", label: name, span });
  const translate = (inner: ast.Stmt): Stmt => translateStatement(cx, inner);
  switch (stmt.kind) {
    case "block":
      return sequence(stmt.body.map(translate), span);
    case "declare":
      return declaration(cx, cx.declare(stmt.binding), stmt.binding.type, stmt.sizes, span);
    case "initialize": {
      const results = stmt.targets.map((target) =>
        target.kind === "binding" ? cx.declare(target) : cx.names.temporary(),
      );
      if (stmt.value.kind === "call") return callStatement(cx, stmt.value, results, span);
      return { kind: "move", target: results[0], value: translateExpression(cx, stmt.value), span };
    }
    case "call":
      return callStatement(cx, stmt, [], span);
    case "assign": {
      const before: Stmt[] = [];
      const target =
        stmt.target.kind === "name" ? variable(cx, stmt.target.name) : checkedCell(cx, stmt.target, before);
      // Only loads need their guard: no pass moves a store up.
      const unguarded = target.kind === "mem" ? { ...target, guard: null } : target;
      const value = translateExpression(cx, stmt.value);
      return sequence([...before, { kind: "move", target: unguarded, value, span }], span);
    }
    case "if": {
      const [yes, no, end] = cx.labels("then", "else", "end");
      const body = [condition(cx, stmt.condition, yes, stmt.no ? no : end), label(yes), translate(stmt.yes)];
      if (stmt.no) body.push({ kind: "jump", label: end, span: stmt.yes.span }, label(no), translate(stmt.no));
      return sequence([...body, label(end)], span);
    }
    case "while": {
      const [test, body, done] = cx.labels("while", "body", "done");
      const head = [label(test), condition(cx, stmt.condition, body, done), label(body)];
      return sequence([...head, translate(stmt.body), { kind: "jump", label: test, span }, label(done)], span);
    }
    case "return":
      return { kind: "return", values: translateAll(cx, stmt.values), span };
  }
}

/** Gives `target` its first value: a default, or an array of the given sizes. */
export function declaration(
  cx: FunctionContext,
  target: Value,
  type: Type,
  sizes: readonly ast.Expr[],
  span: Span,
): Stmt {
  if (sizes.length === 0) return { kind: "move", target, value: defaultValue(cx.module, type), span };
  const before: Stmt[] = [];
  const operands = sizes.map((size) => operand(cx, size, before));
  for (const size of operands)
    if (size.kind !== "const" || size.value < 0n) before.push({ kind: "checksize", size, span });
  return sequence([...before, ...allocation(cx, target, type, operands, span)], span);
}

function allocation(cx: FunctionContext, target: Value, type: Type, sizes: readonly Operand[], span: Span): Stmt[] {
  const [size, ...inner] = sizes;
  const made: Stmt = { kind: "newarray", target, size, cells: cellsOf(type), span };
  if (type.kind !== "array" || type.element.kind !== "array") return [made];
  const rowType = type.element;
  function row(): Expr {
    if (inner.length === 0) return defaultValue(cx.module, rowType);
    const array = cx.names.temporary();
    return eseq(allocation(cx, array, rowType, inner, span), array, span);
  }
  return [made, ...fillRows(cx, target, size, row, span)];
}

function callStatement(cx: FunctionContext, call: ast.CallExpr, results: readonly Value[], span: Span): Stmt {
  const args = translateAll(cx, call.args);
  return { kind: "callstmt", results, callee: cx.module.callee(call.name), args, span };
}
