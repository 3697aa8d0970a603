import { aliasesOf } from "../../analysis/alias/alias.ts";
import { type Guide, guided } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import type { Access } from "../../ir/ir.ts";
import { type Operand, showOperand } from "../../ir/operand.ts";
import { type IrPass, onIrKnowing } from "../../ir/pass.ts";
import { showOperation } from "../../ir/print.ts";
import { type PromoteEvent, promote } from "./promote.ts";
import { MAX_PER_LOOP, type Promotion, type Safety } from "./promote-plan.ts";

function wordAt(address: Operand): string {
  return address.kind === "symbol" ? `global ${address.name}` : `cell at ${showOperand(address)}`;
}

function wordOf([{ args }]: readonly Access[]): string {
  return wordAt(args[0]);
}

function whySafe(safety: Safety): string {
  switch (safety.by) {
    case "global":
      return "a global is always safe to load";
    case "guard":
      return "its bounds check has passed before the loop";
    case "earlier":
      return `${safety.access.block.label} has already used that cell, so it exists`;
    case "store":
      return "only its last value matters";
  }
}

const promoteGuide: Guide<PromoteEvent, readonly Promotion[]> = {
  title: "Register promotion",
  departures:
    "HSSA takes the place of tag sets. A cell is loaded before the loop only if it is known to be in bounds there.",
  pseudocode: `
    a global that is never stored is constant  @constant
    for each loop, outermost first
      for each word w with an invariant address
        if another χ or μ may touch w, skip    @conflict
        if w may not exist yet, skip           @unsafe
        if the loop has enough already, skip   @crowded
        choose w                               @candidate
    for each chosen w: load it in the pad, use
      values in the loop, store it at the exits @promote`,
  words: {
    constant: ({ load, value }) =>
      `Nothing in the program stores to the ${wordOf([load])}, so ${load.results[0].name} is always its first value, ${showOperand(value)}.`,
    conflict: ({ header, accesses, other }) =>
      `The ${wordOf(accesses)} stays in memory in loop ${header.label}: ${showOperation(other)} may touch the same word, and would not know of the register.`,
    unsafe: ({ header, accesses }) =>
      `The ${wordOf(accesses)} stays in memory in loop ${header.label}: nothing before the loop shows that it is in bounds, so it cannot be loaded there.`,
    crowded: ({ header, accesses }) =>
      `The ${wordOf(accesses)} stays in memory: loop ${header.label} already keeps ${MAX_PER_LOOP} busier words in registers.`,
    candidate: ({ header, accesses, safety }) =>
      `The ${wordOf(accesses)} can live in a register through loop ${header.label}: nothing else there interferes with it, and ${whySafe(safety)}.`,
    promote: ({ header, address, pad, first, exits }) => {
      const load = first ? [`loaded once, into ${first.name} in ${pad.label}`] : [];
      const store = exits.length > 0 ? [`stored on leaving, in ${listOf(exits)}`] : [];
      return `Loop ${header.label} no longer touches the ${wordAt(address)}. It is ${[...load, ...store].join(", and ") || "never read, as the loop has no exit"}.`;
    },
  },
  tally: { promote: "words kept in registers", constant: "constant globals read" },
  state: (plan) => [
    {
      title: "chosen",
      columns: ["loop", "word", "accesses"],
      rows: plan.map(({ header, word, accesses }) => [header.label, wordAt(word), String(accesses.length)]),
    },
  ],
};

export const promotePass: IrPass = {
  name: "promote",
  summary: "keep globals and array cells in registers through loops",
  about:
    "If a loop always uses the same word, and nothing else in it may touch that word, the word is loaded once before the loop and stored once after it. A global that is never stored is replaced by its value.",
  paper: "Cooper and Lu, Register Promotion in C Programs",
  optional: true,
  independentSteps: true,
  guides: [promoteGuide],
  ...onIrKnowing(aliasesOf, (edit, facts) => guided(promoteGuide, promote(edit, facts.within(edit)))),
};
