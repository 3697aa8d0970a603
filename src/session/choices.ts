// Finds the register allocator's next open choice, and measures what a student's choices have cost.
import { type AllocationCost, functionCost, graphCost } from "../../compiler/back/regalloc/cost.ts";
import type { OpenChoice } from "../../compiler/core/chooser.ts";
import { present } from "../../compiler/core/invariant.ts";
import { named } from "../../compiler/ir/lazy-module.ts";
import { problemIn } from "../../compiler/languages/problem.ts";
import { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import type { Debuggee } from "./debuggee.ts";
import type { Meter } from "./meter.ts";
import { type Point, Timeline } from "./timeline.ts";
import type { Work } from "./work.ts";

export interface ChoiceAhead {
  readonly choice: OpenChoice;
  /** The step that carries it out. */
  readonly point: Point;
}

/** The first that the function in focus comes to from here, in `stage`. Null if that has none left. */
export async function nextChoice(debuggee: Debuggee, stage: number, work: Work): Promise<ChoiceAhead | null> {
  const { timeline, focus, point, lastFinished } = debuggee;
  if (lastFinished >= stage) return null;
  await timeline.reachFor(stage - 1, focus, work);
  const behind = point.stage === stage ? point.step : 0;
  let choice: OpenChoice | undefined;
  const replay = timeline.replay(stage, focus, {
    choiceListener(spell) {
      if (replay.taken >= behind) choice = spell();
    },
  });
  while (replay.next()) if (choice) return { choice, point: { stage, step: replay.taken } };
  return null;
}

/** The same compilation, with every choice left to the compiler. */
export function withoutChoices(timeline: Timeline): Timeline {
  const { source, options } = timeline.pipeline;
  if (options.overrides.length === 0) return timeline;
  return new Timeline(new Pipeline(source, { ...options, overrides: [] }), timeline);
}

/** Of the allocation that `stage` makes for `fn`, or for a graph. */
export async function allocationCost(
  timeline: Timeline,
  stage: number,
  fn: string,
  meter: Meter,
  work: Work,
): Promise<AllocationCost> {
  const last = await timeline.reach(timeline.lastStage, work);
  const problem = problemIn(last);
  if (problem)
    return graphCost(present(problem.interference?.(), "graph"), problem.findings().figures["moves left"] ?? 0);
  const [before, after] = [stage - 1, stage].map((at) => present(named(timeline.after(at).machine, fn), "function"));
  const { counts } = await meter.read(last, "all passes");
  const executed = counts && { instructions: counts.instructions, loads: counts.loads, stores: counts.stores };
  return { ...functionCost(before, after, present(last.machine, "machine code").target), executed };
}
