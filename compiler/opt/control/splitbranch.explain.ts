import { type Guide, guided } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import type { Block } from "../../ir/ir.ts";
import { showOperand } from "../../ir/operand.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import type { BranchOutcome } from "./edge-outcome.ts";
import { type Budget, MAX_JOIN_SIZE, type Refusal, type SplitEvent, splitBranches } from "./splitbranch.ts";

const REFUSALS: Readonly<Record<Refusal, string>> = {
  loop: "it heads a loop, and a copy could give that loop a second way in",
  "too-big": `it has more than ${MAX_JOIN_SIZE} instructions`,
  budget: "the function has grown as much as it may",
  "far-uses": "its values are used so far away that the budget for repairing SSA form would not last",
};

function outcomeWords(join: Block, copy: Block, outcome: BranchOutcome): string {
  switch (outcome.reason) {
    case "constant":
      return `the test in ${join.label} compares ${outcome.operands.map(showOperand).join(" with ")}. So that edge gets a copy, ${copy.label}, which jumps straight to ${outcome.target.label}`;
    case "implied":
      return `the branch in ${outcome.earlier.label} has settled the test in ${join.label}. So that edge gets a copy, ${copy.label}, which jumps straight to ${outcome.target.label}`;
    case "comparison":
      return `${join.label} tests ${showOperand(outcome.value)}, the 0 or 1 of a comparison. That edge gets a copy, ${copy.label}, where simplify can make the two into one branch`;
  }
}

const splitGuide: Guide<SplitEvent, Budget> = {
  title: "Branch splitting",
  departures:
    "Factor splits any short join, before SSA construction. This works on SSA form, and copies a join only for an edge that tells something about its branch.",
  pseudocode: `
    for each join j that ends in a branch
      find the edges on which its test is known
      if j heads a loop or is too big, skip it @not-split
      for each such edge, from p
        send p to a copy of j, without the test @split-branch
      add φs where j and its copies meet again
      if the edge that is left is known too
        turn j's own branch into a jump        @last-edge
    delete the blocks that are cut off         @unreachable`,
  words: {
    "split-branch": ({ pred, join, copy, outcome }) =>
      `Coming from ${pred.label}, ${outcomeWords(join, copy, outcome)}.`,
    "last-edge": ({ pred, join, target }) =>
      `Only ${pred.label} still leads to ${join.label}, and from there the test always leads to ${target.label}, so it becomes a jump.`,
    "not-split": ({ pred, join, reason }) =>
      `The edge from ${pred.label} tells something about the test in ${join.label}, but that block is not copied: ${REFUSALS[reason]}.`,
    unreachable: ({ blocks }) => `No path is left to ${listOf(blocks)}: deleted.`,
  },
  tally: { "split-branch": "blocks copied", "last-edge": "branches folded" },
  state: ({ instructions }) => [{ title: "budget", items: [`${instructions} more instructions may be copied`] }],
};

export const splitbranchPass: IrPass = {
  name: "splitbranch",
  summary: "copy a small join for each path that already knows its branch",
  about:
    "Paths often meet only to be told apart again at once, as when a function that returns true or false is inlined into an if. A path that knows the outcome gets its own copy of the join, without the test. This is also known as jump threading.",
  paper: "Vondrak, Global Value Numbering in Factor",
  optional: true,
  guides: [splitGuide],
  ...onIr((edit) => guided(splitGuide, splitBranches(edit))),
};
