// AArch64 assembly around the instructions: frames, traps and fallbacks for the library.

import { WORD_BYTES } from "../../ir/module.ts";
import type { FrameLayout } from "../../machine/ir.ts";
import type { ObjectFormat } from "../../machine/target/object-format.ts";
import type { LinkedSymbol, Syntax } from "../../machine/target/syntax.ts";
import type { Convention } from "../../machine/target/target.ts";
import { type FallbackCode, fallbacksOf } from "../shared/abi.ts";
import { lengthenBranches } from "./branches.ts";
import { summands } from "./immediates.ts";
import { instructionText } from "./instruction-text.ts";
import { aboveStack, atOffset } from "./operand-text.ts";
import { LINK, NAMES } from "./registers.ts";

const PAIR_BYTES = 2 * WORD_BYTES;
/** stp and ldp reach no further above the stack pointer. */
const PAIR_REACH = 512;

function grow(bytes: number): string[] {
  const [mnemonic, sign] = bytes > 0 ? ["sub", 1] : ["add", -1];
  return summands(Math.abs(bytes)).flatMap((part) => [
    `${mnemonic} sp, sp, #${part}`,
    `.cfi_adjust_cfa_offset ${sign * part}`,
  ]);
}

/** The part of a large frame that is made only after the registers are saved at its top. */
function lowerBytes({ size, saved }: FrameLayout): number {
  return size <= PAIR_REACH ? 0 : size - Math.ceil(saved.length / 2) * PAIR_BYTES;
}

/** Stores or loads the saved registers, two at a time. */
function transferSaved(how: "st" | "ld", frame: FrameLayout): string[] {
  const lines: string[] = [];
  for (let at = 0; at < frame.saved.length; at += 2) {
    const group = frame.saved.slice(at, at + 2).reverse();
    const names = group.map(({ register }) => NAMES[register]);
    const address = atOffset("sp", group[0].offset - lowerBytes(frame));
    lines.push(`${how}${group.length === 2 ? "p" : "r"} ${names.join(", ")}, ${address}`);
    for (const [k, { offset }] of group.entries()) {
      lines.push(how === "st" ? `.cfi_offset ${names[k]}, ${offset - frame.size}` : `.cfi_restore ${names[k]}`);
    }
  }
  return lines;
}

function prologue(frame: FrameLayout, { framePointer }: Convention): string[] {
  const lower = lowerBytes(frame);
  const record = frame.saved.find(({ register }) => register === framePointer);
  const chain = record ? aboveStack(NAMES[record.register], record.offset - lower) : [];
  return [...grow(frame.size - lower), ...transferSaved("st", frame), ...chain, ...grow(lower)];
}

function epilogue(frame: FrameLayout): string[] {
  const lower = lowerBytes(frame);
  return [...grow(-lower), ...transferSaved("ld", frame), ...grow(lower - frame.size)];
}

/** A leaf's return address is only in x30, and a debugger needs it for a backtrace. */
function trapStub({ text }: LinkedSymbol, { saved, size }: FrameLayout): string[] {
  if (saved.some(({ register }) => register === LINK)) return [`bl ${text}`];
  return [
    ".cfi_remember_state",
    `str x30, [sp, #-${PAIR_BYTES}]!`,
    `.cfi_adjust_cfa_offset ${PAIR_BYTES}`,
    `.cfi_offset x30, ${-size - PAIR_BYTES}`,
    `bl ${text}`,
    ".cfi_restore_state",
  ];
}

const FALLBACK_CODE: FallbackCode = {
  jump: ({ text }) => `b ${text}`,
  flush: ({ text }) => ["mov x0, #0", `bl ${text}`],
  print: ({ text }, label, bytes) => ["mov x0, #2", `adr x1, ${label}`, `mov x2, #${bytes}`, `bl ${text}`],
  exit: ({ text }) => ["mov x0, #3", `bl ${text}`],
  saveMessage: ["mov x19, x0", "ldur x20, [x19, #-8]"],
  printEach: ({ text }) => [
    ...["1:", "subs x20, x20, #1", "b.lt 2f"],
    ...["mov x0, #2", "mov x1, x19", "mov x2, #1", `bl ${text}`],
    ...["add x19, x19, #8", "b 1b"],
  ],
};

export function syntaxFor(convention: Convention, format: ObjectFormat): Syntax {
  return {
    format,
    header: [],
    commentSign: "//",
    functionAlignment: ".p2align 4",
    loopAlignment: () => ".p2align 3",
    // No place in an instruction takes both a register and a symbol.
    isReserved: () => false,
    unreserved: (lines) => [...lines],
    prologue: (frame) => prologue(frame, convention),
    epilogue,
    jump: (label) => [`b ${label}`],
    instruction: instructionText,
    lengthenBranches,
    trapStub,
    fallbacks: fallbacksOf(FALLBACK_CODE, convention, format),
  };
}
