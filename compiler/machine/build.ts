// Makes operands, and the instructions that all targets have:
// - `entry` is first in the function, and defines the parameters that arrive in registers. It prints as nothing.
// - `move` has operands [def, use]. After allocation either or both may be slots.
// - `const` has operands [def] and args [a constant or symbol], and can be repeated anywhere. The def may be a slot.
// - `jump` goes to the block's only successor.
// A target must print the moves to and from slots without disturbing any register.
import type { Span } from "../core/source.ts";
import { writable } from "../core/writable.ts";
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

/** Most instructions clobber nothing, and share this list. */
export const NONE_LISTED: readonly never[] = [];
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
  return { opcode: "move", operands: [to, from], args: NONE_LISTED, clobbers: NONE_LISTED };
}

export function loadConstant(to: MachineOperand, value: Constant | SymbolRef): MachineDraft {
  return { opcode: "const", operands: [to], args: [value], clobbers: NONE_LISTED };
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

/** Copies name each field, since spreading would give them another hidden class in V8, which slows all access. */
export function withMachineOperands(instr: MachineInstr, operands: readonly MachineOperand[]): MachineInstr {
  const { id, span, opcode, args, clobbers } = instr;
  return { id, span, opcode, operands, args, clobbers };
}

export function withValue({ role, timing, constraint, location }: MachineOperand, value: Value): MachineOperand {
  return { value, role, timing, constraint, location };
}

export function emptyMachineBlock(id: number, label: string): MachineBlock {
  return { kind: "block", id, label, phis: [], instrs: [], preds: [], succs: [] };
}

/** A snapshot that later changes to the original leave alone. */
export function cloneMachineFunction(fn: MachineFunction): MachineFunction {
  const twins: MachineBlock[] = [];
  for (const block of fn.blocks) twins[block.id] = { ...block, phis: [...block.phis], instrs: [...block.instrs] };
  const twinOf = (block: MachineBlock): MachineBlock => twins[block.id];
  const blocks = fn.blocks.map(twinOf);
  for (const twin of blocks) {
    writable(twin).preds = twin.preds.map(twinOf);
    writable(twin).succs = twin.succs.map(twinOf);
  }
  return { ...fn, names: fn.names.clone(), blocks };
}
