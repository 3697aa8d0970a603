// If-conversion (Allen, Kennedy, Porterfield and Warren, "Conversion of Control Dependence to Data Dependence"):
// both arms of a small branch run, and a `select` picks the result, so there is no branch to mispredict.
// Needs SSA form. Ensures that nothing that can trap, fault or be observed runs where it did not before.
import { reversePostorder } from "../analysis/graph.ts";
import type { Editor } from "../ir/editor.ts";
import { isPure, isSafeLoad } from "../ir/effects.ts";
import { type Block, type BodyInstr, type InstrOf, type Phi, phiArg } from "../ir/ir.ts";
import { isConstant, type Operand, sameOperand } from "../ir/operand.ts";
import { COMPARISONS } from "../ir/operators.ts";
import type { Steps } from "../step.ts";
import { mergeUpward } from "./copy-region.ts";
import { type Predictable, whyPredictable } from "./predictable.ts";

/** In cycles, roughly. A branch that is mispredicted every other time costs as much. */
export const MOST_COST = 8;
const SIGNED_SHIFT_COST = 3;
const COSTS: Readonly<Partial<Record<BodyInstr["op"], number>>> = {
  copy: 0,
  mul: 2,
  mulh: 3,
  load: 3,
  length: 3,
  div: 8,
  rem: 8,
  udiv: 8,
  urem: 8,
};

export type IfConvertEvent =
  | { kind: "select"; head: Block; arms: readonly Block[]; results: readonly Operand[]; cost: number }
  | { kind: "not-speculated"; head: Block; instr: BodyInstr }
  | { kind: "predictable"; head: Block; reason: Predictable }
  | { kind: "too-costly"; head: Block; cost: number };

/** A diamond has two arms, and a triangle one. `ends` are the blocks from which the two outcomes enter the join. */
interface Fork {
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
    const fork = forkAt(head);
    if (branch.op !== "branch" || !fork) continue;
    const { arms, ends, join } = fork;
    const work = arms.flatMap(({ body }) => body);
    const unsafe = work.find((instr) => !isPure(instr) && !isSafeLoad(instr));
    if (unsafe) {
      yield { kind: "not-speculated", head, instr: unsafe };
      continue;
    }
    const choices = join.phis.filter((phi) => !sameOperand(phiArg(phi, ends[0]), phiArg(phi, ends[1])));
    const cost = work.reduce((sum, instr) => sum + costOf(instr), choices.length);
    const loop = loops.loopOf(head);
    const reason = loop && choices.length > 0 ? whyPredictable(edit, loop, branch, choices) : null;
    if (cost > MOST_COST) yield { kind: "too-costly", head, cost };
    else if (reason) yield { kind: "predictable", head, reason };
    else yield { kind: "select", head, arms, cost, results: convert(edit, branch, fork, choices) };
  }
}

function costOf({ op, args: [, by] }: BodyInstr): number {
  const isShift = by?.kind === "const" && by.value > 0n && (by.value & (by.value - 1n)) === 0n;
  if (isShift && (op === "div" || op === "rem")) return SIGNED_SHIFT_COST;
  return isShift ? 1 : (COSTS[op] ?? 1);
}

function forkAt(head: Block): Fork | null {
  if (head.succs.length !== 2) return null;
  const isArm = ({ preds, succs, phis }: Block): boolean =>
    preds.length === 1 && succs.length === 1 && phis.length === 0;
  const [yes, no] = head.succs;
  if (isArm(yes) && yes.succs[0] === no) return { arms: [yes], ends: [yes, head], join: no };
  if (isArm(no) && no.succs[0] === yes) return { arms: [no], ends: [head, no], join: yes };
  if (!isArm(yes) || !isArm(no) || yes.succs[0] !== no.succs[0]) return null;
  return { arms: [yes, no], ends: [yes, no], join: yes.succs[0] };
}

/** Returns what now stands for the φs that had a choice to make. */
function convert(
  edit: Editor,
  branch: InstrOf<"branch">,
  { arms, ends, join }: Fork,
  choices: readonly Phi[],
): Operand[] {
  const { block: head, test, args } = branch;
  const outcomes = choices.map((phi) => ends.map((end) => phiArg(phi, end)));
  for (const instr of arms.flatMap(({ body }) => body)) edit.moveBefore(instr, branch);
  let condition: Operand | undefined;
  const results = outcomes.map(([yes, no], k) => {
    if (isConstant(yes, 1n) && isConstant(no, 0n)) return edit.compute(branch, test, args[0], args[1]);
    if (isConstant(yes, 0n) && isConstant(no, 1n))
      return edit.compute(branch, COMPARISONS[test].negated, args[0], args[1]);
    condition ??= edit.compute(branch, test, args[0], args[1]);
    const result = edit.fn.names.like(choices[k].results[0]);
    edit.insertBefore(branch, { op: "select", results: [result], args: [condition, yes, no] });
    return result;
  });

  // The empty arms are strung together and merged away, which is cheaper than a search for unreachable blocks.
  const last = arms[arms.length - 1];
  edit.jump(head, arms[0]);
  if (arms.length === 2) edit.jump(arms[0], last);
  for (const [k, phi] of choices.entries()) edit.setPhiArg(phi, last, results[k]);
  for (const block of [...arms, join]) mergeUpward(edit, block);
  return results;
}
