import type { Guide } from "../../../core/step.ts";
import { guided } from "../../../core/step.ts";
import { listOf, shortened } from "../../../core/words.ts";
import { type MachinePass, onMachine } from "../../../machine/pass.ts";
import { showMachineInstr } from "../../../machine/print.ts";
import { showTree } from "../../../machine/target/expression-tree.ts";
import type { Target } from "../../../machine/target/target.ts";
import { LONGEST_QUOTE } from "../../isel/isel.explain.ts";
import type { CombineEvent } from "./combine.ts";
import { combine } from "./combine.ts";

function substitution({ feeders, user, tree }: CombineEvent): string {
  const values = listOf(feeders.map(({ operands }) => operands[0].value));
  return `With ${values} substituted, this ${user.opcode} means ${shortened(showTree(tree), LONGEST_QUOTE)}`;
}

const combineGuide: Guide<CombineEvent, Target> = {
  title: "Combining instructions",
  departures:
    "It finds pairs by the def-use links of SSA form, within a block. Its recognizer comes from the tiles, not from a grammar of the machine.",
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

export const combinePass: MachinePass = {
  name: "combine",
  summary: "merge instructions that the machine can do as one",
  about:
    "Substitutes what one instruction computes into the one that reads it, and asks the target whether a single instruction means that. It knows no opcode itself. It turns the naive code of isel=expand into good code, and finds little after the other selectors.",
  paper: "Davidson and Fraser, Code Selection through Object Code Optimization",
  optional: true,
  independentSteps: true,
  guides: [combineGuide],
  ...onMachine((edit) => guided(combineGuide, combine(edit))),
};
