// REDUCE and APPLY of Cooper, Simpson and Vick. Integers wrap, but they wrap alike on both sides of
// (i + s) × c = i × c + s × c, so a reduced variable is exact whatever overflows.
import { ExpressionTable } from "../../analysis/dataflow/expression-table.ts";
import { resultOf } from "../../analysis/loops/ssa-graph.ts";
import { present } from "../../core/invariant.ts";
import type { Span } from "../../core/source.ts";
import { redraft } from "../../ir/clone.ts";
import { throughAllCopies } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import { type Block, type BodyInstr, type Instr, phiArg } from "../../ir/ir.ts";
import type { Operand, Value } from "../../ir/operand.ts";
import { OPERATORS } from "../../ir/operators.ts";
import { simplified } from "../numbering/identities.ts";
import type { Unprofitable } from "./cost.ts";
import { GcSafety } from "./gc-safety.ts";
import {
  type Induction,
  isReducible,
  isRegionConstant,
  isScaling,
  type Member,
  type Reduction,
  reductionsTo,
  valuesOf,
} from "./induction.ts";

/** Each reduction copies every update, so without a bound the code could grow with the square of its size. */
export const MAX_MEMBERS = 16;

/** An operation on a member of an induction variable and a region constant. */
interface Candidate extends Reduction {
  readonly induction: Induction;
  readonly member: Value;
}

export type Obstacle = "outside-loop" | "many-updates" | "cheap" | "collector" | Unprofitable;

/** Why a computation is wanted, which decides whether it may be reduced. */
interface UseContext {
  readonly isAddress: boolean;
  readonly feedsProduct: boolean;
  readonly span: Span;
}

export class Reducer {
  /** In the order in which they were found or made. */
  readonly inductions: Induction[] = [];
  readonly gc: GcSafety;
  /** The starts, steps and bounds that were computed for them. */
  private readonly helpers = new Set<BodyInstr>();
  private readonly owners = new Map<Operand, Induction>();
  private readonly reduced = new ExpressionTable<Induction>();
  private applied = new ExpressionTable<Value>();

  constructor(
    readonly edit: Editor,
    /** Only what pays is reduced, which nothing in an outer loop does. */
    readonly weighsCost: boolean,
  ) {
    this.gc = new GcSafety(edit);
  }

  register(induction: Induction): void {
    this.inductions.push(induction);
    for (const value of valuesOf(induction)) this.owners.set(value, induction);
  }

  ownerOf(operand: Operand): Induction | undefined {
    return this.owners.get(operand);
  }

  candidateFor(op: Instr["op"], args: readonly Operand[]): Candidate | null {
    if (!isReducible(op)) return null;
    const [left, right] = args.map((arg) => throughAllCopies(this.edit, arg));
    return this.match(op, left, right) ?? (OPERATORS[op].commutative ? this.match(op, right, left) : null);
  }

  /** For an operation that is no candidate, the counter among its operands, if it has one. */
  counterIn(args: readonly Operand[]): { member: Operand; induction: Induction; other: Operand } | null {
    const sources = args.map((arg) => throughAllCopies(this.edit, arg));
    for (const [position, member] of sources.entries()) {
      const induction = this.owners.get(member);
      if (induction) return { member, induction, other: sources[1 - position] };
    }
    return null;
  }

  obstacleTo(candidate: Candidate, block: Block, use: UseContext): Obstacle | null {
    const { induction } = candidate;
    if (induction.members.length > MAX_MEMBERS) return "many-updates";
    const runsAsOften = (member: Member): boolean => this.edit.loops.loopOf(member.block)?.blocks.has(block) ?? false;
    if (!induction.members.every(runsAsOften)) return "outside-loop";
    if (!isScaling(candidate) && !use.feedsProduct && !reductionsTo(induction).some(isScaling)) return "cheap";
    return use.isAddress && this.gc.mayHideArray(induction, candidate) ? "collector" : null;
  }

  /** The value that always equals the candidate. The variable that it belongs to is made if there is none yet. */
  reduce(candidate: Candidate, use: UseContext): Value {
    const { induction, member, op, by } = candidate;
    const key = { op, args: [resultOf(induction.members[0]), by] };
    const reduced = this.reduced.get(key) ?? this.derive(induction, { op, by }, use);
    this.reduced.set(key, reduced);
    return resultOf(reduced.members[valuesOf(induction).indexOf(member)]);
  }

  /** `operand op by`, at the end of a block. In a nest of loops, that may be a candidate of an outer one. */
  private apply(reduction: Reduction, operand: Operand, block: Block, use: UseContext): Operand {
    const args = [throughAllCopies(this.edit, operand), reduction.by];
    const candidate = simplified({ op: reduction.op, args }) ? null : this.candidateFor(reduction.op, args);
    if (candidate && !this.weighsCost && !this.obstacleTo(candidate, block, use)) return this.reduce(candidate, use);
    return this.compute(reduction, operand, block, use.span);
  }

  /** `operand op by`, folded or else computed at the end of a block. */
  compute({ op, by }: Reduction, operand: Operand, block: Block, span: Span): Operand {
    const expression = { op, args: [throughAllCopies(this.edit, operand), by], block };
    const known = simplified(expression)?.to ?? this.applied.get(expression);
    if (known) return known;
    const result = this.edit.fn.names.temporary();
    this.helpers.add(this.edit.append(block, { op, results: [result], args: [expression.args[0], by] }, span));
    this.applied.set(expression, result);
    return result;
  }

  removeUnusedHelpers(): void {
    this.applied = new ExpressionTable();
    for (const helper of [...this.helpers].reverse()) {
      if (this.edit.usersOf(resultOf(helper)).length > 0) continue;
      this.edit.remove(helper);
      this.helpers.delete(helper);
    }
  }

  /** The block before a loop in which all of its region constants are at hand. */
  blockBefore({ loop }: Induction): Block {
    return present(this.edit.dominators.idom(loop.header), "block before a loop");
  }

  private match(op: Reduction["op"], member: Operand, by: Operand): Candidate | null {
    const induction = this.owners.get(member);
    if (!induction || member.kind !== "value" || !isRegionConstant(this.edit, by, induction.loop)) return null;
    return { op, by, induction, member };
  }

  /** Copies the cycle. A sum changes only where it starts; a product changes its steps as well. */
  private derive(parent: Induction, reduction: Reduction, use: UseContext): Induction {
    const { edit } = this;
    const name = edit.fn.names.temporary("iv");
    const copies = new Map<Operand, Value>(valuesOf(parent).map((value) => [value, edit.fn.names.version(name)]));
    const step = (arg: Operand): Operand =>
      isScaling(reduction) ? this.apply(reduction, arg, this.blockBefore(parent), use) : throughAllCopies(edit, arg);
    const members = parent.members.map((member): Member => {
      const result = present(copies.get(resultOf(member)), "twin");
      if (member.op === "phi") {
        const incoming = (pred: Block): Operand =>
          copies.get(phiArg(member, pred)) ?? this.apply(reduction, phiArg(member, pred), pred, use);
        return edit.addPhi(member.block, result, incoming, use.span);
      }
      const args = member.args.map((arg) => copies.get(arg) ?? step(arg));
      return edit.insertAfter(member, redraft(member, [result], args));
    });
    const induction = { loop: parent.loop, members, origin: { ...reduction, parent }, derived: [] };
    parent.derived.push(induction);
    this.register(induction);
    return induction;
  }
}
