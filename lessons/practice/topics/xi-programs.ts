// What the topics about a small Xi function share.
import { instrCount } from "../../../compiler/ir/ir.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { irOf } from "../../questions/paths.ts";
import { smallProgram } from "../small-programs.ts";
import { PANE_ROWS, type Topic } from "../topic.ts";

/** `forks` has the number of ifs and whiles at each level. */
export function xiProgram(parameters: string, run: number, forks: readonly [number, number, number]): Topic["invent"] {
  return (random, level) => ({
    path: "practice.xi",
    text: smallProgram(random, { parameters: [...parameters], forks: forks[level - 1], run }),
  });
}

function codeFits(unit: Unit, name: string): boolean {
  const fn = irOf(unit, name);
  return 1 + instrCount(fn) + fn.blocks.filter(({ phis }) => phis.length > 0).length <= PANE_ROWS;
}

export const BEFORE_SSA = { place: "dominators 0", pass: "dominators" };

export const ON_CODE = { ...BEFORE_SSA, panes: "code", fits: codeFits };
