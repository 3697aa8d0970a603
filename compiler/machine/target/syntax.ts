// What `emit` asks of a target: the text of instructions, for GNU's or LLVM's assembler. Lines are not indented.
import type { CodeLine } from "../../core/listing.ts";
import type { DIVISION_BY_ZERO, NULL_DEREFERENCE, OUT_OF_BOUNDS } from "../../ir/library.ts";
import type { SymbolRef } from "../../ir/operand.ts";
import type { FrameLayout, MachineInstr } from "../ir.ts";
import type { ObjectFormat } from "./object-format.ts";

export type Trap = typeof OUT_OF_BOUNDS | typeof DIVISION_BY_ZERO | typeof NULL_DEREFERENCE;

export interface LinkedSymbol {
  /** As the assembler must read it. */
  readonly text: string;
  /** Another file defines it, perhaps a shared library. */
  readonly external: boolean;
}

/** What an instruction's text may refer to, in its function. */
export interface InstructionContext {
  readonly format: ObjectFormat;
  readonly frame: FrameLayout;
  /** For a branch: where to jump, and whether to jump there when its test fails instead. */
  readonly branch: { readonly label: string; readonly negated: boolean };
  link(symbol: SymbolRef): LinkedSymbol;
  /** The label of the function's stub for a trap. */
  trap(trap: Trap): string;
  freshLabel(hint: string): string;
  /** Puts rarely needed lines after the function's last block. */
  outOfLine(lines: readonly string[]): void;
}

export interface Syntax {
  readonly format: ObjectFormat;
  /** The first lines of a file. */
  readonly header: readonly string[];
  readonly commentSign: string;
  readonly functionAlignment: string;
  /** `length` is the number of instructions in an innermost loop, and null for any other. */
  loopAlignment(length: number | null): string;
  /** Whether an operand of this name would be read as a register or a keyword. */
  isReserved(name: string): boolean;
  /** Lines that are read in a mode where no name is reserved. */
  unreserved(lines: readonly string[]): string[];
  /** With unwind information. */
  prologue(frame: FrameLayout): string[];
  /** Stands before each `return` and `tailcall`. */
  epilogue(frame: FrameLayout): string[];
  jump(label: string): string[];
  /** Any but `entry` and `jump`. */
  instruction(instr: MachineInstr, around: InstructionContext): string[];
  /** For a machine whose branches reach only so far: rewrites those among a function's lines that fall short. */
  lengthenBranches?(lines: readonly CodeLine[]): CodeLine[];
  /** Calls a function that never returns, even from a frame that was not laid out for calls. */
  trapStub(callee: LinkedSymbol, frame: FrameLayout): string[];
  /** By link name: bodies for the functions that our library has beyond the ABI's. */
  readonly fallbacks: ReadonlyMap<string, readonly string[]>;
}
