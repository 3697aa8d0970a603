// What branches and checks establish about values, and where it holds. These are the π-assignments of Bodík, Gupta
// and Sarkar's extended SSA form, kept in a table beside the code instead of in it. Needs SSA form.
//
// Instructions are numbered along the dominator tree, so all that a fact dominates is one interval of numbers.
import { addAt } from "../../core/maps.ts";
import { lastAtMost } from "../../core/sorted.ts";
import type { DominatorTree } from "../../graph/dominators.ts";
import type { Edge } from "../../graph/graph.ts";
import { type Block, type Instr, type IrFunction, phiArg, testOnEdge } from "../../ir/ir.ts";
import { constant, type Operand, sameOperand, type Value } from "../../ir/operand.ts";
import { COMPARISONS, type CompareOp } from "../../ir/operators.ts";
import { LENGTH_LIMIT } from "./value-range.ts";

/** `subject + offset test other`, where the sum wraps. */
export interface Fact {
  readonly subject: Value;
  readonly offset: bigint;
  readonly test: CompareOp;
  readonly other: Operand;
  readonly source: Instr;
  /** It holds from `start` up to but not including `end`. */
  readonly start: number;
  readonly end: number;
  /** The nearest fact about the same value that holds wherever this one does. */
  readonly outer: Fact | null;
}

/** Just before an instruction, or on an edge, where what its branch found holds too. */
export interface ProgramPoint {
  readonly point: number;
  readonly edge?: Edge<Block>;
}

/** Only the nearest facts about a value are used, which bounds the work for each question. */
const MAX_FACTS = 8;
const ZERO = constant(0);
const TOO_LONG = constant(LENGTH_LIMIT);
const NONE: readonly Fact[] = [];

export class Facts {
  private readonly definitions: (Instr | undefined)[];
  private readonly terms: (Operand | undefined)[];
  /** By value id, in order of `start`. */
  private readonly lists: (Fact[] | undefined)[];
  private readonly points: Int32Array;
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;

  constructor(
    { names }: IrFunction,
    readonly dominators: DominatorTree<Block>,
  ) {
    this.definitions = new Array(names.valueCount).fill(undefined);
    this.terms = new Array(names.valueCount).fill(undefined);
    this.lists = new Array(names.valueCount).fill(undefined);
    this.points = new Int32Array(names.instrCount);
    this.starts = new Int32Array(names.blockCount);
    this.ends = new Int32Array(names.blockCount);
    this.number();
    const lengths = new Map<Operand, Value>();
    for (const block of dominators.preorder) {
      this.addBranchFacts(block);
      for (const instr of block.body) this.addInstrFacts(instr, lengths);
    }
  }

  /** One name for values that are plainly equal: a copy and its source, the lengths of an array and its size. */
  termOf(operand: Operand): Operand {
    return (operand.kind === "value" && this.terms[operand.id]) || operand;
  }

  definitionOf(operand: Operand): Instr | undefined {
    return operand.kind === "value" ? this.definitions[operand.id] : undefined;
  }

  /** The block from which on a term is fixed. A length is fixed where its array is defined. */
  homeOf(term: Operand): Block {
    const definition = this.definitionOf(term);
    const origin = definition?.op === "length" ? this.definitionOf(this.termOf(definition.args[0])) : definition;
    return origin?.block ?? this.dominators.root;
  }

  before(instr: Instr): ProgramPoint {
    return { point: this.points[instr.id] };
  }

  topOf(block: Block): ProgramPoint {
    return { point: this.starts[block.id] };
  }

  onEdge(from: Block, to: Block): ProgramPoint {
    return { point: this.points[from.terminator.id], edge: { from, to } };
  }

  /** The facts about a term that hold at a place, nearest first. */
  about(term: Value, { point, edge }: ProgramPoint): readonly Fact[] {
    const onEdge = edge && this.edgeFact(term, edge.from, edge.to);
    let fact = this.nearest(term, point);
    if (!fact && !onEdge) return NONE;
    const found = onEdge ? [onEdge] : [];
    for (; fact && found.length < MAX_FACTS; fact = fact.outer) found.push(fact);
    return found;
  }

  /** 1 if a test shows that `x > y`, 0 if only that `x ≥ y`. In a rotated loop, the tests are on the edges into a φ. */
  gapBetween(x: Operand, y: Operand, place: ProgramPoint): bigint | null {
    const direct = this.testedGap(x, y, place);
    const terms = [this.termOf(x), this.termOf(y)];
    const homes = terms.map((term) => this.homeOf(term));
    const block = this.dominators.dominates(homes[0], homes[1]) ? homes[1] : homes[0];
    const phis = terms.map((term) => block.phis.find(({ results }) => results[0] === term));
    if (direct !== null || block.phis.length === 0 || homes.some((home, k) => home === block && !phis[k]))
      return direct;
    const gaps = block.preds.map((pred) => {
      const [left, right] = phis.map((phi, k) => (phi ? phiArg(phi, pred) : terms[k]));
      return this.testedGap(left, right, this.onEdge(pred, block));
    });
    return gaps.includes(null) ? null : gaps.includes(0n) ? 0n : 1n;
  }

  private testedGap(x: Operand, y: Operand, place: ProgramPoint): bigint | null {
    const [larger, smaller] = [this.termOf(x), this.termOf(y)];
    if (larger.kind !== "value") return null;
    const fact = this.about(larger, place).find(
      ({ offset, test, other }) => offset === 0n && (test === "gt" || test === "ge") && sameOperand(other, smaller),
    );
    return fact ? BigInt(fact.test === "gt") : null;
  }

  private nearest(term: Value, point: number): Fact | null {
    const list = this.lists[term.id];
    if (!list) return null;
    const last = lastAtMost(list, point, ({ start }) => start);
    let fact = last < 0 ? null : list[last];
    while (fact && fact.end <= point) fact = fact.outer;
    return fact;
  }

  private edgeFact(subject: Value, from: Block, to: Block): Fact | null {
    const source = from.terminator;
    if (source.op !== "branch") return null;
    const [left, right] = [this.termOf(source.args[0]), this.termOf(source.args[1])];
    const onLeft = subject === right ? null : this.offsetOf(left, subject);
    const offset = onLeft ?? this.offsetOf(right, subject);
    if (offset === null) return null;
    const holds = testOnEdge(source, to);
    const [test, other] = onLeft !== null ? [holds, right] : [COMPARISONS[holds].swapped, left];
    return { subject, offset, test, other, source, start: 0, end: 0, outer: null };
  }

  /** `k`, if the term is `base + k`. */
  private offsetOf(term: Operand, base: Operand): bigint | null {
    if (term === base) return 0n;
    const sum = this.definitionOf(term);
    if ((sum?.op !== "add" && sum?.op !== "sub") || this.termOf(sum.args[0]) !== base) return null;
    const addend = this.termOf(sum.args[1]);
    return addend.kind === "const" ? BigInt.asIntN(64, sum.op === "add" ? addend.value : -addend.value) : null;
  }

  private number(): void {
    let point = 0;
    for (const block of this.dominators.preorder) {
      this.starts[block.id] = point++;
      for (const phi of block.phis) this.definitions[phi.results[0].id] = phi;
      for (const instr of block.body) {
        this.points[instr.id] = point++;
        for (const result of instr.results) this.definitions[result.id] = instr;
      }
      this.points[block.terminator.id] = point++;
      this.ends[block.id] = point;
    }
    for (const block of this.dominators.preorder.toReversed()) {
      const parent = this.dominators.idom(block);
      if (parent) this.ends[parent.id] = Math.max(this.ends[parent.id], this.ends[block.id]);
    }
  }

  /** A branch says something about a block if it is the only way in, back edges aside. */
  private addBranchFacts(block: Block): void {
    const entries = block.preds.filter((pred) => !this.dominators.dominates(block, pred));
    const source = entries.length === 1 ? entries[0].terminator : null;
    if (source?.op !== "branch") return;
    const test = testOnEdge(source, block);
    this.addBothWays(source.args[0], test, source.args[1], source, block, this.starts[block.id]);
  }

  private addInstrFacts(instr: Instr, lengths: Map<Operand, Value>): void {
    const next = this.points[instr.id] + 1;
    if (instr.op === "copy") {
      this.terms[instr.results[0].id] = this.termOf(instr.args[0]);
    } else if (instr.op === "length") {
      const array = this.termOf(instr.args[0]);
      const made = this.definitionOf(array);
      if (!lengths.has(array)) lengths.set(array, instr.results[0]);
      this.terms[instr.results[0].id] = made?.op === "newarray" ? this.termOf(made.args[0]) : lengths.get(array);
    } else if (instr.op === "check") {
      this.add(instr.args[0], "ge", ZERO, instr, instr.block, next);
      this.addBothWays(instr.args[0], "lt", instr.args[1], instr, instr.block, next);
    } else if (instr.op === "checksize" || instr.op === "newarray") {
      const [test, other] = instr.op === "checksize" ? (["ge", ZERO] as const) : (["ult", TOO_LONG] as const);
      this.add(instr.args[0], test, other, instr, instr.block, next);
    }
  }

  private addBothWays(
    left: Operand,
    test: CompareOp,
    right: Operand,
    source: Instr,
    scope: Block,
    start: number,
  ): void {
    this.add(left, test, right, source, scope, start);
    this.add(right, COMPARISONS[test].swapped, left, source, scope, start);
  }

  /** A fact about `n + 1` is also one about `n`. */
  private add(of: Operand, test: CompareOp, other: Operand, source: Instr, scope: Block, start: number): void {
    const relation = { test, other: this.termOf(other), source, start, end: this.ends[scope.id] };
    const subject = this.termOf(of);
    this.insert(subject, 0n, relation);
    // Checks are so many that they would push more useful facts beyond `MAX_FACTS`.
    const first = source.op === "check" ? undefined : this.definitionOf(subject)?.args[0];
    const offset = first && this.offsetOf(subject, this.termOf(first));
    if (first && offset) this.insert(this.termOf(first), offset, relation);
  }

  private insert(subject: Operand, offset: bigint, relation: Omit<Fact, "subject" | "offset" | "outer">): void {
    if (subject.kind !== "value") return;
    const { test, other, source, start, end } = relation;
    const fact = { subject, offset, test, other, source, start, end, outer: this.nearest(subject, start) };
    addAt(this.lists, subject.id, fact);
  }
}
