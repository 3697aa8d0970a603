// A loaded program or textbook problem, with the function in focus and the point that the user has reached.
import { UserError } from "../../compiler/core/errors.ts";
import { type Explanation, explain } from "../../compiler/core/explanation.ts";
import { present } from "../../compiler/core/invariant.ts";
import type { CompileError, Span } from "../../compiler/core/source.ts";
import type { DeclaredFunction } from "../../compiler/ir/module.ts";
import { FILTER } from "../../compiler/languages/bril/filter/pass.ts";
import { type Problem, problemIn } from "../../compiler/languages/problem.ts";
import { functionsOf } from "../../compiler/pipeline/code.ts";
import type { Pipeline, Stage } from "../../compiler/pipeline/pipeline.ts";
import type { Pass, Unit } from "../../compiler/pipeline/unit.ts";
import { Stepper } from "./stepper.ts";
import { type Point, Timeline } from "./timeline.ts";
import type { Work } from "./work.ts";

/** All there is to see at one point. */
interface Moment {
  readonly point: Point;
  readonly stage: Stage;
  readonly phase: "before" | "during" | "after";
  readonly unit: Unit;
  /** Only during a pass. */
  readonly explanation: Explanation | null;
}

/** Where a pass leaves the function in focus as it is, the others are compiled for a hint, in a file up to this long. */
const MOST_CHARACTERS_FOR_HINTS = 20_000;

/** The others have work to do on every function. */
export function mayChangeNothing({ optional, name }: Pass): boolean {
  return optional === true || name === FILTER;
}

export class Debuggee {
  moment: Moment;
  focus: string;
  readonly functions: readonly string[];
  private readonly stepper: Stepper;
  /** The stages whose start was last seen as "before it" rather than "after the last", so going back shows it so. */
  private readonly seenFromBefore = new Set([0]);

  private constructor(
    readonly timeline: Timeline,
    private readonly headers: readonly { readonly name: string; readonly span: Span }[],
  ) {
    this.stepper = new Stepper(timeline);
    this.functions = [...new Set(headers.map(({ name }) => name))];
    this.focus = this.faultyFunction ?? (this.functions.includes("main") ? "main" : (this.functions[0] ?? "main"));
    this.moment = this.momentAt({ stage: 0, step: 0 }, this.focus);
  }

  /** Throws for an error in the file, unless there are steps that lead up to it. */
  static async load(pipeline: Pipeline, work: Work, earlier: Debuggee | null = null): Promise<Debuggee> {
    const timeline = new Timeline(pipeline, earlier?.timeline);
    await timeline.reach(pipeline.acceptedIndex, work).catch((error: unknown) => {
      if (!timeline.frontEndError) throw error;
    });
    if (timeline.frontEndError) return new Debuggee(timeline, timeline.frontEndError.functions);
    // The functions that only start a book's code are none of the user's.
    const isShown = ({ span }: DeclaredFunction): boolean => !pipeline.language.hasDriver || span.line > 0;
    return new Debuggee(timeline, functionsOf(timeline.after(pipeline.acceptedIndex)).filter(isShown));
  }

  /** What keeps the program from compiling. */
  get error(): CompileError | null {
    return this.timeline.frontEndError?.error ?? null;
  }

  /** As far as it is worked out at this point, or as it is read. */
  get problem(): Problem | null {
    return problemIn(this.moment.unit) ?? problemIn(this.loadedUnit);
  }

  get hasCode(): boolean {
    return !this.error && !this.problem;
  }

  /** The focus, unless there is no function for it to be on. */
  get focusName(): string | null {
    return this.hasCode || this.functions.length > 0 ? this.focus : null;
  }

  /** All that loading has made. */
  get loadedUnit(): Unit {
    return this.timeline.after(Math.min(this.timeline.pipeline.acceptedIndex, this.timeline.lastStage));
  }

  /** Throws unless it has code. */
  asProgram(): this {
    const { source, language } = this.timeline.pipeline;
    if (this.error) throw new UserError(`no program is loaded that compiles. Put ${source.path} right, and :reload`);
    if (this.problem) throw new UserError(`this command needs a program, and ${source.path} is ${language.name}`);
    return this;
  }

  firstLineOf(fn: string): number {
    return this.headers.find(({ name }) => name === fn)?.span.line ?? 1;
  }

  /** The one that the first error lies in or, if it lies in none, the one before it. */
  private get faultyFunction(): string | undefined {
    const start = this.error?.diagnostics[0].span.start ?? -1;
    return this.headers.findLast(({ span }) => span.start <= start)?.name;
  }

  goToError(work: Work): Promise<void> {
    return this.goTo({ stage: this.timeline.lastStage, step: Number.POSITIVE_INFINITY }, work, this.faultyFunction);
  }

  get point(): Point {
    return this.moment.point;
  }

  /** The last stage that has finished; -1 at the start. */
  get lastFinished(): number {
    return this.point.stage - (this.moment.phase === "after" ? 0 : 1);
  }

  /** The last stage after which the whole program can run, or the first if it cannot yet. */
  get runnableStage(): number {
    return Math.max(this.lastFinished, this.timeline.pipeline.firstRunnableIndex);
  }

  /** A step beyond the stage's last means its end. */
  goTo(point: Point, work: Work, focus: string = this.focus): Promise<void> {
    return this.moveTo(() => this.arrivalAt(point, focus, work), focus);
  }

  private async moveTo(arrival: () => Promise<Point>, focus: string): Promise<void> {
    try {
      this.returnTo(await arrival(), focus);
    } catch (error) {
      // The replay that is on show may have gone on before the move failed.
      this.moment = this.momentAt(this.point, this.focus);
      throw error;
    }
  }

  /** Does the work that a point needs, and gives the point. */
  private async arrivalAt(point: Point, focus: string, work: Work): Promise<Point> {
    const { timeline, stepper } = this;
    await timeline.reachFor(point.stage - 1, focus, work);
    if (point.step === 0 || (await stepper.isWithinUncounted(point, focus, work))) return point;
    const end = await stepper.count(point.stage, focus, work);
    if (point.step < end.step) await stepper.replayTo(point, focus, work);
    else await this.compileElsewhere(point.stage, focus, work);
    return point.step < end.step ? point : end;
  }

  private async compileElsewhere(stage: number, focus: string, work: Work): Promise<void> {
    if (this.looksElsewhere(stage, focus)) for (const each of [stage - 1, stage]) await this.timeline.reach(each, work);
  }

  /** Whether the end of a stage tells which other functions it changes. */
  looksElsewhere(stage: number, fn: string): boolean {
    const { timeline } = this;
    const isSmall = timeline.pipeline.source.text.length <= MOST_CHARACTERS_FOR_HINTS;
    return isSmall && mayChangeNothing(timeline.stages[stage].pass) && !timeline.changed(stage, fn);
  }

  /**
   * For the time between two keys: does what the next step would have to wait for, and counts the steps of its pass.
   * Returns whether that has changed what there is to show.
   */
  async workAhead(work: Work): Promise<boolean> {
    const { timeline, focus, lastFinished, moment } = this;
    const stage = lastFinished + 1;
    const isWithin = moment.phase === "during";
    if (!isWithin && (stage > timeline.lastStage || !this.stepper.mayRunAhead(stage))) return false;
    const wasCounted = timeline.hasReached(stage, focus);
    if (!isWithin) await this.stepper.replayTo({ stage, step: 1 }, focus, work);
    await this.stepper.count(stage, focus, work);
    if (!isWithin) await this.compileElsewhere(stage, focus, work);
    return isWithin && !wasCounted;
  }

  /** For a point that the timeline has reached. */
  returnTo(point: Point, focus: string): void {
    const { stage } = point;
    this.moment = this.momentAt(point, focus);
    this.focus = focus;
    if (this.moment.phase === "before") this.seenFromBefore.add(stage);
    if (this.moment.phase === "after") this.seenFromBefore.delete(stage + 1);
  }

  goToEndOf(stage: number, work: Work): Promise<void> {
    return this.goTo({ stage, step: Number.POSITIVE_INFINITY }, work);
  }

  stepForward(count: number, work: Work): Promise<void> {
    return this.moveTo(() => this.arrivalAfter(count, work), this.focus);
  }

  private async arrivalAfter(count: number, work: Work): Promise<Point> {
    let { stage, step } = this.point;
    for (step += count; stage < this.timeline.lastStage; stage++) {
      await this.timeline.reachFor(stage - 1, this.focus, work);
      if (await this.stepper.isWithinUncounted({ stage, step }, this.focus, work)) break;
      const { step: length } = await this.stepper.count(stage, this.focus, work);
      if (step <= length) break;
      step -= length;
    }
    return this.arrivalAt({ stage, step }, this.focus, work);
  }

  async stepBack(count: number, work: Work): Promise<void> {
    let { stage, step } = this.point;
    for (step -= count; step < 0 && stage > 0; ) step += this.timeline.endOf(--stage, this.focus).step;
    if (step > 0) await this.goTo({ stage, step }, work);
    else await this.goToStartOf(stage, work);
  }

  goToStartOf(stage: number, work: Work): Promise<void> {
    return this.seenFromBefore.has(stage) ? this.goTo({ stage, step: 0 }, work) : this.goToEndOf(stage - 1, work);
  }

  /** Steps of two functions do not correspond, so within a pass the new one starts from the pass's start. */
  focusOn(name: string, work: Work): Promise<void> {
    const step = this.moment.phase === "after" ? Number.POSITIVE_INFINITY : name === this.focus ? this.point.step : 0;
    return this.goTo({ stage: this.point.stage, step }, work, name);
  }

  /** Goes where another compilation of the program stood: the same pass or, if that is gone, the last one before it. */
  async takePlaceOf(old: Debuggee, work: Work): Promise<void> {
    const focus = this.functions.includes(old.focus) && !this.error ? old.focus : this.focus;
    const names = this.timeline.stages.map((stage) => stage.name);
    const kept = old.timeline.stages.slice(0, old.point.stage + 1).findLast(({ name }) => names.includes(name));
    const within = kept === old.moment.stage && old.moment.phase !== "after";
    const step = !kept ? 0 : within ? old.point.step : Number.POSITIVE_INFINITY;
    await this.goTo({ stage: kept ? names.indexOf(kept.name) : 0, step }, { ...work, countsLater: false }, focus);
  }

  private momentAt(point: Point, focus: string): Moment {
    const { timeline } = this;
    const stage = timeline.stages[point.stage];
    if (point.step === 0)
      return { point, stage, phase: "before", unit: timeline.before(point.stage), explanation: null };
    if (timeline.hasReached(point.stage, focus) && point.step > timeline.tracesOf(point.stage, focus).length)
      return { point, stage, phase: "after", unit: timeline.after(point.stage), explanation: null };
    const { unit, current } = this.stepper.replayAt(point, focus);
    return { point, stage, phase: "during", unit, explanation: explain(present(current, "step in a replay")) };
  }
}
