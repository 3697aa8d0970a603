// A rotated loop has its test twice: before the loop, and at the bottom. In `while j < length(a[i])` the bottom one
// checks and loads what the first did, and φs carry the results round, so that nothing looks invariant. Nor could the
// check be hoisted, since the body comes before it. Needs SSA form.
import type { Aliases } from "../../analysis/alias/alias.ts";
import { isWriter, type Writer } from "../../analysis/loops/loop-analysis.ts";
import { resultOf } from "../../analysis/loops/ssa-graph.ts";
import type { Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import { isSafeLoad } from "../../ir/effects.ts";
import { type Block, type BodyInstr, type Phi, phiArg } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { sameArguments, sameValue } from "../control/arm-effects.ts";

export type RepeatEvent = { kind: "repeat"; instr: BodyInstr | Phi; by: Operand; header: Block };

const LOOK_BACK = 32;

/** Replaces each check and load of a latch that the way into the loop has just made, and then the φs that carried them. */
export function* removeRepeats(
  edit: Editor,
  aliases: Aliases,
  { header, latches }: Loop<Block>,
  pad: Block,
  writers: readonly Writer[],
): Generator<RepeatEvent> {
  const earlier = accessesBefore(pad);
  if (earlier.length === 0) return;
  const edits = edit.edits;
  for (const instr of new Set(latches.flatMap(pathEndingIn))) {
    const twin = earlier.find((other) => isSameOperation(other, instr) && sameArguments(edit, other, instr));
    if (!twin || (instr.op === "load" && writers.some((writer) => aliases.mayWrite(writer, instr)))) continue;
    const by = resultOf(twin);
    edit.replace(instr, by);
    yield { kind: "repeat", instr, by, header };
  }
  if (edit.edits === edits) return;
  for (const phi of [...header.phis]) {
    const by = phiArg(phi, pad);
    if (!phi.args.every((arg) => sameValue(edit, by, arg))) continue;
    edit.replace(phi, by);
    yield { kind: "repeat", instr: phi, by, header };
  }
}

/** The instructions on the one path that leads to the end of a block, as far back as it is looked at. */
function pathEndingIn(last: Block): BodyInstr[] {
  let instrs = [...last.body];
  for (let block = last, steps = 0; block.preds.length === 1 && steps + instrs.length < LOOK_BACK; steps++) {
    [block] = block.preds;
    instrs = [...block.body, ...instrs];
  }
  return instrs.slice(-LOOK_BACK);
}

/** The checks and loads that have run at the end of the pad, with no store or call since. */
function accessesBefore(pad: Block): BodyInstr[] {
  const instrs = pathEndingIn(pad);
  const since = instrs.slice(instrs.findLastIndex(isWriter) + 1);
  return since.filter((instr) => instr.op === "check" || instr.op === "checknull" || isSafeLoad(instr));
}

function isSameOperation(a: BodyInstr, b: BodyInstr): boolean {
  return a.op === "load" ? b.op === "load" && a.alias === b.alias : a.op === b.op;
}
