import type { Guide } from "../../core/step.ts";
import { guided } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import { showOperand } from "../../ir/operand.ts";
import { type MachinePass, onMachine } from "../../machine/pass.ts";
import { allocatorFor } from "../regalloc/allocators.ts";
import { firstFew } from "../regalloc/phrases.ts";
import type { PhiCopy, UnssaEvent, UnssaState } from "./unssa.ts";
import { leaveSsa, MISTAKES } from "./unssa.ts";

export function showPhiCopy({ to, from }: PhiCopy): string {
  return `${to.name} ← ${showOperand(from)}`;
}

export const unssaGuide: Guide<UnssaEvent, UnssaState> = {
  title: "Leaving SSA form",
  departures:
    "The paper avoids a lost copy by saving the value in a temporary. Here every edge can be split, so the critical edge gets a block instead.",
  pseudocode: `
    for each critical edge into a block with φs
      put an empty block on it               @split-edge
    for each block b with φs
      for each edge into b
        each φ makes a copy; all act at once
        order them: read a value, then write it
        in a cycle, save one value first     @cycle
        put the copies on the edge           @copy
      delete the φs of b                     @remove`,
  words: {
    "split-edge": ({ from, to, middle }) =>
      `The edge from ${from.label} to ${to.label} is critical: copies at either end would also run on other paths. The new block ${middle.label} will hold them.`,
    cycle: ({ value, spare }) =>
      `These copies form a cycle: whichever ran first would overwrite another's source. So ${value.name} is saved in ${spare.name} before they start.`,
    copy: ({ from, to, copies }) =>
      `On the way from ${from.label}, the φs of ${to.label} become ${listOf(copies.map(showPhiCopy))}${copies.length > 1 ? ", in that order" : ""}.`,
    remove: ({ block, values }) =>
      `Every edge into ${block.label} now sets ${listOf(values)}, so its ${values.length === 1 ? "φ is" : "φs are"} deleted.`,
  },
  tally: { "split-edge": "critical edges split", copy: "edges with copies", cycle: "cycles broken" },
  state: ({ parallel }, event) => [
    { title: "at once", items: firstFew(parallel, showPhiCopy) },
    { title: "in order", items: event.kind === "copy" ? firstFew(event.copies, showPhiCopy) : [] },
  ],
};

export const unssaPass: MachinePass = {
  name: "unssa",
  summary: "leave SSA form: turn φs into copies",
  about:
    "Replaces each φ by a copy on every edge into its block. A critical edge first gets a block of its own, and the copies of one edge are ordered so that none overwrites another's source. The allocators that work on SSA form do without this pass.",
  paper: "Briggs, Cooper, Harvey and Simpson, Practical Improvements to the Construction and Destruction of SSA Form",
  bugs: {
    "lost-copy": "leave SSA form without splitting critical edges",
    swap: "leave SSA form as if a block's φs ran one after the other",
  },
  when: (setting) => !allocatorFor(setting).onSsa || MISTAKES.some((name) => name === setting("bug")),
  guides: [unssaGuide],
  ...onMachine((edit, context) => {
    const mistake = MISTAKES.find((name) => context.hasBug(name));
    return guided(unssaGuide, leaveSsa(edit, mistake));
  }),
};
