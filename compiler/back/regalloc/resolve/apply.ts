// Rewrites a function as an allocation says. Ensures phase "allocated": every operand has a location, and no φ is left.

import type { Span } from "../../../core/source.ts";
import { type Allocation, locationKey, type Move } from "../../../machine/allocation.ts";
import { ANYWHERE, def, instruction, loadConstant, located, move, splitEdge, use } from "../../../machine/build.ts";
import type { MachineBlock, MachineFunction, MachineInstr } from "../../../machine/ir.ts";

export function applyAllocation(fn: MachineFunction, allocation: Allocation): void {
  for (const block of fn.blocks) {
    const instrs: MachineInstr[] = [];
    for (const instr of block.instrs) {
      for (const one of allocation.movesBefore.get(instr.id) ?? []) instrs.push(instructionFor(fn, one, instr.span));
      if (allocation.omitted.has(instr.id)) continue;
      const locations = allocation.locations.get(instr.id) ?? [];
      if (instr.opcode === "move" && locationKey(locations[0]) === locationKey(locations[1])) continue;
      const operands = instr.operands.map((operand, index) => located(operand, locations[index]));
      instrs.push({ ...instr, operands });
    }
    block.instrs = instrs;
    block.phis = [];
  }
  for (const { from, to, moves } of allocation.edgeMoves) {
    insertOnEdge(fn, from, to, (span) => moves.map((one) => instructionFor(fn, one, span)));
  }
  fn.phase = "allocated";
  fn.words = { ...fn.words, slots: allocation.slotCount };
}

/** Code fits before the jump that takes this edge, or at the top of a block with no other way in. */
export function needsOwnBlock(from: MachineBlock, to: MachineBlock): boolean {
  return !endsInJump(from) && to.preds.length > 1;
}

export function insertOnEdge(
  fn: MachineFunction,
  from: MachineBlock,
  to: MachineBlock,
  code: (span: Span) => MachineInstr[],
): void {
  const source = needsOwnBlock(from, to) ? splitEdge(fn, from, to) : from;
  if (endsInJump(source)) insertAtEnd(source, code);
  else to.instrs = code(to.instrs[0].span).concat(to.instrs);
}

export function insertAtEnd(block: MachineBlock, code: (span: Span) => MachineInstr[]): void {
  const last = block.instrs[block.instrs.length - 1];
  block.instrs = block.instrs.slice(0, -1).concat(code(last.span), last);
}

function endsInJump(block: MachineBlock): boolean {
  return block.instrs.at(-1)?.opcode === "jump";
}

function instructionFor(fn: MachineFunction, { value, from, to }: Move, span: Span): MachineInstr {
  const result = located(def(value, ANYWHERE), to);
  const isConstant = from.kind === "const" || from.kind === "symbol";
  return instruction(
    fn,
    isConstant ? loadConstant(result, from) : move(result, located(use(value, ANYWHERE), from)),
    span,
  );
}
