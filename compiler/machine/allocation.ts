// The answer that every register allocator gives, and the live intervals that every one can show.
import { once } from "../core/once.ts";
import type { Constant, SymbolRef, Value } from "../ir/operand.ts";
import type { Location, MachineBlock } from "./ir.ts";

export interface Move {
  /** The value that is moved; for a φ, its result. */
  readonly value: Value;
  readonly from: Location | Constant | SymbolRef;
  readonly to: Location;
}

/** Lists of moves run in order. */
export interface Allocation {
  /** For each instruction id, the location of each of its operands. */
  readonly locations: Map<number, Location[]>;
  /** By instruction id. */
  readonly movesBefore: Map<number, Move[]>;
  /** An edge gets a block of its own if its moves fit in neither end. */
  readonly edgeMoves: { readonly from: MachineBlock; readonly to: MachineBlock; readonly moves: Move[] }[];
  /** Where each φ's result is when its block starts, by the φ's id. */
  readonly phiLocations: Map<number, Location>;
  /** The ids of `const` instructions that are left out, because moves load their constants where they are needed. */
  readonly omitted: Set<number>;
  slotCount: number;
}

/** A number that tells locations apart: a register is its own key, and slots are negative. */
export function locationKey(location: Location): number {
  return location.kind === "register" ? location.register : -1 - location.slot;
}

/** Half-open. */
export interface LiveRange {
  readonly from: number;
  readonly to: number;
}

/** A value's lifetime or, once that is split, one part of it. */
export interface LivePart {
  readonly value: Value;
  /** Ascending, with holes between them. */
  readonly ranges: readonly LiveRange[];
  /** Null until it is allocated, or if it is a constant that is loaded again when needed. */
  readonly location: Location | null;
}

/**
 * The picture of an allocation, finished or under way. Each block's label has a position, where its φs are defined,
 * and so has each instruction: an even number for its early moment, and the next odd one for its late moment.
 */
export interface LiveIntervals {
  /** The code that the positions refer to, in their order, as it was before allocation. */
  readonly blocks: readonly MachineBlock[];
  /** By block id. */
  readonly blockRanges: readonly LiveRange[];
  /** By instruction id. */
  readonly positions: ArrayLike<number>;
  readonly parts: readonly LivePart[];
  /** By register: when fixed operands and clobbers hold it. */
  readonly reserved: readonly (readonly LiveRange[])[];
}

/** They are made when any field is first read. */
export function lazyIntervals(make: () => LiveIntervals): LiveIntervals {
  const intervals = once((): LiveIntervals => ({ ...make() }));
  const getter = (key: keyof LiveIntervals): PropertyDescriptor => ({ enumerable: true, get: () => intervals()[key] });
  const keys = ["blocks", "blockRanges", "positions", "parts", "reserved"] as const;
  return Object.defineProperties({} as LiveIntervals, Object.fromEntries(keys.map((key) => [key, getter(key)])));
}

/** A value or, once that is split or spilled, one part of it that wants a register. */
export interface InterferenceNode {
  /** `x`, or `x@12` for the part of x that starts at position 12. */
  readonly name: string;
  readonly value: Value;
  /** The names of the nodes that were coalesced into this one. */
  readonly merged: readonly string[];
  /** Its neighbours among the nodes that are not on the stack. */
  readonly degree: number;
  /** Loads and stores if it were spilled, by how often they run; null if a spill would gain nothing. */
  readonly cost: number | null;
  /** The name of its register, once it has one. */
  readonly colour: string | null;
  /** The registers that instructions reserve while it lives. */
  readonly forbidden: readonly string[];
}

/** Numbers are indexes into `nodes`. */
export interface Interference {
  readonly nodes: readonly InterferenceNode[];
  /** Each node's neighbours. */
  readonly adjacency: readonly (readonly number[])[];
  readonly moves: readonly (readonly [number, number])[];
  /** The nodes that wait for a colour; the last is coloured next. */
  readonly stack: readonly number[];
  /** The values that are out of registers for some or all of their lives. */
  readonly spilled: readonly Value[];
  /** The names of the colours, in their order. */
  readonly palette: readonly string[];
}
