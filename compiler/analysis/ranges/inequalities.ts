// Proves `a - b ≤ c` on demand, after Bodík, Gupta and Sarkar, "ABCD: Eliminating Array Bounds Checks on Demand".
// Needs SSA form and value ranges. The search follows facts and definitions backward, and passes a φ by induction:
//   j = n - 1          to prove i - n ≤ -1, prove it of each argument of the φ:
//   i = φ(j, k)        j - n ≤ -1 by the definition of j;
//   k = i - 1          k - n ≤ -1 needs i - n ≤ 0, which follows from the induction hypothesis
// It builds no inequality graph. The paper's integers do not wrap, so here a definition counts only where the ranges
// show that it cannot wrap in the harmful direction.
import { isBinary } from "../../ir/effects.ts";
import { type Block, type Instr, type InstrOf, type Phi, phiArg } from "../../ir/ir.ts";
import { constant, type Operand, sameOperand } from "../../ir/operand.ts";
import { type BinaryOp, MAX_INT, MIN_INT } from "../../ir/operators.ts";
import type { Fact, ProgramPoint } from "./facts.ts";
import type { Ranges } from "./ranges.ts";
import { isSingle, type ValueRange } from "./value-range.ts";

/** The facts and the inductions that a proof rests on. It is empty if ranges and arithmetic suffice. */
export type Proof = readonly (Fact | Phi)[];

/** `a - b ≤ c`, in true integers. */
interface Goal {
  readonly a: Operand;
  readonly b: Operand;
  readonly c: bigint;
}

const ZERO = constant(0);

/** Tries at most `effort` subgoals, which also bounds the depth of the recursion. */
export function proveAtMost(ranges: Ranges, goal: Goal, place: ProgramPoint, effort: number): Proof | null {
  const search = new Search(ranges, effort);
  return search.prove(goal.a, goal.b, goal.c, place) ? search.used : null;
}

class Search {
  readonly used: (Fact | Phi)[] = [];
  /** What is being proved of φs, and so may be assumed of their values on earlier trips. */
  private readonly hypotheses: Goal[] = [];
  private readonly open: (Goal & { place: ProgramPoint })[] = [];

  constructor(
    private readonly ranges: Ranges,
    private effort: number,
  ) {}

  prove(left: Operand, right: Operand, c: bigint, place: ProgramPoint): boolean {
    const { facts } = this.ranges;
    const [a, b] = [facts.termOf(left), facts.termOf(right)];
    if (sameOperand(a, b)) return c >= 0n;
    if (this.effort-- <= 0) return false;
    const [rangeA, rangeB] = [this.ranges.at(a, place), this.ranges.at(b, place)];
    if (rangeA.hi - rangeB.lo <= c) return true;
    if (rangeA.lo - rangeB.hi > c) return false;
    const isThis = (goal: Goal): boolean => sameOperand(goal.a, a) && sameOperand(goal.b, b);
    const hypothesis = this.hypotheses.find(isThis);
    if (hypothesis && hypothesis.c <= c) return true;
    if (this.open.some((goal) => goal.place === place && isThis(goal) && goal.c >= c)) return false;

    const goal = { a, b, c, place };
    const mark = this.used.length;
    this.open.push(goal);
    const proved =
      this.byFacts(goal, place) ||
      this.byLeftDefinition(goal, place) ||
      this.byRightDefinition(goal, place) ||
      (!hypothesis && (this.byInduction(goal, a, b) || this.byInduction(goal, b, a)));
    this.open.pop();
    if (!proved) this.used.length = mark;
    return proved;
  }

  private byFacts({ a, b, c }: Goal, place: ProgramPoint): boolean {
    if (a.kind !== "value") return false;
    const fact = this.ranges.facts.about(a, place).find(({ offset, test, other }) => {
      if (test === "ne") return offset === 0n && c === -1n && sameOperand(other, b) && this.prove(a, b, 0n, place);
      // The range of `a` already says all that a constant can.
      if (other.kind !== "value") return false;
      if (offset > 0n && this.ranges.at(a, place).hi + offset > MAX_INT) return false;
      if ((test === "ult" || test === "ule") && this.ranges.at(other, place).lo < 0n) return false;
      if (test === "lt" || test === "ult") return this.prove(other, b, c + offset + 1n, place);
      return (test === "le" || test === "ule" || test === "eq") && this.prove(other, b, c + offset, place);
    });
    if (fact) this.used.push(fact);
    return fact !== undefined;
  }

  /** Replaces `a` by something that is at least as large. A sum that wraps past the top only gets smaller. */
  private byLeftDefinition({ a, b, c }: Goal, place: ProgramPoint): boolean {
    const instr = this.ranges.facts.definitionOf(a);
    if (instr?.op === "select") return instr.args.slice(1).every((arg) => this.prove(arg, b, c, place));
    if (!instr || !isBinary(instr)) return false;
    const [x, y] = instr.args;
    const [rangeX, rangeY] = [this.ranges.at(x, place), this.ranges.at(y, place)];
    const atMost = (bound: Operand, slack = 0n): boolean => this.prove(bound, b, c - slack, place);
    const plus = (bound: Operand, addend: ValueRange): boolean => isSmall(addend.hi) && atMost(bound, addend.hi);
    switch (instr.op) {
      case "add":
        return (
          rangeX.lo + rangeY.lo >= MIN_INT &&
          (plus(x, rangeY) || plus(y, rangeX) || this.byDistance(instr, b, c, place))
        );
      case "sub":
        return rangeX.lo - rangeY.hi >= MIN_INT && isSmall(rangeY.lo) && atMost(x, -rangeY.lo);
      case "rem":
      case "urem":
        return rangeY.lo >= 0n && (atMost(y, -1n) || (rangeX.lo >= 0n && atMost(x)));
      case "and":
        return (rangeY.lo >= 0n && atMost(y)) || (rangeX.lo >= 0n && atMost(x));
      case "div":
      case "udiv":
      case "shr":
      case "sar": {
        if (rangeX.lo < 0n || rangeY.lo < 0n) return false;
        const halves = this.halved(a, place) !== null;
        return (halves && this.byMidpoint(x, b, c, place)) || atMost(x, halves && rangeX.lo > 0n ? -1n : 0n);
      }
      default:
        return false;
    }
  }

  /** `x`, if the operand is `x / 2` and `x` is not negative. */
  private halved(operand: Operand, place: ProgramPoint): Operand | null {
    const instr = this.definitionOf(operand);
    if (!instr || !isBinary(instr)) return null;
    const by = this.ranges.at(instr.args[1], place);
    const two = instr.op === "div" || instr.op === "udiv" ? 2n : instr.op === "shr" || instr.op === "sar" ? 1n : null;
    return isSingle(by) && by.lo === two && this.ranges.at(instr.args[0], place).lo >= 0n ? instr.args[0] : null;
  }

  /** `(x + y) / 2`, as in a binary search. */
  private byMidpoint(sum: Operand, b: Operand, c: bigint, place: ProgramPoint): boolean {
    const instr = this.definitionOf(sum);
    if (instr?.op !== "add") return false;
    const [x, y] = instr.args;
    if (this.ranges.at(x, place).lo + this.ranges.at(y, place).lo < MIN_INT) return false;
    return this.isMidpointAtMost(x, y, b, c, place) || this.isMidpointAtMost(y, x, b, c, place);
  }

  /** `x + (y - x) / 2`, the other way to write a midpoint. */
  private byDistance({ args: [x, half] }: InstrOf<BinaryOp>, b: Operand, c: bigint, place: ProgramPoint): boolean {
    const distance = this.halved(half, place);
    const instr = distance && this.definitionOf(distance);
    if (instr?.op !== "sub" || this.ranges.facts.termOf(instr.args[1]) !== this.ranges.facts.termOf(x)) return false;
    const [y] = instr.args;
    if (this.ranges.at(y, place).lo - this.ranges.at(x, place).hi < MIN_INT) return false;
    return this.isMidpointAtMost(x, y, b, c, place);
  }

  /** Rounding down leaves room for one end to be 1 too large. */
  private isMidpointAtMost(x: Operand, y: Operand, b: Operand, c: bigint, place: ProgramPoint): boolean {
    return this.prove(y, b, c + 1n, place) && this.prove(x, b, c, place);
  }

  /** Replaces `b` by something that is at most as large. A sum that wraps past the bottom only gets larger. */
  private byRightDefinition({ a, b, c }: Goal, place: ProgramPoint): boolean {
    const instr = this.ranges.facts.definitionOf(b);
    if (instr?.op !== "add" && instr?.op !== "sub") return false;
    const [x, y] = instr.args;
    const [rangeX, rangeY] = [this.ranges.at(x, place), this.ranges.at(y, place)];
    const plus = (bound: Operand, least: bigint): boolean => isSmall(least) && this.prove(a, bound, c + least, place);
    if (instr.op === "add") return rangeX.hi + rangeY.hi <= MAX_INT && (plus(x, rangeY.lo) || plus(y, rangeX.lo));
    if (rangeX.hi - rangeY.lo > MAX_INT) return false;
    // k - (x - y) ≤ c is y - x ≤ c - k.
    return (a.kind === "const" && this.prove(y, x, c - a.value, place)) || plus(x, -rangeY.hi);
  }

  /** If `subject` is a φ, proves the goal on each edge into it. The other side must be older, or a φ beside it. */
  private byInduction(goal: Goal, subject: Operand, other: Operand): boolean {
    const { facts } = this.ranges;
    const phi = facts.definitionOf(subject);
    if (phi?.op !== "phi") return false;
    const { block } = phi;
    const phiHere = (term: Operand): Phi | null => {
      const instr = facts.definitionOf(term);
      return instr?.op === "phi" && instr.block === block ? instr : null;
    };
    if (!phiHere(other) && !facts.dominators.strictlyDominates(facts.homeOf(other), block)) return false;
    const from = (pred: Block, term: Operand): Operand => {
      const merging = phiHere(term);
      return merging ? phiArg(merging, pred) : term;
    };
    const holdsFrom = (pred: Block): boolean =>
      !this.ranges.mayTake(pred, block) ||
      this.prove(from(pred, goal.a), from(pred, goal.b), goal.c, facts.onEdge(pred, block));
    this.hypotheses.push(goal);
    const proved = block.preds.every(holdsFrom);
    this.hypotheses.pop();
    if (proved) this.used.push(phi);
    return proved;
  }

  private definitionOf(operand: Operand): Instr | undefined {
    return this.ranges.facts.definitionOf(this.ranges.facts.termOf(operand));
  }
}

/** A larger difference stands for "unbounded", and following it would only waste effort. */
function isSmall(difference: bigint): boolean {
  return difference < 1n << 32n && difference > -(1n << 32n);
}

export function proveNonNegative(ranges: Ranges, operand: Operand, place: ProgramPoint, effort: number): Proof | null {
  return proveAtMost(ranges, { a: ZERO, b: operand, c: 0n }, place, effort);
}
