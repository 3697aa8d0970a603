// What happened to a value or a source line, found by replaying the passes with the editor's journal switched on.
import { type Subjects, subjectsOf, wordsOf } from "../../compiler/core/explanation.ts";
import type { Change } from "../../compiler/core/journal.ts";
import { definedBy } from "../../compiler/pipeline/code.ts";
import type { Point, Timeline } from "./timeline.ts";
import { runInterruptibly, type Work } from "./work.ts";

export interface RelevantStep {
  readonly point: Point;
  /** Null for what a pass did after its last event. */
  readonly words: string | null;
  /** Empty if the step only considered the matter. */
  readonly changes: readonly Change[];
}

export interface StepFilter {
  change(change: Change): boolean;
  mention(subjects: Subjects): boolean;
}

/** `sum.2` means that value, and `sum` each of its versions too. */
export function isCalled(wanted: string, name: string): boolean {
  return name === wanted || (name.startsWith(`${wanted}.`) && !wanted.includes("."));
}

export function valueFilter(wanted: string | readonly string[], definers: ReadonlySet<number> = new Set()): StepFilter {
  const names = [wanted].flat();
  const matches = (value: { readonly name: string }): boolean => names.some((name) => isCalled(name, value.name));
  return {
    change: ({ values, instr }) => values.some(matches) || (instr !== null && definers.has(instr.id)),
    mention: ({ values, nodes }) =>
      [...values].some((name) => matches({ name })) || [...nodes].some((node) => definedBy(node).some(matches)),
  };
}

export function lineFilter(line: number): StepFilter {
  return { change: ({ instr }) => instr?.span.line === line, mention: () => false };
}

/** Fewer than elsewhere, since each step here is looked into. */
const STEPS_BETWEEN_PAUSES = 64;

export async function relevantSteps(
  timeline: Timeline,
  stage: number,
  fn: string,
  filter: StepFilter,
  work: Work,
): Promise<RelevantStep[]> {
  function* search(): Generator<string, RelevantStep[]> {
    const steps: RelevantStep[] = [];
    const pending: Change[] = [];
    const replay = timeline.replay(stage, fn, { journal: (change) => filter.change(change) && pending.push(change) });
    for (;;) {
      const step = replay.next();
      if (pending.length > 0 || (step && filter.mention(subjectsOf(step.event)))) {
        steps.push({
          point: { stage, step: replay.taken },
          words: step && wordsOf(step),
          changes: pending.splice(0),
        });
      }
      if (!step) return steps;
      if (replay.taken % STEPS_BETWEEN_PAUSES === 0) yield `replaying: ${timeline.stages[stage].name}`;
    }
  }
  await timeline.reachFor(stage, fn, work);
  const { guides, recorded } = timeline.stages[stage].pass;
  return guides.length === 0 || recorded ? [] : runInterruptibly(search(), work);
}
