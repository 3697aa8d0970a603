// Gets to a step of a pass with little waiting. It keeps the paused replay, from which the next step is near, and the
// count of the pass's steps, which takes a whole run and may be spread over many pauses.
import type { Replay } from "./replay.ts";
import type { Point, Timeline } from "./timeline.ts";
import { type Job, runInterruptibly, type Work } from "./work.ts";

/** The front end and an interprocedural pass cannot pause, so they run unasked only in a file up to this long. */
const MOST_CHARACTERS_TO_RUN_AHEAD = 50_000;

interface OfPass {
  readonly stage: number;
  readonly fn: string;
}

export class Stepper {
  private paused: (OfPass & { readonly replay: Replay }) | null = null;
  private counting: (OfPass & { readonly job: Job }) | null = null;

  constructor(private readonly timeline: Timeline) {}

  /** Gives the end of a stage. It goes on from wherever the last count of these steps was interrupted. */
  async count(stage: number, fn: string, work: Work): Promise<Point> {
    const { counting, timeline } = this;
    const isUnderWay = counting?.stage === stage && counting.fn === fn;
    this.counting = isUnderWay ? counting : { stage, fn, job: timeline.compile(stage, fn) };
    await runInterruptibly(this.counting.job, work);
    // If that job has failed before, this throws its error again.
    await timeline.reachFor(stage, fn, work);
    return timeline.endOf(stage, fn);
  }

  /** Whether a point lies within its pass, where that is quicker to find out than the count. */
  async isWithinUncounted(point: Point, fn: string, work: Work): Promise<boolean> {
    const { timeline } = this;
    if (!work.countsLater || !Number.isFinite(point.step) || timeline.hasReached(point.stage, fn)) return false;
    return timeline.isByFunction(point.stage) && !(await this.replayTo(point, fn, work)).hasEnded;
  }

  /** A replay that is interrupted, or fails, is not kept. */
  async replayTo(point: Point, fn: string, work: Work): Promise<Replay> {
    const resumed = this.pausedBefore(point, fn);
    this.paused = null;
    const replay = await runInterruptibly(this.timeline.replayTo(point, fn, resumed), work);
    this.paused = { stage: point.stage, fn, replay };
    return replay;
  }

  /** `replayTo`, without a pause. */
  replayAt(point: Point, fn: string): Replay {
    const replay = this.pausedBefore(point, fn) ?? this.timeline.replay(point.stage, fn);
    this.paused = { stage: point.stage, fn, replay };
    return replay.advanceTo(point.step);
  }

  /** Whether a stage may be run before anyone asks. */
  mayRunAhead(stage: number): boolean {
    const { options, source, stages } = this.timeline.pipeline;
    // A plug-in may print, or hang, and should not do so before its turn.
    if (options.plugins.includes(stages[stage].pass)) return false;
    return this.timeline.isByFunction(stage) || source.text.length <= MOST_CHARACTERS_TO_RUN_AHEAD;
  }

  private pausedBefore({ stage, step }: Point, fn: string): Replay | null {
    const { paused } = this;
    return paused?.stage === stage && paused.fn === fn && paused.replay.taken <= step ? paused.replay : null;
  }
}
