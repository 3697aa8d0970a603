import { type Guide, guided } from "../../core/step.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { showTest } from "../../ir/print.ts";
import { MAX_LOOP_SIZE, type Refusal, type UnswitchEvent, unswitchLoops } from "./unswitch.ts";

const REASONS: Readonly<Record<Refusal, string>> = {
  calls: "it calls or allocates, so one test less would hardly show",
  "too-long": `it has more than ${MAX_LOOP_SIZE} instructions to copy`,
  budget: "the function has used up its budget for copies",
};

const unswitchGuide: Guide<UnswitchEvent> = {
  title: "Loop unswitching",
  departures: "Only innermost loops are unswitched. It also peels a first trip that a test singles out.",
  pseudocode: `
    for each innermost loop with a test
        that need not be made on every trip
      if a copy would not pay, leave it    @not-unswitched
      if a test singles out the first trip
        copy that trip out in front        @peel
      if a test never changes
        make it first, and have one loop
          for each outcome                 @unswitch`,
  words: {
    unswitch: (event) =>
      `Nothing in the loop changes ${showTest(event.branch)}, so it is tested once, before. The loop at ${event.header.label} runs if it holds and its copy at ${event.other.label} if not; neither needs to ask again.`,
    peel: (event) =>
      `${showTest(event.branch)} only tells the first trip of the loop at ${event.header.label} from the others. That trip is copied out in front, at ${event.first.label}, so ranges can decide the test.`,
    "not-unswitched": (event) =>
      `The loop at ${event.header.label} goes on testing ${showTest(event.branch)}: ${REASONS[event.reason]}.`,
  },
  tally: { unswitch: "loops unswitched", peel: "first trips peeled" },
};

export const unswitchPass: IrPass = {
  name: "unswitch",
  summary: "take tests out of loops, if every trip would answer them alike",
  about:
    "A test that nothing in a loop changes is made once, before it, and chooses between two copies of the loop that no longer ask. If a test is only there for the first trip, that trip is peeled off: copied out in front of the loop.",
  paper: "Allen and Cocke, A Catalogue of Optimizing Transformations",
  optional: true,
  independentSteps: true,
  guides: [unswitchGuide],
  ...onIr((edit) => guided(unswitchGuide, unswitchLoops(edit))),
};
