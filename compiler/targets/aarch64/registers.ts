// The registers of AArch64, numbered as instructions encode them, and Arm's "Procedure Call Standard" (AAPCS64).
import type { Register } from "../../machine/ir.ts";
import type { Convention, Os } from "../../machine/target/target.ts";
import { xiConventions } from "../shared/abi.ts";

function range(first: Register, last: Register): Register[] {
  return Array.from({ length: last - first + 1 }, (_, k) => first + k);
}

export const NAMES = [...range(0, 30).map((register) => `x${register}`), "sp"];
export const [X9, LINK, SP] = [9, 30, 31];
const X29 = 29;

/** The linker's stubs may overwrite these two at any call. They hold nothing between instructions of the machine IR. */
export const [ADDRESS_SCRATCH, VALUE_SCRATCH] = ["x16", "x17"];

const CALLEE_SAVED = range(19, 29);

/** Xi's hidden pointer to results is an ordinary first argument, in x0. C passes its own in x8. */
const STANDARD = xiConventions(
  { argumentRegisters: range(0, 7), calleeSaved: CALLEE_SAVED, shadowBytes: 0, stackAlignment: 16 },
  range(0, 1),
);

/**
 * Frames have a fixed size, so the code needs no frame pointer; but Apple has x29 point to a frame record at all times.
 * Its other departures are for variadic functions and arguments of less than a word, and our code has neither.
 */
export const CONVENTIONS: Readonly<Record<Os, readonly Convention[]>> = {
  linux: STANDARD,
  macos: STANDARD.map((convention) => ({ ...convention, framePointer: X29 })),
};

/** Caller-saved registers come first, since using one costs no store and load. x18 belongs to the platform. */
export function allocatable({ framePointer }: Convention): Register[] {
  return [...range(0, 15), ...CALLEE_SAVED].filter((register) => register !== framePointer);
}
