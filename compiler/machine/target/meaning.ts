// What a machine instruction does, as register transfers in the IR's own operators. The simulator runs these,
// and machine passes ask them what an instruction reads, writes or may trap on, so neither knows a target.
import type { AliasClass } from "../../ir/ir.ts";
import type { Constant, SymbolRef } from "../../ir/operand.ts";
import type { BinaryOp } from "../../ir/operators.ts";
import type { FrameWord, Register } from "../ir.ts";

/** An operand of the instruction, wherever it lives, or a register that is not allocated, such as the stack pointer. */
export type Place =
  { readonly kind: "operand"; readonly index: number } | { readonly kind: "register"; readonly register: Register };

/** A `FrameWord` stands for its address. Division by zero traps. */
export type Term =
  | Place
  | Constant
  | SymbolRef
  | FrameWord
  | { readonly kind: "binary"; readonly op: BinaryOp; readonly left: Term; readonly right: Term }
  | { readonly kind: "select"; readonly condition: Term; readonly yes: Term; readonly no: Term }
  | { readonly kind: "load"; readonly address: Term; readonly alias: MemoryClass };

/** A `guarded-length` is that of an array which may be null. It is the same word as a `length`. */
export type MemoryClass = AliasClass | "length" | "guarded-length" | "frame";

/**
 * An instruction's effects happen in order. Calls and returns pass values as the target's `Convention` says:
 * through the registers that their operands are fixed to, and through the frame's areas.
 */
export type Effect =
  | { readonly kind: "set"; readonly place: Place; readonly value: Term }
  | { readonly kind: "store"; readonly address: Term; readonly value: Term; readonly alias: MemoryClass }
  // Traps with "array index out of bounds" unless the index is below the length, compared without sign.
  | { readonly kind: "check"; readonly index: Term; readonly length: Term }
  // Traps the same way if the size is negative.
  | { readonly kind: "checksize"; readonly size: Term }
  // Traps with "null dereference" if the pointer is 0.
  | { readonly kind: "checknull"; readonly pointer: Term }
  | { readonly kind: "call" | "tailcall"; readonly callee: Term }
  | { readonly kind: "branch"; readonly condition: Term }
  | { readonly kind: "jump" | "return" | "unreachable" };
