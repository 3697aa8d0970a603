// Under the debugger, code is instrumented to record what it has done, in cells of its own frame. Those are part of the
// state of the run, so going back restores them like everything else.
import { entryFor } from "../../compiler/core/maps.ts";
import type { Block } from "../../compiler/ir/ir.ts";
import type { Value } from "../../compiler/ir/operand.ts";
import type { FrameLayout, MachineBlock } from "../../compiler/machine/ir.ts";
import type { Cell, Origin } from "../vm/bytecode.ts";
import type { Assembler } from "./assembler.ts";

interface ValueRecord {
  readonly content: Cell;
  /** Grows with each definition in the frame; 0 until the first. */
  readonly stamp: Cell;
}

export interface MachineDebugInfo {
  readonly layout: FrameLayout;
  readonly slotCount: number;
  /** Where the stack pointer stood when the function was entered. */
  readonly entryStack: Cell;
  /** By register and by slot: one more than the id of the value last put there, or 0. */
  readonly registers: Map<number, Cell>;
  readonly slots: Map<number, Cell>;
}

export class DebugInfo {
  readonly values = new Map<Value, ValueRecord>();
  /** For a block with φs: one more than the position, among its predecessors, of the one it was last entered from. */
  readonly arrivals = new Map<Block | MachineBlock, Cell>();
  /** The source line of the last instruction that had one. */
  readonly line: Cell;
  /** Once registers are allocated. */
  machine: MachineDebugInfo | null = null;
  private readonly clock: Cell;

  /** The frame must start out zeroed. */
  constructor(private readonly out: Assembler) {
    this.line = out.newCell();
    this.clock = out.newCell();
  }

  /** Also makes sure that the instruction has an operation of its own, which a copy to itself would not. */
  began({ node: { span } }: Origin): void {
    this.out.binary("or", this.line, span.line > 0 ? this.out.constant(span.line) : this.line, this.out.constant(0));
  }

  recordOf(value: Value, content: Cell): ValueRecord {
    return entryFor(this.values, value, () => ({ content, stamp: this.out.newCell() }));
  }

  defined(value: Value, content: Cell): void {
    this.out.binary("add", this.clock, this.clock, this.out.constant(1));
    this.out.copy(this.recordOf(value, content).stamp, this.clock);
  }

  arrived(block: Block | MachineBlock, predecessor: number): void {
    const cell = entryFor(this.arrivals, block, () => this.out.newCell());
    this.out.copy(cell, this.out.constant(predecessor + 1));
  }
}
