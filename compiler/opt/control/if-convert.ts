// If-conversion (Allen, Kennedy, Porterfield and Warren, "Conversion of Control Dependence to Data Dependence"):
// both arms of a small branch run, and a `select` picks the result, so there is no branch to mispredict.
// Needs SSA form. Ensures that nothing that can trap, fault or be observed runs where it did not before.
// The paper guards every statement with a predicate; this converts only small diamonds and triangles, where it pays.
import type { Steps } from "../../core/step.ts";
import { reversePostorder } from "../../graph/graph.ts";
import type { Editor } from "../../ir/editor.ts";
import { type Block, type BodyInstr, type Branch, type Instr, type Phi, phiArg } from "../../ir/ir.ts";
import { isConstant, type Operand, sameOperand, type Value } from "../../ir/operand.ts";
import { COMPARISONS, isDivision } from "../../ir/operators.ts";
import { mergeIntoPredecessor } from "../loops/copy-region.ts";
import { type ArmEffects, armEffects, sameValue } from "./arm-effects.ts";
import { type Predictable, whyPredictable } from "./predictable.ts";

/** In cycles, roughly. A branch that is mispredicted every other time costs as much. */
export const MAX_COST = 8;
const SIGNED_SHIFT_COST = 3;
const MAX_COMPARED_ARM = 16;
const DIVISION_COST = 8;
const COSTS: Partial<Record<BodyInstr["op"], number>> = {
  copy: 0,
  check: 0,
  checknull: 0,
  mul: 2,
  mulh: 3,
  load: 3,
  length: 3,
};

export type IfConvertEvent =
  | { kind: "select"; head: Block; arms: readonly Block[]; results: readonly Operand[]; cost: number }
  | { kind: "not-speculated"; head: Block; instr: BodyInstr }
  | { kind: "predictable"; head: Block; reason: Predictable }
  | { kind: "too-costly"; head: Block; cost: number };

/** A diamond has two arms, and a triangle one. `ends` are the blocks from which the two outcomes enter the join. */
interface Diamond {
  readonly arms: readonly Block[];
  readonly ends: readonly Block[];
  readonly join: Block;
}

export function* convertIfs(edit: Editor): Steps<IfConvertEvent> {
  // Conversion only merges blocks within a loop, so one loop nest serves throughout.
  const { loops } = edit;
  // Bottom up, so that an arm has lost its own branches by the time it is looked at.
  for (const head of reversePostorder(edit.fn).toReversed()) {
    const branch = head.terminator;
    const diamond = diamondAt(head);
    if (branch.op !== "branch" || !diamond) continue;
    const { arms, ends, join } = diamond;
    const [yes, no] = ends.map((end) => (end === head ? [] : [...end.body]));
    const effects = armEffects(edit, head, yes, no);
    if ("op" in effects) {
      yield { kind: "not-speculated", head, instr: effects };
      continue;
    }
    const choices = join.phis.filter((phi) => !sameOperand(phiArg(phi, ends[0]), phiArg(phi, ends[1])));
    const cost = costOfBoth(edit, yes, no) + choices.length;
    const loop = loops.loopOf(head);
    const reason = loop && cost > 0 ? whyPredictable(edit, loop, branch, choices) : null;
    if (cost > MAX_COST) yield { kind: "too-costly", head, cost };
    else if (reason) yield { kind: "predictable", head, reason };
    else {
      const selects = new SelectBuilder(edit, branch);
      mergeArms(selects, yes, no, effects);
      replacePhis(edit, selects, diamond, choices);
      yield { kind: "select", head, arms, cost, results: selects.results };
    }
  }
}

/** What both arms compute had to be done anyway. The search for it is quadratic, so long arms go without. */
function costOfBoth(edit: Editor, yes: readonly BodyInstr[], no: readonly BodyInstr[]): number {
  const isIn = (arm: readonly BodyInstr[], { results: [x] }: BodyInstr): boolean =>
    x !== undefined && arm.length <= MAX_COMPARED_ARM && arm.some(({ results: [y] }) => y && sameValue(edit, x, y));
  const extra = [...yes.filter((instr) => !isIn(no, instr)), ...no.filter((instr) => !isIn(yes, instr))];
  return extra.reduce((sum, instr) => sum + costOf(instr), 0);
}

function costOf({ op, args: [, by] }: BodyInstr): number {
  const isShift = op !== "check" && by?.kind === "const" && by.value > 0n && (by.value & (by.value - 1n)) === 0n;
  if (isShift && (op === "div" || op === "rem")) return SIGNED_SHIFT_COST;
  if (isShift) return 1;
  return isDivision(op) ? DIVISION_COST : (COSTS[op] ?? 1);
}

function diamondAt(head: Block): Diamond | null {
  if (head.succs.length !== 2) return null;
  const isArm = ({ preds, succs, phis }: Block): boolean =>
    preds.length === 1 && succs.length === 1 && phis.length === 0;
  const [yes, no] = head.succs;
  if (isArm(yes) && yes.succs[0] === no) return { arms: [yes], ends: [yes, head], join: no };
  if (isArm(no) && no.succs[0] === yes) return { arms: [no], ends: [head, no], join: yes };
  if (!isArm(yes) || !isArm(no) || yes.succs[0] !== no.succs[0]) return null;
  return { arms: [yes, no], ends: [yes, no], join: yes.succs[0] };
}

/** Picks between two values as the branch would have. Call it in the order of the code. */
class SelectBuilder {
  readonly results: Value[] = [];
  private condition: Operand | undefined;

  constructor(
    readonly edit: Editor,
    readonly branch: Branch,
  ) {}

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
  const results = choices.map((phi) =>
    selects.select(branch, phiArg(phi, ends[0]), phiArg(phi, ends[1]), phi.results[0]),
  );

  // The empty arms are chained and merged away, which is cheaper than a search for unreachable blocks.
  const last = arms[arms.length - 1];
  edit.jump(branch.block, arms[0]);
  if (arms.length === 2) edit.jump(arms[0], last);
  for (const [k, phi] of choices.entries()) edit.setPhiArg(phi, last, results[k]);
  for (const block of [...arms, join]) mergeIntoPredecessor(edit, block);
}
