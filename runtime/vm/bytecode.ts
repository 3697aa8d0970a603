// The bytecode that all three forms are translated to, so that one loop, one memory and one library run them all.
//
// An operation is a row of 32-bit fields. The first holds its opcode and its weight: the number of the form's own
// instructions that begin with it. So counts are exact however instructions are fused or expanded, and a run can
// stop between any two of them.
import { lastAtMost } from "../../compiler/core/sorted.ts";
import type { Span } from "../../compiler/core/source.ts";
import type { Block, Instr } from "../../compiler/ir/ir.ts";
import type { FunctionHeader } from "../../compiler/ir/module.ts";
import type { MachineBlock, MachineInstr } from "../../compiler/machine/ir.ts";
import type { Stmt } from "../../compiler/tree/tree.ts";
import type { Layouts } from "./layouts.ts";
import type { LibraryRoutine } from "./library.ts";

/** Fields in capitals are plain numbers; the others are cells. Displacements are in words. */
export const Op = {
  copy: 0, // to, from
  // to, left, right
  add: 1,
  sub: 2,
  mul: 3,
  mulh: 4,
  div: 5,
  rem: 6,
  and: 7,
  or: 8,
  xor: 9,
  shl: 10,
  shr: 11,
  sar: 12,
  eq: 13,
  ne: 14,
  lt: 15,
  le: 16,
  ult: 17,
  ule: 18,
  select: 19, // to, condition, ifNonZero, ifZero
  load: 20, // to, base, index, DISPLACEMENT: the word at base + 8 * index
  store: 21, // from, base, index, DISPLACEMENT
  loadStack: 22, // to, base, DISPLACEMENT, LOADS TO COUNT
  storeStack: 23, // from, base, DISPLACEMENT, STORES TO COUNT
  check: 24, // index, length
  checkSize: 25, // size
  // left, right, YES, NO
  branchEq: 26,
  branchLt: 27,
  branchUlt: 28,
  jump: 29, // TARGET, N, then N times: to, from
  call: 30, // callee, FRAME SIZE, N, N arguments, the cell for the first result
  tailCall: 31, // callee, FRAME SIZE, N, N arguments
  return: 32, // the first result; the others are in the program's `resultCells`
  fill: 33, // first, value, N
  // The inner loop leaves the rest to `slow-path.ts`.
  udiv: 34,
  urem: 35,
  newArray: 36, // to, size, HOLDS POINTERS
  library: 37, // works on the parameters of its frame, and leaves all results in `resultCells`
  crash: 38, // MESSAGE
  halt: 39,
  newObject: 40, // to, bytes
  nullTrap: 41,
  checkData: 42, // address, IS A STORE: crashes if it lies in a gap between globals
} as const;
export type Op = typeof Op;

export const WEIGHT_SHIFT = 8;
export const OPCODE_MASK = 0xff;
/** Of calls. One more is a stack overflow. */
export const MAX_CALL_DEPTH = 4_000_000;
/** The most instructions that one run of the inner loop may be given. */
export const MAX_FUEL = 1 << 20;
/** In an operation's first field, this makes it too heavy for any fuel, so breakpoints cost the loop nothing. */
export const BREAK_BIT = 1 << 30;

/**
 * Names 64 bits of the cell file, an Int32Array that holds low and high halves in turn. Constants and machine
 * registers lie at its bottom, and are named by their index. Frames are stacked above them; a frame's cells are named
 * by their offset, with the sign bit set.
 */
export type Cell = number;

export function frameCell(offset: number): Cell {
  return offset | (1 << 31);
}

export function indexOf(cell: Cell, frame: number): number {
  return (cell + (frame & (cell >> 31))) & 0x7fffffff;
}

/** What a frame starts with. `site` is the latest call or tail call that led to it. Parameters follow. */
export const FrameHeader = { returnPc: 0, caller: 1, site: 2, depth: 3, size: 4 } as const;

export function parameterCell(position: number): Cell {
  return frameCell(FrameHeader.size + 2 * position);
}

/** The high halves of addresses. They are far from the numbers programs compute, so a wild address is soon noticed. */
export const Region = { routines: 0x4000, returns: 0x4001, heap: 0x5000, stack: 0x7ffc } as const;

export function addressIn(region: number, offset: number): bigint {
  return (BigInt(region) << 32n) + BigInt(offset);
}

/** What is left where a value was destroyed. */
export const POISON = BigInt.asIntN(64, 0xdead_dead_dead_deadn);

/** A function of the program, a stub that stands for one outside it, or the code that starts the run. */
export interface Routine {
  readonly name: string;
  readonly fn: FunctionHeader | null;
  readonly library: LibraryRoutine | null;
  entry: number;
  paramCount: number;
  frameSize: number;
}

/** An instruction of the form that is run. */
export interface Origin {
  readonly node: Stmt | Instr | MachineInstr;
  readonly block: Block | MachineBlock | null;
}

/** The operations from `pc` up to the next site come from one place. */
export interface CodeSite {
  readonly pc: number;
  readonly routine: Routine;
  readonly origin: Origin | null;
  readonly span: Span;
}

export interface LoadedGlobal {
  readonly name: string;
  readonly address: bigint;
  readonly bytes: bigint;
}

/** A move of the tree IR whose source may not be set. `happened` is a cell that becomes 1 once it is not. */
export interface UnsetCopy {
  readonly source: string;
  readonly span: Span;
  readonly happened: Cell;
}

export interface Bytecode {
  readonly code: Int32Array;
  readonly routines: readonly Routine[];
  readonly start: Routine;
  /** Ascending. */
  readonly sites: readonly CodeSite[];
  readonly messages: readonly string[];
  /** What the bottom of the cell file holds at the start. */
  readonly statics: readonly bigint[];
  /** The cells among those that never change. */
  readonly constants: ReadonlyMap<Cell, bigint>;
  readonly resultCells: readonly Cell[];
  /** How many results the run ends with. */
  readonly resultCount: number;
  /** The first words of memory; those below `readOnlyWords` may not be written. */
  readonly data: readonly bigint[];
  readonly readOnlyWords: number;
  /** Ascending. */
  readonly globals: readonly LoadedGlobal[];
  readonly unsetCopies: readonly UnsetCopy[];
  readonly layouts: Layouts;
}

export function siteAt({ sites }: Bytecode, pc: number): CodeSite {
  const last = lastAtMost(sites, pc, (site) => site.pc);
  return sites[Math.max(last, 0)];
}
