// What `:doc` says of each target.
import { AARCH64_MANUAL } from "./aarch64/manual.ts";
import { X86_64_MANUAL } from "./x86-64/manual.ts";

export interface Manual {
  /** Its opcodes and mnemonics, in the notation of `src/commands/doc/entry.ts`. */
  readonly instructions: string;
  /** What the assembly calls parts of a register, each name with its width in bits. */
  partsOf(register: string): readonly (readonly [name: string, bits: number])[];
}

/** By the target's name. */
export const MANUALS: ReadonlyMap<string, Manual> = new Map([
  ["x86-64", X86_64_MANUAL],
  ["aarch64", AARCH64_MANUAL],
]);
