// Xi statements as trees.
import type { Span } from "../../../core/source.ts";
import type { Operand, Value } from "../../../ir/operand.ts";
import type { Type } from "../../../ir/source-type.ts";
import { type Expr, eseq, type Stmt, sequence } from "../../../tree/tree.ts";
import type * as ast from "../syntax/ast.ts";
import { cellsOf, fillRows } from "./arrays.ts";
import type { FunctionContext } from "./context.ts";
import { call, condition, operand, translateAll, translateAssignable, translateExpression } from "./expression.ts";

export function translateStatement(cx: FunctionContext, stmt: ast.Stmt): Stmt {
  const tree = statementTree(cx, stmt);
  cx.log?.push({ kind: "statement", node: stmt, tree });
  return tree;
}

function statementTree(cx: FunctionContext, stmt: ast.Stmt): Stmt {
  const { span } = stmt;
  const label = (name: string): Stmt => ({ kind: "label", label: name, span });
  const translate = translateStatement.bind(null, cx);
  switch (stmt.kind) {
    case "block":
      return sequence(stmt.body.map(translate), span);
    case "declare":
      return declaration(cx, cx.declare(stmt.binding), stmt.binding.type, stmt.sizes, span);
    case "group":
      return sequence(stmt.declarations.map(translate), span);
    case "call":
      return callStatement(cx, stmt, [], span);
    case "assign":
      return assignment(cx, stmt);
    case "if": {
      const [yes, no, end] = cx.labels("then", "else", "end");
      cx.log?.push({ kind: "labels", node: stmt, labels: stmt.no ? [yes, no, end] : [yes, end] });
      const body = [condition(cx, stmt.condition, yes, stmt.no ? no : end), label(yes), translate(stmt.yes)];
      if (stmt.no) body.push({ kind: "jump", label: end, span: stmt.yes.span }, label(no), translate(stmt.no));
      return sequence([...body, label(end)], span);
    }
    case "while": {
      const [test, body, done] = cx.labels("while", "body", "done");
      cx.log?.push({ kind: "labels", node: stmt, labels: [test, body, done] });
      const head = [label(test), condition(cx, stmt.condition, body, done), label(body)];
      cx.loopExits.push(done);
      head.push(translate(stmt.body));
      cx.loopExits.pop();
      return sequence([...head, { kind: "jump", label: test, span }, label(done)], span);
    }
    case "break":
      return { kind: "jump", label: cx.loopExits[cx.loopExits.length - 1], span };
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
  if (sizes.length === 0) return { kind: "move", target, value: cx.module.defaultValue(type), span };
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
  if (inner.length === 0 && cx.module.dialect.nullArrays) return [made];
  const rowType = type.element;
  function row(): Expr {
    if (inner.length === 0) return cx.module.defaultValue(rowType);
    const array = cx.names.temporary();
    return eseq(allocation(cx, array, rowType, inner, span), array, span);
  }
  return [made, ...fillRows(cx, target, size, row, span)];
}

function callStatement(cx: FunctionContext, expr: ast.CallExpr, results: readonly Value[], span: Span): Stmt {
  const before: Stmt[] = [];
  const { callee, args, method } = call(cx, expr, before);
  return sequence([...before, { kind: "callstmt", results, callee, args, method, span }], span);
}

/** One destination is evaluated before its value. With several, all the values come first, so `x, y = y, x` swaps. */
function assignment(cx: FunctionContext, { destinations, values, span }: ast.Assign): Stmt {
  const [first] = values;
  const isCall =
    values.length === 1 && first.kind === "call" && cx.module.checked.referents.get(first)?.kind !== "record";
  // Nothing in the statement can see a variable that it declares, so those need no temporary.
  if (isCall && destinations.every(isFresh))
    return callStatement(
      cx,
      first,
      destinations.map((each) => freshValue(cx, each)),
      span,
    );
  if (destinations.length === 1) return store(cx, destinations[0], () => translateExpression(cx, first), span);
  const held = destinations.map((each) => (isFresh(each) ? freshValue(cx, each) : cx.names.temporary()));
  const body: Stmt[] = isCall
    ? [callStatement(cx, first, held, span)]
    : translateAll(cx, values).map((value, k) => ({ kind: "move", target: held[k], value, span }));
  for (const [k, each] of destinations.entries()) if (!isFresh(each)) body.push(store(cx, each, () => held[k], span));
  return sequence(body, span);
}

function isFresh(destination: ast.Destination): destination is ast.Binding | ast.Discard {
  return destination.kind === "binding" || destination.kind === "discard";
}

function freshValue(cx: FunctionContext, destination: ast.Binding | ast.Discard): Value {
  return destination.kind === "binding" ? cx.declare(destination) : cx.names.temporary();
}

function store(cx: FunctionContext, destination: ast.Destination, value: () => Expr, span: Span): Stmt {
  const before: Stmt[] = [];
  const target = isFresh(destination) ? freshValue(cx, destination) : translateAssignable(cx, destination, before);
  // Only loads need their guard: no pass moves a store up.
  const unguarded = target.kind === "mem" ? { ...target, guard: null } : target;
  return sequence([...before, { kind: "move", target: unguarded, value: value(), span }], span);
}
