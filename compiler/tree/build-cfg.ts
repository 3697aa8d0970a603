// From traces to the IR: each tree is cut into three-address instructions, and labels and jumps become a graph.
// Needs traces. Ensures a CFG whose values may still be assigned many times.
import { present } from "../core/invariant.ts";
import type { Span } from "../core/source.ts";
import { expose, type Steps } from "../core/step.ts";
import type { Editor } from "../ir/editor.ts";
import type { Block, Draft, Instr, IrFunction } from "../ir/ir.ts";
import { headerOf } from "../ir/module.ts";
import { constant, type Operand, type Value } from "../ir/operand.ts";
import { COMPARISONS, type CompareOp, isComparison } from "../ir/operators.ts";
import { type Expr, endsBlock, isLeaf, type Stmt, type StmtOf, type TreeFunction } from "./tree.ts";

export type CfgEvent =
  | { kind: "flatten"; stmt: Stmt; instrs: Instr[] }
  | { kind: "edge"; block: Block; terminator: Instr; succs: readonly Block[]; fallsThrough: boolean };

export function emptyFunctionFor(tree: TreeFunction): IrFunction {
  return { ...headerOf(tree), params: tree.params, blocks: [], ssa: false, annotations: null };
}

export function* buildCfg(tree: TreeFunction, edit: Editor): Steps<CfgEvent, IrFunction> {
  const blocks = new Map<string, Block>();
  for (const stmt of tree.body) if (stmt.kind === "label") blocks.set(stmt.label, edit.addBlock(stmt.label));
  const blockAt = (label: string): Block => present(blocks.get(label), `block ${label}`);
  yield expose(edit.fn);

  let open: Flattener | null = null;
  for (const stmt of tree.body) {
    if (stmt.kind === "label") {
      if (open) {
        edit.jump(open.block, blockAt(stmt.label), open.block.body.at(-1)?.span ?? stmt.span);
        yield edge(open.block, true);
      }
      open = new Flattener(edit, blockAt(stmt.label));
      continue;
    }
    const flattener: Flattener = present(open, "label before a statement");
    if (endsBlock(stmt)) {
      flattener.terminate(stmt, blockAt);
      open = null;
      yield edge(flattener.block, false);
    } else {
      const start = flattener.block.body.length;
      flattener.statement(stmt);
      yield { kind: "flatten", stmt, instrs: flattener.block.body.slice(start) };
    }
  }
}

function edge(block: Block, fallsThrough: boolean): CfgEvent {
  return { kind: "edge", block, terminator: block.terminator, succs: block.succs, fallsThrough };
}

/** Appends the instructions for trees to one block. */
class Flattener {
  constructor(
    private readonly edit: Editor,
    readonly block: Block,
  ) {}

  statement(stmt: Stmt): void {
    this.edit.append(this.block, this.draftOf(stmt), stmt.span);
  }

  terminate(stmt: StmtOf<"jump" | "cjump" | "return">, blockAt: (label: string) => Block): void {
    const { edit, block } = this;
    const { span } = stmt;
    const operand = (expr: Expr): Operand => this.operand(expr, span);
    if (stmt.kind === "jump") {
      edit.jump(block, blockAt(stmt.label), span);
    } else if (stmt.kind === "return") {
      edit.terminate(block, { op: "return", results: [], args: stmt.values.map(operand) }, [], span);
    } else {
      const [test, ...sides] = comparisonOf(stmt.condition);
      const [left, right] = sides.map(operand);
      const [yes, no] = [blockAt(stmt.yes), blockAt(stmt.no)];
      // A graph has no falling through, so a test that `traces` negated can read as the source wrote it.
      if (stmt.negated) edit.branch(block, COMPARISONS[test].negated, [left, right], no, yes, span);
      else edit.branch(block, test, [left, right], yes, no, span);
    }
  }

  private draftOf(stmt: Stmt): Draft {
    const operand = (expr: Expr): Operand => this.operand(expr, stmt.span);
    switch (stmt.kind) {
      case "move": {
        const { target } = stmt;
        if (target.kind === "value") return this.computation(stmt.value, stmt.span, () => target);
        return { op: "store", alias: target.alias, results: [], args: [operand(target.address), operand(stmt.value)] };
      }
      case "callstmt": {
        const { results, method } = stmt;
        return { op: "call", results, args: [operand(stmt.callee), ...stmt.args.map(operand)], method };
      }
      case "newobject":
        return { op: "newobject", results: [stmt.target], args: [operand(stmt.size)] };
      case "checknull":
        return { op: "checknull", results: [stmt.guard], args: [operand(stmt.pointer)] };
      case "newarray":
        return { op: "newarray", cells: stmt.cells, results: [stmt.target], args: [operand(stmt.size)] };
      case "check":
        return { op: "check", results: [stmt.guard], args: [operand(stmt.index), operand(stmt.length)] };
      case "checksize":
        return { op: "checksize", results: [], args: [operand(stmt.size)] };
      case "assume":
        return { op: "assume", results: [stmt.guard], args: [] };
      default:
        throw new Error(`${stmt.kind} is not canonical`);
    }
  }

  /** The instruction for the root of a tree. Its result is named last, so that temporaries count up in order. */
  private computation(expr: Expr, span: Span, result: () => Value): Draft {
    const operand = (child: Expr): Operand => this.operand(child, span);
    if (isLeaf(expr)) return { op: "copy", args: [expr], results: [result()] };
    switch (expr.kind) {
      case "binary":
        return { op: expr.op, args: [operand(expr.left), operand(expr.right)], results: [result()] };
      case "length": {
        const array = operand(expr.array);
        return { op: "length", args: expr.guard ? [array, expr.guard] : [array], results: [result()] };
      }
      case "mem": {
        const { alias, guard } = expr;
        const address = operand(expr.address);
        return { op: "load", alias, args: guard ? [address, guard] : [address], results: [result()] };
      }
      default:
        throw new Error(`${expr.kind} is not canonical`);
    }
  }

  private operand(expr: Expr, span: Span): Operand {
    if (isLeaf(expr)) return expr;
    const draft = this.computation(expr, span, () => this.edit.fn.names.temporary());
    return this.edit.append(this.block, draft, span).results[0] as Value;
  }
}

function comparisonOf(condition: Expr): [CompareOp, Expr, Expr] {
  if (condition.kind === "binary" && isComparison(condition.op)) return [condition.op, condition.left, condition.right];
  return ["ne", condition, constant(0)];
}
