// A function's code after a stage, made when it is asked for.
// Source: the queries of rustc and of Salsa. A result notes the version of the code that it was made from and what else
// its pass read, and the next compilation takes it over if those are the same. A pass that runs again and makes the same
// code as before keeps that code's version ("early cutoff"), so the results of the later passes still hold.
// Needs passes that are deterministic, and that learn of other functions only through `PassContext.factsAbout`.
// Ensures the code of `Pipeline.compile`. Unlike rustc's, versions are not hashes: code is compared, and only after an edit.
import { present } from "../../../compiler/core/invariant.ts";
import { type AnyFunction, forkFunction, type Unit } from "../../../compiler/pipeline/unit.ts";
import type { Job } from "../work.ts";
import type { Compilation } from "./compilation.ts";
import type { FunctionCode } from "./function-code.ts";
import { isModuleForm, moduleIn, Outline } from "./outline.ts";
import { type FunctionResult, type Trace, TraceList } from "./records.ts";
import type { CodeVersion, Snapshots } from "./snapshots.ts";

interface Obtained {
  readonly code: FunctionCode;
  /** If not, the next pass may change it in place. */
  readonly isShared: boolean;
}

/** Of a function that `isLookedAt`, every stage's code and steps are kept. Of any other, as little as will do. */
export class Queries {
  /** The last program that was wanted whole, which is kept whatever the budget. */
  private whole: { readonly stage: number; readonly functions: ReadonlyMap<string, FunctionCode> } | null = null;
  /** The newest code that was not worth a snapshot. */
  private unshared: { readonly version: CodeVersion; readonly code: FunctionCode } | null = null;

  constructor(
    private readonly compilation: Compilation,
    private readonly snapshots: Snapshots,
  ) {}

  /** Null if the function is gone by then. */
  *code(stage: number, fn: string, isLookedAt: boolean): Job<FunctionCode | null> {
    yield* this.compilation.outline(stage);
    if (!this.compilation.records[stage].outline?.has(fn)) return null;
    const { code } = yield* this.obtain(stage, fn, isLookedAt);
    this.snapshots.set((yield* this.result(stage, fn, isLookedAt)).output, code, isLookedAt);
    return code;
  }

  /** Every function's code after a stage. */
  *program(stage: number): Job<AnyFunction[]> {
    yield* this.compilation.outline(stage);
    if (!this.hasProgram(stage)) {
      const functions = new Map<string, FunctionCode>();
      for (const { name } of this.compilation.outlineOf(stage).declared)
        functions.set(name, present(yield* this.code(stage, name, false), name));
      this.keepWhole(stage, functions);
    }
    return [...present(this.whole, "program").functions.values()] as AnyFunction[];
  }

  hasProgram(stage: number): boolean {
    return this.whole?.stage === stage;
  }

  /** For a stage that is run by function, and a function that it has. */
  *traces(stage: number, fn: string): Job<readonly Trace[]> {
    const result = yield* this.result(stage, fn, true);
    if (!result.traces) this.snapshots.set(result.output, yield* this.run(stage, fn, true), true);
    return present(result.traces, "steps");
  }

  *runInterprocedural(stage: number): Job<ReadonlyMap<string, FunctionCode>> {
    const { compilation } = this;
    const [record, before] = [compilation.records[stage], compilation.outlineOf(stage - 1)];
    const copies = (yield* this.program(stage - 1)).map((fn) => forkFunction(fn));
    const unit = before.unitWith(compilation.units.after(stage - 1), copies);
    const list = new TraceList();
    yield* compilation.walk(stage, unit, compilation.contextFor(stage, null), list);
    const module = moduleIn(unit, before.form);
    record.traces = list.traces;
    record.outline ??= new Outline(before.form, module);
    for (const fn of module.functions) this.snapshots.set(this.settle(stage, null, fn, true).output, fn, false);
    const functions = new Map(module.functions.map((fn) => [fn.name, fn]));
    this.keepWhole(stage, functions);
    return functions;
  }

  /** Finds which version of a function a stage makes, and runs the pass only if no earlier result holds. */
  private *result(stage: number, fn: string, isLookedAt: boolean): Job<FunctionResult> {
    const { compilation, snapshots } = this;
    const { results, reads, earlier } = compilation.records[stage];
    const known = results.get(fn);
    if (known) return known;
    if (stage === compilation.lastOfFrontEnd) {
      const code = this.fromFrontEnd(fn);
      const result = this.settle(stage, null, code, true);
      snapshots.set(result.output, code, isLookedAt);
      return result;
    }
    const { output: input } = yield* this.result(stage - 1, fn, isLookedAt);
    const old = earlier.get(fn);
    if (old?.input === input && old.reads.holdFor(compilation.inputsOf(stage))) {
      reads.include(old.reads);
      results.set(fn, { ...old, reads });
    } else {
      const code = yield* this.run(stage, fn, isLookedAt);
      const { output } = present(results.get(fn), fn);
      // An edit elsewhere makes a pass that reads facts run again, and its new code is then compared with this.
      if (isLookedAt || compilation.facts.areReadBy(stage)) snapshots.set(output, code, isLookedAt);
      else this.unshared = { version: output, code };
    }
    return present(results.get(fn), fn);
  }

  /** The code, from wherever it is kept, or else made again. */
  private *obtain(stage: number, fn: string, isLookedAt: boolean): Job<Obtained> {
    const { output: version } = yield* this.result(stage, fn, isLookedAt);
    const { compilation, snapshots, unshared, whole } = this;
    if (unshared?.version === version) {
      this.unshared = null;
      return { code: unshared.code, isShared: false };
    }
    if (stage === compilation.lastOfFrontEnd) return { code: this.fromFrontEnd(fn), isShared: true };
    const kept = (whole?.stage === stage && whole.functions.get(fn)) || snapshots.get(version, isLookedAt);
    if (kept) return { code: kept, isShared: true };
    if (!compilation.isByFunction(stage))
      return { code: present((yield* this.runInterprocedural(stage)).get(fn), fn), isShared: true };
    const code = yield* this.run(stage, fn, isLookedAt);
    if (isLookedAt) snapshots.set(version, code, true);
    return { code, isShared: isLookedAt };
  }

  private *run(stage: number, fn: string, isLookedAt: boolean): Job<FunctionCode> {
    const { compilation } = this;
    const { code: before, isShared } = yield* this.obtain(stage - 1, fn, isLookedAt);
    const unit = compilation.unitFor(stage, isShared ? forkFunction(before as AnyFunction) : (before as AnyFunction));
    const list = isLookedAt ? new TraceList() : null;
    const walk = compilation.walk(stage, unit, compilation.contextFor(stage, fn), list);
    if (!(yield* compilation.facts.attempt(stage, walk))) return yield* this.run(stage, fn, isLookedAt);

    const { output: input } = yield* this.result(stage - 1, fn, isLookedAt);
    const code = this.madeIn(unit, stage, fn);
    const mayBeSame = compilation.records[stage].earlier.get(fn)?.input === input || compilation.facts.areReadBy(stage);
    const result = this.settle(stage, input, code, "ssa" in code && mayBeSame);
    if (list) result.traces = list.traces;
    return code;
  }

  private madeIn(unit: Unit, stage: number, name: string): FunctionCode {
    const record = this.compilation.records[stage];
    const { to } = record.stage.pass;
    if (isModuleForm(to)) return moduleIn(unit, to).functions[0];
    // The labels and link names in a listing are those of the whole file.
    record.reads.noteProgram(this.compilation.inputsOf(stage));
    return { name, lines: present(unit.assembly?.functions.get(name), "assembly") };
  }

  /** Gives code its version: the one it has already, or that of an earlier result with the same code, or a new one. */
  private settle(stage: number, input: CodeVersion | null, code: FunctionCode, compares: boolean): FunctionResult {
    const { results, earlier, reads } = this.compilation.records[stage];
    const known = results.get(code.name);
    if (known) return known;
    const old = earlier.get(code.name)?.output;
    const result = { input, output: compares && old && this.snapshots.matches(old, code) ? old : {}, reads };
    results.set(code.name, result);
    return result;
  }

  private fromFrontEnd(fn: string): AnyFunction {
    const { lastOfFrontEnd, units } = this.compilation;
    const outline = this.compilation.outlineOf(lastOfFrontEnd);
    return moduleIn(units.after(lastOfFrontEnd), outline.form).functions[outline.indexOf(fn)];
  }

  private keepWhole(stage: number, functions: ReadonlyMap<string, FunctionCode>): void {
    this.whole = { stage, functions };
    this.compilation.facts.forget();
  }
}
