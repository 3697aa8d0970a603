// Where the operands of an allocated instruction are. Each target extends this with their text.
import { invariant, present } from "../../core/invariant.ts";
import { WORD_BYTES } from "../../ir/module.ts";
import type { Argument, Location, MachineInstr, Register } from "../../machine/ir.ts";
import type { InstructionContext } from "../../machine/target/syntax.ts";

export function operandAt(index: number): Argument {
  return { kind: "operand", index };
}

export const RESULT = operandAt(0);
/** Of a move. */
export const SOURCE = operandAt(1);

export class Operands {
  constructor(
    readonly instr: MachineInstr,
    readonly around: InstructionContext,
  ) {}

  /** Null for memory and constants. */
  register(arg: Argument): Register | null {
    if (arg.kind === "register") return arg.register;
    const location = this.location(arg);
    return location?.kind === "register" ? location.register : null;
  }

  /** How many bytes above the stack pointer a word of the frame or a spilled operand is. */
  frameOffset(arg: Argument): number {
    const { offsets } = this.around.frame;
    if (arg.kind === "frame") return offsets[arg.area] + arg.index * WORD_BYTES;
    const location = this.location(arg);
    invariant(location?.kind === "slot", `${this.instr.opcode} wants an operand in memory`);
    return offsets.slots + location.slot * WORD_BYTES;
  }

  private location(arg: Argument): Location | null {
    return arg.kind === "operand" ? present(this.instr.operands[arg.index].location, "location of an operand") : null;
  }
}
