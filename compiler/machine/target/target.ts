import { WORD_BYTES } from "../../ir/module.ts";
import type { MachineDraft, Register } from "../ir.ts";
import type { Effect } from "./meaning.ts";
import type { Shapes } from "./shapes.ts";
import type { Syntax } from "./syntax.ts";
import type { TileSet } from "./tile.ts";

export interface Convention {
  readonly name: string;
  /** Further arguments go in the caller's `outgoing` area, which is the callee's `incoming` area. */
  readonly argumentRegisters: readonly Register[];
  readonly resultRegisters: readonly Register[];
  /**
   * How many of a function's results come back in `resultRegisters`. If some are left, the caller passes the address
   * of its `results` area before all other arguments, and the callee stores them there in order.
   */
  readonly resultsInRegisters: (resultCount: number) => number;
  readonly calleeSaved: readonly Register[];
  /** If the system wants a chain of frame records: the register that points to the newest. It is never allocated. */
  readonly framePointer?: Register;
  /** Bytes that a caller leaves free below its `outgoing` area. */
  readonly shadowBytes: number;
  /** The stack pointer is a multiple of this just before each call. */
  readonly stackAlignment: number;
  /** The run-time library's functions that have another link name under this convention. */
  readonly renamed: ReadonlyMap<string, string>;
}

export type Os = "linux" | "macos";

/** What the toolchain needs to build and run a target's code on any host. */
export interface Platform {
  readonly name: string;
  readonly os: Os;
  /** `process.arch` on a host that runs the target's code itself. */
  readonly nodeArch: "x64" | "arm64";
  /** The processor's name for compilers and emulators, and LLVM's name for the whole platform. */
  readonly architecture: string;
  readonly triple: string;
}

/** A machine, under one calling convention. Besides the common opcodes, it has `call`, `tailcall`, `return` and `unreachable`. */
export interface Target {
  readonly name: string;
  readonly registerNames: readonly string[];
  /** Best first. With `--set registers=N`, an allocator chooses among the first N. */
  readonly allocatable: readonly Register[];
  readonly stackPointer: Register;
  /** The register in which a call leaves the return address; null if it pushes it. */
  readonly linkRegister: Register | null;
  readonly convention: Convention;
  /** Also of the common opcodes. */
  meaning(instr: MachineDraft): readonly Effect[];
  /** Holds the callee of an indirect call: no argument travels in it, and no epilogue restores it. */
  readonly calleeRegister: Register;
  /** For `munch` and `burs`. They are also the recognizer that `combine` asks. */
  readonly tiles: TileSet;
  /** For `expand`. */
  readonly shapes: Shapes;
  readonly syntax: Syntax;
  readonly platform: Platform;
}

export function callerSaved({ allocatable, convention }: Target): Register[] {
  return allocatable.filter((register) => !convention.calleeSaved.includes(register));
}

/** A call pushes the return address, unless the target has a register for it. */
export function bytesPushedByCall({ linkRegister }: Target): number {
  return linkRegister === null ? WORD_BYTES : 0;
}
