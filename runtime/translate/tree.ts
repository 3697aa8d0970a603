// Translates the tree IR, nested or not. It shares nothing with the compiler's lowering, whose oracle it is.
// An instruction of this form is a statement other than SEQ and LABEL.
import { entryFor } from "../../compiler/core/maps.ts";
import type { Span } from "../../compiler/core/source.ts";
import type { Value } from "../../compiler/ir/operand.ts";
import { isComparison } from "../../compiler/ir/operators.ts";
import {
  childrenOf,
  type Expr,
  type Mem,
  type Stmt,
  type StmtOf,
  type TreeFunction,
  targetsOf,
} from "../../compiler/tree/tree.ts";
import { type Cell, Op, type Origin, parameterCell } from "../vm/bytecode.ts";
import { matchAddress } from "./address.ts";
import type { Assembler, CellAddress, JumpTarget } from "./assembler.ts";
import { checkDataAccess } from "./data-access.ts";
import { possiblyUninitialized } from "./uninitialized.ts";

export class TreeTranslator {
  private readonly cells = new Map<Value, Cell>();
  /** For each temporary that may be read before it is set, a cell that says whether it is set. */
  private readonly setFlags = new Map<Value, Cell>();
  private readonly labels = new Map<string, JumpTarget>();
  private readonly firstJumps = new Map<JumpTarget, Origin>();
  private readonly holdsStatement = new Map<Expr, boolean>();
  private origin: Origin | null = null;

  constructor(
    private readonly fn: TreeFunction,
    private readonly out: Assembler,
  ) {}

  translate(): void {
    const { fn, out } = this;
    for (const value of possiblyUninitialized(fn)) this.setFlags.set(value, out.newCell());
    for (const flag of this.setFlags.values()) out.copy(flag, out.constant(0));
    for (const [k, param] of fn.params.entries()) {
      this.cells.set(param, parameterCell(k));
      this.defined(param);
    }
    for (const stmt of fn.body) this.statement(stmt);
    out.crash(`control ran off the end of ${fn.name}`);
    for (const [name, label] of this.labels) {
      const jump = this.firstJumps.get(label);
      if (label.pc >= 0 || !jump) continue;
      out.locate(jump, jump.node.span);
      out.bind(label);
      out.crash(`jump to the label ${name}, which ${fn.name} does not have`);
    }
  }

  private statement(stmt: Stmt): void {
    const { out } = this;
    if (stmt.kind === "seq") for (const inner of stmt.body) this.statement(inner);
    else if (stmt.kind === "label") out.bind(this.label(stmt.label));
    else {
      this.origin = { node: stmt, block: null };
      out.begin(this.origin);
      if (stmt.kind === "move" && this.copyMaybeUnset(stmt.target, stmt.value, stmt.span)) return;
      out.withScratch(() => this.perform(stmt));
      for (const target of targetsOf(stmt)) this.defined(target);
    }
  }

  /** Compilers copy every `_RET`, set or not. So a copy is no error, and passes on whether its source is set. */
  private copyMaybeUnset(target: Expr, source: Expr, span: Span): boolean {
    if (target.kind !== "value" || source.kind !== "value") return false;
    const [to, from] = [this.setFlags.get(target), this.setFlags.get(source)];
    if (to === undefined || from === undefined) return false;
    const { out } = this;
    const happened = out.linker.staticCell(0n);
    out.linker.unsetCopies.push({ source: source.name, span, happened });
    out.when("eq", from, out.constant(0), () => out.copy(happened, out.constant(1)));
    out.copy(this.cell(target), this.cell(source));
    out.copy(to, from);
    out.debug?.defined(target, this.cell(target));
    return true;
  }

  private perform(stmt: Exclude<Stmt, { kind: "seq" | "label" }>): void {
    const { out } = this;
    switch (stmt.kind) {
      case "move":
        if (stmt.target.kind === "value") this.compute(stmt.value, this.cell(stmt.target));
        else {
          const address = this.address(stmt.target, this.runsStatement(stmt.value));
          const value = this.evaluate(stmt.value);
          checkDataAccess(out, stmt.target, address, true);
          out.store(address, value);
        }
        break;
      case "exp":
        this.evaluate(stmt.value);
        break;
      case "callstmt": {
        const results = stmt.results.map((result) => this.cell(result));
        const [callee, ...args] = this.evaluateAll([stmt.callee, ...stmt.args]);
        out.call(callee, args, results);
        break;
      }
      case "newarray":
        out.newArray(this.cell(stmt.target), this.evaluate(stmt.size), stmt.cells);
        break;
      case "newobject":
        out.append(Op.newObject, this.cell(stmt.target), this.evaluate(stmt.size));
        break;
      case "check":
      case "checknull":
      case "assume":
        if (stmt.kind === "check") out.append(Op.check, ...this.evaluateAll([stmt.index, stmt.length]));
        if (stmt.kind === "checknull") out.checkNull(this.evaluate(stmt.pointer));
        out.copy(this.cell(stmt.guard), out.constant(0));
        break;
      case "checksize":
        out.append(Op.checkSize, this.evaluate(stmt.size));
        break;
      case "jump":
        out.jump(this.target(stmt.label));
        break;
      case "cjump":
        this.branch(stmt);
        break;
      case "return":
        out.return(this.evaluateAll(stmt.values));
        break;
      default:
        stmt satisfies never;
    }
  }

  private branch({ condition, yes, no }: StmtOf<"cjump">): void {
    const [ifTrue, ifFalse] = [this.target(yes), this.target(no)];
    if (condition.kind === "binary" && isComparison(condition.op)) {
      const [left, right] = this.evaluateAll([condition.left, condition.right]);
      this.out.branch(condition.op, left, right, ifTrue, ifFalse);
    } else {
      this.out.branch("ne", this.evaluate(condition), this.out.constant(0), ifTrue, ifFalse);
    }
  }

  /** Only its last operation writes `to`, so the expression may read it. Each call here costs stack at every level. */
  private compute(expr: Expr, to: Cell): void {
    const { out } = this;
    const mark = out.markScratch();
    if (expr.kind === "binary") {
      const [left, right] = this.evaluateAll([expr.left, expr.right]);
      out.binary(expr.op, to, left, right);
    } else if (expr.kind === "call") {
      const [callee, ...args] = this.evaluateAll([expr.callee, ...expr.args]);
      out.call(callee, args, [to]);
    } else if (expr.kind === "mem") {
      const address = this.address(expr, false);
      checkDataAccess(out, expr, address, false);
      out.load(to, address);
    } else if (expr.kind === "length") out.length(to, this.evaluate(expr.array));
    else out.copy(to, this.evaluate(expr));
    out.freeScratch(mark);
  }

  private evaluate(expr: Expr): Cell {
    if (expr.kind === "const" || expr.kind === "symbol") return this.out.leaf(expr);
    if (expr.kind === "value") return this.read(expr);
    if (expr.kind === "eseq") {
      const { origin } = this;
      this.statement(expr.first);
      this.origin = origin;
      if (origin) this.out.locate(origin, origin.node.span);
      return this.evaluate(expr.value);
    }
    const cell = this.out.scratch();
    this.compute(expr, cell);
    return cell;
  }

  /** Left to right. A temporary is copied if a statement, which might set it, runs before its value is used. */
  private evaluateAll(exprs: readonly Expr[], statementFollows = false): Cell[] {
    const atRisk = statementFollows ? exprs.length : exprs.findLastIndex((expr) => this.runsStatement(expr));
    const cells: Cell[] = [];
    for (const expr of exprs) {
      const cell = this.evaluate(expr);
      const kept = cells.length < atRisk && (expr.kind === "value" || expr.kind === "eseq") ? this.out.scratch() : cell;
      this.out.copy(kept, cell);
      cells.push(kept);
    }
    return cells;
  }

  private address({ address }: Mem, statementFollows: boolean): CellAddress {
    const parts = matchAddress(address, (node) => (node.kind === "binary" ? node : null));
    const [base, index] = this.evaluateAll(parts.index ? [parts.base, parts.index] : [parts.base], statementFollows);
    return { base, index: index ?? this.out.constant(0), words: parts.words };
  }

  private runsStatement(expr: Expr): boolean {
    if (expr.kind === "eseq") return true;
    const children = childrenOf(expr);
    if (children.length === 0) return false;
    return entryFor(this.holdsStatement, expr, () => children.some((child) => this.runsStatement(child)));
  }

  private read(value: Value): Cell {
    const { out } = this;
    const flag = this.setFlags.get(value);
    if (flag !== undefined) {
      out.when("eq", flag, out.constant(0), () => out.crash(`the temporary ${value.name} is read before it is set`));
    }
    return this.cell(value);
  }

  private defined(value: Value): void {
    const flag = this.setFlags.get(value);
    if (flag !== undefined) this.out.copy(flag, this.out.constant(1));
    this.out.debug?.defined(value, this.cell(value));
  }

  private cell(value: Value): Cell {
    return entryFor(this.cells, value, () => this.out.newCell());
  }

  private label(name: string): JumpTarget {
    return entryFor(this.labels, name, () => this.out.label());
  }

  private target(name: string): JumpTarget {
    const label = this.label(name);
    if (this.origin && !this.firstJumps.has(label)) this.firstJumps.set(label, this.origin);
    return label;
  }
}
