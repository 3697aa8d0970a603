// The shapes that `select` converts: the two ways of a branch meet again after at most one block each.
import { isPure, isSafeLoad } from "../../ir/effects.ts";
import type { Block } from "../../ir/ir.ts";

/** A diamond has two arms, and a triangle one. `ends` are the blocks from which the two outcomes enter the join. */
export interface Diamond {
  readonly arms: readonly Block[];
  readonly ends: readonly Block[];
  readonly join: Block;
}

/** Why a successor of a branch cannot be an arm. */
export type ArmFlaw = "shared" | "leaves" | "branches" | "phis";

/** An arm that another test of the same `&` or `|` leads to is copied, if it is no longer than this and only computes. */
export const MAX_SHARED_ARM = 4;

export function armFlawOf({ preds, succs, phis, body }: Block): ArmFlaw | null {
  const mayBeCopied = (): boolean =>
    succs.length === 1 &&
    phis.length === 0 &&
    body.length <= MAX_SHARED_ARM &&
    body.every((instr) => isPure(instr) || isSafeLoad(instr)) &&
    preds.every((pred) => pred.succs.length === 2);
  if (preds.length !== 1 && !mayBeCopied()) return "shared";
  if (succs.length !== 1) return succs.length === 0 ? "leaves" : "branches";
  return phis.length > 0 ? "phis" : null;
}

/** Needs `head` to end in a branch. */
export function diamondAt(head: Block): Diamond | null {
  const [yes, no] = head.succs;
  const [isYesArm, isNoArm] = [!armFlawOf(yes), !armFlawOf(no)];
  if (isYesArm && yes.succs[0] === no) return { arms: [yes], ends: [yes, head], join: no };
  if (isNoArm && no.succs[0] === yes) return { arms: [no], ends: [head, no], join: yes };
  if (!isYesArm || !isNoArm || yes.succs[0] !== no.succs[0]) return null;
  return { arms: [yes, no], ends: [yes, no], join: yes.succs[0] };
}
