import { type Guide, guided } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import { mayTrap } from "../../ir/effects.ts";
import type { BodyInstr } from "../../ir/ir.ts";
import { showOperand } from "../../ir/operand.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { showInstr } from "../../ir/print.ts";
import { convertIfs, type IfConvertEvent, MAX_COST } from "./if-convert.ts";

function hazardOf(instr: BodyInstr): string {
  if (instr.op === "assume") return "stands for a proof that holds only in its arm";
  if (instr.op === "load") return "may read a wild address";
  return instr.op !== "call" && mayTrap(instr) ? "may trap" : "has an effect";
}

const ifConvertGuide: Guide<IfConvertEvent> = {
  title: "If-conversion",
  departures:
    "The paper guards every statement with a predicate, for vectorization. This converts only small branches that are hard to predict, and runs both arms.",
  pseudocode: `
    for each branch whose arms meet at once
      if one arm alone may trap, or has an
          effect that cannot be made void
        keep the branch                  @not-speculated
      else if both arms cost too much
        keep the branch                  @too-costly
      else if it is easy to predict
        keep the branch                  @predictable
      else run both arms, and turn each
        φ of the join into a select      @select`,
  words: {
    select: ({ head, arms, results }) =>
      results.length === 0
        ? `The branch in ${head.label} goes: both ways lead to the same values, and nothing in ${listOf(arms)} can be observed.`
        : `The branch in ${head.label} goes: the work of ${listOf(arms)} is cheap and harmless, so it always runs, and the condition picks ${listOf(results.map(showOperand))}.`,
    "not-speculated": ({ head, instr }) =>
      `The branch in ${head.label} stays: \`${showInstr(instr)}\` ${hazardOf(instr)}, so it must not run on the other path.`,
    predictable: ({ head, reason }) =>
      reason === "pattern"
        ? `The branch in ${head.label} stays: its test depends on nothing in the loop but a counter, so the processor learns the pattern and the branch is free.`
        : `The branch in ${head.label} stays: a test for equality mostly goes one way, and this one picks an index. After a select, the load would have to wait for the test.`,
    "too-costly": ({ head, cost }) =>
      `The branch in ${head.label} stays: running both arms and selecting would take about ${cost} cycles, and a branch is worth only ${MAX_COST}.`,
  },
  tally: { select: "branches turned into selects" },
};

export const ifConvertPass: IrPass = {
  name: "select",
  summary: "turn small branches into conditional moves",
  about:
    "A processor guesses which way a branch goes, and a wrong guess is slow. If both arms are cheap and harmless, it is faster to run both and let a select pick the result. A store that both arms make, or that can write back what was just read, is harmless too.",
  paper: "Allen, Kennedy, Porterfield and Warren, Conversion of Control Dependence to Data Dependence",
  optional: true,
  independentSteps: true,
  guides: [ifConvertGuide],
  ...onIr((edit) => guided(ifConvertGuide, convertIfs(edit))),
};
