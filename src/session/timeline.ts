// One compilation, laid out in time. A snapshot is kept after each pass; any step within a pass is reached by
// replaying the pass from the snapshot before it. That works because compilation is deterministic.
import type { Inquirer } from "../../compiler/core/inquiry.ts";
import { present } from "../../compiler/core/invariant.ts";
import type { Journal } from "../../compiler/core/journal.ts";
import { entryFor } from "../../compiler/core/maps.ts";
import type { PassContext } from "../../compiler/core/pass.ts";
import { CompileError } from "../../compiler/core/source.ts";
import type { AnyGuide, Step, Walk } from "../../compiler/core/step.ts";
import { codeOf } from "../../compiler/pipeline/code.ts";
import type { Pipeline, Stage } from "../../compiler/pipeline/pipeline.ts";
import { forkUnit, type Unit, unitOf } from "../../compiler/pipeline/unit.ts";
import { runInterruptibly, STEPS_BETWEEN_PAUSES, type Work } from "./work.ts";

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

/** What is remembered of a step. */
export interface Trace {
  /** Null for a step that is about the whole program. */
  readonly owner: string | null;
  readonly kind: string;
  readonly guide: AnyGuide;
}

interface StageRecord {
  readonly after: Unit;
  /** Null for a recorded pass, until they are asked for. */
  traces: readonly Trace[] | null;
  owners?: ReadonlySet<string | null>;
  readonly tracesByFunction: Map<string, readonly Trace[]>;
  readonly changedByFunction: Map<string, boolean>;
}

/** The front end has found an error. */
export interface FrontEndError {
  readonly error: CompileError;
  readonly functions: PassContext["functionsMet"];
}

export class Timeline {
  /** After an error in the program, they end with the one that found it. */
  stages: readonly Stage[];
  frontEndError: FrontEndError | null = null;
  private readonly records: StageRecord[] = [];
  private readonly start: Unit;

  constructor(readonly pipeline: Pipeline) {
    this.stages = pipeline.stages;
    this.start = unitOf(pipeline.source);
  }

  get lastStage(): number {
    return this.stages.length - 1;
  }

  hasReached(stage: number): boolean {
    return stage < this.records.length;
  }

  /** Compiles up to and including a stage. The methods below need that. */
  async reach(stage: number, work: Work = {}): Promise<Unit> {
    await this.pipeline.prepare(work.signal);
    if (!this.hasReached(stage)) await runInterruptibly(this.compile(stage), work);
    return this.after(stage);
  }

  after(stage: number): Unit {
    return stage < 0 ? this.start : this.record(stage).after;
  }

  before(stage: number): Unit {
    return this.after(stage - 1);
  }

  tracesOf(stage: number, fn: string): readonly Trace[] {
    const { traces, tracesByFunction } = this.record(stage);
    return entryFor(tracesByFunction, fn, () => {
      const own = (traces ?? this.recordedTraces(stage, fn)).filter(({ owner }) => owner === null || owner === fn);
      const error = own.findIndex((trace) => this.isError(trace));
      return error < 0 ? own : own.slice(0, error + 1);
    });
  }

  endOf(stage: number, fn: string): Point {
    const traces = this.tracesOf(stage, fn);
    return { stage, step: traces.length + Number(!this.isError(traces.at(-1))) };
  }

  /** The first function that has a step of this kind in a stage. */
  ownerOf(stage: number, kind: string): string | null {
    const record = this.record(stage);
    record.traces ??= this.recordedTraces(stage, null);
    return record.traces.find((trace) => trace.kind === kind)?.owner ?? null;
  }

  /** Quick, since it prints nothing: a pass changes only a function in which it takes a step, unless it works on several. */
  mayHaveChanged(stage: number, fn: string): boolean {
    const record = this.record(stage);
    record.owners ??= new Set(record.traces?.map(({ owner }) => owner));
    return record.owners.has(fn) || record.owners.has(null);
  }

  changed(stage: number, fn: string): boolean {
    return entryFor(this.record(stage).changedByFunction, fn, () => {
      const [before, after] = [this.before(stage), this.after(stage)].map((unit) => codeOf(unit, fn)?.lines ?? []);
      return before.length !== after.length || before.some(({ text }, index) => text !== after[index].text);
    });
  }

  /** Starts a stage again, on a copy, and gives the steps that concern one function. */
  replay(stage: number, fn: string, journal: Journal | null = null, inquirer: Inquirer | null = null): Replay {
    const only = this.stages[stage].pass.interprocedural ? null : fn;
    const unit = forkUnit(this.before(stage), only);
    const context = this.pipeline.context(journal && ((change) => context.current === fn && journal(change)), only);
    const isOurs = (): boolean => context.current === null || context.current === fn;
    context.inquirer = inquirer && {
      declined: (topic, spell) => isOurs() && inquirer.declined(topic, spell),
      acts: (topic) => isOurs() && inquirer.acts(topic),
    };
    const all = this.pipeline.walk(this.stages[stage], unit, context);
    function* steps(): Walk {
      for (const step of all) if (isOurs()) yield step;
    }
    return new Replay(unit, steps());
  }

  /** A plug-in may have a kind of step of this name too. */
  private isError(trace?: Trace): boolean {
    return this.frontEndError !== null && trace?.kind === "error";
  }

  private record(stage: number): StageRecord {
    return present(this.records[stage], `record of stage ${stage}`);
  }

  private recordedTraces(stage: number, only: string | null): Trace[] {
    const context = this.pipeline.context(null, only);
    const traces: Trace[] = [];
    try {
      for (const { event, guide } of this.pipeline.walk(this.stages[stage], forkUnit(this.before(stage)), context))
        traces.push({ owner: context.current, kind: event.kind, guide });
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
    }
    return traces;
  }

  private *compile(last: number): Generator<string, void> {
    while (!this.hasReached(last) && !this.frontEndError) {
      const index = this.records.length;
      const stage = this.stages[index];
      const after = forkUnit(this.before(index));
      const traces = stage.pass.recorded ? this.runUnwatched(index, after) : yield* this.runTracing(stage, after);
      this.records[index] ??= { after, traces, tracesByFunction: new Map(), changedByFunction: new Map() };
      yield `compiling: ${stage.name}`;
    }
    if (this.frontEndError) throw this.frontEndError.error;
  }

  private runUnwatched(index: number, unit: Unit): null {
    const context = this.pipeline.unwatchedContext();
    try {
      this.pipeline.run(this.stages[index], unit, context);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      this.frontEndError = { error, functions: context.functionsMet };
      this.stages = this.stages.slice(0, index + 1);
    }
    return null;
  }

  private *runTracing(stage: Stage, unit: Unit): Generator<string, Trace[]> {
    const context = this.pipeline.context();
    const traces: Trace[] = [];
    for (const { event, guide } of this.pipeline.walk(stage, unit, context)) {
      traces.push({ owner: context.current, kind: event.kind, guide });
      if (traces.length % STEPS_BETWEEN_PAUSES !== 0) continue;
      this.pipeline.options.checkRoom();
      yield `compiling: ${stage.name}`;
    }
    this.pipeline.verify(stage, unit);
    return traces;
  }
}

/** An algorithm that is paused. `unit` is the code as it stands at that moment. */
export class Replay {
  taken = 0;
  current: Step | null = null;

  constructor(
    readonly unit: Unit,
    private readonly steps: Walk<unknown>,
  ) {}

  /** Null once the algorithm has ended. */
  next(): Step | null {
    const next = this.steps.next();
    this.taken++;
    this.current = next.done ? null : next.value;
    return this.current;
  }

  /** Takes the steps that are left. */
  *rest(): Walk {
    for (let step = this.next(); step; step = this.next()) yield step;
  }

  advanceTo(step: number): this {
    while (this.taken < step) this.next();
    return this;
  }
}
