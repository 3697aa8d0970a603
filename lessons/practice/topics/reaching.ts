// Exercises on reaching definitions, and on the gen and kill sets of a block.
import { namedDefinitionsOf } from "../../../compiler/analysis/dataflow/reaching.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { reachingSetsOf } from "../../questions/flow/reaching.ts";
import { irOf } from "../../questions/paths.ts";
import { smallProgram } from "../small-programs.ts";
import type { Difficulty, Drill, Topic } from "../topic.ts";
import { ON_CODE } from "./xi-programs.ts";

/** A longer answer is only more typing. */
const LARGEST_SET = 6;

/** Level 1 asks about one variable and level 2 about all, both with gen and kill. Level 3 has a block's bottom too. */
function reachingDrills(unit: Unit, name: string, level: Difficulty): Drill[] {
  const fn = irOf(unit, name);
  const sets = reachingSetsOf(fn);
  const definitions = namedDefinitionsOf(fn);
  const variables = [...new Set(definitions.map(({ value }) => value.name))];
  const drills = fn.blocks.flatMap((block): Drill[] => {
    const { label, preds } = block;
    const [top, bottom, gen, kill] = (["atEntry", "atExit", "gen", "kill"] as const).map((set) => sets(block, set));
    const own = definitions.filter(({ instr }) => instr?.block === block);
    // Books differ on whether a block that assigns a variable twice kills its own definitions.
    const assignsTwice = gen.length < own.length;
    const isJoin = preds.length > 1;
    const ofVariables = variables.map((variable) => {
      const all = definitions.filter(({ value }) => value.name === variable);
      const { length: size } = all.filter((definition) => top.includes(definition.name));
      const isEasy = level > 1 || size === 0 || size === all.length || preds.length === 0;
      return { question: `reach-in ${label} ${variable}`, size, variant: "one variable", isEasy };
    });
    return [
      ...ofVariables.filter(({ size }) => size > 0),
      { question: `reach-in ${label}`, size: top.length, isEasy: level === 1 || !isJoin },
      {
        question: `reach-out ${label}`,
        size: bottom.length,
        isEasy: level < 3 || own.length === 0 || preds.length === 0,
      },
      ...(assignsTwice ? [{ question: `gen ${label}`, size: gen.length, isEasy: level === 3 }] : []),
      ...(own.length > 0 && !assignsTwice
        ? [{ question: `kill ${label}`, size: kill.length, isEasy: level === 3 || kill.length === 0 }]
        : []),
    ];
  });
  return definitions.length === 0
    ? []
    : drills.map((drill) => ({ ...drill, isEasy: drill.isEasy || drill.size > LARGEST_SET }));
}

export const REACHING: Topic = {
  ...ON_CODE,
  panes: "definitions",
  aliases: ["gen-kill"],
  reminder:
    "A definition *reaches* a point if some path gets there with no other assignment to its variable. *Gen* has a block's own definitions that reach its bottom, and *Kill* all others of the variables that it assigns.",
  invent: (random, level) => ({
    path: "practice.xi",
    text: smallProgram(random, { parameters: ["a", "b"], forks: level, run: level === 3 ? 1 : 2 }),
  }),
  drills: reachingDrills,
};
