// The registers of x86-64, numbered as instructions encode them, and its calling conventions.
import { COPY, COPY_WIN64 } from "../../ir/library.ts";
import type { Register } from "../../machine/ir.ts";
import type { Convention } from "../../machine/target/target.ts";
import { xiConventions } from "../shared/abi.ts";

export const NAMES = "rax rcx rdx rbx rsp rbp rsi rdi r8 r9 r10 r11 r12 r13 r14 r15".split(" ");
export const NAMES_32 = "eax ecx edx ebx esp ebp esi edi r8d r9d r10d r11d r12d r13d r14d r15d".split(" ");
export const NAMES_8 = "al cl dl bl spl bpl sil dil r8b r9b r10b r11b r12b r13b r14b r15b".split(" ");

function registers(names: string): Register[] {
  return names.split(" ").map((name) => NAMES.indexOf(name));
}

export const [RAX, RCX, RDX, RSP, R11] = registers("rax rcx rdx rsp r11");
const [RBP] = registers("rbp");

const SYSTEM_V = xiConventions(
  {
    argumentRegisters: registers("rdi rsi rdx rcx r8 r9"),
    calleeSaved: registers("rbx rbp r12 r13 r14 r15"),
    shadowBytes: 0,
    stackAlignment: 16,
  },
  [RAX, RDX],
);

const MICROSOFT: Convention = {
  ...SYSTEM_V[0],
  name: "win64",
  argumentRegisters: registers("rcx rdx r8 r9"),
  calleeSaved: registers("rbx rbp rsi rdi r12 r13 r14 r15"),
  shadowBytes: 32,
  renamed: new Map([[COPY.linkName, COPY_WIN64]]),
};

export const CONVENTIONS = [...SYSTEM_V, MICROSOFT];

/**
 * Caller-saved registers come first, since using one costs no push and pop. The library of 2023 checks the stack's
 * alignment by its caller's `rbp`, so there that register keeps the value that C's `main` gave it.
 */
export function allocatable({ name, calleeSaved }: Convention): Register[] {
  const all = registers("rax rcx rdx rsi rdi r8 r9 r10 r11");
  const saved = name === "2023" ? calleeSaved.filter((register) => register !== RBP) : calleeSaved;
  return [...all.filter((register) => !calleeSaved.includes(register)), ...saved];
}
