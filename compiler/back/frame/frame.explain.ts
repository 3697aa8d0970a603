import type { Guide } from "../../core/step.ts";
import { guided } from "../../core/step.ts";
import { counted } from "../../core/words.ts";
import { WORD_BYTES } from "../../ir/module.ts";
import type { Register } from "../../machine/ir.ts";
import { type MachinePass, onMachine } from "../../machine/pass.ts";
import type { Target } from "../../machine/target/target.ts";
import type { Area, FrameEvent, FramePart, FrameState } from "./frame.ts";
import { layOutFrame } from "./frame.ts";

const AREAS: Readonly<Record<Area, { readonly name: string; readonly why: (bytes: number) => string }>> = {
  shadow: {
    name: "shadow space",
    why: (bytes) =>
      `This convention has every caller leave ${bytes} bytes of shadow space, which its callees may use as they like.`,
  },
  outgoing: {
    name: "outgoing arguments",
    why: (bytes) =>
      `The longest call passes ${counted(bytes / WORD_BYTES, "argument")} on the stack, so all calls share ${bytes} bytes at the frame's bottom.`,
  },
  results: {
    name: "results of calls",
    why: (bytes) =>
      `A callee stores ${counted(bytes / WORD_BYTES, "result")} through a hidden pointer, so ${bytes} bytes are kept for it to point at.`,
  },
  slots: {
    name: "spill slots",
    why: (bytes) => `The allocator asked for ${counted(bytes / WORD_BYTES, "spill slot")}: ${bytes} bytes.`,
  },
  padding: {
    name: "padding",
    why: (bytes) => `${bytes} bytes stay unused, so that the stack pointer is aligned as callees expect.`,
  },
};

export function nameOfFramePart({ what }: FramePart, target: Target): string {
  if (typeof what === "number") return `saved ${target.registerNames[what]}`;
  return what === "return address" ? what : AREAS[what].name;
}

function whySaved(register: Register, { registerNames, linkRegister, convention }: Target): string {
  const name = registerNames[register];
  if (register === linkRegister)
    return `${name} holds the return address, and this function's own calls overwrite it, so it is saved.`;
  if (register === convention.framePointer)
    return `This system wants ${name} as a frame pointer, so that a debugger can walk from frame to frame. The caller's is saved beside the return address, and ${name} then points to that pair, the frame record.`;
  return `This function writes ${name}, which its caller expects to find unchanged, so the prologue saves it and the epilogue restores it.`;
}

export const frameGuide: Guide<FrameEvent, FrameState> = {
  title: "Static frame layout",
  departures:
    "No code uses a frame pointer: unwind tables let a debugger find the frames. Only for macOS on AArch64, which demands it, is one kept up.",
  pseudocode: `
    from the stack pointer up, reserve
      what the calls need, and the spill slots  @area
      padding, to align the stack at calls      @area
    for each callee-saved register written
      reserve a word to save it in              @save
    the prologue makes the frame, once          @frame`,
  words: {
    area: ({ area, bytes }) => AREAS[area].why(bytes),
    save: ({ register }, { target }) => whySaved(register, target),
    frame: ({ size, bare }, { target }) =>
      bare
        ? "This function needs no frame: it keeps nothing on the stack, and makes no call that returns to it."
        : `The frame takes ${size} bytes. Its size never changes, so all of it is found from the stack pointer${target.convention.framePointer === undefined ? ", with no frame pointer" : ""}.`,
  },
  tally: { save: "registers saved" },
  state: ({ target, parts }, event) => [
    {
      title: "frame",
      columns: ["at", "bytes", "holds"],
      rows: parts
        .toReversed()
        .map((part) => [
          `${target.registerNames[target.stackPointer]}+${part.offset}`,
          String(part.bytes),
          nameOfFramePart(part, target),
        ]),
      current: event.kind === "frame" ? undefined : 0,
    },
  ],
};

export const framePass: MachinePass = {
  name: "frame",
  summary: "lay out each function's stack frame",
  about:
    "A frame holds spilled values, saved registers, and the arguments and results that do not travel in registers. Its size is fixed, so the stack pointer moves only when the function starts and ends, and is aligned at every call.",
  paper: "Cornell CS 4120, Xi High-Level ABI Specification",
  guides: [frameGuide],
  ...onMachine((edit) => guided(frameGuide, layOutFrame(edit))),
};
