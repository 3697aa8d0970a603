// Exercises on which values are live.
import { livenessOf } from "../../../compiler/analysis/dataflow/liveness.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { irOf } from "../../questions/paths.ts";
import type { Drill, Topic } from "../topic.ts";
import { ON_CODE, xiProgram } from "./xi-programs.ts";

function livenessDrills(unit: Unit, name: string): Drill[] {
  const fn = irOf(unit, name);
  const live = livenessOf(fn);
  return fn.blocks
    .filter(({ succs }) => succs.length > 0)
    .flatMap((block) => [
      { question: `live-in ${block.label}`, size: [...live.liveIn(block)].length },
      { question: `live-out ${block.label}`, size: [...live.liveOut(block)].length },
    ]);
}

export const LIVENESS: Topic = {
  ...ON_CODE,
  aliases: [],
  reminder: "A value is *live* at a point if some path from there reads it before assigning it.",
  invent: xiProgram("abc", 1, [1, 2, 3]),
  drills: livenessDrills,
};
