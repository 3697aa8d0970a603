// Compiles what is asked for, and no more: one function, as far as one pass.
// Source: the queries of rustc and of Salsa. A result notes the version of the code that it was made from and what else
// its pass read, and is taken over by the next compilation if those are the same. A pass that has to run again only for
// what it read, and makes the same code as before, keeps that code's version, so that the later results still hold.
// Needs passes that are deterministic, and that learn of other functions only through `PassContext.factsAbout`.
// Ensures the code of `Pipeline.compile`. Unlike rustc's, the front end is not divided: it reads the whole file.

import { present } from "../../../compiler/core/invariant.ts";
import type { Journal } from "../../../compiler/core/journal.ts";
import type { PassContext } from "../../../compiler/core/pass.ts";
import { CompileError } from "../../../compiler/core/source.ts";
import { drain } from "../../../compiler/core/step.ts";
import type { Pipeline, Stage } from "../../../compiler/pipeline/pipeline.ts";
import type { AnyFunction } from "../../../compiler/pipeline/unit.ts";
import { forkFunction, forkUnit, type Unit, unitOf } from "../../../compiler/pipeline/unit.ts";
import { type Job, STEPS_BETWEEN_PAUSES } from "../work.ts";
import { ProgramFacts } from "./facts.ts";
import type { FunctionCode } from "./function-code.ts";
import { LazyUnits } from "./lazy-units.ts";
import { isModuleForm, moduleIn, Outline } from "./outline.ts";
import type { StageInputs } from "./reads.ts";
import { type FunctionResult, recordOf, type StageRecord, type Trace } from "./records.ts";
import { relocationBetween } from "./relocation.ts";
import { type CodeVersion, Snapshots } from "./snapshots.ts";

export const SNAPSHOT_BUDGET_BYTES = 192 * 2 ** 20;

/** The front end has found an error. */
export interface FrontEndError {
  readonly error: CompileError;
  readonly stage: number;
  readonly functions: PassContext["functionsMet"];
}

/** No function has this name, so a pass that is to work on only it makes just what surrounds the code. */
const NO_FUNCTION = "";

export class Compilation {
  readonly units = new LazyUnits(this);
  readonly facts = new ProgramFacts(this);
  readonly records: StageRecord[] = [];
  /** Up to here, a stage's whole unit is kept. */
  readonly lastOfFrontEnd: number;
  readonly start: Unit;
  frontEndError: FrontEndError | null = null;
  private readonly snapshots: Snapshots;
  /** The functions as they lay in the file when the snapshots were last relocated. */
  private layout: Outline | null;
  /** The last program that was wanted whole, which is kept whatever the budget. */
  private whole: { readonly stage: number; readonly functions: ReadonlyMap<string, FunctionCode> } | null = null;
  /** The newest code that was not worth a snapshot. Nobody else has it, so the next pass may change it in place. */
  private unshared: { readonly version: CodeVersion; readonly code: FunctionCode } | null = null;

  constructor(
    readonly pipeline: Pipeline,
    previous: Compilation | null,
    budget = previous?.snapshots.budget ?? SNAPSHOT_BUDGET_BYTES,
  ) {
    const { source, stages, firstCodeIndex } = pipeline;
    const earlier = previous?.frontEndError ? null : previous;
    this.lastOfFrontEnd = firstCodeIndex < 0 ? stages.length - 1 : firstCodeIndex;
    this.start = unitOf(source);
    this.snapshots = new Snapshots(budget, earlier?.snapshots);
    this.layout = earlier?.layout ?? null;
    const isSameText = earlier?.start.source.path === source.path && earlier.start.source.text === source.text;
    for (const [index, stage] of stages.entries()) {
      const program = this.records.at(-1)?.after ?? (isSameText ? earlier.records[0].before : {});
      const old = earlier?.records.find((record) => record.stage.name === stage.name);
      this.records.push(recordOf(stage, this.inputsOf(index, program), old));
    }
  }

  /** Whether the stage is run on one function at a time. */
  isByFunction(stage: number): boolean {
    return stage > this.lastOfFrontEnd && !this.records[stage].stage.pass.interprocedural;
  }

  /** Does all that is not divided by function, up to and including a stage. Throws an error in the program. */
  *outline(last: number): Job {
    for (const [stage, record] of this.records.slice(0, last + 1).entries()) {
      if (this.frontEndError) break;
      if (record.unit ?? record.outline) continue;
      if (stage <= this.lastOfFrontEnd) yield* this.runFrontEnd(stage);
      else if (this.isByFunction(stage)) record.outline = this.outlineAfter(stage);
      else yield* this.runInterprocedural(stage);
    }
    if (this.frontEndError && last > this.frontEndError.stage) throw this.frontEndError.error;
  }

  /** The stage must have its outline. */
  outlineOf(stage: number): Outline {
    return present(this.records[stage].outline, `outline of stage ${stage}`);
  }

  /** A function's code after a stage. Null if it is gone by then. */
  *code(stage: number, fn: string, isLookedAt: boolean): Job<FunctionCode | null> {
    yield* this.outline(stage);
    if (!this.records[stage].outline?.has(fn)) return null;
    const { output } = yield* this.result(stage, fn, isLookedAt);
    const { code } = yield* this.obtain(stage, fn, output, isLookedAt);
    this.snapshots.set(output, code, isLookedAt);
    return code;
  }

  /** Every function's code after a stage. */
  *program(stage: number): Job<FunctionCode[]> {
    yield* this.outline(stage);
    if (this.whole?.stage !== stage) {
      const functions = new Map<string, FunctionCode>();
      for (const { name } of this.outlineOf(stage).declared)
        functions.set(name, present(yield* this.code(stage, name, false), name));
      this.keepWhole(stage, functions);
    }
    return [...present(this.whole, "program").functions.values()];
  }

  hasProgram(stage: number): boolean {
    return this.whole?.stage === stage;
  }

  /** The steps that a stage takes in a function that it has, if it is run by function. */
  *traces(stage: number, fn: string): Job<readonly Trace[]> {
    const result = yield* this.result(stage, fn, true);
    if (!result.traces) this.snapshots.set(result.output, yield* this.run(stage, fn, true), true);
    return present(result.traces, "steps");
  }

  /** A unit on which a stage can be run for just one function, which is the caller's to change. */
  unitFor(stage: number, fn: AnyFunction | null): Unit {
    const outline = this.outlineOf(stage - 1);
    const needsNames = this.records[stage].stage.pass.to === "assembly";
    return outline.unitWith(this.units.after(stage - 1), needsNames ? outline.declaredAround(fn) : fn ? [fn] : []);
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

  /** Finds which version of a function a stage makes, by running the pass only if no earlier result holds. */
  private *result(stage: number, fn: string, isLookedAt: boolean): Job<FunctionResult> {
    const record = this.records[stage];
    const { results, reads } = record;
    if (results.has(fn)) return present(results.get(fn), fn);
    if (stage === this.lastOfFrontEnd) {
      const code = this.fromFrontEnd(fn);
      const result = this.settle(record, null, code, true);
      this.snapshots.set(result.output, code, isLookedAt);
      return result;
    }
    const { output: input } = yield* this.result(stage - 1, fn, isLookedAt);
    const earlier = record.earlier.get(fn);
    if (earlier?.input === input && earlier.reads.holdFor(this.inputsOf(stage))) {
      reads.include(earlier.reads);
      results.set(fn, { ...earlier, reads });
    } else {
      const code = yield* this.run(stage, fn, isLookedAt);
      // What a pass that reads facts has made is needed, to tell after an edit whether it has made the same again.
      const { output } = present(results.get(fn), fn);
      if (isLookedAt || this.facts.areReadBy(stage)) this.snapshots.set(output, code, isLookedAt);
      else this.unshared = { version: output, code };
    }
    return present(results.get(fn), fn);
  }

  /** The code of a version, from wherever it is kept or else made again. */
  private *obtain(
    stage: number,
    fn: string,
    version: CodeVersion,
    isLookedAt: boolean,
  ): Job<{ code: FunctionCode; isShared: boolean }> {
    const { unshared, whole } = this;
    if (unshared?.version === version) {
      this.unshared = null;
      return { code: unshared.code, isShared: false };
    }
    if (stage === this.lastOfFrontEnd) return { code: this.fromFrontEnd(fn), isShared: true };
    const kept = (whole?.stage === stage && whole.functions.get(fn)) || this.snapshots.get(version, isLookedAt);
    if (kept) return { code: kept, isShared: true };
    if (!this.isByFunction(stage))
      return { code: present((yield* this.runInterprocedural(stage)).get(fn), fn), isShared: true };
    const code = yield* this.run(stage, fn, isLookedAt);
    if (isLookedAt) this.snapshots.set(version, code, true);
    return { code, isShared: isLookedAt };
  }

  private *run(stage: number, fn: string, isLookedAt: boolean): Job<FunctionCode> {
    const record = this.records[stage];
    const { output: input } = yield* this.result(stage - 1, fn, isLookedAt);
    const traces: Trace[] | null = isLookedAt ? [] : null;
    let unit: Unit | null = null;
    while (!unit) {
      const { code, isShared } = yield* this.obtain(stage - 1, fn, input, isLookedAt);
      const own = this.unitFor(stage, isShared ? forkFunction(code as AnyFunction) : (code as AnyFunction));
      traces?.splice(0);
      const walk = this.walk(record.stage, own, this.contextFor(stage, fn), traces);
      if (yield* this.facts.attempt(stage, walk)) unit = own;
    }
    const { to } = record.stage.pass;
    this.pipeline.verify(record.stage, unit, () => this.outlineOf(stage).symbols);
    const code = isModuleForm(to)
      ? moduleIn(unit, to).functions[0]
      : { name: fn, lines: present(unit.assembly?.functions.get(fn), "assembly") };
    // A listing has the labels and the link names of the whole file.
    if (to === "assembly") record.reads.noteProgram(this.inputsOf(stage));
    const isWorthComparing = record.earlier.get(fn)?.input === input || this.facts.areReadBy(stage);
    const result = this.settle(record, input, code, to === "ir" && isWorthComparing);
    if (traces) result.traces = traces;
    return code;
  }

  /** Gives code its version: the one it has already, or that of an earlier result if it is the same, or else a new one. */
  private settle(
    record: StageRecord,
    input: CodeVersion | null,
    code: FunctionCode,
    compares: boolean,
  ): FunctionResult {
    const known = record.results.get(code.name);
    if (known) return known;
    const earlier = record.earlier.get(code.name)?.output;
    const output = compares && earlier && this.snapshots.matches(earlier, code) ? earlier : {};
    const result = { input, output, reads: record.reads };
    record.results.set(code.name, result);
    return result;
  }

  private fromFrontEnd(fn: string): AnyFunction {
    const { unit } = this.records[this.lastOfFrontEnd];
    const outline = this.outlineOf(this.lastOfFrontEnd);
    return moduleIn(present(unit, "unit"), outline.form).functions[outline.indexOf(fn)];
  }

  private outlineAfter(stage: number): Outline {
    const before = this.outlineOf(stage - 1);
    const { to } = this.records[stage].stage.pass;
    if (to === before.form || !isModuleForm(to)) return before;
    const unit = before.unitWith(this.units.after(stage - 1), before.declaredAround(null));
    drain(this.pipeline.walk(this.records[stage].stage, unit, this.contextFor(stage, NO_FUNCTION)));
    return new Outline(to, moduleIn(unit, to), before.declared);
  }

  private *runFrontEnd(stage: number): Job {
    const record = this.records[stage];
    const { recorded, to, name } = record.stage.pass;
    const unit = forkUnit(this.units.after(stage - 1));
    const context = this.contextFor(stage, null, null, !recorded);
    const traces: Trace[] = [];
    try {
      yield* this.walk(record.stage, unit, context, traces);
      this.pipeline.verify(record.stage, unit);
    } catch (error) {
      if (!(recorded && error instanceof CompileError)) throw error;
      this.frontEndError = { error, stage, functions: context.functionsMet };
    }
    record.unit ??= unit;
    if (!recorded) record.traces = traces;
    if (isModuleForm(to) && !this.frontEndError) {
      record.outline = new Outline(to, moduleIn(record.unit, to));
      const move = this.layout && relocationBetween(this.layout.declared, record.outline.declared);
      if (move) this.snapshots.relocate(move);
      this.layout = record.outline;
    }
    yield `compiling: ${name}`;
  }

  private *runInterprocedural(stage: number): Job<ReadonlyMap<string, FunctionCode>> {
    const record = this.records[stage];
    const before = this.outlineOf(stage - 1);
    const copies = (yield* this.program(stage - 1)).map((fn) => forkFunction(fn as AnyFunction));
    const unit = before.unitWith(this.units.after(stage - 1), copies);
    const traces: Trace[] = [];
    yield* this.walk(record.stage, unit, this.contextFor(stage, null), traces);
    this.pipeline.verify(record.stage, unit);
    const module = moduleIn(unit, before.form);
    record.traces = traces;
    record.outline ??= new Outline(before.form, module);
    for (const fn of module.functions) this.snapshots.set(this.settle(record, null, fn, true).output, fn, false);
    const functions = new Map(module.functions.map((fn) => [fn.name, fn]));
    this.keepWhole(stage, functions);
    return functions;
  }

  private keepWhole(stage: number, functions: ReadonlyMap<string, FunctionCode>): void {
    this.whole = { stage, functions };
    this.facts.forget();
  }

  private *walk(stage: Stage, unit: Unit, context: PassContext, traces: Trace[] | null): Job {
    const progress = `compiling: ${stage.name}`;
    let steps = 0;
    for (const { event, guide } of this.pipeline.walk(stage, unit, context)) {
      traces?.push({ owner: context.current, kind: event.kind, guide });
      if (++steps % STEPS_BETWEEN_PAUSES !== 0) continue;
      this.pipeline.options.checkRoom();
      yield progress;
    }
    yield progress;
  }
}
