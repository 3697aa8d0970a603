import { criticalIn, type IsCritical } from "../../analysis/dataflow/critical.ts";
import { faintGuide } from "../../analysis/dataflow/faint.explain.ts";
import { findFaint } from "../../analysis/dataflow/faint.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import type { PassContext } from "../../core/pass.ts";
import { listTable } from "../../core/state-tables.ts";
import { type Guide, guided, type Walk } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import type { Editor } from "../../ir/editor.ts";
import { isBinary } from "../../ir/effects.ts";
import type { Instr, IrModule } from "../../ir/ir.ts";
import { type IrPass, onIrKnowing } from "../../ir/pass.ts";
import { showInstr, showTest } from "../../ir/print.ts";
import { dceReasons, effectWords, endlessWords } from "./dce.reasons.ts";
import { type DceEvent, type DeadEvent, eliminateDeadCode, sweep } from "./dce.ts";
import { type DceRefusal, marksAfterFaint, reportLive } from "./live-marks.ts";

export const dceGuide: Guide<DceEvent, readonly Instr[]> = {
  title: "Aggressive dead code elimination",
  departures: "A loop stays unless it is proved to end, and so does whatever may trap.",
  pseudocode: `
    mark each instruction that has an effect @critical
    mark the back edge of each unproved loop @endless
    if control is too tangled, mark all branches @give-up
    for each marked i, taken from the worklist
      mark the definitions of its operands   @needed
      if i is a φ, mark the edges into it    @chooses
      mark the branches that control i       @controls
    delete each unmarked instruction         @dead
    for each unmarked branch
      jump to its post-dominator instead     @dead-branch
    delete the blocks that are cut off       @unreachable`,
  words: {
    critical: ({ instr }) => `\`${showInstr(instr)}\` ${effectWords(instr)}, so it is live for its own sake.`,
    endless: endlessWords,
    "give-up": () =>
      "This function has too many control dependences to work out, so all its branches are taken to be live.",
    needed: ({ instr, user }) => `\`${showInstr(instr)}\` is live, because \`${showInstr(user)}\` is and uses it.`,
    chooses: ({ instr, phi }) =>
      `The live φ for ${phi.results[0].name} must know whether control came from ${instr.block.label}, so that block's \`${showInstr(instr)}\` is live.`,
    controls: ({ instr, block }) =>
      `The test \`${showTest(instr)}\` in ${instr.block.label} decides whether ${block.label} runs, which has live code, so it is live too.`,
    dead: ({ instr }) => `\`${showInstr(instr)}\` was never marked: nothing that matters uses it, so it is deleted.`,
    "dead-branch": ({ instr, target }) =>
      `Nothing live depends on the test \`${showTest(instr)}\`, so ${instr.block.label} jumps straight to ${target.label}, where both ways meet.`,
    unreachable: ({ blocks }) => `No path is left to ${listOf(blocks)}: deleted.`,
  },
  tally: { dead: "instructions deleted", "dead-branch": "branches deleted" },
  state: (worklist) => [listTable("worklist", worklist.toReversed(), showInstr)],
};

const removeFaintGuide: Guide<DeadEvent> = {
  title: "Removal of faint code",
  pseudocode: `
    for each instruction without an effect
      if all that it defines is faint just after it
        delete it @dead`,
  words: {
    dead: ({ instr }) =>
      `\`${showInstr(instr)}\` is deleted: its result is faint, used at most to compute other faint values.`,
  },
  tally: { dead: "instructions deleted" },
};

export const dcePass: IrPass = {
  name: "dce",
  summary: "delete code whose results nobody needs",
  about:
    "Output, stores, returns and whatever may trap are needed, and so is all that feeds them; the rest is dead. The aggressive form also deletes the branches and loops that nothing needed depends on, but never a loop that may not end.",
  paper: "Cytron, Ferrante, Rosen, Wegman and Zadeck, Efficiently Computing Static Single Assignment Form",
  optional: true,
  scope: {
    because: "dce deletes neither parameters nor jumps, and there is nothing else here.",
    remedy: "cleancfg removes the jumps that are not needed.",
  },
  choices: [
    {
      key: "dce",
      values: {
        aggressive: "mark and sweep, with control dependence",
        faint: "data-flow analysis of faint variables; keeps every branch",
      },
    },
  ],
  bugs: { "drop-trap": "dce deletes an unused division or bounds check, and with it the trap" },
  guides: [dceGuide, faintGuide, removeFaintGuide],
  ...onIrKnowing(criticalFor, (edit, isCritical, context) =>
    context.setting("dce") === "faint"
      ? eliminateFaintCode(edit, isCritical, context.inquiry(dceReasons))
      : guided(dceGuide, eliminateDeadCode(edit, isCritical, context.inquiry(dceReasons))),
  ),
};

function criticalFor(module: IrModule, context: PassContext): IsCritical {
  const isCritical = criticalIn(module);
  if (!context.hasBug("drop-trap")) return isCritical;
  return (instr) => isCritical(instr) && !isBinary(instr) && instr.op !== "check";
}

function* eliminateFaintCode(edit: Editor, isCritical: IsCritical, inquiry: Inquiry<DceRefusal> | null): Walk {
  const useless = yield* guided(faintGuide, findFaint(edit.fn, isCritical));
  yield* guided(removeFaintGuide, sweep(edit, useless));
  if (inquiry) reportLive(edit, marksAfterFaint(edit, isCritical), inquiry);
}
