// For the debugger, code keeps notes in its own frame on what it has done. They are part of the state of the run,
// so going back restores them like everything else.

import { entryFor } from "../../compiler/core/maps.ts";
import type { Block } from "../../compiler/ir/ir.ts";
import type { Value } from "../../compiler/ir/operand.ts";
import type { FrameLayout, MachineBlock } from "../../compiler/machine/ir.ts";
import type { Cell, Origin } from "../vm/bytecode.ts";
import type { Assembler } from "./assembler.ts";

interface ValueNote {
  readonly content: Cell;
  /** Grows with each definition in the frame; 0 until the first. */
  readonly stamp: Cell;
}

export interface MachineNotes {
  readonly layout: FrameLayout;
  readonly slotCount: number;
  /** Where the stack pointer stood when the function was entered. */
  readonly entryStack: Cell;
  /** By register and by slot: one more than the id of the value last put there, or 0. */
  readonly registers: Map<number, Cell>;
  readonly slots: Map<number, Cell>;
}

export class Notes {
  readonly values = new Map<Value, ValueNote>();
  /** For a block with φs: one more than the position, among its predecessors, of the one it was last entered from. */
  readonly arrivals = new Map<Block | MachineBlock, Cell>();
  /** The source line of the last instruction that had one. */
  readonly line: Cell;
  /** Once registers are allocated. */
  machine: MachineNotes | null = null;
  private readonly clock: Cell;

  /** The frame must start out zeroed. */
  constructor(private readonly out: Assembler) {
    this.line = out.newCell();
    this.clock = out.newCell();
  }

  /** Comes right after `Assembler.begin`, and makes sure that the instruction has an operation of its own. */
  began({ node }: Origin): void {
    this.out.binary(
      "or",
      this.line,
      node.span.line > 0 ? this.out.constant(node.span.line) : this.line,
      this.out.constant(0),
    );
  }

  noteOf(value: Value, content: Cell): ValueNote {
    return entryFor(this.values, value, () => ({ content, stamp: this.out.newCell() }));
  }

  defined(value: Value, content: Cell): void {
    this.out.binary("add", this.clock, this.clock, this.out.constant(1));
    this.out.copy(this.noteOf(value, content).stamp, this.clock);
  }

  arrived(block: Block | MachineBlock, predecessor: number): void {
    const cell = entryFor(this.arrivals, block, () => this.out.newCell());
    this.out.copy(cell, this.out.constant(predecessor + 1));
  }
}
