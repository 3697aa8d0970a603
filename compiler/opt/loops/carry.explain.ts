import type { LinearAddress } from "../../analysis/alias/addresses.ts";
import { aliasesOf } from "../../analysis/alias/alias.ts";
import { windowTable } from "../../core/state-tables.ts";
import { type Guide, guided, type StateTable } from "../../core/step.ts";
import { showOperand } from "../../ir/operand.ts";
import { type IrPass, onIrKnowing } from "../../ir/pass.ts";
import { showInstr } from "../../ir/print.ts";
import { carryReasons } from "./carry.reasons.ts";
import { type CarryEvent, type CarryState, carryValues, MAX_CARRY_SIZE } from "./carry.ts";
import type { SharedCell } from "./carry-search.ts";
import { budgetTable, queueTables, sizeTable } from "./copy-region.explain.ts";

function showLinear({ base, index, scale, offset }: LinearAddress): string {
  const scaled = index ? `+${scale}*${showOperand(index)}` : "";
  return `${showOperand(base)}${scaled}${offset > 0n ? "+" : ""}${offset || ""}`;
}

function stateOf(state: CarryState, event: CarryEvent): StateTable[] {
  const { cells, reuses, size, budget } = state;
  function rowOf({ load, now, next }: SharedCell): string[] {
    const isKnown = reuses.some((reuse) => reuse.load === load);
    return [load.results[0].name, isKnown ? "known" : "unsure", showLinear(now), showLinear(next)];
  }
  const current = cells.findIndex(({ load }) => "load" in event && load === event.load);
  return [
    ...queueTables(state),
    sizeTable("size", size, MAX_CARRY_SIZE),
    budgetTable(budget),
    windowTable("loads of known cells", ["load", "value", "reads", "reads next"], cells, rowOf, current),
  ];
}

const carryGuide: Guide<CarryEvent, CarryState> = {
  title: "Carrying values from trip to trip",
  departures:
    "It compares linear addresses instead of testing dependences, and hands a value on for one trip at a time, so f[i - 2] is carried only along with f[i - 1].",
  pseudocode: `
    for each small innermost loop
      for each load of a cell that the
          trip before may have stored
        if its value is in doubt, keep it  @not-carried
      and likewise if it loaded the cell,
          or keep it if registers are few  @not-reused
      if any loads are left
        copy the first trip out in front   @peel
        turn each of them into a φ
          of the value that was stored     @carry
          or of the one that was loaded    @reuse`,
  words: {
    "not-carried": (event) => carryReasons["not-carried"](event).because,
    "not-reused": (event) => carryReasons["not-reused"](event).because,
    peel: ({ header, first }) =>
      `The first trip of the loop at ${header.label} has no trip before it to get values from, so it is copied out in front, at ${first.label}, and keeps its loads.`,
    carry: ({ load, store, phi }) =>
      `${load.results[0].name} is the cell that \`${showInstr(store)}\` wrote one trip earlier. The φ ${phi.results[0].name} hands the value over in a register, with no wait for memory.`,
    reuse: ({ load, earlier, phi }) =>
      `${load.results[0].name} is the cell that was read as ${earlier.results[0].name} one trip earlier, and nothing has changed it since. The φ ${phi.results[0].name} keeps the value in a register, which saves a load.`,
  },
  tally: { peel: "first trips peeled", carry: "loads carried in registers", reuse: "loads reused" },
  state: stateOf,
};

export const carryPass: IrPass = {
  name: "carry",
  summary: "hand a stored or loaded value to a loop's next trip in a register",
  about:
    "In a[i] = a[i - 1] + x, each trip waits for the store of the one before to come back from memory. A φ can carry the value instead, and so it can for b[i] = a[i - 1] + a[i], which reads each cell twice. The first trip has nothing to be handed, so it is peeled off: copied out in front of the loop.",
  paper: "Callahan, Carr and Kennedy, Improving Register Allocation for Subscripted Variables",
  optional: true,
  scope: {
    because: "carry replaces only loads in innermost loops, and this is not one.",
    remedy: "Ask about a line that reads an array in such a loop.",
  },
  guides: [carryGuide],
  ...onIrKnowing(aliasesOf, (edit, facts, context) =>
    guided(carryGuide, carryValues(edit, facts.within(edit), context.inquiry(carryReasons))),
  ),
};
