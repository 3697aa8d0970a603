import { type Guide, guided } from "../../core/step.ts";
import { listOf } from "../../core/words.ts";
import type { Block } from "../../ir/ir.ts";
import { type IrPass, onIr } from "../../ir/pass.ts";
import { type CleanEvent, cleanCfg, type Obstacle } from "./cleancfg.ts";

function obstacleWords(obstacle: Obstacle, target: Block): string {
  switch (obstacle.reason) {
    case "loop":
      return `it gathers the paths that lead round or into the loop at ${target.label}, which keeps that loop simple`;
    case "phi-used":
      return `later code uses its φ for ${obstacle.phi.results[0].name}`;
    case "phi-conflict":
      return `without it, the φ for ${obstacle.phi.results[0].name} could not tell the two ways from ${obstacle.fork.label} apart`;
  }
}

const cleanGuide: Guide<CleanEvent> = {
  title: "Clean",
  departures: "Branch hoisting is left to splitbranch. An empty block stays if a φ or a loop needs it.",
  pseudocode: `
    repeat until nothing changes
      turn branches on constants into jumps  @constant-branch
      delete the blocks that are cut off     @unreachable
      for each block b, in postorder
        while b jumps to s, and nothing else does
          append s to b                      @merge
        if b is empty and jumps to s
          if a φ or a loop needs b, keep it  @keep-block
          else send its predecessors to s    @empty-block
          a branch from s to s is a jump     @useless-branch`,
  words: {
    "constant-branch": ({ block, target }) =>
      `The branch in ${block.label} compares two constants and always goes to ${target.label}, so it becomes a jump.`,
    unreachable: ({ blocks }) => `No path is left to ${listOf(blocks)}: deleted.`,
    merge: ({ block, absorbed }) =>
      `${block.label} always goes on to ${absorbed.label}, and nothing else goes there, so the two become one block.`,
    "keep-block": ({ block, target, obstacle }) =>
      `${block.label} is empty but stays: ${obstacleWords(obstacle, target)}.`,
    "empty-block": ({ block, preds, target }) =>
      `${block.label} does nothing but jump to ${target.label}, so ${listOf(preds)} can go there directly.`,
    "useless-branch": ({ block, target }) =>
      `Both ways out of ${block.label} now lead to ${target.label}, so its branch has become a jump.`,
  },
  tally: {
    merge: "blocks merged",
    "empty-block": "empty blocks removed",
    "useless-branch": "useless branches removed",
    "constant-branch": "constant branches folded",
  },
};

export const cleancfgPass: IrPass = {
  name: "cleancfg",
  summary: "remove empty blocks and useless branches, and merge straight lines",
  about:
    "Other passes leave blocks that only jump, and branches whose two ways no longer differ. Each of Clean's small rewrites can make room for another, so it repeats them until nothing changes.",
  paper: "Cooper and Torczon, Engineering a Compiler",
  optional: true,
  guides: [cleanGuide],
  ...onIr((edit) => guided(cleanGuide, cleanCfg(edit))),
};
