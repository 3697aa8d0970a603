import type { Guide } from "../step.ts";
import { listOf } from "../support/words.ts";
import type { HoistEvent } from "./hoist.ts";
import type { Term } from "./term.ts";

export const hoistGuide: Guide<HoistEvent, Term> = {
  title: "Hoisting",
  pseudocode: `
    for each let f = λk x…. c, from the outside in
      move it to the top level                 @hoist
      go on in c, and then after the let`,
  words: {
    hoist: ({ lambdas, from }) =>
      `${listOf(lambdas.map(({ name }) => name))} can leave ${from?.name ?? "the main program"} for the top level: closed code means the same wherever it stands.`,
  },
  tally: { hoist: "definitions hoisted" },
  state: ({ functions }) => [{ title: "at the top level", items: functions.map(({ name }) => name.name) }],
};
