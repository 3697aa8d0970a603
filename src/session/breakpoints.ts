// Where `:continue` and `:reverse-continue` stop.
import type { Pass } from "../../compiler/pipeline/unit.ts";
import type { Debuggee } from "./debuggee.ts";
import { relevantSteps, valueFilter } from "./relevant-steps.ts";
import { comparePoints, type Point } from "./timeline.ts";
import type { Work } from "./work.ts";

/** Breakpoints hold names, not places, so they outlive a recompilation. */
export interface Breakpoint {
  readonly id: number;
  readonly on: "pass" | "event" | "value";
  readonly name: string;
  readonly fn: string | null;
}

interface Hit {
  readonly breakpoint: Breakpoint;
  readonly point: Point;
  readonly fn: string;
}

export function describeBreakpoint({ on, name, fn }: Breakpoint): string {
  const what = { pass: `before ${name}`, event: `at each ${name} step`, value: `when something happens to ${name}` }[
    on
  ];
  return fn ? `${what}, in ${fn}` : what;
}

/** The nearest hit after the present point or, with `direction` -1, before it. */
export async function nextHit(
  debuggee: Debuggee,
  breakpoints: readonly Breakpoint[],
  direction: 1 | -1,
  work: Work,
): Promise<Hit | null> {
  const { timeline, point, functions } = debuggee;
  const targets: [Breakpoint, string][] = [];
  for (const breakpoint of breakpoints) targets.push([breakpoint, await functionFor(debuggee, breakpoint, work)]);

  // Within a pass, functions take their turns in order. A breakpoint before the pass comes before all their steps.
  function compare(a: Pick<Hit, "point" | "fn">, b: Pick<Hit, "point" | "fn">): number {
    const turn = ({ point: { step }, fn }: typeof a): number =>
      functions.indexOf(fn) + (step === 0 ? 0 : functions.length);
    return a.point.stage - b.point.stage || turn(a) - turn(b) || comparePoints(a.point, b.point);
  }
  const here = { point, fn: debuggee.focus };
  const isAhead = (hit: Hit): boolean =>
    debuggee.moment.phase === "after" && hit.point.stage === point.stage && hit.fn !== here.fn
      ? direction < 0
      : direction * compare(hit, here) > 0;

  for (let stage = point.stage; stage >= 0 && stage <= timeline.lastStage; stage += direction) {
    const hits: Hit[] = [];
    for (const [breakpoint, fn] of targets) {
      for (const step of await stepsHit(debuggee, breakpoint, stage, fn, work))
        hits.push({ breakpoint, point: { stage, step }, fn });
    }
    const [nearest] = hits.filter(isAhead).sort((a, b) => direction * compare(a, b));
    if (nearest) return nearest;
  }
  return null;
}

function hasKind({ guides }: Pass, kind: string): boolean {
  return guides.some((guide) => Object.hasOwn(guide.words, kind));
}

/** The function in focus, unless the breakpoint names another, or waits for an event that only another has. */
async function functionFor(
  { timeline, focus, functions }: Debuggee,
  { on, name, fn }: Breakpoint,
  work: Work,
): Promise<string> {
  if (fn !== null || on !== "event") return fn !== null && functions.includes(fn) ? fn : focus;
  const stages = timeline.stages.flatMap(({ pass }, stage) => (hasKind(pass, name) ? [stage] : []));
  for (const stage of stages) {
    await timeline.reachFor(stage, focus, work);
    if (timeline.tracesOf(stage, focus).some((trace) => trace.kind === name)) return focus;
  }
  for (const stage of stages) {
    const owner = await timeline.ownerOf(stage, name, work);
    if (owner !== null) return owner;
  }
  return focus;
}

async function stepsHit(
  { timeline }: Debuggee,
  breakpoint: Breakpoint,
  stage: number,
  fn: string,
  work: Work,
): Promise<number[]> {
  const { name: stageName, pass } = timeline.stages[stage];
  if (breakpoint.fn !== null && breakpoint.fn !== fn) return [];
  switch (breakpoint.on) {
    case "pass":
      return breakpoint.name === stageName || breakpoint.name === pass.name ? [0] : [];
    case "event":
      // Asking for a recorded pass's steps runs it again.
      if (pass.recorded && !hasKind(pass, breakpoint.name)) return [];
      await timeline.reachFor(stage, fn, work);
      return timeline.tracesOf(stage, fn).flatMap(({ kind }, index) => (kind === breakpoint.name ? [index + 1] : []));
    case "value": {
      const steps = await relevantSteps(timeline, stage, fn, valueFilter(breakpoint.name), work);
      return steps.filter(({ changes }) => changes.length > 0).map(({ point }) => point.step);
    }
  }
}
