// One function as lowered course IR. Checks become jumps, and φs become moves on the edges that lead to them.
import { type Copy, orderCopies } from "../../back/unssa/parallel-copies.ts";
import { entryFor } from "../../core/maps.ts";
import { guardOf } from "../../ir/effects.ts";
import { type Block, type BodyInstr, type Call, type InstrOf, type IrFunction, instrsOf, phiArg } from "../../ir/ir.ts";
import { NULL_DEREFERENCE } from "../../ir/library.ts";
import type { Operand, Value } from "../../ir/operand.ts";
import { COMPARISONS } from "../../ir/operators.ts";
import { courseNamer } from "./names.ts";
import { BLOCK, type CourseFile } from "./write-file.ts";
import { newArray, nullTrap, unsignedDivision } from "./write-helpers.ts";
import { type ExpressionText, type Nodes, nodeText, WORD } from "./write-nodes.ts";

const SPARE: Value = { kind: "value", id: -1, name: "_spare", variable: "_spare", type: null };

type Trap = "out_of_bounds" | "null";

export class FunctionWriter {
  private readonly out: string[] = [];
  private readonly nodes: Nodes;
  private readonly temporaries = courseNamer([BLOCK]);
  private readonly labels = new Map<Block, string>();
  private readonly trapLabels = new Map<Trap, string>();
  /** The values that are read other than as guards. */
  private readonly read = new Set<Operand>();

  constructor(
    private readonly fn: IrFunction,
    private readonly file: CourseFile,
  ) {
    this.nodes = file.nodes;
    for (const instr of instrsOf(fn)) {
      for (const arg of guardOf(instr) ? instr.args.slice(0, -1) : instr.args) this.read.add(arg);
    }
  }

  /** `prologue` runs once the arguments are copied out of the `_ARG`s. */
  write(prologue: readonly string[]): string[] {
    const { fn, out, nodes, file } = this;
    const params = [...fn.params.map((param) => this.operand(param)), ...file.extraArguments];
    out.push(...params.map((param, k) => nodeText("MOVE", param, nodes.argument(k))), ...prologue);
    for (const [k, block] of fn.blocks.entries()) {
      if (block.preds.length > 0) out.push(`(LABEL ${this.labelOf(block)})`);
      for (const instr of block.body) this.instruction(instr);
      this.terminatorOf(block, fn.blocks.at(k + 1));
    }
    for (const [trap, label] of this.trapLabels) {
      out.push(`(LABEL ${label})`);
      this.call(
        trap === "null" ? file.helper(NULL_DEREFERENCE, nullTrap) : `(NAME ${nodes.dialect.outOfBounds})`,
        [],
        [],
      );
      this.return(() => 0n);
    }
    return out;
  }

  private instruction(instr: BodyInstr): void {
    const { nodes, file } = this;
    if (instr.op === "call") {
      this.callInstr(instr, instr.results.length);
      this.takeResults(instr.results);
      return;
    }
    const args = instr.args.map((arg) => this.operand(arg));
    const [a, b] = args;
    switch (instr.op) {
      case "copy":
        this.move(instr.results[0], a);
        break;
      case "length":
        this.move(instr.results[0], nodeText("MEM", nodes.operation("sub", a, WORD)));
        break;
      case "load":
        this.move(instr.results[0], nodeText("MEM", a));
        break;
      case "store":
        this.out.push(nodes.store(a, b));
        break;
      case "select":
        this.select(instr.results[0], args);
        break;
      case "newarray":
        this.call(file.helper("_new_array", newArray), [a], instr.results);
        break;
      case "newobject":
        // As an array it is cleared, and never null: the heap of the 2019 simulator starts at address 0.
        this.call(file.helper("_new_array", newArray), [nodes.operation("div", a, WORD)], instr.results);
        break;
      case "checksize":
        this.trapIf(nodes.operation("lt", a, 0n), "out_of_bounds");
        break;
      case "check":
      case "checknull":
      case "assume":
        if (instr.op === "checknull") this.trapIf(nodes.operation("eq", a, 0n), "null");
        if (instr.op === "check") this.trapIf(nodes.operation("uge", a, b), "out_of_bounds");
        if (this.read.has(instr.results[0])) this.move(instr.results[0], 0n);
        break;
      case "udiv":
      case "urem": {
        this.call(file.helper("_unsigned_divide", unsignedDivision), [a, b], [SPARE]);
        const quotient = this.operand(SPARE);
        this.move(instr.results[0], instr.op === "udiv" ? quotient : nodeText("SUB", a, nodeText("MUL", quotient, b)));
        break;
      }
      default:
        this.move(instr.results[0], nodes.operation(instr.op, a, b));
    }
  }

  private terminatorOf(block: Block, next: Block | undefined): void {
    const { terminator } = block;
    if (terminator.op === "tailcall") this.callInstr(terminator, this.fn.resultCount);
    if (terminator.op === "jump") this.edge(block, block.succs[0], next);
    else if (terminator.op === "branch") this.branch(terminator, next);
    else if (terminator.op === "return") this.return((k) => this.operand(terminator.args[k]));
    else this.return((k) => (terminator.op === "tailcall" ? this.nodes.result(k) : 0n));
  }

  /** A lowered CJUMP falls through when its test fails. */
  private branch({ block, test, args }: InstrOf<"branch">, next: Block | undefined): void {
    const [a, b] = args.map((arg) => this.operand(arg));
    const negated = block.succs[0] === next;
    const [taken, other] = negated ? block.succs.toReversed() : block.succs;
    const edgeLabel = taken.phis.length > 0 ? this.newLabel("edge") : null;
    const condition = this.nodes.operation(negated ? COMPARISONS[test].negated : test, a, b);
    this.out.push(nodeText("CJUMP", condition, edgeLabel ?? this.labelOf(taken)));
    this.edge(block, other, edgeLabel ? undefined : next);
    if (!edgeLabel) return;
    this.out.push(`(LABEL ${edgeLabel})`);
    this.edge(block, taken, next);
  }

  private edge(from: Block, to: Block, next: Block | undefined): void {
    const parallel = to.phis.map((phi) => ({ to: phi.results[0], from: phiArg(phi, from) }));
    const keyOf = (operand: Operand): number | null => (operand.kind === "value" ? operand.id : null);
    const { copies } = orderCopies<Value, Operand, Copy<Value, Operand>>(parallel, keyOf, () => SPARE);
    for (const copy of copies) this.move(copy.to, this.operand(copy.from));
    if (to !== next) this.out.push(`(JUMP (NAME ${this.labelOf(to)}))`);
  }

  private select(result: Value, [condition, ifNonZero, ifZero]: readonly ExpressionText[]): void {
    const chosen = this.newLabel("chosen");
    this.move(SPARE, ifNonZero);
    this.out.push(nodeText("CJUMP", this.nodes.operation("ne", condition, 0n), chosen));
    this.move(SPARE, ifZero);
    this.out.push(`(LABEL ${chosen})`);
    this.move(result, this.operand(SPARE));
  }

  private callInstr(instr: Call, resultCount: number): void {
    const { nodes, file, out } = this;
    const [callee, ...given] = instr.args;
    const args = [...given.map((arg) => this.operand(arg)), ...file.extraArgumentsFor(callee)];
    const text = file.storedText(instr);
    if (!text) out.push(nodes.call(this.operand(callee), args, resultCount));
    else for (const [k, word] of text.entries()) out.push(nodes.store(nodes.word(args[0], k), file.term(word)));
  }

  private call(callee: ExpressionText, args: readonly ExpressionText[], results: readonly Value[]): void {
    this.out.push(this.nodes.call(callee, args, results.length));
    this.takeResults(results);
  }

  private takeResults(results: readonly Value[]): void {
    for (const [k, result] of results.entries()) this.move(result, this.nodes.result(k));
  }

  private return(resultAt: (position: number) => ExpressionText): void {
    this.out.push(nodeText("RETURN", ...Array.from({ length: this.fn.resultCount }, (_, k) => resultAt(k))));
  }

  private trapIf(condition: ExpressionText, trap: Trap): void {
    if (condition === 0n) return;
    const label = entryFor(this.trapLabels, trap, () => this.newLabel(trap));
    this.out.push(nodeText("CJUMP", condition, label));
  }

  private move(to: Value, value: ExpressionText): void {
    this.out.push(nodeText("MOVE", this.operand(to), value));
  }

  private operand(operand: Operand): ExpressionText {
    return operand.kind === "value" ? `(TEMP ${this.temporaries.of(operand.name)})` : this.file.term(operand);
  }

  private labelOf(block: Block): string {
    return entryFor(this.labels, block, () => this.newLabel(block.label));
  }

  private newLabel(hint: string): string {
    return this.file.globals.fresh(`${this.fn.name}_${hint}`);
  }
}
