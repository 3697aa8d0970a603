// One function as lowered course IR. Checks become jumps, and φs become moves on the edges that lead to them.
import { type Copy, orderCopies } from "../../back/unssa/parallel-copies.ts";
import { present } from "../../core/invariant.ts";
import { entryFor } from "../../core/maps.ts";
import { guardOf } from "../../ir/effects.ts";
import { type Block, type BodyInstr, type InstrOf, type IrFunction, instrsOf, phiArg } from "../../ir/ir.ts";
import { OUT_OF_BOUNDS_2019 } from "../../ir/library.ts";
import { WORD_BYTES } from "../../ir/module.ts";
import type { Operand, Value } from "../../ir/operand.ts";
import { type BinaryOp, COMPARISONS } from "../../ir/operators.ts";
import { COURSE_OPERATORS, courseNamer } from "./names.ts";
import type { CourseFile } from "./write.ts";
import { newArrayFunction, unsignedDivisionFunction } from "./write-helpers.ts";

const WORDS: ReadonlyMap<BinaryOp, string> = new Map([...COURSE_OPERATORS].map(([word, op]) => [op, word]));
const SPARE: Value = { kind: "value", id: -1, name: "_spare", variable: "_spare", type: null };

export class FunctionWriter {
  private readonly out: string[] = [];
  private readonly temporaries = courseNamer();
  private readonly labels = new Map<Block, string>();
  /** The values that are read other than as guards. */
  private readonly read = new Set<Operand>();
  private outOfBounds: string | null = null;

  constructor(
    private readonly fn: IrFunction,
    private readonly file: CourseFile,
  ) {
    for (const instr of instrsOf(fn)) {
      for (const arg of guardOf(instr) ? instr.args.slice(0, -1) : instr.args) this.read.add(arg);
    }
  }

  /** `prologue` runs once the arguments are copied out of the `_ARG`s. */
  write(prologue: readonly string[]): string[] {
    const { fn, out } = this;
    for (const [k, param] of fn.params.entries()) this.move(param, `(TEMP _ARG${k})`);
    out.push(...prologue);
    for (const [k, block] of fn.blocks.entries()) {
      if (block.preds.length > 0) out.push(`(LABEL ${this.labelOf(block)})`);
      for (const instr of block.body) this.instruction(instr);
      this.terminatorOf(block, fn.blocks.at(k + 1));
    }
    if (this.outOfBounds) {
      out.push(`(LABEL ${this.outOfBounds})`, `(CALL_STMT (NAME ${OUT_OF_BOUNDS_2019}))`);
      this.return(() => "(CONST 0)");
    }
    return out;
  }

  private instruction(instr: BodyInstr): void {
    const args = instr.args.map((arg) => this.operand(arg));
    const [a, b] = args;
    switch (instr.op) {
      case "copy":
        this.move(instr.results[0], a);
        break;
      case "length":
        this.move(instr.results[0], `(MEM (SUB ${a} (CONST ${WORD_BYTES})))`);
        break;
      case "load":
        this.move(instr.results[0], `(MEM ${a})`);
        break;
      case "store":
        this.out.push(`(MOVE (MEM ${a}) ${b})`);
        break;
      case "select":
        this.select(instr.results[0], args);
        break;
      case "newarray":
        this.call([`(NAME ${this.file.helper("_new_array", newArrayFunction)})`, a], instr.results);
        break;
      case "newobject": {
        const cells = `(DIV ${a} (CONST ${WORD_BYTES}))`;
        this.call([`(NAME ${this.file.helper("_new_array", newArrayFunction)})`, cells], instr.results);
        break;
      }
      case "call":
        this.call(args, instr.results);
        break;
      case "checksize":
        this.trapIf(operation("lt", a, "(CONST 0)"));
        break;
      case "check":
      case "checknull":
      case "assume":
        if (instr.op === "checknull") this.trapIf(operation("eq", a, "(CONST 0)"));
        if (instr.op === "check") this.trapIf(operation("uge", a, b));
        if (this.read.has(instr.results[0])) this.move(instr.results[0], "(CONST 0)");
        break;
      case "udiv":
      case "urem":
        this.call([`(NAME ${this.file.helper("_unsigned_divide", unsignedDivisionFunction)})`, a, b], []);
        this.move(instr.results[0], instr.op === "udiv" ? "(TEMP _RET0)" : `(SUB ${a} (MUL (TEMP _RET0) ${b}))`);
        break;
      default:
        this.move(instr.results[0], operation(instr.op, a, b));
    }
  }

  private terminatorOf(block: Block, next: Block | undefined): void {
    const { terminator } = block;
    const args = terminator.args.map((arg) => this.operand(arg));
    if (terminator.op === "tailcall") this.call(args, []);
    if (terminator.op === "jump") this.edge(block, block.succs[0], next);
    else if (terminator.op === "branch") this.branch(terminator, args, next);
    else if (terminator.op === "return") this.return((k) => args[k]);
    else this.return((k) => (terminator.op === "tailcall" ? `(TEMP _RET${k})` : "(CONST 0)"));
  }

  /** A lowered CJUMP falls through when its test fails. */
  private branch({ block, test }: InstrOf<"branch">, [a, b]: readonly string[], next: Block | undefined): void {
    const negated = block.succs[0] === next;
    const [taken, other] = negated ? block.succs.toReversed() : block.succs;
    const edgeLabel = taken.phis.length > 0 ? this.newLabel("edge") : null;
    const condition = operation(negated ? COMPARISONS[test].negated : test, a, b);
    this.out.push(`(CJUMP ${condition} ${edgeLabel ?? this.labelOf(taken)})`);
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

  private select(result: Value, [condition, ifNonZero, ifZero]: readonly string[]): void {
    const chosen = this.newLabel("chosen");
    this.move(SPARE, ifNonZero);
    this.out.push(`(CJUMP (NEQ ${condition} (CONST 0)) ${chosen})`);
    this.move(SPARE, ifZero);
    this.out.push(`(LABEL ${chosen})`);
    this.move(result, this.operand(SPARE));
  }

  private call(calleeAndArgs: readonly string[], results: readonly Value[]): void {
    this.out.push(`(CALL_STMT ${calleeAndArgs.join(" ")})`);
    for (const [k, result] of results.entries()) this.move(result, `(TEMP _RET${k})`);
  }

  private return(resultAt: (position: number) => string): void {
    this.out.push(`(RETURN${Array.from({ length: this.fn.resultCount }, (_, k) => ` ${resultAt(k)}`).join("")})`);
  }

  private trapIf(condition: string): void {
    this.outOfBounds ??= this.newLabel("out_of_bounds");
    this.out.push(`(CJUMP ${condition} ${this.outOfBounds})`);
  }

  private move(to: Value, expression: string): void {
    this.out.push(`(MOVE ${this.operand(to)} ${expression})`);
  }

  private operand(operand: Operand): string {
    if (operand.kind === "const") return `(CONST ${operand.value})`;
    return operand.kind === "symbol" ? this.file.address(operand.name) : `(TEMP ${this.temporaries.of(operand.name)})`;
  }

  private labelOf(block: Block): string {
    return entryFor(this.labels, block, () => this.newLabel(block.label));
  }

  private newLabel(hint: string): string {
    return this.file.globals.fresh(`${this.fn.name}_${hint}`);
  }
}

/** The course has one unsigned comparison, and the others are made of it. */
function operation(op: BinaryOp, a: string, b: string): string {
  if (op === "ugt") return operation("ult", b, a);
  if (op === "ule" || op === "uge") return `(XOR ${operation(COMPARISONS[op].negated, a, b)} (CONST 1))`;
  return `(${present(WORDS.get(op), `course operator for ${op}`)} ${a} ${b})`;
}
