// A compilation that does what is asked for, and no more. This file has what is not divided by function: the front end,
// which reads the whole file, and the outline of the module after each stage. `queries.ts` has the rest.
import { present } from "../../../compiler/core/invariant.ts";
import type { Journal } from "../../../compiler/core/journal.ts";
import type { PassContext } from "../../../compiler/core/pass.ts";
import { CompileError, type Source } from "../../../compiler/core/source.ts";
import { drain } from "../../../compiler/core/step.ts";
import type { Pipeline } from "../../../compiler/pipeline/pipeline.ts";
import { type AnyFunction, forkUnit, type Unit, unitOf } from "../../../compiler/pipeline/unit.ts";
import { type Job, STEPS_BETWEEN_PAUSES } from "../work.ts";
import { ProgramFacts } from "./facts.ts";
import { LazyUnits } from "./lazy-units.ts";
import { isModuleForm, moduleIn, Outline } from "./outline.ts";
import { Queries } from "./queries.ts";
import type { StageInputs } from "./reads.ts";
import { recordOf, type StageRecord, TraceList } from "./records.ts";
import { Snapshots } from "./snapshots.ts";

const MIB = 2 ** 20;

/** A long file leaves less room: the front end's forms take about a hundred bytes for each character. */
function snapshotBudgetFor({ text }: Source): number {
  return (text.length <= 2 * MIB ? 192 : 48) * MIB;
}

/** No function has this name, so a pass that is to work on only it makes just what surrounds the code. */
const NO_FUNCTION = "";

/** The front end has found an error. */
export interface FrontEndError {
  readonly error: CompileError;
  readonly stage: number;
  readonly functions: PassContext["functionsMet"];
}

export class Compilation {
  readonly records: StageRecord[] = [];
  readonly units = new LazyUnits(this);
  readonly facts = new ProgramFacts(this);
  readonly queries: Queries;
  /** Up to here, a stage's whole unit is kept. */
  readonly lastOfFrontEnd: number;
  readonly start: Unit;
  frontEndError: FrontEndError | null = null;
  private readonly snapshots: Snapshots;

  constructor(
    readonly pipeline: Pipeline,
    previous: Compilation | null,
    budget = snapshotBudgetFor(pipeline.source),
  ) {
    const { source, stages, firstCodeIndex } = pipeline;
    const earlier = previous?.frontEndError ? null : previous;
    this.lastOfFrontEnd = firstCodeIndex < 0 ? stages.length - 1 : firstCodeIndex;
    this.start = unitOf(source);
    this.snapshots = new Snapshots(budget, earlier?.snapshots);
    this.queries = new Queries(this, this.snapshots);
    const isSameText = earlier?.start.source.path === source.path && earlier.start.source.text === source.text;
    for (const [index, stage] of stages.entries()) {
      const program = this.records.at(-1)?.after ?? (isSameText ? earlier.records[0].before : {});
      const old = earlier?.records.find((record) => record.stage.name === stage.name);
      this.records.push(recordOf(stage, this.inputsOf(index, program), old));
    }
  }

  /** Whether the stage is run on one function at a time. */
  isByFunction(stage: number): boolean {
    return stage > this.lastOfFrontEnd && !this.pipeline.stages[stage].pass.interprocedural;
  }

  /** Does all that is not divided by function, up to and including a stage. Throws if an error stops it short. */
  *outline(last: number): Job {
    for (let stage = 0; stage <= last; stage++) {
      const record = this.records[stage];
      if (record.unit ?? record.outline) continue;
      if (this.frontEndError) throw this.frontEndError.error;
      if (stage <= this.lastOfFrontEnd) yield* this.runFrontEnd(stage);
      else if (this.isByFunction(stage)) record.outline = this.outlineAfter(stage);
      else yield* this.queries.runInterprocedural(stage);
    }
  }

  /** `outline` must have come as far. */
  outlineOf(stage: number): Outline {
    return present(this.records[stage].outline, `outline of stage ${stage}`);
  }

  /** A unit on which a stage can be run for just one function, or for none. */
  unitFor(stage: number, fn: AnyFunction | null): Unit {
    const outline = this.outlineOf(stage - 1);
    const needsNames = fn === null || this.pipeline.stages[stage].pass.to === "assembly";
    return outline.unitWith(this.units.after(stage - 1), needsNames ? outline.declaredAround(fn) : [fn]);
  }

  /** A context for a stage, which notes what the pass reads. */
  contextFor(stage: number, only: string | null, journal: Journal | null = null, isWatched = true): PassContext {
    const context = this.records[stage].reads.contextFor(this.inputsOf(stage), journal, only, isWatched);
    if (this.isByFunction(stage)) context.factSource = this.facts.sourceFor(stage, context);
    return context;
  }

  inputsOf(stage: number, program = this.records[stage].before): StageInputs {
    const { pipeline } = this;
    const { pass } = pipeline.stages[stage];
    return { pipeline, pass, program, declarations: (part) => this.outlineOf(stage - 1).textOf(part) };
  }

  /** Runs a stage on a unit, in place, and adds its steps to the list. */
  *walk(index: number, unit: Unit, context: PassContext, list: TraceList | null): Job {
    const stage = this.pipeline.stages[index];
    const progress = `compiling: ${stage.name}`;
    let steps = 0;
    for (const step of this.pipeline.walk(stage, unit, context)) {
      list?.add(context.current, step);
      if (++steps % STEPS_BETWEEN_PAUSES !== 0) continue;
      this.pipeline.options.checkRoom();
      yield progress;
    }
    this.pipeline.verify(stage, unit, this.isByFunction(index) ? () => this.outlineOf(index).symbols : undefined);
    yield progress;
  }

  private outlineAfter(index: number): Outline {
    const [before, stage] = [this.outlineOf(index - 1), this.pipeline.stages[index]];
    const { to } = stage.pass;
    if (to === before.form || !isModuleForm(to)) return before;
    const unit = this.unitFor(index, null);
    drain(this.pipeline.walk(stage, unit, this.contextFor(index, NO_FUNCTION)));
    return new Outline(to, moduleIn(unit, to), before);
  }

  private *runFrontEnd(stage: number): Job {
    const record = this.records[stage];
    const { recorded, to } = record.stage.pass;
    const unit = forkUnit(this.units.after(stage - 1));
    const context = this.contextFor(stage, null, null, !recorded);
    const list = new TraceList();
    try {
      yield* this.walk(stage, unit, context, list);
    } catch (error) {
      if (!(recorded && error instanceof CompileError)) throw error;
      this.frontEndError = { error, stage, functions: context.functionsMet };
    }
    record.unit = unit;
    if (!recorded) record.traces = list.traces;
    if (!isModuleForm(to) || this.frontEndError) return;
    record.outline = new Outline(to, moduleIn(unit, to));
    this.snapshots.placeAt(record.outline.declared);
  }
}
