// Builds the chain of tests that leads to the check-free copy of a loop.
//
// Why two ends suffice although arithmetic wraps: the tests keep the counter's span times an index's slope within
// 2^62, and both ends of the index within ±2^61. The ends then differ by less than 2^64 from what true arithmetic
// would give, so by nothing, and every index on the way lies between them.
import { type CountedLoop, stepOf } from "../../analysis/loops/loop-analysis.ts";
import type { Ranges } from "../../analysis/ranges/ranges.ts";
import {
  ANY_LENGTH,
  applyOperator,
  between,
  contains,
  decide,
  FULL,
  meet,
  satisfying,
  type ValueRange,
} from "../../analysis/ranges/value-range.ts";
import { present } from "../../core/invariant.ts";
import { entryFor } from "../../core/maps.ts";
import type { Span } from "../../core/source.ts";
import type { Loop } from "../../graph/loops.ts";
import { redraft } from "../../ir/clone.ts";
import { throughAllCopies } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import { isBinary } from "../../ir/effects.ts";
import { type Block, type BodyInstr, type Draft, type Instr, type Phi, phiArg } from "../../ir/ir.ts";
import { constant, isConstant, type Operand, showOperand, type Value } from "../../ir/operand.ts";
import { type BinaryOp, COMPARISONS, type CompareOp, foldOperands, OPERATORS } from "../../ir/operators.ts";
import { type LinearValues, SMALL } from "./linear-values.ts";
import type { Check, ProvedBounds } from "./range-rewrites.ts";

const LARGE = 2n ** 61n;
const ZERO = constant(0);

type End = "first" | "last";

export class EntryTests {
  /** Where control is when all tests so far have passed. It has no terminator yet. */
  passed: Block;
  /** The original loop's new landing pad. */
  readonly failed: Block;
  readonly branches: Instr[] = [];
  /** The loop's fixed values that the tests have computed already. */
  readonly invariants = new Map<Value, Operand>();
  private readonly counterAt: Readonly<Record<End, Operand>>;
  private readonly atEnds = { first: new Map<Operand, Operand>(), last: new Map<Operand, Operand>() };
  private readonly known = new Map<Operand, ValueRange>();
  private readonly computed = new Map<string, Operand>();
  private readonly tested = new Set<string>();
  private readonly span: Span;

  constructor(
    private readonly edit: Editor,
    private readonly ranges: Ranges,
    private readonly loop: Loop<Block>,
    private readonly counted: CountedLoop,
    private readonly linear: LinearValues,
    pad: Block,
  ) {
    const { counter, test, bound, step, latch } = counted;
    const direction = present(counted.direction, "direction");
    this.span = latch.terminator.span;
    this.failed = edit.splitEdge(pad, loop.header, edit.fn.names.label("checked"));
    this.passed = pad;
    const first = throughAllCopies(edit, phiArg(counter, this.failed));
    const inclusive = test === "le" || test === "ge";
    this.counterAt = { first, last: inclusive ? bound : this.compute("sub", bound, constant(direction)) };
    if (test === "ne") this.require(first, direction > 0n ? "lt" : "gt", bound);
    this.require(step, direction > 0n ? "gt" : "lt", ZERO);
    this.requireWithin(step, LARGE);
  }

  /** Adds the tests that stand for one check, leaving out the side that is proved already. */
  cover(check: Check, proved: ProvedBounds): void {
    const [index] = check.args;
    const length = this.valueAt(check.args[1], "first");
    const slope = present(this.linear.slopeOf(index), "slope");
    if (slope === 0n) {
      this.valueAt(check.results[0], "first");
      return;
    }
    for (const end of ["last", "first"] as const) {
      const value = this.valueAt(index, end);
      if (!proved.lower && !proved.upper) this.requireInBounds(value, length);
      else if (proved.lower) this.require(value, "lt", length);
      else this.require(value, "ge", ZERO);
      this.requireWithin(value, LARGE);
      this.requireWithin(this.counterAt[end], slope === 1n ? LARGE : SMALL);
    }
  }

  private requireInBounds(index: Operand, length: Operand): void {
    this.require(length, "ge", ZERO);
    this.require(index, "ult", length);
  }

  /** Where ranges do not show that the operand is within ±limit, tests for ±SMALL, which fits in an instruction. */
  private requireWithin(operand: Operand, limit: bigint): void {
    const range = this.rangeOf(operand);
    if (contains(between(-limit, limit), range)) return;
    if (range.lo >= -limit) this.require(operand, "le", constant(SMALL));
    else if (range.hi <= limit) this.require(operand, "ge", constant(-SMALL));
    else {
      this.require(this.compute("add", operand, constant(SMALL)), "ule", constant(2n * SMALL));
      this.known.set(operand, meet(range, between(-SMALL, SMALL)));
    }
  }

  private require(left: Operand, test: CompareOp, right: Operand): void {
    const [rangeLeft, rangeRight] = [this.rangeOf(left), this.rangeOf(right)];
    const key = keyOf(left, test, right);
    if (this.tested.has(key) || decide(rangeLeft, test, rangeRight)) return;
    this.tested.add(key);
    const next = this.edit.addBlock(this.edit.fn.names.label("fits"), this.passed);
    this.edit.branch(this.passed, test, [left, right], next, this.failed, this.span);
    this.branches.push(this.passed.terminator);
    this.passed = next;
    this.known.set(left, satisfying(rangeLeft, test, rangeRight));
    // Against a length, an unsigned test is also a signed one.
    const mirrored = test === "ult" && rangeRight.lo >= 0n ? "gt" : COMPARISONS[test].swapped;
    this.known.set(right, satisfying(rangeRight, mirrored, rangeLeft));
  }

  private rangeOf(operand: Operand): ValueRange {
    return (
      (operand.kind === "value" && this.known.get(operand)) ||
      this.ranges.at(operand, this.ranges.facts.topOf(this.loop.header))
    );
  }

  /** Computes what a fixed or linear value of the loop is when the counter is at one end. */
  private valueAt(operand: Operand, end: End): Operand {
    const instr = this.edit.definitionOf(operand);
    if (operand.kind !== "value" || !instr || !this.loop.blocks.has(instr.block)) return operand;
    const values: Map<Operand, Operand> = this.linear.slopeOf(operand) === 0n ? this.invariants : this.atEnds[end];
    return entryFor(values, operand, () =>
      instr.op === "phi" ? this.phiAt(instr, end) : this.repeat(instr as BodyInstr, operand, end),
    );
  }

  private phiAt(phi: Phi, end: End): Operand {
    const { counter, step, latch } = this.counted;
    if (phi === counter) return this.counterAt[end];
    const start = phiArg(phi, this.failed);
    if (end === "first") return start;
    const own = present(stepOf(this.edit, this.loop, phi, latch), "step");
    this.requireSmall(own);
    const { first, last } = this.counterAt;
    const trips = isConstant(step, 1n) ? this.compute("sub", last, first) : this.compute("sub", first, last);
    return this.compute("add", start, this.compute("mul", trips, own));
  }

  private repeat(instr: BodyInstr, value: Value, end: End): Operand {
    const checked = this.linear.checkedOperands(instr);
    const args = (checked ?? instr.args).map((arg) => this.valueAt(arg, end));
    if (checked) this.requireInBounds(args[0], args[1]);
    if (instr.op === "copy") return args[0];
    if (instr.op === "mul" && this.linear.slopeOf(value) !== 0n) {
      this.requireSmall(instr.args[this.linear.slopeOf(instr.args[0]) === 0n ? 0 : 1]);
    }
    if (isBinary(instr) && args.length === 2) return this.compute(instr.op, args[0], args[1]);
    const result = this.edit.fn.names.like(value);
    const draft: Draft = checked ? { op: "assume", results: [result], args: [] } : redraft(instr, [result], args);
    this.edit.append(this.passed, draft, instr.span);
    this.known.set(result, instr.op === "length" ? ANY_LENGTH : FULL);
    return result;
  }

  /** The slope counts a literal factor as it is, and any other as SMALL. */
  private requireSmall(factor: Operand): void {
    if (factor.kind !== "const") this.requireWithin(this.valueAt(factor, "first"), SMALL);
  }

  private compute(op: BinaryOp, left: Operand, right: Operand): Operand {
    const folded = foldOperands(op, left, right);
    if (folded) return folded;
    if (right.kind === "const" && right.value === OPERATORS[op].identity) return left;
    if (op === "add" && isConstant(left, 0n)) return right;
    return entryFor(this.computed, keyOf(left, op, right), () => {
      const result = this.edit.compute(this.passed.terminator, op, left, right, this.span);
      this.known.set(result, applyOperator(op, this.rangeOf(left), this.rangeOf(right)));
      return result;
    });
  }
}

function keyOf(left: Operand, op: BinaryOp, right: Operand): string {
  return `${showOperand(left)} ${op} ${showOperand(right)}`;
}
