import { showMachineInstr } from "../machine/print.ts";
import type { Target } from "../machine/target.ts";
import type { Guide } from "../step.ts";
import { listOf, shortened } from "../support/words.ts";
import type { CombineEvent } from "./combine.ts";
import { LONGEST_QUOTE } from "./select.explain.ts";
import { showTree } from "./tree.ts";

function substitution({ feeders, user, tree }: CombineEvent): string {
  const values = listOf(feeders.map(({ operands }) => operands[0].value));
  return `With ${values} substituted, this ${user.opcode} means ${shortened(showTree(tree), LONGEST_QUOTE)}`;
}

export const combineGuide: Guide<CombineEvent, Target> = {
  title: "Combining instructions",
  pseudocode: `
    for each instruction i
      for each d that only i reads, or is a constant
        m ← i's meaning, with d's substituted
        if no instruction means m, go on  @unrecognized
        if it costs more, go on           @dearer
        replace i by it, and try again    @combine`,
  words: {
    combine: (event, target) =>
      `${substitution(event)}, which is one instruction: ${shortened(showMachineInstr(event.merged, target), LONGEST_QUOTE)}.`,
    unrecognized: (event, target) =>
      `${substitution(event)}. No single ${target.name} instruction does that, so they stay apart.`,
    dearer: (event) =>
      `${substitution(event)}. One ${event.found.draft.opcode} can do that, but it costs ${event.found.cost}, and apart they cost only ${event.apart}.`,
  },
  tally: { combine: "instructions combined" },
  state: (target, event) => [
    {
      title: "candidates",
      columns: ["role", "instruction"],
      rows: [
        ...event.feeders.toReversed().map((feeder) => ["feeder", showMachineInstr(feeder, target)]),
        ["user", showMachineInstr(event.user, target)],
        ["together", showTree(event.tree)],
        ["recognized", recognized(event, target)],
      ],
    },
  ],
};

function recognized(event: CombineEvent, target: Target): string {
  if (event.kind === "unrecognized") return "no";
  return showMachineInstr(event.kind === "combine" ? event.merged : event.found.draft, target);
}
