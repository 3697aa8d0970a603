// Static frames, as "Xi High-Level ABI Specification" (Cornell CS 4120, 2011) recommends. Needs allocated registers.
// The stack pointer moves only in the prologue and epilogue, so there is no need for a frame pointer. Where the system
// demands one, it is saved just below the return address, and the two are a frame record.
// From the stack pointer up: shadow space, outgoing arguments, results of calls, spill slots, padding,
// saved registers and the return address; then the caller's shadow space, and the incoming arguments.
import { expose, type Steps } from "../../core/step.ts";
import { WORD_BYTES } from "../../ir/module.ts";
import type { MachineEditor } from "../../machine/editor.ts";
import type { MachineFunction, Register } from "../../machine/ir.ts";
import { bytesPushedByCall, type Target } from "../../machine/target/target.ts";

export type Area = "shadow" | "outgoing" | "results" | "slots" | "padding";

/** A stretch of the frame. A saved register is its number. */
export interface FramePart {
  readonly what: Area | "return address" | Register;
  readonly offset: number;
  readonly bytes: number;
}

export type FrameEvent =
  | { kind: "area"; area: Area; bytes: number }
  | { kind: "save"; register: Register }
  | { kind: "frame"; size: number; bare: boolean };

export interface FrameState {
  readonly target: Target;
  /** From the stack pointer up. */
  readonly parts: readonly FramePart[];
}

export function* layOutFrame(edit: MachineEditor): Steps<FrameEvent, FrameState> {
  const { fn, target } = edit;
  const { convention, linkRegister } = target;
  const calls = fn.blocks.some((block) => block.instrs.some((instr) => instr.opcode === "call"));
  const written = writtenRegisters(fn);
  const toSave = convention.calleeSaved.filter((register) => written.has(register));
  if (calls && convention.framePointer !== undefined) toSave.unshift(convention.framePointer);
  if (calls && linkRegister !== null) toSave.unshift(linkRegister);
  const pushedByCall = bytesPushedByCall(target);

  const parts: FramePart[] = [];
  let size = 0;
  const place = (what: FramePart["what"], bytes: number): number => {
    if (bytes > 0) parts.push({ what, offset: size, bytes });
    size += bytes;
    return size - bytes;
  };
  function* reserve(area: Area, bytes: number): Generator<FrameEvent, number> {
    const offset = place(area, bytes);
    if (bytes > 0) yield { kind: "area", area, bytes };
    return offset;
  }
  yield expose({ target, parts });

  yield* reserve("shadow", calls ? convention.shadowBytes : 0);
  const outgoing = yield* reserve("outgoing", fn.words.outgoing * WORD_BYTES);
  const results = yield* reserve("results", fn.words.results * WORD_BYTES);
  const slots = yield* reserve("slots", fn.words.slots * WORD_BYTES);
  // Where a call pushes nothing, the stack pointer is aligned at all times; else it matters only at calls.
  const alignment = calls || pushedByCall === 0 ? convention.stackAlignment : WORD_BYTES;
  const unpadded = size + toSave.length * WORD_BYTES + pushedByCall;
  yield* reserve("padding", Math.ceil(unpadded / alignment) * alignment - unpadded);

  const saved: { register: Register; offset: number }[] = [];
  for (const register of toSave.toReversed()) {
    saved.unshift({ register, offset: place(register, WORD_BYTES) });
    yield { kind: "save", register };
  }
  place("return address", pushedByCall);
  const offsets = { outgoing, results, slots, incoming: size + convention.shadowBytes };
  edit.set({ frame: { size, saved, offsets }, phase: "framed" });
  yield { kind: "frame", size, bare: size === pushedByCall };
}

export function writtenRegisters(fn: MachineFunction): Set<Register> {
  const written = new Set<Register>();
  for (const block of fn.blocks) {
    for (const { operands, clobbers } of block.instrs) {
      for (const register of clobbers) written.add(register);
      for (const { role, location } of operands) {
        if (role === "def" && location?.kind === "register") written.add(location.register);
      }
    }
  }
  return written;
}
