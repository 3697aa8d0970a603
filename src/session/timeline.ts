// One compilation, laid out in time. Any step within a pass is reached by replaying the pass from the code before it,
// which works because compilation is deterministic. `on-demand/` makes that code, and keeps it.

import type { Inquirer } from "../../compiler/core/inquiry.ts";
import type { Journal } from "../../compiler/core/journal.ts";
import { entryFor } from "../../compiler/core/maps.ts";
import type { PassContext } from "../../compiler/core/pass.ts";
import { CompileError } from "../../compiler/core/source.ts";
import { drain, type Walk } from "../../compiler/core/step.ts";
import { codeOf } from "../../compiler/pipeline/code.ts";
import type { Pipeline, Stage } from "../../compiler/pipeline/pipeline.ts";
import type { AnyFunction } from "../../compiler/pipeline/unit.ts";
import { forkFunction, forkUnit, type Unit } from "../../compiler/pipeline/unit.ts";
import { Compilation, type FrontEndError } from "./on-demand/compilation.ts";
import { type Trace, TraceList } from "./on-demand/records.ts";
import { Replay } from "./replay.ts";
import { type Job, runInterruptibly, type Work } from "./work.ts";

/**
 * Steps count from 1, and each pass has one more than it has events: the last sums it up, and there the pass is done.
 * Step 0 is just before the pass, so it shows the same code as the last step of the pass before. A pass that finds an
 * error in the program ends on that step instead.
 */
export interface Point {
  readonly stage: number;
  readonly step: number;
}

export function comparePoints(a: Point, b: Point): number {
  return a.stage - b.stage || a.step - b.step;
}

/** Who listens to a replay. */
export interface Listeners {
  readonly journal?: Journal;
  readonly inquirer?: Inquirer;
  readonly choiceListener?: PassContext["choiceListener"];
}

/**
 * Every method gives the right answer at any time, by compiling what it lacks. Those that take `Work` do that in slices,
 * so a command calls one of them first.
 */
export class Timeline {
  private readonly compilation: Compilation;
  /** For the stages that work on the whole program, by stage and function. */
  private readonly traces = new Map<string, readonly Trace[]>();
  private readonly changes = new Map<string, boolean>();

  /** Whatever `earlier` has compiled is kept, if it would come out the same. `budget` is for snapshots, in bytes. */
  constructor(
    readonly pipeline: Pipeline,
    earlier: Timeline | null = null,
    budget?: number,
  ) {
    this.compilation = new Compilation(pipeline, earlier?.compilation ?? null, budget);
  }

  get frontEndError(): FrontEndError | null {
    return this.compilation.frontEndError;
  }

  /** After an error in the program, they end with the one that found it. */
  get stages(): readonly Stage[] {
    const { stages } = this.pipeline;
    return this.frontEndError ? stages.slice(0, this.frontEndError.stage + 1) : stages;
  }

  get lastStage(): number {
    return this.stages.length - 1;
  }

  /** Compiles the whole program, up to and including a stage. */
  async reach(stage: number, work: Work = {}): Promise<Unit> {
    await this.pipeline.prepare(work.signal);
    return runInterruptibly(this.compilation.units.whole(stage), work);
  }

  /** Compiles one function up to and including a stage, with its steps in each. */
  async reachFor(stage: number, fn: string, work: Work): Promise<Unit> {
    await this.pipeline.prepare(work.signal);
    await runInterruptibly(this.compile(stage, fn), work);
    return this.after(stage);
  }

  /** `reachFor`, for whoever wants to pause it and go on later. */
  *compile(last: number, fn: string): Job {
    const { compilation } = this;
    yield* compilation.outline(last);
    for (let stage = 0; stage <= last; stage++) {
      if (!this.runsOn(stage, fn)) continue;
      yield* compilation.queries.traces(stage, fn);
      // The pipeline bar will ask, and by then the code may have been dropped.
      if (this.stages[stage].pass.optional) this.changed(stage, fn);
    }
    for (const stage of [last - 1, last]) if (stage >= 0) yield* compilation.queries.code(stage, fn, true);
  }

  /** Whether the stage is run on one function at a time. */
  isByFunction(stage: number): boolean {
    return this.compilation.isByFunction(stage);
  }

  /** Whether the steps that a stage takes in a function are known, or quick to find. */
  hasReached(stage: number, fn: string): boolean {
    const { unit, outline, results } = this.compilation.records[stage];
    if (!unit && !outline) return false;
    return !this.runsOn(stage, fn) || results.get(fn)?.traces !== undefined;
  }

  after(stage: number): Unit {
    return this.compilation.units.after(stage);
  }

  before(stage: number): Unit {
    return this.after(stage - 1);
  }

  tracesOf(stage: number, fn: string): readonly Trace[] {
    const { compilation } = this;
    drain(compilation.outline(stage));
    if (compilation.isByFunction(stage))
      return this.runsOn(stage, fn) ? drain(compilation.queries.traces(stage, fn)) : [];
    return entryFor(this.traces, `${stage} ${fn}`, () => {
      const all = compilation.records[stage].traces ?? this.recordedTraces(stage, fn);
      const own = all.filter(({ owner }) => owner === null || owner === fn);
      const error = own.findIndex((trace) => this.isError(trace));
      return error < 0 ? own : own.slice(0, error + 1);
    });
  }

  endOf(stage: number, fn: string): Point {
    const traces = this.tracesOf(stage, fn);
    return { stage, step: traces.length + Number(!this.isError(traces.at(-1))) };
  }

  /** The first function that has a step of this kind in a stage. */
  async ownerOf(stage: number, kind: string, work: Work): Promise<string | null> {
    const { compilation } = this;
    const ownerIn = (traces: readonly Trace[]): string | null =>
      traces.find((trace) => trace.kind === kind)?.owner ?? null;
    function* search(): Job<string | null> {
      for (const { name } of compilation.outlineOf(stage).declared)
        if (ownerIn(yield* compilation.queries.traces(stage, name)) !== null) return name;
      return null;
    }
    await runInterruptibly(compilation.outline(stage), work);
    if (compilation.isByFunction(stage)) return runInterruptibly(search(), work);
    const record = compilation.records[stage];
    record.traces ??= this.recordedTraces(stage, null);
    return ownerIn(record.traces);
  }

  changed(stage: number, fn: string): boolean {
    const differs = (): boolean => {
      const [before, after] = [this.before(stage), this.after(stage)].map((unit) => codeOf(unit, fn)?.lines ?? []);
      return before.length !== after.length || before.some(({ text }, index) => text !== after[index].text);
    };
    const result = this.compilation.records[stage].results.get(fn);
    if (!result?.input) return entryFor(this.changes, `${stage} ${fn}`, differs);
    result.isChanged ??= differs();
    return result.isChanged;
  }

  /** Starts a stage again, on a copy, and gives the steps that concern one function. */
  replay(stage: number, fn: string, { journal, inquirer, choiceListener }: Listeners = {}): Replay {
    const { compilation, pipeline } = this;
    drain(compilation.outline(stage - 1));
    const only = this.stages[stage].pass.interprocedural ? null : fn;
    const ourJournal: Journal | null = journal ? (change) => context.current === fn && journal(change) : null;
    const context: PassContext = compilation.contextFor(stage, only, ourJournal);
    const isOurs = (): boolean => context.current === null || context.current === fn;
    context.choiceListener = choiceListener ?? null;
    if (inquirer)
      context.inquirer = {
        declined: (topic, spell) => isOurs() && inquirer.declined(topic, spell),
        acts: (topic) => isOurs() && inquirer.acts(topic),
      };
    function* stepsOn(unit: Unit): Walk {
      for (const step of pipeline.walk(pipeline.stages[stage], unit, context)) if (isOurs()) yield step;
    }
    if (!compilation.isByFunction(stage)) {
      const unit = forkUnit(this.before(stage), only);
      return new Replay(() => unit, stepsOn(unit));
    }
    const code = drain(compilation.queries.code(stage - 1, fn, true));
    const copy = code && forkFunction(code as AnyFunction);
    const unit = compilation.unitFor(stage, copy);
    // The pass is given just the one function, and whoever looks on is given all.
    const around = { [compilation.outlineOf(stage - 1).form]: compilation.units.moduleAfter(stage - 1, copy) };
    return new Replay(() => ({ ...unit, ...around }), stepsOn(unit));
  }

  /** A replay that has taken so many steps, or has ended before that. It goes on from `paused`, which is used up. */
  *replayTo({ stage, step }: Point, fn: string, paused: Replay | null): Job<Replay> {
    for (let replay = paused ?? this.replay(stage, fn); ; replay = this.replay(stage, fn))
      if (yield* this.compilation.facts.attempt(stage, replay.advanceInSlices(step))) return replay;
  }

  private runsOn(stage: number, fn: string): boolean {
    return this.compilation.isByFunction(stage) && this.compilation.outlineOf(stage).has(fn);
  }

  /** A plug-in may have a kind of step of this name too. */
  private isError(trace?: Trace): boolean {
    return this.frontEndError !== null && trace?.kind === "error";
  }

  private recordedTraces(stage: number, only: string | null): Trace[] {
    const context = this.pipeline.context(null, only);
    const list = new TraceList();
    try {
      for (const step of this.pipeline.walk(this.stages[stage], forkUnit(this.before(stage)), context))
        list.add(context.current, step);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
    }
    return list.traces;
  }
}
