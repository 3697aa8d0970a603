import { type Guide, guided } from "../../core/step.ts";
import { counted } from "../../core/words.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { MAX_BODY_SIZE, type Refusal, type UnrollEvent, unrollLoops } from "./unroll.ts";

const REASONS: Readonly<Record<Refusal, string>> = {
  "not-counted": "it does not end by comparing a fixed bound with a counter that takes small constant steps",
  branches: "it has branches of its own, so one test less would hardly show",
  "slow-body": "it checks, divides, calls or allocates, so one test less would hardly show",
  "too-long": `it has more than ${MAX_BODY_SIZE} instructions, so one test less would hardly show`,
  budget: "the function has used up its budget for copies",
};

const unrollGuide: Guide<UnrollEvent> = {
  title: "Loop unrolling",
  departures: "The paper unrolls by hand; here a size budget decides. A loop that only counts is cut to its last trip.",
  pseudocode: `
    for each innermost loop
      if it makes a few trips, known now
        lay out one copy for each trip     @unroll
      else if it only counts, to a known end
        keep just its last trip            @last-trip
      else if it is counted and small
        add a loop of four copies and one
          test; the original does the rest @unroll-partly
      else leave it as it is               @not-unrolled`,
  words: {
    unroll: ({ header, trips }) =>
      `The counter of the loop at ${header.label} allows just ${counted(trips, "trip")}, so the loop becomes straight code: one copy of its body for each, and no test.`,
    "last-trip": ({ header, trips }) =>
      `The loop at ${header.label} does nothing but count, ${trips} times. Its counters start where they would be on the last trip, and only that one is made.`,
    "unroll-partly": ({ header, wide, factor }) =>
      `The loop at ${header.label} is small enough for its test to matter. ${wide.label} makes ${factor} trips for each test while that many remain, and the original makes the rest.`,
    "not-unrolled": ({ header, reason }) => `The loop at ${header.label} is not unrolled: ${REASONS[reason]}.`,
  },
  tally: {
    unroll: "loops unrolled fully",
    "last-trip": "loops cut to their last trip",
    "unroll-partly": "loops unrolled partly",
  },
};

export const unrollPass: IrPass = {
  name: "unroll",
  summary: "make several trips of a loop for each test, or all of them with none",
  about:
    "A short loop whose trips can be counted at compile time becomes straight code, in which the counter is a constant. A small loop of unknown length gets a copy that makes four trips at a time. It works on rotated loops.",
  paper: "Dongarra and Hinds, Unrolling Loops in FORTRAN",
  optional: true,
  independentSteps: true,
  guides: [unrollGuide],
  ...onIr((edit) => guided(unrollGuide, unrollLoops(edit))),
};
