// Writes the bytecode of one routine.
import { NO_SPAN, type Span } from "../../compiler/core/source.ts";
import type { AliasClass } from "../../compiler/ir/ir.ts";
import type { Constant, SymbolRef } from "../../compiler/ir/operand.ts";
import { type BinaryOp, COMPARISONS, type CompareOp } from "../../compiler/ir/operators.ts";
import {
  type Cell,
  FrameHeader,
  frameCell,
  Op,
  type Origin,
  POISON,
  type Routine,
  WEIGHT_SHIFT,
} from "../vm/bytecode.ts";
import type { DebugInfo } from "./debug-info.ts";
import type { Linker } from "./linker.ts";

export interface JumpTarget {
  pc: number;
}

export interface CellMove {
  readonly to: Cell;
  readonly from: Cell;
}

/** `base + 8 * (index + words)`. */
export interface CellAddress {
  readonly base: Cell;
  readonly index: Cell;
  readonly words: number;
}

/** Far below any fuel that a run is given. */
const MAX_WEIGHT = 255;

export class Assembler {
  /** Only under the debugger. */
  debug: DebugInfo | null = null;
  /** Instructions that the next operation will be charged for. */
  private weight = 0;
  private frameSize: number;
  private mostArguments = 0;
  private readonly scratchCells: Cell[] = [];
  private scratchInUse = 0;
  /** Fields that can be filled in only at the end. */
  private readonly patches: { readonly at: number; readonly value: () => number }[] = [];

  constructor(
    readonly linker: Linker,
    readonly routine: Routine,
    paramCount: number,
  ) {
    routine.entry = linker.code.length;
    routine.paramCount = paramCount;
    this.frameSize = FrameHeader.size + 2 * paramCount;
    this.locate(null, routine.fn?.span ?? NO_SPAN);
  }

  finish(): void {
    this.routine.frameSize = Math.max(this.frameSize, FrameHeader.size + 2 * this.mostArguments);
    for (const { at, value } of this.patches) this.linker.code[at] = value();
  }

  newCell(): Cell {
    this.frameSize += 2;
    return frameCell(this.frameSize - 2);
  }

  /** A cell that is free again after the enclosing `withScratch`. */
  scratch(): Cell {
    if (this.scratchInUse === this.scratchCells.length) this.scratchCells.push(this.newCell());
    return this.scratchCells[this.scratchInUse++];
  }

  markScratch(): number {
    return this.scratchInUse;
  }

  freeScratch(mark: number): void {
    this.scratchInUse = mark;
  }

  withScratch(write: () => void): void {
    const mark = this.markScratch();
    write();
    this.freeScratch(mark);
  }

  constant(value: bigint | number): Cell {
    return this.linker.constant(BigInt(value));
  }

  leaf(leaf: Constant | SymbolRef): Cell {
    return this.linker.constant(this.linker.valueOf(leaf));
  }

  /** Says where the operations that follow come from. */
  locate(origin: Origin | null, span: Span): void {
    this.linker.sites.push({ pc: this.linker.code.length, routine: this.routine, origin, span });
  }

  /** Counts an instruction of the form, which the operations that follow perform. */
  begin(origin: Origin): void {
    if (this.weight === MAX_WEIGHT) this.flushWeight();
    this.locate(origin, origin.node.span);
    this.weight++;
    this.debug?.began(origin);
  }

  append(opcode: number, ...fields: number[]): void {
    this.linker.code.push(opcode | (this.weight << WEIGHT_SHIFT), ...fields);
    this.weight = 0;
  }

  label(): JumpTarget {
    return { pc: -1 };
  }

  bind(label: JumpTarget): void {
    this.flushWeight();
    label.pc = this.linker.code.length;
  }

  copy(to: Cell, from: Cell): void {
    if (to !== from) this.append(Op.copy, to, from);
  }

  binary(op: BinaryOp, to: Cell, left: Cell, right: Cell): void {
    if (op === "gt" || op === "ge" || op === "ugt" || op === "uge")
      this.binary(COMPARISONS[op].swapped, to, right, left);
    else this.append(Op[op], to, left, right);
  }

  load(to: Cell, { base, index, words }: CellAddress): void {
    this.append(Op.load, to, base, index, words);
  }

  store({ base, index, words }: CellAddress, from: Cell): void {
    this.append(Op.store, from, base, index, words);
  }

  length(to: Cell, array: Cell): void {
    this.load(to, { base: array, index: this.constant(0), words: -1 });
  }

  newArray(to: Cell, size: Cell, cells: AliasClass): void {
    this.append(Op.newArray, to, size, Number(cells !== "int" && cells !== "bool"));
  }

  checkNull(pointer: Cell): void {
    this.when("eq", pointer, this.constant(0), () => this.append(Op.nullTrap));
  }

  branch(test: CompareOp, left: Cell, right: Cell, yes: JumpTarget, no: JumpTarget): void {
    if (test === "gt" || test === "ugt") this.branch(COMPARISONS[test].swapped, right, left, yes, no);
    else if (test !== "eq" && test !== "lt" && test !== "ult")
      this.branch(COMPARISONS[test].negated, left, right, no, yes);
    else {
      this.append(test === "eq" ? Op.branchEq : test === "lt" ? Op.branchLt : Op.branchUlt, left, right);
      this.backpatch(() => yes.pc);
      this.backpatch(() => no.pc);
    }
  }

  /** The moves are parallel: all read before any writes. */
  jump(target: JumpTarget, moves: readonly CellMove[] = []): void {
    this.withScratch(() => {
      const ordered = this.sequentialize(moves);
      this.append(Op.jump);
      this.backpatch(() => target.pc);
      this.linker.code.push(ordered.length);
      for (const { to, from } of ordered) this.linker.code.push(to, from);
    });
  }

  moveAll(moves: readonly CellMove[]): void {
    if (moves.length === 0) return;
    const next = this.label();
    this.jump(next, moves);
    this.bind(next);
  }

  when(test: CompareOp, left: Cell, right: Cell, write: () => void): void {
    const [then, after] = [this.label(), this.label()];
    this.branch(test, left, right, then, after);
    this.bind(then);
    write();
    this.bind(after);
  }

  call(callee: Cell, args: readonly Cell[], results: readonly Cell[]): void {
    this.transfer(Op.call, callee, args);
    this.linker.code.push(results[0] ?? this.linker.resultCell(0));
    for (let k = 1; k < results.length; k++) this.copy(results[k], this.linker.resultCell(k));
  }

  tailCall(callee: Cell, args: readonly Cell[]): void {
    this.transfer(Op.tailCall, callee, args);
  }

  return(results: readonly Cell[]): void {
    for (let k = 1; k < results.length; k++) this.copy(this.linker.resultCell(k), results[k]);
    this.append(Op.return, results[0] ?? this.constant(POISON));
  }

  crash(detail: string): void {
    this.append(Op.crash, this.linker.messages.push(detail) - 1);
  }

  /** Zeroes all of the frame but its parameters. */
  clearFrame(): void {
    const first = FrameHeader.size + 2 * this.routine.paramCount;
    this.append(Op.fill, frameCell(first), this.constant(0));
    this.backpatch(() => (this.routine.frameSize - first) / 2);
  }

  private transfer(opcode: number, callee: Cell, args: readonly Cell[]): void {
    this.mostArguments = Math.max(this.mostArguments, args.length);
    this.append(opcode, callee);
    this.backpatch(() => this.routine.frameSize);
    this.linker.code.push(args.length);
    for (const arg of args) this.linker.code.push(arg);
  }

  private backpatch(value: () => number): void {
    this.patches.push({ at: this.linker.code.push(0) - 1, value });
  }

  /** Charges for instructions that needed no operation. */
  private flushWeight(): void {
    if (this.weight > 0) this.append(Op.copy, this.constant(0), this.constant(0));
  }

  /** A source that an earlier move overwrites is first saved in a scratch cell. */
  private sequentialize(moves: readonly CellMove[]): CellMove[] {
    const overwritten = new Set<Cell>();
    const saves: CellMove[] = [];
    const ordered: CellMove[] = [];
    for (const { to, from } of moves) {
      if (to === from) continue;
      const source = overwritten.has(from) ? this.scratch() : from;
      if (source !== from) saves.push({ to: source, from });
      ordered.push({ to, from: source });
      overwritten.add(to);
    }
    return saves.concat(ordered);
  }
}
