// Lowering to canonical trees (Myers, "IR lowering"; Appel, "Modern Compiler Implementation", ch. 8).
// Needs any tree IR. Ensures a flat list of statements, each with at most one effect, and expressions with none.
// Beyond Myers's test for commuting (section 6), an expression that may trap does not move past an observable effect.
import type { Span } from "../core/source.ts";
import { descend, expose, type Steps } from "../core/step.ts";
import type { Value } from "../ir/operand.ts";
import { type Conflict, Effects, mayTrap } from "./commute.ts";
import { binary, type Expr, isLeaf, operandsOf, type Stmt, type TreeFunction, withOperands } from "./tree.ts";

export type LowerEvent =
  | { kind: "emit"; stmt: Stmt; rewritten: boolean }
  | { kind: "eseq"; value: Expr; span: Span }
  | { kind: "lift-call"; stmt: Stmt; result: Value }
  | { kind: "commute"; operand: Expr; later: Stmt[] }
  | { kind: "save"; operand: Expr; stmt: Stmt; temporary: Value; conflict: Conflict }
  | { kind: "discard"; value: Expr; span: Span };

/** The state is the operands that are lowered, and wait for those to their right. */
type Lowering<R> = Steps<LowerEvent, readonly Expr[], R>;

export function* lower(fn: TreeFunction): Lowering<void> {
  const input = fn.body;
  const output: Stmt[] = [];
  const waiting: Expr[] = [];
  fn.body = output;
  fn.phase = "canonical";
  yield expose(waiting);
  for (const stmt of input) yield* descend(lowerStatement(stmt));

  function* lowerStatement(stmt: Stmt): Lowering<void> {
    const { span } = stmt;
    if (stmt.kind === "seq") {
      for (const inner of stmt.body) yield* descend(lowerStatement(inner));
      return;
    }
    const simple = asCallStatement(stmt);
    const before = operandsOf(simple);
    const operands = yield* lowerOperands(before, span);
    if (simple.kind === "exp" && !mayTrap(operands[0])) {
      yield { kind: "discard", value: operands[0], span };
      return;
    }
    const canonical: Stmt =
      simple.kind === "exp"
        ? { kind: "move", target: fn.names.temporary(), value: operands[0], span }
        : withOperands(simple, operands);
    output.push(canonical);
    if (canonical.kind === "label") return;
    yield { kind: "emit", stmt: canonical, rewritten: operands.some((operand, k) => operand !== before[k]) };
  }

  /** Emits the expression's effects, and returns what is left of it. */
  function* lowerExpression(expr: Expr, span: Span): Lowering<Expr> {
    switch (expr.kind) {
      case "eseq":
        yield { kind: "eseq", value: expr.value, span: expr.first.span };
        yield* descend(lowerStatement(expr.first));
        return yield* descend(lowerExpression(expr.value, span));
      case "call": {
        const [callee, ...args] = yield* lowerOperands([expr.callee, ...expr.args], span);
        const result = fn.names.temporary();
        const stmt: Stmt = { kind: "callstmt", results: [result], callee, args, method: expr.method, span };
        output.push(stmt);
        yield { kind: "lift-call", stmt, result };
        return result;
      }
      case "binary": {
        const [left, right] = yield* lowerOperands([expr.left, expr.right], span);
        return left === expr.left && right === expr.right ? expr : binary(expr.op, left, right);
      }
      case "mem": {
        const [address] = yield* lowerOperands([expr.address], span);
        return address === expr.address ? expr : { ...expr, address };
      }
      case "length": {
        const [array] = yield* lowerOperands([expr.array], span);
        return array === expr.array ? expr : { ...expr, array };
      }
      default:
        return expr;
    }
  }

  /** Lowers operands left to right. One that does not commute with the effects of those after it is saved first. */
  function* lowerOperands(operands: readonly Expr[], span: Span): Lowering<Expr[]> {
    const base = waiting.length;
    const readyAt: number[] = [];
    for (const operand of operands) {
      waiting.push(isLeaf(operand) ? operand : yield* descend(lowerExpression(operand, span)));
      readyAt.push(output.length);
    }
    if (readyAt[0] < output.length) {
      const effects = new Effects();
      for (let k = operands.length - 2; k >= 0; k--) {
        for (let at = readyAt[k + 1] - 1; at >= readyAt[k]; at--) effects.add(output[at]);
        waiting[base + k] = yield* saveUnlessCommutes(waiting[base + k], readyAt[k], effects, span);
      }
    }
    return waiting.splice(base);
  }

  function* saveUnlessCommutes(operand: Expr, readyAt: number, effects: Effects, span: Span): Lowering<Expr> {
    if (readyAt === output.length || operand.kind === "const" || operand.kind === "symbol") return operand;
    const conflict = effects.conflictWith(operand);
    if (!conflict) {
      yield { kind: "commute", operand, later: output.slice(readyAt) };
      return operand;
    }
    const temporary = fn.names.temporary();
    const stmt: Stmt = { kind: "move", target: temporary, value: operand, span };
    output.splice(readyAt, 0, stmt);
    yield { kind: "save", operand, stmt, temporary, conflict };
    return temporary;
  }
}

/** A call that is all of a statement needs no temporary of its own. */
function asCallStatement(stmt: Stmt): Stmt {
  if (stmt.kind !== "move" || stmt.target.kind !== "value" || stmt.value.kind !== "call") return stmt;
  const { callee, args, method } = stmt.value;
  return { kind: "callstmt", results: [stmt.target], callee, args, method, span: stmt.span };
}
