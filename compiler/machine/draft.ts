// Makes a target's instructions from what they read, and numbers their operands: first the defs, then the uses.
import type { Constant, SymbolRef, Value } from "../ir/operand.ts";
import { NONE_LISTED, use } from "./build.ts";
import type { Address, Argument, FrameWord, MachineDraft, MachineOperand, Register } from "./ir.ts";

/** An `Address` whose registers are still values. */
export interface AddressDraft extends Omit<Address, "kind" | "base" | "index"> {
  readonly kind: "memory";
  readonly base: Value | null;
  readonly index: Value | null;
}

/** What a load or store can reach. */
export type MemoryOperand = AddressDraft | FrameWord;

/** A bare value is used early, in a register. */
export type DraftInput =
  | Value
  | MachineOperand
  | Constant
  | SymbolRef
  | AddressDraft
  | FrameWord
  | Extract<Argument, { kind: "test" | "register" }>;

export function memory(parts: Partial<AddressDraft>): AddressDraft {
  const { symbol = null, base = null, index = null, scale = 1, displacement = 0n, alias = "any" } = parts;
  return { kind: "memory", symbol, base, index, scale, displacement, alias };
}

/** The arguments name every use and no def. */
export function draft(
  opcode: string,
  defs: readonly MachineOperand[],
  inputs: readonly DraftInput[],
  clobbers: readonly Register[] = NONE_LISTED,
): MachineDraft {
  const operands = [...defs];
  const add = (operand: MachineOperand): number => operands.push(operand) - 1;
  const args = inputs.map((input): Argument => {
    if ("role" in input) return { kind: "operand", index: add(input) };
    if (input.kind === "value") return { kind: "operand", index: add(use(input)) };
    if (input.kind !== "memory") return input;
    const { symbol, scale, displacement, alias } = input;
    const base = input.base && add(use(input.base));
    const index = input.index && add(use(input.index));
    return { kind: "address", symbol, base, index, scale, displacement, alias };
  });
  // A list that has grown has room to spare, and this one is kept to the end.
  return { opcode, operands: operands.slice(), args, clobbers };
}

export function hasResult(instr: MachineDraft): boolean {
  return instr.operands[0]?.role === "def";
}

export function isMemory(arg: Argument): arg is Address | FrameWord {
  return arg.kind === "address" || arg.kind === "frame";
}
