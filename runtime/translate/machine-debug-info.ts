// Instruments machine code for the debugger: records what each value is, and which value each register and slot holds.
import { entryFor } from "../../compiler/core/maps.ts";
import type { Location, MachineInstr, MachineOperand } from "../../compiler/machine/ir.ts";
import type { Cell } from "../vm/bytecode.ts";
import type { Assembler } from "./assembler.ts";
import type { DebugInfo, MachineDebugInfo } from "./debug-info.ts";
import type { Processor } from "./machine-calls.ts";
import type { Terms } from "./machine-terms.ts";

export class MachineRecorder {
  constructor(
    private readonly debug: DebugInfo,
    private readonly holders: MachineDebugInfo,
    private readonly terms: Terms,
    private readonly processor: Processor,
    private readonly out: Assembler,
  ) {}

  /** Comes after the instruction's effects. */
  performed(instr: MachineInstr): void {
    const { out } = this;
    for (const register of this.processor.overwrittenBy(instr)) {
      out.copy(this.holder({ kind: "register", register }), out.constant(0));
    }
    for (const [index, operand] of instr.operands.entries()) {
      if (operand.role === "def") out.withScratch(() => this.defined(instr, operand, index));
    }
  }

  /** After allocation a value's own cell is free, and keeps a copy that outlives the value's register. */
  private defined(instr: MachineInstr, { value, location }: MachineOperand, index: number): void {
    const { debug, out } = this;
    const copy = this.terms.virtualCell(value);
    if (location === null) {
      debug.defined(value, copy);
      return;
    }
    const home = this.terms.homeOf(instr, { kind: "operand", index });
    const content = "cell" in home ? home.cell : out.scratch();
    if ("offset" in home) this.processor.peek(out, content, home.offset);
    // A spill or a reload defines nothing new.
    if (instr.opcode === "move" && instr.operands[1].value === value) {
      out.when("ne", content, copy, () => debug.defined(value, copy));
      out.when("eq", debug.recordOf(value, copy).stamp, out.constant(0), () => debug.defined(value, copy));
    } else debug.defined(value, copy);
    out.copy(copy, content);
    out.copy(this.holder(location), out.constant(value.id + 1));
  }

  private holder(location: Location): Cell {
    const { registers, slots } = this.holders;
    const newCell = (): Cell => this.out.newCell();
    if (location.kind === "slot") return entryFor(slots, location.slot, newCell);
    return entryFor(registers, location.register, newCell);
  }
}
