import { resultOf } from "../../analysis/loops/ssa-graph.ts";
import { type Guide, guided } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import { type Operand, showOperand } from "../../ir/operand.ts";
import { OPERATORS } from "../../ir/operators.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { showInstr, showOperation, showTest } from "../../ir/print.ts";
import { MAX_ROWS, titleOf } from "../tables.ts";
import { type Induction, isScaling, reductionsTo, valuesOf } from "./induction.ts";
import { type OsrEvent, type OsrState, reduceStrength } from "./osr.ts";
import { MAX_MEMBERS, type Obstacle } from "./reducer.ts";

/** `(i - 1) * 8 + a` */
function formulaOf(induction: Induction): string {
  let root = induction;
  while (root.origin) root = root.origin.parent;
  let text = resultOf(root.members[0]).variable;
  let loose = false;
  for (const reduction of reductionsTo(induction)) {
    const left: string = loose && isScaling(reduction) ? `(${text})` : text;
    text = `${left} ${OPERATORS[reduction.op].sign} ${showOperand(reduction.by)}`;
    if (reduction.op === "shl") text = `(${text})`;
    loose = !isScaling(reduction);
  }
  return text;
}

function whyNot(obstacle: Obstacle, member: Operand): string {
  const name = showOperand(member);
  return {
    "outside-loop": `lies outside a loop that updates ${name}, so keeping it up to date would cost more than computing it`,
    "many-updates": `would need a copy of each update of ${name}, and its cycle has more than ${MAX_MEMBERS} instructions`,
    cheap: "is one addition, and leads to no product; a variable of its own would take one addition too",
    collector:
      "is an address that may stray outside its array while the loop allocates, and the collector would then free the array",
  }[obstacle];
}

const osrGuide: Guide<OsrEvent, OsrState> = {
  title: "Operator strength reduction",
  departures:
    "Integers wrap, so a test is replaced only if overflow is ruled out. A reduction is skipped if it would not pay, or could hide an array from the garbage collector.",
  pseudocode: `
    for each component of the SSA graph, operands first
      if it is a cycle that only adds region constants
        it is an induction variable @induction
      else if it is a cycle: it is not @not-induction
      else if it is x ← iv × rc, or x ← iv ± rc
        if that would not pay, or is unsafe: skip @not-reduced
        copy iv's cycle, with rc applied to its start
          (and, for ×, to its steps); use it for x @reduce
    for each test of an iv against a region constant
      if iv is needed, or the test may wrap: keep it @keep-test
      else test a reduced copy of iv instead @replace-test
    delete the variables that only feed themselves @orphan`,
  words: {
    induction: ({ values, header }) =>
      `The cycle of ${listOf(values)} only adds or subtracts amounts that are fixed in the loop at ${header.label}: it is an induction variable.`,
    "not-induction": ({ values, misfit }) =>
      `The cycle of ${listOf(values)} is no induction variable: ${showInstr(misfit)} does more than add an amount that is fixed in the loop.`,
    reduce: ({ instr, by, induction, isNew }) =>
      isNew
        ? `${showOperation(instr)} changes by a fixed amount at each update, so a new variable follows ${formulaOf(induction)} by addition alone, and ${by.name} replaces ${titleOf(instr)}.`
        : `A variable already follows ${formulaOf(induction)}, so ${by.name} replaces ${showInstr(instr)}.`,
    "not-reduced": ({ instr, member, obstacle }) => `Not reduced: ${showOperation(instr)} ${whyNot(obstacle, member)}.`,
    "replace-test": ({ oldArgs, instr, counter }) =>
      `The test ${showTest(instr, oldArgs)} becomes ${showTest(instr)}, with both sides put through the same operations, so the loop no longer tests ${showOperand(counter)}.`,
    "keep-test": ({ instr, counter, target, neededBy }) =>
      `The test ${showTest(instr)} stays: ${
        neededBy
          ? `${showOperand(counter)} is needed anyway, for ${showTest(neededBy)}`
          : `nothing proves that ${formulaOf(target)} cannot overflow before the bound, and then the two tests would differ`
      }.`,
    orphan: ({ values }) => `Nothing outside the cycle of ${listOf(values)} reads it any more, so it is deleted.`,
  },
  tally: { induction: "induction variables", reduce: "operations reduced", "replace-test": "tests replaced" },
  state: ({ inductions, removed }) => [
    {
      title: "induction variables",
      columns: ["cycle", "loop", "follows"],
      rows: inductions
        .filter((induction) => !removed.has(induction))
        .slice(-MAX_ROWS)
        .map((induction) => [listOf(valuesOf(induction)), induction.loop.header.label, formulaOf(induction)]),
    },
  ],
};

export const osrPass: IrPass = {
  name: "osr",
  summary: "turn products of loop counters into running sums",
  about:
    "If i grows by 1 on each trip, i * 8 grows by 8, so an addition can take the place of the multiplication. If i is then needed only for the loop's test, the test moves to the new variable and i disappears, but only where no overflow can change its answer.",
  paper: "Cooper, Simpson and Vick, Operator Strength Reduction",
  optional: true,
  independentSteps: true,
  bugs: { "test-overflow": "strength reduction moves a loop's test to a product that may overflow" },
  guides: [osrGuide],
  ...onIr((edit, context) => guided(osrGuide, reduceStrength(edit, context.hasBug("test-overflow")))),
};
