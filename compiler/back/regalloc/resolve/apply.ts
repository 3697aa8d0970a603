// Rewrites a function as an allocation says. Ensures phase "allocated": every operand has a location, and no φ is left.
import { type Allocation, locationKey, type Move } from "../../../machine/allocation.ts";
import {
  ANYWHERE,
  def,
  instruction,
  loadConstant,
  located,
  move,
  use,
  withMachineOperands,
} from "../../../machine/build.ts";
import type { MachineEditor } from "../../../machine/editor.ts";
import type { MachineDraft, MachineInstr } from "../../../machine/ir.ts";

export function applyAllocation(edit: MachineEditor, allocation: Allocation): void {
  const { fn } = edit;
  for (const block of fn.blocks) {
    const instrs: MachineInstr[] = [];
    for (const instr of block.instrs) {
      for (const one of allocation.movesBefore.get(instr.id) ?? [])
        instrs.push(instruction(fn, draftOf(one), instr.span));
      if (allocation.omitted.has(instr.id)) continue;
      const locations = allocation.locations.get(instr.id) ?? [];
      if (instr.opcode === "move" && locationKey(locations[0]) === locationKey(locations[1])) continue;
      const operands = instr.operands.map((operand, index) => located(operand, locations[index]));
      instrs.push(withMachineOperands(instr, operands));
    }
    if (block.phis.length > 0) edit.setPhis(block, []);
    edit.setInstrs(block, instrs);
  }
  for (const { from, to, moves } of allocation.edgeMoves) edit.insertOnEdge(from, to, moves.map(draftOf));
  edit.set({ phase: "allocated", words: { ...fn.words, slots: allocation.slotCount } });
}

function draftOf({ value, from, to }: Move): MachineDraft {
  const result = located(def(value, ANYWHERE), to);
  if (from.kind === "const" || from.kind === "symbol") return loadConstant(result, from);
  return move(result, located(use(value, ANYWHERE), from));
}
