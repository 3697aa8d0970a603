// x86-64 assembly around the instructions: frames, traps and fallbacks for the library. The syntax is Intel's.

import { WORD_BYTES } from "../../ir/module.ts";
import type { FrameLayout } from "../../machine/ir.ts";
import type { ObjectFormat } from "../../machine/target/object-format.ts";
import type { LinkedSymbol, Syntax } from "../../machine/target/syntax.ts";
import type { Convention } from "../../machine/target/target.ts";
import { type FallbackCode, fallbacksOf } from "../shared/abi.ts";
import { callTarget, instructionText } from "./instruction-text.ts";
import { NAMES } from "./registers.ts";

const INTEL = ".intel_syntax noprefix";
const LINE_BYTES = 64;
/** A generous guess, since a comparison and its jump count as one. */
const INSTRUCTION_BYTES = 8;
const REGISTER =
  /[re]?([abcd]x|[sd]i|[sbi]p|iz)|[abcd][lh]|([sd]i|[sb]p|[abcd]x)l|[c-gs]s|st|(r|[xyzt]?mm|[cdt]r|db|k|bnd)\d+[dwbl]?/;
const KEYWORD =
  /and|eq|ge|gt|le|lt|mod|ne|not|offset|or|shl|shr|xor|ptr|short|near|far|flat|t?byte|([dfqot]|[xyz]?mm)?word/;
const RESERVED = new RegExp(`^(${REGISTER.source}|${KEYWORD.source})$`, "i");

/** What is left of the frame below the return address and the pushed registers. */
function reservedBytes({ size, saved }: FrameLayout): number {
  return size - (saved.length + 1) * WORD_BYTES;
}

function grow(bytes: number): string[] {
  if (bytes === 0) return [];
  return [bytes > 0 ? `sub rsp, ${bytes}` : `add rsp, ${-bytes}`, `.cfi_adjust_cfa_offset ${bytes}`];
}

function prologue(frame: FrameLayout): string[] {
  const pushes = frame.saved.flatMap(({ register, offset }) => [
    `push ${NAMES[register]}`,
    `.cfi_adjust_cfa_offset ${WORD_BYTES}`,
    `.cfi_offset ${NAMES[register]}, ${offset - frame.size}`,
  ]);
  return [...pushes, ...grow(reservedBytes(frame))];
}

function epilogue(frame: FrameLayout): string[] {
  const pops = frame.saved
    .toReversed()
    .flatMap(({ register }) => [`pop ${NAMES[register]}`, `.cfi_adjust_cfa_offset ${-WORD_BYTES}`]);
  return [...grow(-reservedBytes(frame)), ...pops];
}

function trapStub(callee: string, frame: FrameLayout, { shadowBytes, stackAlignment }: Convention): string[] {
  const bytes = shadowBytes + (frame.size % stackAlignment);
  return [...grow(bytes), `call ${callee}`, ...(bytes > 0 ? [`.cfi_adjust_cfa_offset ${-bytes}`] : [])];
}

function fallbackCode({ argumentRegisters }: Convention, format: ObjectFormat): FallbackCode {
  const call = (callee: LinkedSymbol): string => `call ${callTarget(callee, format)}`;
  return {
    jump: (callee) => `jmp ${callTarget(callee, format)}`,
    flush: (fflush) => ["and rsp, -16", "xor edi, edi", call(fflush)],
    print: (write, label, bytes) => ["mov edi, 2", `lea rsi, [rip + ${label}]`, `mov edx, ${bytes}`, call(write)],
    exit: (exit) => ["mov edi, 3", call(exit)],
    saveMessage: [`mov rbx, ${NAMES[argumentRegisters[0]]}`, "mov rbp, qword ptr [rbx - 8]"],
    printEach: (write) => [
      ...["1:", "sub rbp, 1", "jl 2f"],
      ...["mov edi, 2", "mov rsi, rbx", "mov edx, 1", call(write)],
      ...["add rbx, 8", "jmp 1b"],
    ],
  };
}

/** An inner loop moves to the start of a cache line if it might otherwise cross into the next. */
function loopAlignment(length: number | null): string {
  return length === null ? ".p2align 4,,10" : `.p2align 6,,${Math.min(length * INSTRUCTION_BYTES, LINE_BYTES) - 1}`;
}

export function syntaxFor(convention: Convention, format: ObjectFormat): Syntax {
  return {
    format,
    header: [INTEL],
    commentSign: "#",
    functionAlignment: ".p2align 4",
    loopAlignment,
    isReserved: (name) => RESERVED.test(name),
    unreserved: (lines) => [".att_syntax", ...lines, INTEL],
    prologue,
    epilogue,
    jump: (label) => [`jmp ${label}`],
    instruction: instructionText,
    trapStub: (callee, frame) => trapStub(callTarget(callee, format), frame, convention),
    fallbacks: fallbacksOf(fallbackCode(convention, format), convention, format),
  };
}
