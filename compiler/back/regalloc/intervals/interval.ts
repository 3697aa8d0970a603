// What all the allocators work on: each value's lifetime, cut into intervals that get one location each.
import type { Constant, SymbolRef, Value } from "../../../ir/operand.ts";
import type { LiveRange } from "../../../machine/allocation.ts";
import type { Register } from "../../../machine/ir.ts";
import { clip, covers, firstFrom, firstOverlap, rangeAt } from "./ranges.ts";

/** The other end of a copy. The copy costs nothing if both ends get the same register. */
export type Partner = Register | { readonly life: Lifetime; readonly position: number };

/** Where code reads or writes a value. The value stays in one location from `from` to `to`. */
export interface Use extends LiveRange {
  readonly needsRegister: boolean;
  readonly defines: boolean;
  /** How often it runs. */
  readonly weight: number;
  readonly partner: Partner | null;
  /** It is a φ's argument on an edge out of a loop: it stands inside the loop, but happens after it. */
  readonly afterLoop: boolean;
}

export class Lifetime {
  readonly ranges: LiveRange[] = [];
  /** Ascending. */
  readonly uses: Use[] = [];
  /** Ascending, and together covering `ranges`. */
  parts: Interval[] = [];
  definitions = 0;
  /** The first position after its definition, if it has just one. */
  definedBy = 0;
  /** What it always holds, if that can be loaded again at any time. */
  constant: Constant | SymbolRef | null = null;

  /** Its parts that are not spilled serve one instruction each. */
  spilledEverywhere = false;

  constructor(readonly value: Value) {}

  /** The part for a position at which the value is live. */
  partAt(position: number): Interval {
    const { parts } = this;
    return parts[parts.length === 1 ? 0 : Math.max(0, firstFrom(parts, position + 1) - 1)];
  }

  /** The first use that starts at or after `position`, and happens where it stands. */
  firstUseFrom(position: number): Use | null {
    let next = firstFrom(this.uses, position);
    while (this.uses.at(next)?.afterLoop) next++;
    return this.uses.at(next) ?? null;
  }

  /** The last use that starts before `position`, and happens where it stands. */
  lastUseBefore(position: number): Use | null {
    let next = firstFrom(this.uses, position);
    while (next > 0 && this.uses[next - 1].afterLoop) next--;
    return next > 0 ? this.uses[next - 1] : null;
  }

  /** The uses under way at `position`. */
  usesAt(position: number): Use[] {
    return this.usesIn(position - 1, position + 1).filter((use) => use.to > position);
  }

  needsRegisterAt(position: number): boolean {
    return this.usesAt(position).some((use) => use.needsRegister);
  }

  usesIn(from: number, to: number, limit = this.uses.length): Use[] {
    const first = firstFrom(this.uses, from);
    return this.uses.slice(first, Math.min(firstFrom(this.uses, to), first + limit));
  }
}

export const UNASSIGNED = -1;
export const SPILLED = -2;

/**
 * A window on a lifetime; it has the lifetime's holes. An interval starts where its value is defined or where a move
 * fits, which is at an even position. Only a spilled one may start at an odd position besides: its store goes before
 * the instruction, which can still read the register.
 */
export class Interval {
  /** A register, UNASSIGNED or SPILLED. */
  register: Register = UNASSIGNED;

  constructor(
    readonly life: Lifetime,
    readonly from: number,
    public to: number,
  ) {}

  get value(): Value {
    return this.life.value;
  }

  get ranges(): LiveRange[] {
    return clip(this.life.ranges, this.from, this.to);
  }

  get uses(): Use[] {
    return this.life.usesIn(this.from, this.to);
  }

  covers(position: number): boolean {
    return position >= this.from && position < this.to && covers(this.life.ranges, position);
  }

  firstOverlapWith(ranges: readonly LiveRange[]): number {
    return firstOverlap(this.life.ranges, ranges, this.from, this.to);
  }

  firstIntersection(other: Interval): number {
    const from = Math.max(this.from, other.from);
    return firstOverlap(this.life.ranges, other.life.ranges, from, Math.min(this.to, other.to));
  }

  /** The last position, up to `position`, at which it can be split without cutting a use in two. */
  lastCut(position: number): number {
    const underWay = this.life.usesAt(position).filter((use) => use.from < position);
    return underWay.some((use) => use.needsRegister || use.defines) ? position - 1 : position;
  }

  /** Ends this interval at a position strictly inside it, and returns the rest. */
  splitAt(position: number): Interval {
    const { ranges, parts } = this.life;
    const rest = new Interval(this.life, Math.max(position, ranges[rangeAt(ranges, position)].from), this.to);
    this.to = Math.min(position, ranges[firstFrom(ranges, position) - 1].to);
    parts.splice(firstFrom(parts, rest.from), 0, rest);
    return rest;
  }
}

export function byStart(a: Interval, b: Interval): number {
  return a.from - b.from || a.value.id - b.value.id;
}

/** Null if the value is not live there, or is in no register. */
export function registerAt(life: Lifetime, position: number): Register | null {
  if (!covers(life.ranges, position)) return null;
  const { register } = life.partAt(position);
  return register < 0 ? null : register;
}

/** Null if the partner is in no register. */
export function registerOf(partner: Partner | null): Register | null {
  return partner === null || typeof partner === "number" ? partner : registerAt(partner.life, partner.position);
}
