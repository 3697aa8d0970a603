// Entering and leaving a machine function. Until it has a frame, the simulator supplies one, and keeps the callee-saved
// registers for it. From then on it does just what the prologue and epilogue of that frame do, and checks the outcome.
import { WORD_BYTES } from "../../compiler/ir/module.ts";
import type { FrameArea, FrameLayout, MachineFunction, MachineInstr, Register } from "../../compiler/machine/ir.ts";
import type { Cell } from "../vm/bytecode.ts";
import type { Assembler } from "./assembler.ts";
import { type Processor, roundUp } from "./machine-calls.ts";

export class MachineFrame {
  readonly layout: FrameLayout;
  /** Where the stack pointer stands when the function is entered. */
  readonly entryStack: Cell;
  private readonly returnAddress: Cell;
  /** The values at entry of the callee-saved registers that the function writes. */
  private readonly kept: { readonly register: Register; readonly cell: Cell }[];

  constructor(
    private readonly fn: MachineFunction,
    private readonly processor: Processor,
    private readonly out: Assembler,
  ) {
    const instrs = fn.blocks.flatMap((block) => block.instrs);
    const written = new Set(instrs.flatMap((instr) => [...processor.overwrittenBy(instr), ...operandRegisters(instr)]));
    this.layout = fn.frame ?? provisionalLayout(fn, processor);
    this.entryStack = out.newCell();
    this.returnAddress = out.newCell();
    this.kept = processor.target.convention.calleeSaved
      .filter((register) => written.has(register))
      .map((register) => ({ register, cell: out.newCell() }));
  }

  /** In bytes above the stack pointer. */
  offsetOf(area: FrameArea | "slots", index: number): number {
    return this.layout.offsets[area] + index * WORD_BYTES;
  }

  enter(): void {
    const { out, processor } = this;
    const saves = this.kept.map(({ register, cell }) => ({ to: cell, from: processor.registers[register] }));
    out.moveAll([{ to: this.entryStack, from: processor.stackPointer }, ...saves]);
    processor.readReturnAddress(out, this.returnAddress);
    processor.moveStack(out, processor.pushedBytes - this.layout.size);
    for (const { register, offset } of this.layout.saved) processor.poke(out, offset, processor.registers[register]);
  }

  checkAlignment(): void {
    if (!this.fn.frame) return;
    const { out, processor } = this;
    const { stackAlignment } = processor.target.convention;
    const excess = out.scratch();
    out.binary("and", excess, processor.stackPointer, out.constant(stackAlignment - 1));
    this.expect(excess, out.constant(0), `the stack pointer is not a multiple of ${stackAlignment} at a call`);
  }

  /** Before a return or a tail call, all must be as it was at entry. */
  leave(): void {
    const { out, processor, fn } = this;
    const { registers, stackPointer, target } = processor;
    if (!fn.frame) {
      const restores = this.kept.map(({ register, cell }) => ({ to: registers[register], from: cell }));
      if (target.linkRegister !== null) restores.push({ to: registers[target.linkRegister], from: this.returnAddress });
      out.moveAll([{ to: stackPointer, from: this.entryStack }, ...restores]);
      return;
    }
    for (const { register, offset } of fn.frame.saved) processor.peek(out, registers[register], offset);
    processor.moveStack(out, fn.frame.size - processor.pushedBytes);
    this.expect(stackPointer, this.entryStack, `${fn.name} does not put the stack pointer back`);
    const found = out.scratch();
    processor.readReturnAddress(out, found);
    this.expect(found, this.returnAddress, `${fn.name} has lost its return address`);
    for (const { register, cell } of this.kept) {
      const name = target.registerNames[register];
      this.expect(registers[register], cell, `${fn.name} does not restore the callee-saved register ${name}`);
    }
  }

  private expect(found: Cell, wanted: Cell, otherwise: string): void {
    this.out.when("ne", found, wanted, () => this.out.crash(otherwise));
  }
}

/** The registers that an instruction may write through its operands. */
function operandRegisters({ operands }: MachineInstr): Register[] {
  return operands.flatMap(({ role, location, constraint }) => {
    if (location === null) return constraint.kind === "fixed" ? constraint.register : [];
    return location.kind === "register" && role === "def" ? location.register : [];
  });
}

function provisionalLayout({ words }: MachineFunction, { target, pushedBytes }: Processor): FrameLayout {
  const { shadowBytes, stackAlignment } = target.convention;
  const results = shadowBytes + words.outgoing * WORD_BYTES;
  const slots = results + words.results * WORD_BYTES;
  const size = roundUp(slots + words.slots * WORD_BYTES + pushedBytes, stackAlignment);
  return { size, offsets: { outgoing: shadowBytes, results, slots, incoming: size + shadowBytes }, saved: [] };
}
