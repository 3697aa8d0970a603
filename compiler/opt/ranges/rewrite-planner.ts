// Decides what `range-rewrites.ts` does to each check, division and branch. Changes nothing until a rewrite is applied.
import { linearTermOf } from "../../analysis/alias/addresses.ts";
import type { ProgramPoint } from "../../analysis/ranges/facts.ts";
import { type Proof, proveAtMost, proveNonNegative } from "../../analysis/ranges/inequalities.ts";
import type { Ranges } from "../../analysis/ranges/ranges.ts";
import { EMPTY, isSingle, type ValueRange } from "../../analysis/ranges/value-range.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import { landingPadOf } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import { guardOf, isDivisionInstr, isPure, isSafeLoad } from "../../ir/effects.ts";
import type { Block, Instr, InstrOf } from "../../ir/ir.ts";
import { type Branch, type Division, testOnEdge } from "../../ir/ir.ts";
import { constant, type Operand, type Value } from "../../ir/operand.ts";
import { MIN_INT } from "../../ir/operators.ts";
import { byName } from "../topics.ts";
import {
  addGuard,
  compareInstead,
  isSinglePowerOfTwo,
  multiplyInstead,
  reciprocalOf,
  unsignedForm,
} from "./bounded-division.ts";
import type { Check, RewriteEvent } from "./range-rewrites.ts";
import type { RangeRefusal } from "./refusals.ts";

/** How many subgoals a proof may try. Most branches cannot be decided, so they get few. */
const CHECK_EFFORT = 64;
const OTHER_EFFORT = 6;

/** A decision, and the edit that carries it out. */
interface Rewrite {
  readonly event: RewriteEvent;
  readonly apply?: () => void;
}

export class RewritePlanner {
  /** One guard serves all that is proved at a pad, so that `gvn` can tell equal loads. */
  private readonly padGuards = new Map<Block, Value>();

  constructor(
    private readonly edit: Editor,
    private readonly ranges: Ranges,
    private readonly keepsDivisions: boolean,
    private readonly inquiry: Inquiry<RangeRefusal> | null,
  ) {}

  *rewrites(): Generator<Rewrite> {
    const { facts, reached } = this.ranges;
    for (const param of this.edit.fn.params) if (this.isSingleValued(param)) yield this.singleValue(param);
    for (const block of facts.dominators.order) {
      if (!reached[block.id]) {
        this.inquiry?.declined(block, { kind: "unreached", block });
        continue;
      }
      for (const instr of block.body) {
        const [result] = instr.results;
        // A length with a guard is all that keeps a cell's load below the null check.
        const isNeeded = instr.op === "copy" || (instr.op === "length" && guardOf(instr) !== undefined);
        const foldable = !isNeeded && (isPure(instr) || isSafeLoad(instr));
        if (foldable && result && this.isSingleValued(result)) yield this.singleValue(result);
        else if (instr.op === "check") yield* this.check(instr);
        else if (instr.op === "checksize") yield* this.size(instr);
        else if (isDivisionInstr(instr)) yield* this.division(instr);
      }
      if (block.terminator.op === "branch") yield* this.branch(block.terminator);
    }
  }

  private isSingleValued(value: Value): boolean {
    return isSingle(this.ranges.table[value.id]) && this.edit.usersOf(value).length > 0;
  }

  private singleValue(value: Value): Rewrite {
    const only = this.ranges.table[value.id].lo;
    return { event: { kind: "single-value", value, only }, apply: () => this.edit.replaceUses(value, constant(only)) };
  }

  private *check(instr: Check): Generator<Rewrite> {
    const { edit, ranges } = this;
    const [index, length] = instr.args;
    const place = ranges.facts.before(instr);
    const range = ranges.at(index, place);
    if (this.isUnreached(instr, range)) return;
    const proveLower = (at: ProgramPoint): Proof | null => proveNonNegative(ranges, index, at, CHECK_EFFORT / 4);
    const proveUpper = (at: ProgramPoint): Proof | null =>
      proveAtMost(ranges, { a: index, b: length, c: -1n }, at, CHECK_EFFORT);
    const [lower, upper] = [proveLower(place), proveUpper(place)];
    if (!lower || !upper) {
      const event = {
        kind: "check-kept",
        instr,
        range,
        proved: { lower: lower !== null, upper: upper !== null },
      } as const;
      this.inquiry?.declined([instr, byName([index])], { ...event, lengths: ranges.at(length, place), edit });
      yield { event };
      return;
    }
    const pad = this.highestPad(instr, instr.args, (at) => proveLower(at) !== null && proveUpper(at) !== null);
    const apply = (): void => {
      const shared = pad && this.padGuards.get(pad);
      if (shared) edit.replace(instr, shared);
      else edit.rewrite(instr, { op: "assume", results: instr.results, args: [] });
      if (!pad || shared) return;
      edit.moveBefore(instr, pad.terminator);
      this.padGuards.set(pad, instr.results[0]);
    };
    yield { event: { kind: "check-removed", instr, index, length, range, proof: [...upper, ...lower], pad }, apply };
  }

  private *size(instr: InstrOf<"checksize">): Generator<Rewrite> {
    const place = this.ranges.facts.before(instr);
    const range = this.ranges.at(instr.args[0], place);
    if (this.isUnreached(instr, range)) return;
    if (proveNonNegative(this.ranges, instr.args[0], place, OTHER_EFFORT))
      yield { event: { kind: "size-proved", instr, range }, apply: () => this.edit.remove(instr) };
    else this.inquiry?.declined(instr, { kind: "size-kept", instr, range });
  }

  private *division(instr: Division): Generator<Rewrite> {
    const { edit, ranges } = this;
    const [dividend, divisor] = instr.args;
    const place = ranges.facts.before(instr);
    const range = ranges.at(divisor, place);
    if (this.isUnreached(instr, range)) return;
    const nonNegative =
      !this.keepsDivisions &&
      range.lo >= 0n &&
      range.hi > 0n &&
      proveNonNegative(ranges, dividend, place, OTHER_EFFORT);
    // The result is only used below this place, so it does not matter what a new form would give elsewhere.
    const cheaper = nonNegative && this.withoutDividing(instr, range, place);
    if (cheaper) {
      yield cheaper;
      return;
    }
    if (divisor.kind !== "const" && !guardOf(instr)) {
      const isPositive = (at: ProgramPoint): boolean => ranges.at(divisor, at).lo > 0n;
      if (isPositive(place)) {
        const pad = this.highestPad(instr, [divisor], isPositive);
        yield { event: { kind: "divisor-proved", instr, range }, apply: () => addGuard(edit, instr, pad) };
      } else {
        const event = { kind: "divisor-kept", instr, range } as const;
        this.inquiry?.declined(instr, event);
        yield { event };
      }
    }
    if (nonNegative && (instr.op === "div" || instr.op === "rem")) {
      const apply = (): void => edit.rewrite(instr, unsignedForm(instr, range));
      yield { event: { kind: "unsigned", instr, dividend }, apply };
    } else if (this.keepsDivisions) {
      this.inquiry?.declined(instr, { kind: "division-wanted", instr });
    } else {
      this.inquiry?.declined(instr, { kind: "division-kept", instr, ranges: [ranges.at(dividend, place), range] });
    }
  }

  /** Neither operand is negative. `by` is the range of the divisor. */
  private withoutDividing(instr: Division, by: ValueRange, place: ProgramPoint): Rewrite | null {
    const { edit, ranges } = this;
    const [dividend, divisor] = instr.args;
    const range = ranges.at(dividend, place);
    if (range === EMPTY || isSinglePowerOfTwo(by)) return null;
    const isAtMostDivisor = (): boolean =>
      (by.lo > 0n || range.lo > 0n) &&
      proveAtMost(ranges, { a: dividend, b: divisor, c: 0n }, place, CHECK_EFFORT / 4) !== null;
    if (range.hi < 2n * by.lo || (!isSingle(by) && (isAtMostDivisor() || this.isSumBelowTwice(instr, place)))) {
      return { event: { kind: "wraps-once", instr, dividend, divisor }, apply: () => compareInstead(edit, instr) };
    }
    const reciprocal = isSingle(by) && reciprocalOf(by.lo, range.hi);
    if (!reciprocal) return null;
    const event = { kind: "reciprocal", instr, dividend, divisor: by.lo, range, ...reciprocal } as const;
    return { event, apply: () => multiplyInstead(edit, instr, reciprocal) };
  }

  /** As in `(i + n - 1) % n` and `(head + count) % n`. A sum that wrapped upward would be negative, which is ruled out. */
  private isSumBelowTwice({ args: [dividend, divisor] }: Division, place: ProgramPoint): boolean {
    const { edit, ranges } = this;
    const { operand, scale, offset } = linearTermOf(edit, dividend);
    const sum = scale === 1n ? edit.definitionOf(operand) : null;
    if (sum?.op !== "add") return false;
    const [x, y] = sum.args;
    if (ranges.at(x, place).lo + ranges.at(y, place).lo + offset < MIN_INT) return false;
    const isAtMost = (a: Operand, c: bigint): boolean =>
      proveAtMost(ranges, { a, b: divisor, c }, place, CHECK_EFFORT / 4) !== null;
    const isBelow = (a: Operand, b: Operand): boolean => isAtMost(a, 0n) && isAtMost(b, -1n - offset);
    return isBelow(x, y) || isBelow(y, x);
  }

  private *branch(branch: Branch): Generator<Rewrite> {
    const { block, args } = branch;
    const place = this.ranges.facts.before(branch);
    const ranges = args.map((arg) => this.ranges.at(arg, place));
    if (ranges.some((range) => this.isUnreached(branch, range))) return;
    for (const [k, never] of block.succs.entries()) {
      const proof = this.ranges.mayTake(block, never) ? this.refute(branch, never, place) : [];
      if (!proof) continue;
      const taken = block.succs[1 - k];
      const event = { kind: "branch-decided", block, taken, operands: [...args], ranges, proof } as const;
      yield { event, apply: () => this.edit.jump(block, taken) };
      return;
    }
    this.inquiry?.declined(branch, { kind: "undecided", instr: branch, ranges });
  }

  /** An operand has no possible value only where the tests above contradict each other. */
  private isUnreached(instr: Instr, range: ValueRange): boolean {
    if (range === EMPTY) this.inquiry?.declined(instr, { kind: "unreached", block: instr.block });
    return range === EMPTY;
  }

  /** Proves that a branch between two values never goes to `to`. */
  private refute(branch: Branch, to: Block, place: ProgramPoint): Proof | null {
    const [x, y] = branch.args;
    if (x.kind !== "value" || y.kind !== "value") return null;
    const atMost = (a: Operand, b: Operand, c: bigint): Proof | null =>
      proveAtMost(this.ranges, { a, b, c }, place, OTHER_EFFORT);
    switch (testOnEdge(branch, to)) {
      case "lt":
        return atMost(y, x, 0n);
      case "le":
        return atMost(y, x, -1n);
      case "gt":
        return atMost(x, y, 0n);
      case "ge":
        return atMost(x, y, -1n);
      case "eq":
        return atMost(x, y, -1n) ?? atMost(y, x, -1n);
      default:
        return null;
    }
  }

  /** The outermost landing pad at which a claim holds already. With the guard there, `licm` can hoist what needs it. */
  private highestPad(instr: Instr, operands: readonly Operand[], holds: (at: ProgramPoint) => boolean): Block | null {
    const { facts } = this.ranges;
    const homes = operands.map((operand) => facts.homeOf(facts.termOf(operand)));
    let highest: Block | null = null;
    for (let loop = this.edit.loops.loopOf(instr.block); loop; loop = loop.parent) {
      const pad = landingPadOf(loop);
      if (!pad || !homes.every((home) => facts.dominators.dominates(home, pad))) break;
      if (!holds(facts.before(pad.terminator))) break;
      highest = pad;
    }
    return highest;
  }
}
