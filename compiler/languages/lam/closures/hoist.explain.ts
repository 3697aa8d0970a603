import type { Guide } from "../../../core/step.ts";
import { listOf } from "../../../core/words.ts";
import type { CpsProgram } from "../cps/term.ts";
import type { HoistEvent } from "./hoist.ts";

export const hoistGuide: Guide<HoistEvent, CpsProgram> = {
  title: "Hoisting",
  departures:
    "Only functions move. The paper also moves continuations to the top level; here they stay in their function, and become its blocks.",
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
