import type { Guide } from "../core/step.ts";
import { listOf } from "../core/words.ts";
import type { Phi } from "../ir/ir.ts";
import { showOperand } from "../ir/operand.ts";
import type { MaximalEvent, RedundantPhiEvent } from "./maximal.ts";

export const allPhisGuide: Guide<MaximalEvent> = {
  title: "Placing maximal φs",
  pseudocode: `
    for each block j with several predecessors
      for each variable v
        give j a φ for v @phi`,
  words: {
    phi: ({ join, phi }) =>
      `Paths meet in ${join.label}, so it gets a φ for ${phi.results[0].name}, whether or not they bring different values.`,
  },
  tally: { phi: "φs placed" },
};

export const redundantPhisGuide: Guide<RedundantPhiEvent, ReadonlySet<Phi>> = {
  title: "Removing redundant φs",
  pseudocode: `
    worklist ← all φs
    take each x = φ(…) off the worklist
      if it receives two values besides x, keep it @needed-phi
      else replace x by the one it receives,
        and look again at the φs that used x       @redundant-phi`,
  words: {
    "needed-phi": ({ phi }) =>
      `The φ for ${phi.results[0].name} chooses between ${listOf(new Set(phi.args.map(showOperand)))}, so it stays for now.`,
    "redundant-phi": ({ phi, only }) =>
      `The φ for ${phi.results[0].name} in ${phi.block.label} can only ever give ${showOperand(only)}, which takes its place.`,
  },
  tally: { "redundant-phi": "φs removed" },
  state: (worklist) => [{ title: "worklist", items: Array.from(worklist, (phi) => phi.results[0].name) }],
};
