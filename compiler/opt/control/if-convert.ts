// If-conversion (Allen, Kennedy, Porterfield and Warren, "Conversion of Control Dependence to Data Dependence"):
// both arms of a small branch run, and a `select` picks the result, so there is no branch to mispredict.
// Needs SSA form. Ensures that nothing that can trap, fault or be observed runs where it did not before.
// The paper guards every statement with a predicate; this converts only small diamonds and triangles, where it pays.
import type { Inquiry } from "../../core/inquiry.ts";
import { expose, type Steps } from "../../core/step.ts";
import { reversePostorder } from "../../graph/graph.ts";
import type { Loop } from "../../graph/loops.ts";
import { copyBlocks } from "../../ir/clone.ts";
import type { Editor } from "../../ir/editor.ts";
import { type Block, type BodyInstr, type Branch, type Instr, type Phi, phiArg } from "../../ir/ir.ts";
import { isConstant, type Operand, sameOperand, type Value } from "../../ir/operand.ts";
import { COMPARISONS } from "../../ir/operators.ts";
import { mergeIntoPredecessor } from "../loops/copy-region.ts";
import { cyclesOf, extraWorkOf, MAX_COST } from "./arm-cost.ts";
import { type ArmEffects, armEffects } from "./arm-effects.ts";
import { type Diamond, diamondAt } from "./diamond.ts";
import { type Predictable, whyPredictable } from "./predictable.ts";
import { rareStoreOf } from "./rare-stores.ts";
import { runningSumOf } from "./running-sums.ts";

export type IfConvertEvent =
  { kind: "select"; head: Block; arms: readonly Block[]; results: readonly Operand[]; cost: number } | KeptBranch;

type KeptBranch =
  | { kind: "not-speculated"; head: Block; instr: BodyInstr }
  | { kind: "predictable"; head: Block; reason: Predictable }
  | { kind: "rare-store"; head: Block; instr: BodyInstr }
  | { kind: "too-costly"; head: Block; cost: number };

export type IfConvertRefusal = KeptBranch | { kind: "no-diamond"; head: Block; loop: Loop<Block> | null };

export interface IfConvertState {
  /** The blocks, bottom up. */
  readonly order: readonly Block[];
  readonly diamond: Diamond;
  /** The instructions of the two ways. */
  readonly yes: readonly BodyInstr[];
  readonly no: readonly BodyInstr[];
  /** Once the arms are found harmless: what only one of them computes, and the φs that would become selects. */
  work?: { readonly extra: readonly BodyInstr[]; readonly choices: readonly Phi[]; readonly cost: number };
}

export function* convertIfs(
  edit: Editor,
  inquiry: Inquiry<IfConvertRefusal> | null,
): Steps<IfConvertEvent, IfConvertState> {
  // Conversion only merges blocks within a loop, so one loop nest serves throughout.
  const { loops } = edit;
  // Bottom up, so that an arm has lost its own branches by the time it is looked at.
  const order = reversePostorder(edit.fn).toReversed();
  for (const head of order) {
    const branch = head.terminator;
    if (branch.op !== "branch") continue;
    const [diamond, loop] = [diamondAt(head), loops.loopOf(head)];
    if (!diamond) {
      inquiry?.declined(branch, { kind: "no-diamond", head, loop });
      continue;
    }
    const { arms, ends, join } = diamond;
    const [yes, no] = workOf(head, diamond);
    const state: IfConvertState = { order, diamond, yes, no };
    yield expose(state);
    const effects = armEffects(edit, head, yes, no);
    if ("op" in effects) {
      yield keep({ kind: "not-speculated", head, instr: effects }, diamond, inquiry);
      continue;
    }
    const choices = join.phis.filter((phi) => !sameOperand(phiArg(phi, ends[0]), phiArg(phi, ends[1])));
    const extra = extraWorkOf(edit, yes, no);
    const cost = extra.reduce((sum, instr) => sum + cyclesOf(instr), choices.length);
    state.work = { extra, choices, cost };
    const reason = loop && cost > 0 ? whyPredictable(edit, loop, branch, choices) : null;
    const rare = loop && rareStoreOf(edit, loop, branch, effects);
    if (cost > MAX_COST) yield keep({ kind: "too-costly", head, cost }, diamond, inquiry);
    else if (reason) yield keep({ kind: "predictable", head, reason }, diamond, inquiry);
    else if (rare) yield keep({ kind: "rare-store", head, instr: rare }, diamond, inquiry);
    else {
      inquiry?.acts(topicOf(head, diamond));
      const own = withOwnArms(edit, head, diamond);
      const selects = new SelectBuilder(edit, branch, loop);
      mergeArms(selects, ...workOf(head, own), effects);
      replacePhis(edit, selects, own, choices);
      yield { kind: "select", head, arms, cost, results: selects.results };
    }
  }
}

/** The instructions of the two ways. */
function workOf(head: Block, { ends }: Diamond): [BodyInstr[], BodyInstr[]] {
  const [yes, no] = ends.map((end) => (end === head ? [] : [...end.body]));
  return [yes, no];
}

/** Copies each arm that another branch leads to as well. Only the join's φs can use what such an arm computes. */
function withOwnArms(edit: Editor, head: Block, { arms, ends, join }: Diamond): Diamond {
  const copies = new Map<Block, Block>();
  for (const arm of arms.filter(({ preds }) => preds.length > 1)) {
    const copy = copyBlocks(edit, [arm], head).blockFor(arm);
    edit.redirect(head, arm, copy);
    copies.set(arm, copy);
  }
  const ownOf = (block: Block): Block => copies.get(block) ?? block;
  return { arms: arms.map(ownOf), ends: ends.map(ownOf), join };
}

function topicOf(head: Block, { arms, join }: Diamond): object[] {
  return [head.terminator, ...arms, ...join.phis];
}

function keep(refusal: KeptBranch, diamond: Diamond, inquiry: Inquiry<IfConvertRefusal> | null): KeptBranch {
  inquiry?.declined(topicOf(refusal.head, diamond), refusal);
  return refusal;
}

/** Picks between two values as the branch would have. Call it in the order of the code. */
class SelectBuilder {
  readonly results: Value[] = [];
  private condition: Operand | undefined;

  constructor(
    readonly edit: Editor,
    readonly branch: Branch,
    private readonly loop: Loop<Block> | null,
  ) {}

  /** What stands for a φ of the join, between the values that its two ways bring. */
  merge(yes: Operand, no: Operand, model: Value): Operand {
    const { edit, branch, loop } = this;
    const terms = loop && runningSumOf(edit, loop, branch, yes, no);
    if (!terms) return this.select(branch, yes, no, model);
    const [amount, result] = [this.select(branch, terms.yes, terms.no), edit.fn.names.like(model)];
    edit.insertBefore(branch, { op: "add", results: [result], args: [terms.sum, amount] });
    return result;
  }

  select(anchor: Instr, yes: Operand, no: Operand, model?: Value): Operand {
    const { edit } = this;
    const { test, args } = this.branch;
    let result: Value;
    if (isConstant(yes, 1n) && isConstant(no, 0n)) {
      result = edit.compute(anchor, test, ...args);
    } else if (isConstant(yes, 0n) && isConstant(no, 1n)) {
      result = edit.compute(anchor, COMPARISONS[test].negated, ...args);
    } else {
      this.condition ??= edit.compute(anchor, test, ...args);
      result = model ? edit.fn.names.like(model) : edit.fn.names.temporary();
      edit.insertBefore(anchor, { op: "select", results: [result], args: [this.condition, yes, no] });
    }
    this.results.push(result);
    return result;
  }
}

/** Moves both arms above the branch, each in its own order. Each pair of equal effects becomes one instruction. */
function mergeArms(selects: SelectBuilder, yes: BodyInstr[], no: BodyInstr[], { pairs, oldValues }: ArmEffects): void {
  const { edit, branch } = selects;
  const waiting = [...no];
  for (const instr of yes) {
    const partner = pairs.get(instr);
    if (partner)
      for (const earlier of waiting.splice(0, waiting.indexOf(partner) + 1)) edit.moveBefore(earlier, branch);
    edit.moveBefore(instr, branch);
    if (instr.op === "store" && partner?.op === "store") {
      edit.setArg(instr, 1, selects.select(instr, instr.args[1], partner.args[1]));
      edit.remove(partner);
    } else if (partner?.op === "check" || partner?.op === "checknull") edit.replace(instr, partner.results[0]);
  }
  for (const instr of waiting) edit.moveBefore(instr, branch);
  for (const [store, old] of oldValues) {
    const [, value] = store.args;
    const [ifTrue, ifFalse] = yes.includes(store) ? [value, old] : [old, value];
    edit.setArg(store, 1, selects.select(store, ifTrue, ifFalse));
  }
}

function replacePhis(
  edit: Editor,
  selects: SelectBuilder,
  { arms, ends, join }: Diamond,
  choices: readonly Phi[],
): void {
  const { branch } = selects;
  const results = choices.map((phi) => selects.merge(phiArg(phi, ends[0]), phiArg(phi, ends[1]), phi.results[0]));

  // The empty arms are chained and merged away, which is cheaper than a search for unreachable blocks.
  const last = arms[arms.length - 1];
  edit.jump(branch.block, arms[0]);
  if (arms.length === 2) edit.jump(arms[0], last);
  for (const [k, phi] of choices.entries()) edit.setPhiArg(phi, last, results[k]);
  for (const block of [...arms, join]) mergeIntoPredecessor(edit, block);
}
