// The bars that `:intervals` draws. They are worked out when someone looks, so they follow an allocator as it runs.
import { addTo } from "../../../core/maps.ts";
import { type LiveIntervals, type LivePart, type LiveRange, locationKey } from "../../../machine/allocation.ts";
import type { Location, MachineInstr } from "../../../machine/ir.ts";
import { holdsLate } from "../../../machine/ir.ts";
import type { Slots } from "../resolve/slots.ts";
import { type Interval, type Lifetime, SPILLED, UNASSIGNED } from "./interval.ts";
import type { AllocationProblem } from "./problem.ts";
import { addRange, covers, unionOf } from "./ranges.ts";

interface Progress {
  /** The lifetimes are still being built. */
  readonly isSweeping?: true;
  /** The slots of what is spilled so far. Absent before allocation. */
  readonly slots?: () => Slots;
}

interface Piece extends LiveRange {
  readonly location: Location | null;
}

export function liveIntervalsOf(problem: AllocationProblem, progress: Progress): LiveIntervals {
  const { numbering } = problem;
  const { blocks } = numbering;
  return {
    blocks,
    blockRanges: numbering.blockRanges,
    positions: numbering.positions,
    get reserved(): LiveRange[][] {
      return problem.reserved.map(unionOf);
    },
    get parts(): LivePart[] {
      const parts = progress.isSweeping
        ? partsSoFar(problem)
        : new PartCollector(problem, progress.slots?.()).collect();
      return parts.sort((a, b) => a.ranges[0].from - b.ranges[0].from || a.value.id - b.value.id);
    },
  };
}

function partsSoFar({ lifetimes }: AllocationProblem): LivePart[] {
  const begun = lifetimes.filter(({ ranges }) => ranges.length > 0);
  return begun.map(({ value, ranges }) => ({ value, ranges: unionOf(ranges), location: null }));
}

/** Allocators see fixed and tied operands as copies beside an instruction; the bars reach the instruction itself. */
class PartCollector {
  /** Those of the copied operands. */
  private readonly pieces = new Map<Lifetime, Piece[]>();
  /** The positions of tied defs, whose early moment is drawn as part of the use that they overwrite. */
  private readonly overwrites = new Map<Lifetime, number[]>();

  constructor(
    private readonly problem: AllocationProblem,
    private readonly slots: Slots | undefined,
  ) {}

  collect(): LivePart[] {
    const { numbering, lifetimes } = this.problem;
    for (const block of numbering.blocks) for (const instr of block.instrs) this.addCopiedOperands(instr);
    const parts: LivePart[] = [];
    for (const life of lifetimes) {
      const pieces = this.pieces.get(life) ?? [];
      const overwrites = this.overwrites.get(life);
      for (const interval of life.parts) {
        const location = this.locationOf(interval);
        for (const { from, to } of life.parts.length === 1 ? life.ranges : interval.ranges) {
          pieces.push({ from: overwrites?.includes(from) ? from + 1 : from, to, location });
        }
      }
      for (const part of joinPieces(life, pieces)) parts.push(part);
    }
    return parts;
  }

  private locationOf({ register, life }: Interval): Location | null {
    if (register === SPILLED) return this.slots?.locations.get(life) ?? null;
    return register < 0 ? null : { kind: "register", register };
  }

  private addCopiedOperands(instr: MachineInstr): void {
    const { problem } = this;
    const position = problem.numbering.positions[instr.id];
    const needs = problem.needs[instr.id];
    for (let index = 0; index < needs.length; index++) {
      const need = needs[index];
      if (need.kind !== "fixed" && need.kind !== "overwritten") continue;
      const operand = instr.operands[index];
      const life = problem.lifetimeOf(operand.value);
      const from = operand.role === "use" || operand.timing === "early" ? position : position + 1;
      const to = position + (holdsLate(operand) ? 2 : 1);
      if (covers(life.ranges, from)) continue;
      if (need.kind === "fixed") {
        const isPlaced = this.slots && !(life.ranges.length > 0 && isUnassignedAt(life, position));
        addTo(this.pieces, life, {
          from,
          to,
          location: isPlaced ? { kind: "register", register: need.register } : null,
        });
      } else {
        const result = problem.lifetimeOf(instr.operands[need.def].value);
        const holder =
          life.ranges.length > 0 && isUnassignedAt(result, position)
            ? life.partAt(position - 1)
            : result.partAt(position);
        addTo(this.pieces, life, { from, to, location: this.locationOf(holder) });
        addTo(this.overwrites, result, position);
      }
    }
  }
}

/** The allocator has not come to it yet. A change of place drawn there would be one that it never chose. */
function isUnassignedAt(life: Lifetime, position: number): boolean {
  return life.partAt(position).register === UNASSIGNED;
}

/** Neighbouring pieces in one location make one part. */
function joinPieces({ value }: Lifetime, pieces: Piece[]): LivePart[] {
  const parts: (LivePart & { ranges: LiveRange[] })[] = [];
  let reached = 0;
  if (pieces.length > 1) pieces.sort((a, b) => a.from - b.from);
  for (const { from, to, location } of pieces) {
    if (to <= reached) continue;
    const range = { from: Math.max(from, reached), to };
    const last = parts.at(-1);
    if (last && sameLocation(last.location, location)) addRange(last.ranges, range);
    else parts.push({ value, ranges: [range], location });
    reached = to;
  }
  return parts;
}

function sameLocation(a: Location | null, b: Location | null): boolean {
  return a === null || b === null ? a === b : locationKey(a) === locationKey(b);
}
