import type { Guide } from "../../../core/step.ts";
import { guided } from "../../../core/step.ts";
import { shortened } from "../../../core/words.ts";
import { inquiryFor, type MachinePass, onMachine } from "../../../machine/pass.ts";
import { showMachineInstr } from "../../../machine/print.ts";
import { showTree } from "../../../machine/target/expression-tree.ts";
import type { Target } from "../../../machine/target/target.ts";
import { LONGEST_QUOTE } from "../../isel/isel.explain.ts";
import { combineReasons, substitution } from "./combine.reasons.ts";
import type { CombineEvent } from "./combine.ts";
import { combine } from "./combine.ts";

export const combineGuide: Guide<CombineEvent, Target> = {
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
    unrecognized: (event, target) => combineReasons(target).unrecognized(event).because,
    dearer: (event, target) => combineReasons(target).dearer(event).because,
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
  scope: {
    because: "combine looks only at an instruction and one that reads its result, and this is in no such pair.",
    remedy: "Nothing would change that: a jump reads no value, and a φ is no instruction that could take one in.",
  },
  independentSteps: true,
  guides: [combineGuide],
  ...onMachine((edit, context) => guided(combineGuide, combine(edit, inquiryFor(edit, context, combineReasons)))),
};
