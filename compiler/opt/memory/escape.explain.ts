import type { Reasons } from "../../core/inquiry.ts";
import { type Guide, guided } from "../../core/step.ts";
import { counted } from "../../core/words.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { showOperation } from "../../ir/print.ts";
import {
  type EscapeEvent,
  type EscapeRefusal,
  MAX_CELLS,
  type Obstacle,
  replaceLocalAllocations,
  type Verdicts,
} from "./escape.ts";

/** A few words for the table, and what to say of the instruction that is in the way. */
const OBSTACLES: Readonly<Record<Obstacle, readonly [brief: string, reason: string]>> = {
  size: ["size unknown", "has a size that is not known until it runs"],
  large: ["too large", `makes more than ${MAX_CELLS} cells, too many for registers`],
  call: ["passed to a call", "hands it to a function, which needs real memory"],
  stored: ["stored", "puts it in memory, where others may find it"],
  returned: ["returned", "hands it to the caller"],
  merged: ["merged", "may give this one or another, so later accesses could mean either"],
  compared: ["address used", "looks at its address, which a set of values would not have"],
  index: ["variable index", "picks a cell by an index that is not constant"],
  bounds: ["out of bounds", "lies outside its cells"],
  wild: ["untyped access", "has no alias class, and may reach beyond its cells"],
};

const REMEDIES: Readonly<Record<Obstacle, string>> = {
  size: "Give it a constant size that is not negative.",
  large: `It would need ${MAX_CELLS} cells or fewer.`,
  call: "Pass its cells one by one, or have the callee inlined (:enable inline), if it is a function of this program.",
  stored: "Keep it in a local variable, or store it only in another that does not escape.",
  returned:
    "Return its cells as several results. A copy of this function that is inlined (:enable inline) returns nothing.",
  merged: "Give each allocation a variable of its own, and choose among their cells instead.",
  compared: "Use it only to reach its cells and its length.",
  index:
    "Index it with constants only. A short loop's counter will do if unroll lays the loop out before escape runs again, as at -O2.",
  bounds: "Keep every index within its length.",
  wild: "Give the access a class in the IR, as in load.int.",
};

const escapeReasons: Reasons<EscapeRefusal> = {
  escape: ({ allocation, obstacle, user }) => ({
    because: `${allocation.results[0].name} stays in memory: ${showOperation(user)} ${OBSTACLES[obstacle][1]}.`,
    remedy: REMEDIES[obstacle],
  }),
};

const escapeGuide: Guide<EscapeEvent, Verdicts> = {
  title: "Escape analysis",
  departures:
    "Factor unboxes immutable tuples. Arrays and objects can be written, so one that reaches a φ stays in memory.",
  pseudocode: `
    for each new array or object a of small, fixed size
      follow a through copies and + constant
      if only accesses and checks use it       @local
        make each cell a variable, 0 at first,
        fold lengths and checks, delete a      @scalarize
      else a stays in memory                   @escape`,
  words: {
    local: ({ allocation, size, accesses }) =>
      `${allocation.results[0].name} does not escape: it has ${counted(size, allocation.op === "newarray" ? "cell" : "word")}, and its address reaches only ${counted(accesses.length, "load or store", "loads and stores")}, at constant ${allocation.op === "newarray" ? "indices" : "offsets"}.`,
    scalarize: ({ array, allocation, size, accessCount, checkCount }) =>
      allocation.op === "newobject"
        ? `${array.name} is never allocated. Its fields are SSA values that start at 0: ${counted(accessCount, "access", "accesses")} and ${counted(checkCount, "null check")} are gone.`
        : `${array.name} is never allocated. Its cells are SSA values that start at 0, and its length is ${size}: ${counted(accessCount, "access", "accesses")} and ${counted(checkCount, "bounds check")} are gone.`,
    escape: (event) => escapeReasons.escape(event).because,
  },
  tally: { scalarize: "allocations turned into values" },
  state: (verdicts, event) => [
    {
      title: "allocations",
      columns: ["value", "verdict"],
      rows: Array.from(verdicts, ([{ name }, verdict]) => [
        name,
        verdict === null ? "" : verdict === "values" ? "became values" : `stays: ${OBSTACLES[verdict][0]}`,
      ]),
      current: [...verdicts.keys()].indexOf(event.allocation.results[0]),
    },
  ],
};

export const escapePass: IrPass = {
  name: "escape",
  summary: "turn arrays and objects that do not escape into values",
  about:
    "An array, a record or an object escapes if a call, a store, a return, a φ or a comparison sees its address. A small one that does not, and is indexed only by constants, need not exist: each cell or field becomes an SSA value, and its checks fold.",
  paper: "Pestov, Ehrenberg and Groff, Factor: A Dynamic Stack-based Programming Language",
  optional: true,
  scope: {
    because: "escape decides about the arrays and objects that this function allocates, and this allocates none.",
    remedy: "Ask about the line that makes one. What comes from a parameter, a call or a global stays in memory.",
  },
  independentSteps: true,
  guides: [escapeGuide],
  ...onIr((edit, context) => guided(escapeGuide, replaceLocalAllocations(edit, context.inquiry(escapeReasons)))),
};
