import { aliasesOf } from "../../analysis/alias/alias.ts";
import { type Guide, guided } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import { showOperand } from "../../ir/operand.ts";
import { type IrPass, onIrKnowing } from "../../ir/pass.ts";
import { showOperation } from "../../ir/print.ts";
import { promoteReasons, showWordAt, wordOf } from "./promote.reasons.ts";
import { type PromoteEvent, promote } from "./promote.ts";
import type { Promotion, Safety } from "./promote-plan.ts";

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
    "HSSA takes the place of tag sets. A cell is loaded before the loop only if it is known to be in bounds there. A word that other loads may read keeps its stores.",
  pseudocode: `
    a global that is never stored is constant  @constant
    for each loop, outermost first
      for each word w with an invariant address
        if another χ, or a call's μ, may
          touch w, skip                        @conflict
        if w may not exist yet, skip           @unsafe
        if the loop has enough already, skip   @crowded
        choose w                               @candidate
    for each chosen w: load it in the pad, use
      values in the loop, store it at the exits @promote`,
  words: {
    constant: ({ load, value }) =>
      `Nothing in the program stores to the ${wordOf([load])}, so ${load.results[0].name} is always its first value, ${showOperand(value)}.`,
    conflict: (event) => promoteReasons.conflict(event).because,
    unsafe: (event) => promoteReasons.unsafe(event).because,
    crowded: (event) => promoteReasons.crowded(event).because,
    candidate: ({ header, accesses, safety, reader }) =>
      reader
        ? `The ${wordOf(accesses)} can be read from a register through loop ${header.label}: nothing else there writes it, and ${whySafe(safety)}. Its stores must stay, since ${showOperation(reader)} may read it.`
        : `The ${wordOf(accesses)} can live in a register through loop ${header.label}: nothing else there interferes with it, and ${whySafe(safety)}.`,
    promote: ({ header, address, pad, first, exits, keepsStores }) => {
      const load = first ? [`loaded once, into ${first.name} in ${pad.label}`] : [];
      if (keepsStores)
        return `Loop ${header.label} no longer loads the ${showWordAt(address)}, but still stores it. It is ${load.join("")}.`;
      const store = exits.length > 0 ? [`stored on leaving, in ${listOf(exits)}`] : [];
      return `Loop ${header.label} no longer touches the ${showWordAt(address)}. It is ${[...load, ...store].join(", and ") || "never read, as the loop has no exit"}.`;
    },
  },
  tally: { promote: "words kept in registers", constant: "constant globals read" },
  state: (plan) => [
    {
      title: "chosen",
      columns: ["loop", "word", "accesses"],
      rows: plan.map(({ header, word, accesses }) => [header.label, showWordAt(word), String(accesses.length)]),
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
  scope: {
    because:
      "promote works on the loads and stores in a loop, and on loads of a global that nothing can write. This is neither.",
    remedy: "Ask about a line in a loop that uses a global, a cell or a field. A local variable needs no promotion.",
  },
  independentSteps: true,
  guides: [promoteGuide],
  ...onIrKnowing(aliasesOf, (edit, facts, context) =>
    guided(promoteGuide, promote(edit, facts.within(edit), context.inquiry(promoteReasons))),
  ),
};
