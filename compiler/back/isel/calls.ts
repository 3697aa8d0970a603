// Lowers entries, calls and returns by the calling convention: which values go in which registers and frame words.
import type { InstrOf, IrFunction } from "../../ir/ir.ts";
import { WORD_BYTES } from "../../ir/module.ts";
import { constant, type Operand, type Value } from "../../ir/operand.ts";
import { def, fixed, use } from "../../machine/build.ts";
import { type DraftInput, draft } from "../../machine/draft.ts";
import type { FrameArea, FrameWord, MachineOperand, Register } from "../../machine/ir.ts";
import type { Leaf, Operations } from "../../machine/target/operation.ts";
import { type Convention, callerSaved, type Target } from "../../machine/target/target.ts";

function frameWord(area: FrameArea, index: number): FrameWord {
  return { kind: "frame", area, index };
}

export class Calls {
  readonly words = { incoming: 0, outgoing: 0, results: 0, slots: 0 };
  private readonly convention: Convention;
  private readonly clobbers: readonly Register[];
  /** Where this function's caller wants the results that fit in no register. */
  private readonly resultPointer: Value | null;

  constructor(
    private readonly fn: IrFunction,
    private readonly target: Target,
    newPointer: () => Value,
  ) {
    this.convention = target.convention;
    this.clobbers = callerSaved(target);
    this.resultPointer = this.resultsInMemory(fn.resultCount) > 0 ? newPointer() : null;
    this.words.incoming = this.argumentsInMemory(this.withPointer(fn.params).length);
  }

  enter(out: Operations): void {
    const { argumentRegisters } = this.convention;
    const params = this.withPointer(this.fn.params);
    const defs = params.slice(0, argumentRegisters.length).map((param, k) => def(param, fixed(argumentRegisters[k])));
    out.ready(draft("entry", defs, []));
    params.slice(defs.length).forEach((param, k) => {
      out.part("load", param, [frameWord("incoming", k)], { alias: "frame" });
    });
  }

  call(out: Operations, [callee, ...args]: readonly Operand[], results: readonly Value[], id: number | null): void {
    const inMemory = this.resultsInMemory(results.length);
    const passed = inMemory > 0 ? [frameWord("results", 0), ...args] : args;
    this.words.results = Math.max(this.words.results, inMemory);
    this.words.outgoing = Math.max(this.words.outgoing, this.argumentsInMemory(passed.length));
    const inputs = this.pass(out, callee, passed, "outgoing");
    const inRegisters = results.slice(0, results.length - inMemory);
    const defs = inRegisters.map((result, k) => def(result, fixed(this.convention.resultRegisters[k])));
    out.ready(draft("call", defs, inputs, this.clobbers), id);
    results.slice(defs.length).forEach((result, k) => {
      out.part("load", result, [frameWord("results", k)], { alias: "frame" });
    });
  }

  /** A jump can only reuse the words that our own caller set aside for arguments. */
  canJump(instr: InstrOf<"tailcall">): boolean {
    return this.argumentsInMemory(this.withPointer(instr.args.slice(1)).length) <= this.words.incoming;
  }

  tailCall(out: Operations, instr: InstrOf<"tailcall">): void {
    if (this.canJump(instr)) {
      const [callee, ...args] = instr.args;
      out.ready(draft("tailcall", [], this.pass(out, callee, this.withPointer(args), "incoming")));
      return;
    }
    const results = Array.from({ length: this.fn.resultCount }, () => out.names.temporary());
    this.call(out, instr.args, results, null);
    this.return(out, results);
  }

  return(out: Operations, results: readonly Operand[]): void {
    const pointer = this.resultPointer;
    const inRegisters = results.slice(0, results.length - this.resultsInMemory(results.length));
    if (pointer) {
      results.slice(inRegisters.length).forEach((result, k) => {
        const address = k === 0 ? pointer : out.compute("add", pointer, constant(k * WORD_BYTES));
        out.part("store", null, [address, result], { alias: "any" });
      });
      // C callers may rely on getting the pointer back.
      if (inRegisters.length === 0) inRegisters.push(pointer);
    }
    const uses = inRegisters.map((result, k) => inRegister(out, result, this.convention.resultRegisters[k]));
    out.ready(draft("return", [], uses));
  }

  private pass(out: Operations, callee: Operand, args: readonly Leaf[], area: FrameArea): DraftInput[] {
    const { argumentRegisters } = this.convention;
    args.slice(argumentRegisters.length).forEach((arg, k) => {
      out.part("store", null, [frameWord(area, k), arg], { alias: "frame" });
    });
    const uses = args.slice(0, argumentRegisters.length).map((arg, k) => inRegister(out, arg, argumentRegisters[k]));
    return [callee.kind === "symbol" ? callee : inRegister(out, callee, this.target.calleeRegister), ...uses];
  }

  private withPointer<T>(args: readonly T[]): readonly (T | Value)[] {
    return this.resultPointer ? [this.resultPointer, ...args] : args;
  }

  private resultsInMemory(count: number): number {
    return count - this.convention.resultsInRegisters(count);
  }

  private argumentsInMemory(count: number): number {
    return Math.max(0, count - this.convention.argumentRegisters.length);
  }
}

function inRegister(out: Operations, leaf: Leaf, register: Register): MachineOperand {
  return use(out.inValue(leaf), fixed(register));
}
