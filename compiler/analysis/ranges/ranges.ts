// Value ranges: Cousot and Cousot's interval analysis with widening and narrowing, made sparse by SSA form.
// Inner loops settle before outer ones go round again, as in Bourdoncle, "Efficient Chaotic Iteration Strategies with
// Widenings". Needs SSA form. Gives each value an interval, and finds the edges that can never be taken.
import { expose, type Steps } from "../../core/step.ts";
import { dominatorsOf } from "../../graph/dominators.ts";
import { ranksOf } from "../../graph/graph.ts";
import { isBinary } from "../../ir/effects.ts";
import {
  type Block,
  type BodyInstr,
  type IrFunction,
  instrCount,
  instrsOf,
  type Phi,
  phiArg,
  testOnEdge,
} from "../../ir/ir.ts";
import type { Operand, Value } from "../../ir/operand.ts";
import { MAX_INT } from "../../ir/operators.ts";
import { type Fact, Facts, type ProgramPoint } from "./facts.ts";
import {
  ANY_LENGTH,
  applyOperator,
  between,
  contains,
  EMPTY,
  exactly,
  FULL,
  isSingle,
  join,
  meet,
  satisfying,
  type ValueRange,
  widen,
} from "./value-range.ts";

/** What the rest of the program tells about a value that comes from it: as a number, and as an array. */
export interface Summary {
  readonly range: ValueRange;
  readonly length: ValueRange;
}

export const UNBOUNDED: Summary = { range: FULL, length: ANY_LENGTH };

export interface OutsideRanges {
  readonly params: readonly Summary[];
  readonly globals: ReadonlyMap<string, Summary>;
  readonly results: ReadonlyMap<string, readonly Summary[]>;
}

export type RangeEvent =
  | { kind: "range"; value: Value; instr: Phi | BodyInstr; range: ValueRange }
  | { kind: "widen"; value: Value; instr: Phi; arriving: ValueRange; range: ValueRange }
  | { kind: "narrow"; value: Value; instr: Phi | BodyInstr; range: ValueRange }
  | { kind: "give-up"; visits: number };

/** The budget: so many visits for each instruction, on average. */
const VISITS_PER_INSTRUCTION = 40;
const NARROWING_ROUNDS = 2;
/** After so many widenings the loop's test no longer bounds a φ, or two counters could raise each other for ever. */
const MAX_BOUNDED_WIDENINGS = 6;

export class Ranges {
  readonly facts: Facts;
  /** By value id: the interval where the value is defined. */
  readonly table: ValueRange[];
  /** By block id. */
  readonly reached: Uint8Array;

  constructor(
    readonly fn: IrFunction,
    private readonly outside: OutsideRanges,
  ) {
    this.facts = new Facts(fn, dominatorsOf(fn));
    this.table = new Array(fn.names.valueCount).fill(EMPTY);
    this.reached = new Uint8Array(fn.names.blockCount);
    for (const [k, param] of fn.params.entries()) this.table[param.id] = (outside.params[k] ?? UNBOUNDED).range;
    // One `length` stands for all those of its array, so it may be asked about before it is reached.
    for (const { op, results, args } of instrsOf(fn)) {
      if (op === "length") this.table[results[0].id] = this.outsideSummaryOf(args[0]).length;
    }
  }

  /** The interval of an operand, cut down by the facts that hold at the place. */
  at(operand: Operand, place: ProgramPoint, depth = 1): ValueRange {
    const term = this.facts.termOf(operand);
    if (term.kind !== "value") return term.kind === "const" ? exactly(term.value) : FULL;
    const range = this.table[term.id] ?? FULL;
    return depth < 0 ? range : this.restrict(range, term, place, depth);
  }

  /** Cuts down `range` by the facts about a term. The values it is compared with are cut down `depth` levels deep. */
  restrict(range: ValueRange, term: Value, place: ProgramPoint, depth = 1): ValueRange {
    const facts = this.facts.about(term, place);
    let result = range;
    // Oldest first, since `x != 0` says more once `x >= 0` is known.
    for (let k = facts.length - 1; k >= 0; k--)
      result = constrainedBy(result, facts[k], this.at(facts[k].other, place, depth - 1));
    return result;
  }

  summaryAt(operand: Operand, place: ProgramPoint): Summary {
    const made = this.facts.definitionOf(this.facts.termOf(operand));
    const length = made?.op === "newarray" ? this.at(made.args[0], place) : this.outsideSummaryOf(operand).length;
    return { range: this.at(operand, place), length: meet(length, ANY_LENGTH) };
  }

  mayTake(from: Block, to: Block): boolean {
    const { terminator } = from;
    if (!this.reached[from.id]) return false;
    if (terminator.op !== "branch") return true;
    const place = this.facts.before(terminator);
    const [left, right] = terminator.args;
    return satisfying(this.at(left, place), testOnEdge(terminator, to), this.at(right, place)) !== EMPTY;
  }

  /** What the given edges bring to a φ. */
  arriving(phi: Phi, preds: readonly Block[]): ValueRange {
    let range = EMPTY;
    for (const pred of preds) range = join(range, this.at(phiArg(phi, pred), this.facts.onEdge(pred, phi.block)));
    return range;
  }

  evaluate(instr: BodyInstr, result: Value): ValueRange {
    const place = this.facts.before(instr);
    if (instr.op === "sub") return this.difference(instr.args[0], instr.args[1], place);
    if (isBinary(instr)) return applyOperator(instr.op, this.at(instr.args[0], place), this.at(instr.args[1], place));
    if (instr.op === "copy") return this.at(instr.args[0], place);
    if (instr.op === "length") return this.summaryAt(instr.args[0], place).length;
    if (instr.op !== "select") return this.outsideSummaryOf(result).range;
    const [condition, yes, no] = instr.args.map((arg) => this.at(arg, place));
    if (!isSingle(condition)) return join(yes, no);
    return condition.lo === 0n ? no : yes;
  }

  /** Intervals alone cannot see that `j - i` is positive where `i < j`. */
  private difference(x: Operand, y: Operand, place: ProgramPoint): ValueRange {
    const [left, right] = [this.at(x, place), this.at(y, place)];
    const range = applyOperator("sub", left, right);
    const gap =
      range.lo <= 0n && y.kind === "value" && left.hi - right.lo <= MAX_INT ? this.facts.gapBetween(x, y, place) : null;
    return gap === null ? range : meet(range, between(gap, left.hi - right.lo));
  }

  private outsideSummaryOf(operand: Operand): Summary {
    const term = this.facts.termOf(operand);
    if (term.kind !== "value") return UNBOUNDED;
    const instr = this.facts.definitionOf(term);
    if (!instr) return this.outside.params[this.fn.params.indexOf(term)] ?? UNBOUNDED;
    const [first] = instr.args;
    if (first?.kind !== "symbol") return UNBOUNDED;
    if (instr.op === "load") return this.outside.globals.get(first.name) ?? UNBOUNDED;
    return (instr.op === "call" && this.outside.results.get(first.name)?.[instr.results.indexOf(term)]) || UNBOUNDED;
  }
}

function constrainedBy(range: ValueRange, { offset, test }: Fact, other: ValueRange): ValueRange {
  if (offset === 0n) return satisfying(range, test, other);
  const sum = satisfying(applyOperator("add", range, exactly(offset)), test, other);
  return meet(range, applyOperator("sub", sum, exactly(offset)));
}

/** Null if the budget runs out. */
export function* findRanges(fn: IrFunction, outside: OutsideRanges): Steps<RangeEvent, Ranges, Ranges | null> {
  const ranges = new Ranges(fn, outside);
  const { table, reached } = ranges;
  const { order } = ranges.facts.dominators;
  const rank = ranksOf(order, fn.names.blockCount);
  const widenings = new Map<Phi, number>();
  const budget = VISITS_PER_INSTRUCTION * instrCount(fn);
  yield expose(ranges);

  // Ascending phase: intervals only grow. Whenever a back edge brings something new, go back to its target.
  reached[order[0].id] = 1;
  for (let position = 0, visits = 0; position < order.length; ) {
    const block = order[position++];
    visits += block.phis.length + block.body.length + 1;
    if (visits > budget) {
      yield { kind: "give-up", visits };
      return null;
    }
    const entries = block.preds.filter((pred) => rank[pred.id] < rank[block.id] && ranges.mayTake(pred, block));
    if (entries.length > 0) reached[block.id] = 1;
    if (!reached[block.id]) continue;
    yield* update(ranges, block, entries, "range");

    for (const header of block.succs) {
      if (rank[header.id] > rank[block.id] || !ranges.mayTake(block, header)) continue;
      let changed = !reached[header.id];
      reached[header.id] = 1;
      for (const phi of header.phis) {
        const [value] = phi.results;
        const arriving = ranges.arriving(phi, [block]);
        if (contains(table[value.id], arriving)) continue;
        const count = (widenings.get(phi) ?? 0) + 1;
        widenings.set(phi, count);
        table[value.id] = widened(ranges, phi, block, arriving, count <= MAX_BOUNDED_WIDENINGS);
        changed = true;
        yield { kind: "widen", value, instr: phi, arriving, range: table[value.id] };
      }
      if (changed) position = Math.min(position, rank[header.id]);
    }
  }

  // Descending phase: widening overshoots, and further rounds from a safe answer give a smaller safe answer.
  for (let round = 0, changed = widenings.size > 0; changed && round < NARROWING_ROUNDS; round++) {
    changed = false;
    for (const block of order) {
      if (!reached[block.id]) continue;
      const preds = block.phis.length > 0 ? block.preds.filter((pred) => ranges.mayTake(pred, block)) : [];
      if (yield* update(ranges, block, preds, "narrow")) changed = true;
    }
  }
  return ranges;
}

/** Returns whether a φ changed. */
function* update(
  ranges: Ranges,
  block: Block,
  preds: Block[],
  kind: "range" | "narrow",
): Generator<RangeEvent, boolean> {
  const combine = kind === "range" ? join : meet;
  const { table } = ranges;
  let changed = false;
  for (const instr of block.phis.length > 0 ? [...block.phis, ...block.body] : block.body) {
    for (const value of instr.results) {
      const old = table[value.id];
      const range = combine(old, instr.op === "phi" ? ranges.arriving(instr, preds) : ranges.evaluate(instr, value));
      if (range === old) continue;
      table[value.id] = range;
      changed ||= instr.op === "phi";
      if (range !== FULL || old !== EMPTY) yield { kind, value, instr, range };
    }
  }
  return changed;
}

/** Widens no further than the back edge's own test allows, or `i + 1` would seem to wrap in a rotated loop. */
function widened(ranges: Ranges, phi: Phi, latch: Block, arriving: ValueRange, trustTest: boolean): ValueRange {
  const old = ranges.table[phi.results[0].id];
  const wide = widen(old, arriving);
  const term = ranges.facts.termOf(phiArg(phi, latch));
  if (!trustTest || term.kind !== "value") return wide;
  return join(join(old, arriving), ranges.restrict(wide, term, ranges.facts.onEdge(latch, phi.block)));
}
