import { type Guide, guided } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { MAX_TEST_SIZE, type Refusal, type RotateEvent, rotateLoops } from "./rotate.ts";

const REASONS: Readonly<Record<Refusal, string>> = {
  "tests-last": "it already tests at the bottom",
  "no-test": "it does not open with a test that can leave it",
  "too-long": `its test has more than ${MAX_TEST_SIZE} instructions, too many to copy`,
};

const rotateGuide: Guide<RotateEvent> = {
  title: "Loop rotation",
  departures: "Only the landing pads are made here. Moving code is left to licm, and moving tests to unswitch.",
  pseudocode: `
    for each loop, outermost first
      test ← the blocks of its condition    @loop-test
      if there is none, or it is too long
        leave the loop as it is             @not-rotated
      copy the test to the loop's bottom
      send the back edges to the copy
      put a landing pad before the body     @rotate
      add φs where the two tests meet`,
  words: {
    "loop-test": ({ header, test, body }) =>
      `The loop at ${header.label} evaluates its condition in ${listOf(test)} before ${body.label}, so its body may never run.`,
    rotate: ({ header, body, bottom, pad }) =>
      `${header.label} now runs once, as a guard, and a copy of the test in ${bottom.label} closes the loop. Whatever passes the landing pad ${pad.label} is sure to run ${body.label}.`,
    "not-rotated": ({ header, reason }) => `The loop at ${header.label} is not rotated: ${REASONS[reason]}.`,
  },
  tally: { rotate: "loops rotated" },
};

export const rotatePass: IrPass = {
  name: "rotate",
  summary: "turn while loops into guarded do-while loops with landing pads",
  about:
    "The loop's test is copied to its bottom, which saves a jump on every trip. The original test becomes a guard, and after it comes a landing pad: a block that runs only if the body will, so work can be moved there without risk.",
  paper: "Cytron, Lowry and Zadeck, Code Motion of Control Structures in High-Level Languages",
  optional: true,
  independentSteps: true,
  guides: [rotateGuide],
  ...onIr((edit) => guided(rotateGuide, rotateLoops(edit))),
};
