// The IR: three-address instructions in basic blocks, before and in SSA form. Only the `Editor` changes it.
//
// Guards. `g1 = check i < n` traps unless 0 <= i < n. Its result means nothing at run time (it is 0), but a load that
// needs the check lists g1 as an operand, so no pass can lift the load above it. `g1 = assume` does nothing and never
// moves: it takes the place of a check that was proved to pass *there*. Only a check of two constants may be replaced
// by a constant guard. Otherwise guards are values like any other, and may flow through φs.
//
// `g2 = checknull p` guards in the same way the loads of p's fields, and the `length` of an array that may be null.
// Its guard may become a constant only if p can never be null, whatever the path: if it is new, say.
import type { Span } from "../core/source.ts";
import type { FunctionHeader, Module } from "./module.ts";
import type { Operand, Value } from "./operand.ts";
import { type BinaryOp, COMPARISONS, type CompareOp, type DivisionOp } from "./operators.ts";

/**
 * Accesses of different classes never touch the same word. The classes are: cells that hold ints, bools or references
 * (`array`); globals, whose address is always a symbol; an object's first word (`vtable`), and the slots of the vector
 * that it points to (`method`); and each field, as in `Point.x`. `any` comes from IR that we did not generate: it may
 * touch anything, even a wild address.
 */
export const ALIAS_CLASSES = ["int", "bool", "array", "global", "vtable", "method", "any"] as const;
export type AliasClass = (typeof ALIAS_CLASSES)[number] | MemberName;

/** A field or a method, after the name of its record or class. */
export type MemberName = `${string}.${string}`;

export function isMemberName(text: string): text is MemberName {
  return /^[A-Za-z][\w']*\.[A-Za-z][\w']*$/.test(text);
}

export function isAliasClass(text: string): text is AliasClass {
  return ALIAS_CLASSES.some((fixed) => fixed === text) || isMemberName(text);
}

interface Shape<Op, Results extends readonly Value[], Args extends readonly Operand[]> {
  readonly op: Op;
  readonly results: Readonly<Results>;
  readonly args: Readonly<Args>;
}

type Guarded<Args extends Operand[]> = Args | [...Args, guard: Operand];

/** An instruction that is not yet in a block. */
export type Draft =
  | Shape<"copy", [Value], [source: Operand]>
  // Only a division has a guard. It says that the divisor was proved positive there.
  | Shape<BinaryOp, [Value], Guarded<[left: Operand, right: Operand]>>
  | Shape<"select", [Value], [condition: Operand, ifNonZero: Operand, ifZero: Operand]>
  // Lengths never change, so this is as pure as arithmetic. It has a guard if the array may be null.
  | Shape<"length", [Value], Guarded<[array: Operand]>>
  // A zeroed array. The size is known not to be negative.
  | (Shape<"newarray", [Value], [size: Operand]> & { readonly cells: AliasClass })
  // A zeroed record or object.
  | Shape<"newobject", [Value], [bytes: Operand]>
  | Shape<"check", [guard: Value], [index: Operand, length: Operand]>
  | Shape<"checknull", [guard: Value], [pointer: Operand]>
  // Traps if the size is negative.
  | Shape<"checksize", [], [size: Operand]>
  | Shape<"assume", [guard: Value], []>
  | (Shape<"load", [Value], Guarded<[address: Operand]>> & { readonly alias: AliasClass })
  | (Shape<"store", [], [address: Operand, value: Operand]> & { readonly alias: AliasClass })
  // It binds all of the callee's results, used or not. With a `method`, the callee comes from the dispatch vector of
  // the first argument, which is of that method's class or of a subclass.
  | (Shape<"call", Value[], [callee: Operand, ...Operand[]]> & { readonly method?: MemberName });

/** A terminator's targets are its block's `succs`. */
export type TerminatorDraft =
  | Shape<"jump", [], []>
  // To `succs[0]` if the test holds, else to `succs[1]`. The two always differ.
  | (Shape<"branch", [], [left: Operand, right: Operand]> & { readonly test: CompareOp })
  | Shape<"return", [], Operand[]>
  // Returns what the callee returns, without keeping this function's frame.
  | Shape<"tailcall", [], [callee: Operand, ...Operand[]]>
  | Shape<"unreachable", [], []>;

export interface Placed {
  /** Dense within its function, and kept down to the assembly. */
  readonly id: number;
  readonly span: Span;
  readonly block: Block;
}

/** `args[k]` arrives from `from[k]`. All φs of a block read before any of them writes. */
export type Phi = Shape<"phi", [Value], Operand[]> & Placed & { readonly from: readonly Block[] };
export type BodyInstr = Draft & Placed;
export type Terminator = TerminatorDraft & Placed;
export type Instr = Phi | BodyInstr | Terminator;
export type InstrOf<Op extends Instr["op"]> = Instr & { readonly op: Op };
export type Load = InstrOf<"load">;
export type Store = InstrOf<"store">;
export type Branch = InstrOf<"branch">;
export type Access = InstrOf<"load" | "store">;
export type HeapAllocation = InstrOf<"newarray" | "newobject">;
export type Division = InstrOf<DivisionOp>;
export type Call = InstrOf<"call" | "tailcall">;

export interface Block {
  readonly kind: "block";
  /** Dense within its function. */
  readonly id: number;
  readonly label: string;
  readonly phis: readonly Phi[];
  readonly body: readonly BodyInstr[];
  readonly terminator: Terminator;
  readonly preds: readonly Block[];
  readonly succs: readonly Block[];
}

/** What an analysis wants printed with the code, until the next edit. */
export interface Annotations {
  /** Extra lines at the top of a block, by block id. */
  readonly blocks: ReadonlyMap<number, readonly string[]>;
  /** A remark after an instruction, by instruction id. */
  readonly instrs: ReadonlyMap<number, string>;
}

export interface IrFunction extends FunctionHeader {
  readonly params: readonly Value[];
  /** The entry comes first, and has no predecessors. Between passes, every block is reachable. */
  readonly blocks: readonly Block[];
  readonly ssa: boolean;
  readonly annotations: Annotations | null;
}

export type IrModule = Module<IrFunction>;

export function instrsOfBlock(block: Block): Instr[] {
  return [...block.phis, ...block.body, block.terminator];
}

/** A copy of the list, so it is safe to edit the function while walking it. */
export function instrsOf(fn: IrFunction): Instr[] {
  const all: Instr[] = [];
  for (const block of fn.blocks) {
    for (const phi of block.phis) all.push(phi);
    for (const instr of block.body) all.push(instr);
    all.push(block.terminator);
  }
  return all;
}

export function valuesDefinedIn({ phis, body }: Block): Value[] {
  const values = phis.map(({ results }) => results[0]);
  for (const { results } of body) for (const result of results) values.push(result);
  return values;
}

export function phiArg(phi: Phi, pred: Block): Operand {
  return phi.args[phi.from.indexOf(pred)];
}

/** What the φs of a block receive from one predecessor, in the order of the φs. */
export function phiArgs(block: Block, pred: Block): Operand[] {
  return block.phis.map((phi) => phiArg(phi, pred));
}

/** What holds of a branch's operands on the edge from its block to `to`. */
export function testOnEdge({ test, block }: Branch, to: Block): CompareOp {
  return block.succs[0] === to ? test : COMPARISONS[test].negated;
}

export function instrCount(fn: IrFunction): number {
  return fn.blocks.reduce((count, block) => count + block.phis.length + block.body.length + 1, 0);
}
