// The operands of an allocated instruction, in Intel's syntax.
import { WORD_BYTES } from "../../ir/module.ts";
import { isMemory } from "../../machine/draft.ts";
import type { Surroundings } from "../../machine/emit-syntax.ts";
import type { Address, Argument, FrameWord, Location, MachineInstr, Register } from "../../machine/ir.ts";
import { invariant, present } from "../../support/invariant.ts";
import { NAMES } from "./registers.ts";

export const RESULT: Argument = { kind: "operand", index: 0 };

export function plus(displacement: bigint | number): string {
  if (Number(displacement) === 0) return "";
  return displacement < 0 ? ` - ${-displacement}` : ` + ${displacement}`;
}

export class OperandText {
  constructor(
    readonly instr: MachineInstr,
    readonly around: Surroundings,
  ) {}

  /** Null for memory and constants. */
  register(arg: Argument): Register | null {
    if (arg.kind === "register") return arg.register;
    const location = arg.kind === "operand" ? this.location(arg.index) : null;
    return location?.kind === "register" ? location.register : null;
  }

  /** A register's name is taken from `names`. */
  of(arg: Argument, names: readonly string[] = NAMES): string {
    if (arg.kind === "const") return String(arg.value);
    const register = this.register(arg);
    return register === null ? `qword ptr ${this.address(arg)}` : names[register];
  }

  address(arg: Argument, extraBytes = 0): string {
    if (isMemory(arg)) return arg.kind === "frame" ? this.inFrame(arg.area, arg.index, extraBytes) : this.computed(arg);
    const location = arg.kind === "operand" ? this.location(arg.index) : null;
    invariant(location?.kind === "slot", `${this.instr.opcode} wants an operand in memory`);
    return this.inFrame("slots", location.slot, extraBytes);
  }

  private inFrame(area: FrameWord["area"] | "slots", index: number, extraBytes: number): string {
    return `[rsp${plus(this.around.frame.offsets[area] + index * WORD_BYTES + extraBytes)}]`;
  }

  private computed({ symbol, base, index, scale, displacement }: Address): string {
    const terms = symbol ? ["rip", this.around.link(symbol).text] : [];
    if (base !== null) terms.push(this.of({ kind: "operand", index: base }));
    if (index !== null) terms.push(this.of({ kind: "operand", index }) + (scale === 1 ? "" : `*${scale}`));
    return `[${terms.join(" + ")}${plus(displacement)}]`;
  }

  private location(index: number): Location {
    return present(this.instr.operands[index].location, "location of an operand");
  }
}
