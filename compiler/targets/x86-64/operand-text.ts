// The operands of an allocated instruction, in Intel's syntax.
import type { Address, Argument } from "../../machine/ir.ts";
import { Operands, operandAt } from "../shared/operands.ts";
import { NAMES } from "./registers.ts";

export function plus(displacement: bigint | number): string {
  if (Number(displacement) === 0) return "";
  return displacement < 0 ? ` - ${-displacement}` : ` + ${displacement}`;
}

export class OperandText extends Operands {
  /** A register's name is taken from `names`. */
  of(arg: Argument, names: readonly string[] = NAMES): string {
    if (arg.kind === "const") return String(arg.value);
    const register = this.register(arg);
    return register === null ? `qword ptr ${this.address(arg)}` : names[register];
  }

  address(arg: Argument, extraBytes = 0): string {
    return arg.kind === "address" ? this.computed(arg) : `[rsp${plus(this.frameOffset(arg) + extraBytes)}]`;
  }

  private computed({ symbol, base, index, scale, displacement }: Address): string {
    const terms = symbol ? ["rip", this.around.link(symbol).text] : [];
    if (base !== null) terms.push(this.of(operandAt(base)));
    if (index !== null) terms.push(this.of(operandAt(index)) + (scale === 1 ? "" : `*${scale}`));
    return `[${terms.join(" + ")}${plus(displacement)}]`;
  }
}
