// What an allocation cost, counted in the code, for setting one allocator against another.
import type { MachineFunction } from "../../machine/ir.ts";

export interface AllocationFigures {
  /** From register to register. */
  readonly moves: number;
  /** Operands that write a slot. */
  readonly spills: number;
  /** Operands that read a slot. */
  readonly reloads: number;
  readonly slots: number;
  /** Instructions. */
  readonly size: number;
}

export function allocationFigures(fn: MachineFunction): AllocationFigures {
  const instrs = fn.blocks.flatMap((block) => block.instrs).filter(({ opcode }) => opcode !== "entry");
  const inSlots = instrs.flatMap(({ operands }) => operands.filter(({ location }) => location?.kind === "slot"));
  const moves = instrs.filter(
    ({ opcode, operands }) => opcode === "move" && operands.every(({ location }) => location?.kind !== "slot"),
  );
  const spills = inSlots.filter(({ role }) => role === "def").length;
  return { moves: moves.length, spills, reloads: inSlots.length - spills, slots: fn.words.slots, size: instrs.length };
}
