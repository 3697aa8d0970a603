import type { Reason, Reasons } from "../../core/inquiry.ts";
import { listOf } from "../../core/words.ts";
import { mayTrap } from "../../ir/effects.ts";
import type { BodyInstr } from "../../ir/ir.ts";
import { showInstr } from "../../ir/print.ts";
import { MAX_COST } from "./arm-cost.ts";
import { type ArmFlaw, armFlawOf, MAX_SHARED_ARM } from "./diamond.ts";
import type { IfConvertRefusal } from "./if-convert.ts";
import type { Predictable } from "./predictable.ts";

function hazardOf(instr: BodyInstr): string {
  if (instr.op === "assume") return "stands for a proof that holds only in its arm";
  if (instr.op === "load") return "may read a wild address";
  return instr.op !== "call" && mayTrap(instr) ? "may trap" : "has an effect";
}

function remedyFor({ op }: BodyInstr): string {
  if (op === "store") return "Let the arms only set a variable, and store that once, after the if.";
  if (op === "call") return "The call must leave the if, or be inlined.";
  return "If that work is safe on both paths, do it before the if. Otherwise the branch is needed.";
}

function noDiamond({ head, loop }: IfConvertRefusal & { kind: "no-diamond" }): Reason {
  const stays = `The branch in ${head.label} stays`;
  const flawed = (flaw: ArmFlaw) => head.succs.find((to) => armFlawOf(to) === flaw);
  if (loop && head.succs.some((to) => !loop.blocks.has(to)))
    return {
      because: `${stays}: it decides whether the loop at ${loop.header.label} goes on.`,
      remedy: "Nothing would change that: a select picks a value, and cannot repeat or leave a loop.",
    };
  const leaving = flawed("leaves");
  if (leaving)
    return {
      because: `${stays}: ${leaving.label} leaves the function, so the two ways never meet.`,
      remedy: "Let both ways set a variable, and return that after the if.",
    };
  const branching = flawed("branches");
  if (branching)
    return {
      because: `${stays}: ${branching.label} has a branch of its own, and an arm must be one block.`,
      remedy: "That branch would have to go first. A loop's test never does.",
    };
  const withPhis = flawed("phis");
  if (withPhis)
    return {
      because: `${stays}: ${withPhis.label} has φs, though only one edge leads there.`,
      remedy: "Run copyprop first, which removes them.",
    };
  const shared = head.succs.find((to, k) => {
    const other = head.succs[1 - k];
    return armFlawOf(to) && to.succs.length === 1 && [other, other.succs[0]].includes(to.succs[0]);
  });
  if (shared)
    return {
      because: `${stays}: its arm ${shared.label} is also reached from ${listOf(shared.preds.filter((pred) => pred !== head))}.`,
      remedy: `An & or a | in the condition does that. Such an arm is copied only if it just computes, in at most ${MAX_SHARED_ARM} instructions. Give each test an if of its own.`,
    };
  return {
    because: `${stays}: its ways, ${listOf(head.succs)}, do not meet again after one block each.`,
    remedy: "There must be no loop between the branch and the place where they meet, and no other branch.",
  };
}

const PREDICTABLE: Readonly<Record<Predictable, Reason>> = {
  pattern: {
    because:
      "its test depends on nothing in the loop but a counter, so the processor learns the pattern and the branch is free.",
    remedy: "Nothing needs to change. A test of data, such as a[i] > 0, would be converted.",
  },
  steers: {
    because:
      "a test for equality mostly goes one way, and this one picks an index. After a select, the load would have to wait for the test.",
    remedy: "It would be converted if it tested with < or >, or if no load's address depended on it.",
  },
  "best-index": {
    because:
      "it notes the index of an item that beats the best so far, which is rare. After a select, each trip would have to wait for the best item to be loaded again.",
    remedy: "It would be converted if the loop kept the best item itself in a variable, and tested that.",
  },
};

export const ifConvertReasons: Reasons<IfConvertRefusal> = {
  "no-diamond": noDiamond,
  "rare-store": ({ head, instr }) => ({
    because: `The branch in ${head.label} stays: \`${showInstr(instr)}\` runs only for what beats the best so far in that cell, which is rare. With a select every trip would store, and later loads would have to wait.`,
    remedy: "Nothing needs to change. It would be converted if each trip had a cell of its own, such as a[i].",
  }),
  "not-speculated": ({ head, instr }) => ({
    because: `The branch in ${head.label} stays: \`${showInstr(instr)}\` ${hazardOf(instr)}, so it must not run on the other path.`,
    remedy: remedyFor(instr),
  }),
  "too-costly": ({ head, cost }) => ({
    because: `The branch in ${head.label} stays: running both arms and selecting would take about ${cost} cycles, and a branch is worth only ${MAX_COST}.`,
    remedy: "Work that is done before the if does not count. :state at that step gives each instruction's cost.",
  }),
  predictable({ head, reason }) {
    const { because, remedy } = PREDICTABLE[reason];
    return { because: `The branch in ${head.label} stays: ${because}`, remedy };
  },
};
