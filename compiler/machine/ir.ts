// The machine IR: a target's instructions over virtual registers, in SSA form until registers are allocated.
// Only the `MachineEditor` changes it.
// Operands declare all that an allocator must know, as regalloc2's do, so no allocator knows an opcode.
//
// There is no flags register. A compare and the jump, set or conditional move that reads it are one instruction,
// so a move may be put between any two instructions. A check that jumps to a trap is one instruction too.
import type { Span } from "../core/source.ts";
import type { AliasClass } from "../ir/ir.ts";
import type { FunctionHeader, Module } from "../ir/module.ts";
import type { Constant, Operand, SymbolRef, Value } from "../ir/operand.ts";
import type { CompareOp } from "../ir/operators.ts";
import type { Interference, LiveIntervals } from "./allocation.ts";
import type { Target } from "./target/target.ts";

/** An index into the target's `registerNames`. */
export type Register = number;

/** A slot is a word in the frame's spill area. */
export type Location =
  { readonly kind: "register"; readonly register: Register } | { readonly kind: "slot"; readonly slot: number };

export type Constraint =
  | { readonly kind: "register" }
  // A register or a slot. Apart from moves, an instruction has at most one such operand.
  | { readonly kind: "any" }
  | { readonly kind: "fixed"; readonly register: Register }
  // A def in the same register as the use at index `use`, whose own constraint is `register`.
  | { readonly kind: "tied"; readonly use: number };

/**
 * An instruction has two moments: early, then late. Normally uses are early and defs late, so a def may take the
 * register of a value that dies here. An early def or a late use may share a register with no other value of the
 * instruction. Clobbers happen at the late moment: they spare early uses, but not late uses, nor values that live on.
 * A def gets a clobbered register only by being fixed to it. One value may be used in several operands, even with
 * different fixed registers.
 */
export interface MachineOperand {
  readonly value: Value;
  readonly role: "use" | "def";
  readonly timing: "early" | "late";
  readonly constraint: Constraint;
  /** Null until registers are allocated. */
  readonly location: Location | null;
}

/** The parts of a frame that code can name before the frame is laid out. Each is a row of words, at rising addresses. */
export type FrameArea = "incoming" | "outgoing" | "results";

export interface FrameWord {
  readonly kind: "frame";
  readonly area: FrameArea;
  readonly index: number;
}

/** `symbol + base + index * scale + displacement`; `base` and `index` are positions in the instruction's operands. */
export interface Address {
  readonly kind: "address";
  readonly symbol: SymbolRef | null;
  readonly base: number | null;
  readonly index: number | null;
  readonly scale: number;
  readonly displacement: bigint;
  readonly alias: AliasClass | "length" | "guarded-length";
}

/** What the target needs to print and simulate an instruction. Allocators never look at these. */
export type Argument =
  | { readonly kind: "operand"; readonly index: number }
  | { readonly kind: "register"; readonly register: Register }
  | { readonly kind: "test"; readonly test: CompareOp }
  | Constant
  | SymbolRef
  | Address
  | FrameWord;

export interface MachineDraft {
  readonly opcode: string;
  readonly operands: readonly MachineOperand[];
  readonly args: readonly Argument[];
  readonly clobbers: readonly Register[];
}

/** Instructions are immutable: a pass replaces one by another with the same id. */
export interface MachineInstr extends MachineDraft {
  /** Dense within its function. The root of a tile keeps the id of its IR instruction. */
  readonly id: number;
  readonly span: Span;
}

/** `args[k]` arrives from the block's `preds[k]`. */
export interface MachinePhi {
  readonly id: number;
  readonly span: Span;
  readonly result: Value;
  readonly args: readonly Operand[];
}

export interface MachineBlock {
  readonly kind: "block";
  readonly id: number;
  readonly label: string;
  readonly phis: readonly MachinePhi[];
  /** The last one transfers control, and defines nothing. A branch goes to `succs[0]` if its test holds. */
  readonly instrs: readonly MachineInstr[];
  readonly preds: readonly MachineBlock[];
  readonly succs: readonly MachineBlock[];
}

/** Offsets are in bytes above the stack pointer, as it stands after the prologue. */
export interface FrameLayout {
  /** From the stack pointer up to where it stood just before the call, so with a pushed return address. */
  readonly size: number;
  readonly offsets: Readonly<Record<FrameArea | "slots", number>>;
  readonly saved: readonly { readonly register: Register; readonly offset: number }[];
}

export interface MachineFunction extends FunctionHeader {
  /** The entry comes first, and has no predecessors. This is the order in which blocks are emitted. */
  readonly blocks: readonly MachineBlock[];
  /** `ssa` and `virtual` (a value may have several defs, and there are no φs) come before registers are allocated. */
  readonly phase: "ssa" | "virtual" | "allocated" | "framed";
  /** How many words each area needs. */
  readonly words: Readonly<Record<FrameArea | "slots", number>>;
  /** Set by `intervals`, and replaced (never changed, since snapshots share it) by `regalloc`. */
  readonly intervals: LiveIntervals | null;
  /** Set by `regalloc`: its graph as that now stands. Ask `interferenceOf`, which works in every phase. */
  readonly interference?: () => Interference;
  readonly frame: FrameLayout | null;
}

export interface MachineModule extends Module<MachineFunction> {
  readonly target: Target;
}

export function holdsEarly({ role, timing, constraint }: MachineOperand): boolean {
  return role === "use" || timing === "early" || constraint.kind === "tied";
}

export function holdsLate({ role, timing }: MachineOperand): boolean {
  return role === "def" || timing === "late";
}

/** Moves and constants can read and write slots, whatever their operands say. */
export function acceptsSlots(instr: MachineInstr): boolean {
  return instr.opcode === "move" || instr.opcode === "const";
}
