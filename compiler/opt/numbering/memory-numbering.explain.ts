import { variablesTable } from "../../analysis/hssa/hssa.explain.ts";
import { contentsOf } from "../../analysis/hssa/print.ts";
import { resultOf } from "../../analysis/loops/ssa-graph.ts";
import type { Guide } from "../../core/step.ts";
import { showOperand } from "../../ir/operand.ts";
import { showOperation } from "../../ir/print.ts";
import type { MemoryNumbered, MemoryNumbering, StoreEvent } from "./memory-numbering.ts";
import { sccNumberingGuide } from "./scc-numbering.explain.ts";
import type { SccEvent } from "./scc-numbering.ts";

/** Null for a step that does not involve memory. */
function memoryWords(numbered: MemoryNumbered, { hssa }: MemoryNumbering): string | null {
  const { instr, expression, finding } = numbered;
  if (!finding) return null;
  const { name } = resultOf(instr);
  const number = showOperand(numbered.number);
  const [address, state] = expression.args.map(showOperand);
  switch (finding.rule) {
    case "constant-global":
      return `${name} loads ${address}, to which nothing ever stores, so it gets the number ${number}.`;
    case "constant-length":
      return `${name} is the length of ${address}, and every array that ${address} may point to is made with size ${number}.`;
    case "forward":
      return `${name} loads the word that ${showOperation(finding.store)} wrote last, so it gets that value's number, ${number}.`;
    case "store":
      return finding.redundant
        ? `${name} gets the number ${number}: ${showOperation(finding.store)} writes what is there already, so memory stays as it was.`
        : `${name} is a new state of memory, since ${showOperation(finding.store)} may change it.`;
    case "load": {
      const mList = contentsOf(hssa, hssa.ownVersion(finding.load).variable);
      const past = finding.passed ? `, as ${showOperation(finding.passed)} writes another word` : "";
      const outcome = numbered.reason === "new" ? "That is new." : `So did ${number}, whose number it gets.`;
      return `${name} loads [${address}] from its M-list, ${mList}, in version ${state} of that memory${past}. ${outcome}`;
    }
  }
}

const { words, state } = sccNumberingGuide;

export const memoryNumberingGuide: Guide<SccEvent, MemoryNumbering> = {
  ...sccNumberingGuide,
  title: "Value numbering with memory",
  departures: "An M-list is one virtual variable of HSSA, and a load looks past stores to other words.",
  pseudocode: `${sccNumberingGuide.pseudocode}
    to number x ← load a, in memory state m
      look up (a, m): a load's or a store's value
    to number the state after store a, v, in state m
      if (a, m) gives v: m, else a new number`,
  words: {
    ...words,
    number: (event, numbering) => memoryWords(event, numbering) ?? words.number(event, numbering),
    guess: (event, numbering) => {
      const sentence = memoryWords(event, numbering);
      return sentence ? `For now, ${sentence}` : words.guess(event, numbering);
    },
  },
  state: (numbering, event) => {
    const { hssa } = numbering;
    const mLists = hssa.variables.length > 0 ? [{ ...variablesTable(hssa), title: "M-lists" }] : [];
    return [...(state?.(numbering, event) ?? []), ...mLists];
  },
};

export const redundantStoresGuide: Guide<StoreEvent> = {
  title: "Redundant stores",
  pseudocode: `
    for each store
      if memory has the same number after it
        as before it, delete it      @redundant-store`,
  words: {
    "redundant-store": ({ store, value }) =>
      `${showOperation(store)} is deleted: that word is sure to hold ${showOperand(value)} already.`,
  },
  tally: { "redundant-store": "redundant stores removed" },
};
