import { MAX_ROWS } from "../../core/state-tables.ts";
import { type Guide, guided } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import { showOperand } from "../../ir/operand.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { showInstr, showOperation, showTest } from "../../ir/print.ts";
import { titleOf } from "../phrases.ts";
import { valuesOf } from "./induction.ts";
import { doubtWords, formulaOf, osrReasons } from "./osr.reasons.ts";
import { type OsrEvent, type OsrState, reduceStrength } from "./osr.ts";

export const osrGuide: Guide<OsrEvent, OsrState> = {
  title: "Operator strength reduction",
  departures:
    "Integers wrap, so a test is replaced only if overflow is ruled out and the counter can then go; lftr=force replaces it regardless, as the paper does. A reduction is skipped if it could hide an array from the garbage collector, or could save nothing. The paper's machine had a slow multiply and no scaled addresses; osr=profitable also skips what would not pay on today's, and osr=always does not.",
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
      under lftr=force: never keep it, but warn @force-test
    delete the variables that only feed themselves @orphan`,
  words: {
    induction: ({ values, header }) =>
      `The cycle of ${listOf(values)} only adds or subtracts amounts that are fixed in the loop at ${header.label}: it is an induction variable.`,
    "not-induction": (event) => osrReasons["not-induction"](event).because,
    reduce: ({ instr, by, induction, isNew }) =>
      isNew
        ? `${showOperation(instr)} changes by a fixed amount at each update, so a new variable follows ${formulaOf(induction)} by addition alone, and ${by.name} replaces ${titleOf(instr)}.`
        : `A variable already follows ${formulaOf(induction)}, so ${by.name} replaces ${showInstr(instr)}.`,
    "not-reduced": (event) => osrReasons["not-reduced"](event).because,
    "replace-test": ({ oldArgs, instr, counter }) =>
      `The test ${showTest(instr, oldArgs)} becomes ${showTest(instr)}, with both sides put through the same operations, so the loop no longer tests ${showOperand(counter)}.`,
    "force-test": ({ oldArgs, instr, counter, target, doubt }) =>
      `The test ${showTest(instr, oldArgs)} becomes ${showTest(instr)}, as lftr=force demands. Warning: this is not proved safe, since ${doubtWords(doubt, counter)}. If ${formulaOf(target)} overflows${
        doubt.why === "factor" ? ", or the factor is not positive" : " at either end"
      }, the loop may stop too soon, run past the end of an array, or never stop.`,
    "keep-test": (event) => osrReasons["keep-test"](event).because,
    orphan: ({ values }) => `Nothing outside the cycle of ${listOf(values)} reads it any more, so it is deleted.`,
  },
  tally: {
    induction: "induction variables",
    reduce: "operations reduced",
    "replace-test": "tests replaced",
    "force-test": "warning: tests forced that an overflow may make wrong",
  },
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
    "If i grows by 1 on each trip, i * 7 grows by 7, so an addition can take the place of the multiplication. If i is then needed only for the loop's test, the test moves to the new variable and i disappears, but only where no overflow can change its answer. At -O1 it leaves alone what the machine does as cheaply, such as the i * 8 of a[i], unless you ask for osr by name.",
  paper: "Cooper, Simpson and Vick, Operator Strength Reduction",
  optional: true,
  scope: {
    because:
      "osr looks only at a loop's own variables, at products in a loop, at arithmetic on a counter, and at a loop's tests of its counters. This is none of them.",
    remedy: "Ask about a product such as i * 8 in a loop, about its counter, or about the line of its test.",
  },
  independentSteps: true,
  choices: [
    {
      key: "osr",
      values: {
        profitable: "reduce only a real multiplication, on every trip of an inner loop that has a register to spare",
        always:
          "reduce whatever it costs, as the paper does; the default if osr is enabled or listed by name, and implied by lftr=force",
      },
      named: "always",
    },
    {
      key: "lftr",
      values: {
        safe: "move a loop's test to a reduced variable only if that is proved safe and frees the counter",
        force: "always move it, as the paper does, with a warning where an overflow may change the program",
      },
    },
  ],
  bugs: { "test-overflow": "strength reduction moves a loop's test to a product that may overflow" },
  guides: [osrGuide],
  ...onIr((edit, context) => {
    const policy = context.hasBug("test-overflow")
      ? "careless"
      : context.setting("lftr") === "force"
        ? "force"
        : "safe";
    const weighsCost = policy === "safe" && context.setting("osr") === "profitable";
    return guided(osrGuide, reduceStrength(edit, policy, weighsCost, context.inquiry(osrReasons)));
  }),
};
