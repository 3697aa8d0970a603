// Makes operands, and the instructions that all targets have.

import { NO_SPAN, type Span } from "../core/source.ts";
import type { Constant, SymbolRef, Value } from "../ir/operand.ts";
import type {
  Constraint,
  Location,
  MachineBlock,
  MachineDraft,
  MachineFunction,
  MachineInstr,
  MachineOperand,
  Register,
} from "./ir.ts";

export const IN_REGISTER: Constraint = { kind: "register" };
export const ANYWHERE: Constraint = { kind: "any" };

export function fixed(register: Register): Constraint {
  return { kind: "fixed", register };
}

export function tiedTo(use: number): Constraint {
  return { kind: "tied", use };
}

export function use(
  value: Value,
  constraint: Constraint = IN_REGISTER,
  timing: "early" | "late" = "early",
): MachineOperand {
  return { value, role: "use", timing, constraint, location: null };
}

export function def(
  value: Value,
  constraint: Constraint = IN_REGISTER,
  timing: "early" | "late" = "late",
): MachineOperand {
  return { value, role: "def", timing, constraint, location: null };
}

export function located(operand: MachineOperand, location: Location): MachineOperand {
  const { value, role, timing, constraint } = operand;
  return { value, role, timing, constraint, location };
}

export function move(to: MachineOperand, from: MachineOperand): MachineDraft {
  return { opcode: "move", operands: [to, from], args: [], clobbers: [] };
}

export function loadConstant(to: MachineOperand, value: Constant | SymbolRef): MachineDraft {
  return { opcode: "const", operands: [to], args: [value], clobbers: [] };
}

export const JUMP: MachineDraft = { opcode: "jump", operands: [], args: [], clobbers: [] };

/** With a fresh id, unless it takes the place of an instruction whose id it should keep. */
export function instruction(
  fn: MachineFunction,
  draft: MachineDraft,
  span: Span,
  id: number = fn.names.instrCount++,
): MachineInstr {
  const { opcode, operands, args, clobbers } = draft;
  return { id, span, opcode, operands, args, clobbers };
}

export function emptyMachineBlock(id: number, label: string): MachineBlock {
  return { kind: "block", id, label, phis: [], instrs: [], preds: [], succs: [] };
}

/** A new block that only jumps. The caller links its neighbours to it, and lists it in the function. */
export function jumpBlock(
  fn: MachineFunction,
  name: string,
  preds: MachineBlock[],
  to: MachineBlock,
  span: Span,
): MachineBlock {
  const block = emptyMachineBlock(fn.names.blockCount++, fn.names.label(name));
  return Object.assign(block, { instrs: [instruction(fn, JUMP, span)], preds, succs: [to] });
}

/** Puts a block with only a jump on an edge, listed after `from`. φs keep their arguments. */
export function splitEdge(fn: MachineFunction, from: MachineBlock, to: MachineBlock): MachineBlock {
  const middle = jumpBlock(fn, "edge", [from], to, from.instrs.at(-1)?.span ?? NO_SPAN);
  from.succs[from.succs.indexOf(to)] = middle;
  to.preds[to.preds.indexOf(from)] = middle;
  fn.blocks.splice(fn.blocks.indexOf(from) + 1, 0, middle);
  return middle;
}

/** A snapshot that later changes to the original leave alone. */
export function cloneMachineFunction(fn: MachineFunction): MachineFunction {
  const twins: MachineBlock[] = [];
  for (const block of fn.blocks) twins[block.id] = { ...block, phis: [...block.phis], instrs: [...block.instrs] };
  const twinOf = (block: MachineBlock): MachineBlock => twins[block.id];
  const blocks = fn.blocks.map(twinOf);
  for (const twin of blocks) {
    twin.preds = twin.preds.map(twinOf);
    twin.succs = twin.succs.map(twinOf);
  }
  return { ...fn, names: fn.names.clone(), blocks };
}
