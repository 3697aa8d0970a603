import type { Reasons } from "../../core/inquiry.ts";
import { type Guide, guided } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import type { Block } from "../../ir/ir.ts";
import { showOperand } from "../../ir/operand.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { showTest } from "../../ir/print.ts";
import type { BranchOutcome } from "./edge-outcome.ts";
import { MAX_PATH_SIZE } from "./flag-exits.ts";
import {
  type Budget,
  MAX_JOIN_LENGTH,
  MAX_JOIN_SIZE,
  type SplitEvent,
  type SplitRefusal,
  splitBranches,
} from "./splitbranch.ts";

const SHORTEN = "Move the work between the join and its test to before the paths part, or to after the test.";
const SPLIT_FUNCTION = "Each function has its own budget, so it helps to split this one.";

const LIMITS = {
  loop: [
    "it heads a loop, and a copy could give that loop a second way in",
    "No setting changes that. It is rotate that copies a loop's test for the way in.",
  ],
  "too-big": [`it has more than ${MAX_JOIN_SIZE} instructions`, SHORTEN],
  budget: ["the function has grown as much as it may", SPLIT_FUNCTION],
  "far-uses": ["its values are used so far away that the budget for repairing SSA form would not last", SPLIT_FUNCTION],
};

const splitReasons: Reasons<SplitRefusal> = {
  "not-split": ({ pred, join, reason }) => ({
    because: `The edge from ${pred.label} tells something about the test in ${join.label}, but that block is not copied: ${LIMITS[reason][0]}.`,
    remedy: LIMITS[reason][1],
  }),
  "flag-kept": ({ pred, header, test, size, reason }) => ({
    because: `Coming from ${pred.label}, the test ${showTest(test)} is sure to end the loop at ${header.label}, but the ${size} instructions on the way there are not copied: ${reason === "budget" ? LIMITS.budget[0] : `the limit is ${MAX_PATH_SIZE}`}.`,
    remedy: reason === "budget" ? SPLIT_FUNCTION : "Set the flag nearer to the end of the loop's body.",
  }),
  "no-join": ({ join }) => ({
    because: `The test ${showTest(join.terminator)} is in ${join.label}, where no paths meet, so there are none to keep apart.`,
    remedy: "splitbranch needs a test just after a join. On a single path, sccp and ranges decide tests.",
  }),
  "too-long": ({ join }) => ({
    because: `${join.label} has ${join.body.length} instructions before its test, and a join of more than ${MAX_JOIN_LENGTH} is not looked at.`,
    remedy: SHORTEN,
  }),
  unknown: ({ join }) => ({
    because: `Coming from ${listOf(join.preds)}, nothing is known of the test ${showTest(join.terminator)} in ${join.label}.`,
    remedy: "A path would get its own copy if it made both operands constants, or had just made the same test.",
  }),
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
    if an edge sets a flag that ends its loop
      give it a copy of the way out            @flag-exit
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
    "flag-exit": ({ pred, header, path, test, exit }) =>
      `Coming from ${pred.label}, the test ${showTest(test)} is sure to end the loop at ${header.label}. So that edge gets its own copy of ${listOf(path)}, which leaves for ${exit.label} as a break would.`,
    "split-branch": ({ pred, join, copy, outcome }) =>
      `Coming from ${pred.label}, ${outcomeWords(join, copy, outcome)}.`,
    "last-edge": ({ pred, join, target }) =>
      `Only ${pred.label} still leads to ${join.label}, and from there the test always leads to ${target.label}, so it becomes a jump.`,
    "not-split": (event) => splitReasons["not-split"](event).because,
    unreachable: ({ blocks }) => `No path is left to ${listOf(blocks)}: deleted.`,
  },
  tally: { "split-branch": "blocks copied", "last-edge": "branches folded", "flag-exit": "flags turned into exits" },
  state: ({ instructions }) => [{ title: "budget", items: [`${instructions} more instructions may be copied`] }],
};

export const splitbranchPass: IrPass = {
  name: "splitbranch",
  summary: "copy a small join for each path that already knows its branch",
  about:
    "Paths often meet only to be told apart again at once, as when a function that returns true or false is inlined into an if. A path that knows the outcome gets its own copy of the join, without the test. This is also known as jump threading. In the same way, a path that sets a flag to end its loop leaves the loop at once.",
  paper: "Vondrak, Global Value Numbering in Factor",
  optional: true,
  scope: {
    because: "splitbranch looks only at branches, and this is not one.",
    remedy: "Ask about the line of an if.",
  },
  guides: [splitGuide],
  ...onIr((edit, context) => guided(splitGuide, splitBranches(edit, context.inquiry(splitReasons)))),
};
