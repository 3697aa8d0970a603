// What the topics about a small Xi function share.
import type { Source } from "../../../compiler/core/source.ts";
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

/** A function of ints with these one-letter parameters. */
export function functionOf(parameters: string, body: readonly string[]): Source {
  const header = `f(${[...parameters].map((name) => `${name}: int`).join(", ")}): int {`;
  return { path: "practice.xi", text: [header, ...body.map((line) => `  ${line}`), "}", ""].join("\n") };
}

function codeFits(unit: Unit, name: string): boolean {
  const fn = irOf(unit, name);
  return 1 + instrCount(fn) + fn.blocks.filter(({ phis }) => phis.length > 0).length <= PANE_ROWS;
}

export const BEFORE_SSA = { place: "dominators 0", pass: "dominators" };

export const ON_CODE = { ...BEFORE_SSA, panes: "code", fits: codeFits };

/** On the code in SSA form, with one pass of the optimizer about to start. */
export function beforePass(name: string): Pick<Topic, "settings" | "place" | "pass" | "panes" | "fits"> {
  return { ...ON_CODE, settings: { passes: name }, place: `${name} 0`, pass: "ssa" };
}
