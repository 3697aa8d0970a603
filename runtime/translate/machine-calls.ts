// The simulated machine's registers, and its side of the calling convention: what a call instruction does, and
// how the library and the start-up code pass arguments and results.
import { WORD_BYTES } from "../../compiler/ir/module.ts";
import type { MachineInstr, Register } from "../../compiler/machine/ir.ts";
import { bytesPushedByCall, type Target } from "../../compiler/machine/target/target.ts";
import { addressIn, type Cell, Op, POISON, parameterCell, Region } from "../vm/bytecode.ts";
import type { LibraryRoutine } from "../vm/library.ts";
import { STACK_END } from "../vm/memory.ts";
import type { Assembler } from "./assembler.ts";
import type { Linker } from "./linker.ts";

export function roundUp(bytes: number, multiple: number): number {
  return Math.ceil(bytes / multiple) * multiple;
}

export class Processor {
  /** By register. */
  readonly registers: readonly Cell[];
  readonly stackPointer: Cell;
  /** How far a call moves the stack pointer. */
  readonly pushedBytes: number;

  constructor(
    readonly target: Target,
    linker: Linker,
  ) {
    // Each callee-saved register starts with a value of its own, so that restoring the wrong one shows.
    const initial = (register: Register): bigint =>
      target.convention.calleeSaved.includes(register) ? POISON + BigInt(register + 1) : POISON;
    this.registers = target.registerNames.map((_, register) => linker.staticCell(initial(register)));
    this.stackPointer = this.registers[target.stackPointer];
    this.pushedBytes = bytesPushedByCall(target);
  }

  /** The registers that an instruction writes besides its operands. */
  overwrittenBy(instr: MachineInstr): Register[] {
    const places = this.target.meaning(instr).flatMap((effect) => (effect.kind === "set" ? effect.place : []));
    return [...instr.clobbers, ...places.flatMap((place) => (place.kind === "register" ? place.register : []))];
  }

  /** The simulator's own accesses to the stack are not counted. */
  peek(out: Assembler, to: Cell, offset: number): void {
    out.append(Op.loadStack, to, this.stackPointer, offset / WORD_BYTES, 0);
  }

  poke(out: Assembler, offset: number, from: Cell): void {
    out.append(Op.storeStack, from, this.stackPointer, offset / WORD_BYTES, 0);
  }

  moveStack(out: Assembler, bytes: number): void {
    if (bytes !== 0) out.binary("add", this.stackPointer, this.stackPointer, out.constant(bytes));
  }

  poison(out: Assembler, registers: readonly Register[]): void {
    out.moveAll(registers.map((register) => ({ to: this.registers[register], from: out.constant(POISON) })));
  }

  call(out: Assembler, callee: Cell): void {
    const { linkRegister } = this.target;
    const returnAddress = out.constant(addressIn(Region.returns, out.linker.code.length));
    this.moveStack(out, -this.pushedBytes);
    if (linkRegister === null) this.poke(out, 0, returnAddress);
    else out.copy(this.registers[linkRegister], returnAddress);
    out.call(callee, [], []);
  }

  /** At the start of a function, or when it has taken its frame down. */
  readReturnAddress(out: Assembler, to: Cell): void {
    const { linkRegister } = this.target;
    if (linkRegister === null) this.peek(out, to, 0);
    else out.copy(to, this.registers[linkRegister]);
  }

  /** Writes a library function's stub, which destroys everything that the convention lets a callee destroy. */
  callLibrary({ paramCount, resultCount }: LibraryRoutine, out: Assembler): void {
    const { registerNames, stackPointer, convention } = this.target;
    const { argumentRegisters, resultRegisters, calleeSaved, shadowBytes } = convention;
    const inRegisters = convention.resultsInRegisters(resultCount);
    const params = Array.from({ length: paramCount }, (_, k) => parameterCell(k));
    // The stub is called without arguments, so the cells of its parameters are yet to be claimed.
    for (const _ of params) out.newCell();
    const pointer = out.newCell();
    const passed = inRegisters < resultCount ? [pointer, ...params] : params;

    this.moveStack(out, this.pushedBytes);
    let offset = 0;
    for (; offset < shadowBytes; offset += WORD_BYTES) this.poke(out, offset, out.constant(POISON));
    for (const [k, cell] of passed.entries()) {
      if (k < argumentRegisters.length) out.copy(cell, this.registers[argumentRegisters[k]]);
      else this.peek(out, cell, offset + (k - argumentRegisters.length) * WORD_BYTES);
    }
    out.append(Op.library);
    const isVolatile = (register: Register): boolean => register !== stackPointer && !calleeSaved.includes(register);
    this.poison(out, [...registerNames.keys()].filter(isVolatile));
    for (const [k, result] of out.linker.resultCells(resultCount).entries()) {
      if (k < inRegisters) out.copy(this.registers[resultRegisters[k]], result);
      else out.append(Op.storeStack, result, pointer, k - inRegisters, 0);
    }
    out.return([]);
  }

  callFromOutside(callee: Cell, args: readonly Cell[], resultCount: number, out: Assembler): void {
    const { argumentRegisters, resultRegisters, shadowBytes, stackAlignment, resultsInRegisters } =
      this.target.convention;
    const inRegisters = resultsInRegisters(resultCount);
    const resultsAt = shadowBytes + (args.length + 1) * WORD_BYTES;
    const stack = STACK_END - BigInt(roundUp(resultsAt + resultCount * WORD_BYTES, stackAlignment));
    const passed = inRegisters < resultCount ? [out.constant(stack + BigInt(resultsAt)), ...args] : args;

    out.copy(this.stackPointer, out.constant(stack));
    for (const [k, cell] of passed.entries()) {
      if (k < argumentRegisters.length) out.copy(this.registers[argumentRegisters[k]], cell);
      else this.poke(out, shadowBytes + (k - argumentRegisters.length) * WORD_BYTES, cell);
    }
    this.call(out, callee);
    for (const [k, result] of out.linker.resultCells(resultCount).entries()) {
      if (k < inRegisters) out.copy(result, this.registers[resultRegisters[k]]);
      else this.peek(out, result, resultsAt + (k - inRegisters) * WORD_BYTES);
    }
  }
}
