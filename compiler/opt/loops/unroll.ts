// Loop unrolling (Dongarra and Hinds, "Unrolling Loops in FORTRAN"). Needs SSA form and rotated loops.
// A short loop with a known trip count becomes straight code. A small one of unknown length gets an unrolled copy that
// makes several trips for each test, and the original makes the remaining trips. The paper does this by hand.
import { type CountedLoop, countedLoop, stepOf } from "../../analysis/loops/loop-analysis.ts";
import { present } from "../../core/invariant.ts";
import type { Steps } from "../../core/step.ts";
import { entriesOf, type Loop } from "../../graph/loops.ts";
import { type Copies, copyBlocks } from "../../ir/clone.ts";
import type { Editor } from "../../ir/editor.ts";
import { hasEffect, isDivisionInstr, mayAllocate, mayTrap } from "../../ir/effects.ts";
import { type Block, type BodyInstr, instrCount, phiArg, phiArgs } from "../../ir/ir.ts";
import { constant, type Operand } from "../../ir/operand.ts";
import { OPERATORS } from "../../ir/operators.ts";
import {
  innermostLoops,
  mergeIntoPredecessor,
  regionSizeOf,
  removeSingleInputPhis,
  repairSsa,
  setPhiArgs,
} from "./copy-region.ts";

const MAX_TRIPS = 16;
const MAX_UNROLLED_SIZE = 160;
export const MAX_BODY_SIZE = 16;
const FACTOR = 4;
const MAX_STEP = 2n ** 20n;
/** A function may grow by this many instructions, and by an eighth. */
const BASE_BUDGET = 500;
/** A loop whose inner loops are gone may go too, in a later round. */
const ROUNDS = 3;

export type UnrollEvent =
  | { kind: "unroll"; header: Block; trips: number }
  | { kind: "last-trip"; header: Block; trips: bigint }
  | { kind: "unroll-partly"; header: Block; wide: Block; factor: number }
  | { kind: "not-unrolled"; header: Block; reason: Refusal };

export type Refusal = "not-counted" | "branches" | "slow-body" | "too-long" | "budget";

export function* unrollLoops(edit: Editor): Steps<UnrollEvent> {
  let budget = BASE_BUDGET + instrCount(edit.fn) / 8;
  const seen = new Set<Block>();
  for (let round = 0, again = true; again && round < ROUNDS; round++) {
    again = false;
    for (const loop of innermostLoops(edit).filter(({ header }) => !seen.has(header))) {
      const { header } = loop;
      seen.add(header);
      const counted = countedLoop(edit, loop);
      const size = regionSizeOf(loop.blocks);
      const trips = counted && tripCount(counted);
      if (counted && trips && (trips - 1) * size <= Math.min(budget, MAX_UNROLLED_SIZE - size)) {
        budget -= (trips - 1) * size;
        unrollFully(edit, loop, counted, trips);
        again ||= loop.parent !== null;
        yield { kind: "unroll", header, trips };
        continue;
      }
      const emptyTrips = counted && tripsOfEmptyLoop(edit, loop, counted);
      if (emptyTrips) {
        skipToLastTrip(edit, loop, emptyTrips);
        again ||= loop.parent !== null;
        yield { kind: "last-trip", header, trips: emptyTrips };
        continue;
      }
      const reason = counted && refusalOf(loop, counted, budget);
      if (!counted || reason) {
        yield { kind: "not-unrolled", header, reason: reason ?? "not-counted" };
        continue;
      }
      budget -= FACTOR * size;
      const unrolled = unrollPartly(edit, loop, counted);
      seen.add(unrolled);
      yield { kind: "unroll-partly", header, wide: unrolled, factor: FACTOR };
    }
  }
}

/** Found by running the counter, so it is exact even if that wraps. Null if unknown or large. */
function tripCount({ start, step, test, bound }: CountedLoop): number | null {
  if (start === null || step.kind !== "const" || bound.kind !== "const") return null;
  for (let trips = 1, value = start; trips <= MAX_TRIPS; trips++) {
    value = BigInt.asIntN(64, value + step.value);
    if (!OPERATORS[test].apply(value, bound.value)) return trips;
  }
  return null;
}

/** The number of trips of a loop that only counts. Null for any other, or if the counter would wrap. */
function tripsOfEmptyLoop(edit: Editor, loop: Loop<Block>, counted: CountedLoop): bigint | null {
  const { latch, start, step, test, bound, direction } = counted;
  if (loop.blocks.size > 1 || latch.body.some(hasEffect)) return null;
  if (!latch.phis.every((phi) => stepOf(edit, loop, phi, latch))) return null;
  if (!direction || start === null || step.kind !== "const" || bound.kind !== "const") return null;
  const distance = (bound.value - start) * direction + (test === "le" || test === "ge" ? 1n : 0n);
  const trips = (distance - 1n) / (step.value * direction) + 1n;
  const end = start + trips * step.value;
  return distance > 0n && end === BigInt.asIntN(64, end) ? trips : null;
}

/** Final value replacement: the counters start with the values that they have on the last trip. */
function skipToLastTrip(edit: Editor, loop: Loop<Block>, trips: bigint): void {
  const { header } = loop;
  const [entry] = entriesOf(loop);
  const steps = header.phis.map((phi) => present(stepOf(edit, loop, phi, header), "step"));
  for (const [k, phi] of header.phis.entries()) {
    const skipped = edit.compute(entry.terminator, "mul", steps[k], constant(trips - 1n));
    edit.setPhiArg(phi, entry, edit.compute(entry.terminator, "add", phiArg(phi, entry), skipped));
  }
  edit.jump(header, header.succs[header.succs[0] === header ? 1 : 0]);
  removeSingleInputPhis(edit, header);
}

function refusalOf(loop: Loop<Block>, { step, test, direction }: CountedLoop, budget: number): Refusal | null {
  const smallStep = step.kind === "const" && step.value <= MAX_STEP && step.value >= -MAX_STEP;
  if (!smallStep || test === "ne" || !direction) return "not-counted";
  if (loop.blocks.size > 1) return "branches";
  if (loop.header.body.some(isSlow)) return "slow-body";
  if (regionSizeOf(loop.blocks) > MAX_BODY_SIZE) return "too-long";
  return FACTOR * regionSizeOf(loop.blocks) > budget ? "budget" : null;
}

function isSlow(instr: BodyInstr): boolean {
  return mayTrap(instr) || mayAllocate(instr) || isDivisionInstr(instr);
}

const ORIGINAL: Copies = { blockFor: (block) => block, operandFor: (operand) => operand };

function copiesOf(edit: Editor, loop: Loop<Block>, count: number, after: Block): Copies[] {
  const region = [...loop.blocks];
  const copies: Copies[] = [];
  for (let last = after; copies.length < count; last = copies[copies.length - 1].blockFor(region[region.length - 1])) {
    copies.push(copyBlocks(edit, region, last));
  }
  return copies;
}

/** Makes each trip but the last run on into the next, without a test. */
function chainCopies(
  edit: Editor,
  header: Block,
  latch: Block,
  trips: readonly Copies[],
  carried: readonly Operand[],
): void {
  for (const [k, next] of trips.slice(1).entries()) {
    const end = trips[k].blockFor(latch);
    edit.jump(end, next.blockFor(header));
    setPhiArgs(edit, next.blockFor(header), end, carried.map(trips[k].operandFor));
  }
}

function unrollFully(edit: Editor, loop: Loop<Block>, { latch }: CountedLoop, count: number): void {
  const { header } = loop;
  const [exit] = latch.succs.filter((to) => to !== header);
  const carried = phiArgs(header, latch);
  const copies = copiesOf(edit, loop, count - 1, latch);
  const trips = [ORIGINAL, ...copies];
  chainCopies(edit, header, latch, trips, carried);
  edit.jump(trips[count - 1].blockFor(latch), exit);
  repairSsa(edit, [...loop.blocks], copies);
  removeSingleInputPhis(edit, header);
  for (const copy of copies) mergeIntoPredecessor(edit, copy.blockFor(header));
}

/**
 * The unrolled loop runs while the counter passes the test against `bound - 3 * step`, since the next three tests
 * would then pass too. It is skipped if that limit would wrap. Returns its header.
 */
function unrollPartly(edit: Editor, loop: Loop<Block>, { latch, counter, step, test, bound }: CountedLoop): Block {
  const { header } = loop;
  const { names } = edit.fn;
  const { span } = latch.terminator;
  const pad = edit.landingPad(loop);
  const [initial, carried] = [phiArgs(header, pad), phiArgs(header, latch)];
  const [start, next] = [phiArg(counter, pad), phiArg(counter, latch)];
  const reach = step.kind === "const" ? step.value * BigInt(FACTOR - 1) : 0n;
  const limit = edit.compute(pad.terminator, "sub", bound, constant(reach), span);
  const trips = copiesOf(edit, loop, FACTOR, pad);
  const [unrolled, last] = [trips[0].blockFor(header), trips[FACTOR - 1]];
  const end = last.blockFor(latch);
  chainCopies(edit, header, latch, trips, carried);

  // The last copy's own test now decides whether any trips are left over.
  const rest = edit.splitBlock(end.terminator, names.label("rest"));
  edit.redirect(rest, end, header);
  edit.branch(end, test, [last.operandFor(next), limit], unrolled, rest, span);
  setPhiArgs(edit, header, rest, carried.map(last.operandFor));
  setPhiArgs(edit, unrolled, end, carried.map(last.operandFor));

  const remainder = edit.splitEdge(pad, header, names.label("pad"));
  const enough = edit.addBlock(names.label("enough"), pad);

  edit.branch(pad, reach > 0n ? "lt" : "gt", [limit, bound], enough, remainder, span);
  edit.branch(enough, test, [start, limit], unrolled, remainder, span);
  setPhiArgs(edit, unrolled, enough, initial);
  repairSsa(edit, [header], trips);
  for (const trip of trips.slice(1)) mergeIntoPredecessor(edit, trip.blockFor(header));
  return unrolled;
}
