import { aliasesOf } from "../../analysis/alias/alias.ts";
import { type Guide, guided } from "../../core/step.ts";
import { type IrPass, onIrKnowing } from "../../ir/pass.ts";
import { showInstr } from "../../ir/print.ts";
import { type CarryEvent, carryValues } from "./carry.ts";

const carryGuide: Guide<CarryEvent> = {
  title: "Carrying values from trip to trip",
  departures: "It compares linear addresses instead of testing dependences, and carries a value for one trip only.",
  pseudocode: `
    for each small innermost loop
      for each load of a cell that the
          trip before may have stored
        if its value is in doubt, keep it  @not-carried
      if any loads are left
        copy the first trip out in front   @peel
        turn each of them into a φ         @carry`,
  words: {
    "not-carried": ({ load, store, reason }) => {
      const stays = `The load of ${load.results[0].name} stays`;
      if (reason === "budget") return `${stays}: the function has used up its budget for copies of first trips.`;
      if (reason === "some-trips") return `${stays}: not every trip runs \`${showInstr(store)}\`, or reads that cell.`;
      return `${stays}: the trip before stored that cell, but \`${showInstr(reason)}\` may have changed it since.`;
    },
    peel: ({ header, first }) =>
      `The first trip of the loop at ${header.label} has no trip before it to get values from, so it is copied out in front, at ${first.label}, and keeps its loads.`,
    carry: ({ load, store, phi }) =>
      `${load.results[0].name} is the cell that \`${showInstr(store)}\` wrote one trip earlier. The φ ${phi.results[0].name} hands the value over in a register, with no wait for memory.`,
  },
  tally: { peel: "first trips peeled", carry: "loads carried in registers" },
};

export const carryPass: IrPass = {
  name: "carry",
  summary: "hand a stored value to a loop's next trip in a register",
  about:
    "In a[i] = a[i - 1] + x, each trip waits for the store of the one before to come back from memory. A φ can carry the value instead. The first trip has nothing to be handed, so it is peeled off: copied out in front of the loop.",
  paper: "Callahan, Carr and Kennedy, Improving Register Allocation for Subscripted Variables",
  optional: true,
  guides: [carryGuide],
  ...onIrKnowing(aliasesOf, (edit, facts) => guided(carryGuide, carryValues(edit, facts.within(edit)))),
};
