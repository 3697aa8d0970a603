// Turns options into a list of passes, and runs them. The debugger and a plain build both come through here.
import { OptionError, UserError, unknownOption } from "../core/errors.ts";
import type { Journal } from "../core/journal.ts";
import { PassContext, type Settings } from "../core/pass.ts";
import type { Source } from "../core/source.ts";
import { drain, type Walk } from "../core/step.ts";
import { listOf } from "../core/words.ts";
import { InvalidIr, type KnownSymbols, symbolsOf, verifyFunction } from "../ir/verify.ts";
import { FILTER, filterPass } from "../languages/bril/filter/pass.ts";
import { verifyMachineFunction } from "../machine/verify.ts";
import { verifyTreeFunction } from "../tree/verify.ts";
import { choosePasses, optionalPasses } from "./choose-passes.ts";
import { everyPass, isBril, type Language, languageIn, withDefaultsFor } from "./languages.ts";
import type { Options } from "./options.ts";
import { requireRegistersForCode, settingsOf } from "./settings.ts";
import { type Pass, type Unit, unitOf } from "./unit.ts";

/** One run of a pass. A pass that runs twice is `gvn`, then `gvn#2`. */
export interface Stage {
  readonly name: string;
  readonly pass: Pass;
}

function stageName(pass: string, run: number): string {
  return run === 1 ? pass : `${pass}#${run}`;
}

/** A pass threw, or broke an invariant. */
export class CompilerFault extends Error {
  constructor(
    readonly stage: Stage,
    readonly functionName: string | null,
    cause: unknown,
  ) {
    const what = cause instanceof InvalidIr ? "left invalid IR" : "failed";
    const where = functionName === null ? "" : ` in ${functionName}`;
    super(`pass ${stage.name} ${what}${where}: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });
  }
}

export class Pipeline {
  readonly stages: readonly Stage[];
  readonly setting: Settings;
  readonly language: Language;
  private isPrepared = false;

  /** Throws `OptionError` if the options name something that does not exist. */
  constructor(
    readonly source: Source,
    readonly options: Options,
  ) {
    this.language = languageIn(source);
    this.setting = settingsOf(withDefaultsFor(source.path, options, this.language));
    // With no text yet, the next may be a graph.
    if (!this.language.isProblem && source.text !== "") requireRegistersForCode(this.setting);
    const chosen = choosePasses(options);
    const filters = isBril(this.language) ? options.filters : [];
    const passes = [
      ...this.language.passes.toSpliced(
        1,
        0,
        ...filters.map((filter, k) => filterPass(filter, stageName(FILTER, k + 1), options.runFilter)),
      ),
      ...(this.language.isProblem ? [] : chosen),
    ];
    const runs = new Map<string, number>();
    this.stages = passes
      .filter((pass) => pass.when?.(this.setting) ?? true)
      .map((pass) => {
        const run = (runs.get(pass.name) ?? 0) + 1;
        runs.set(pass.name, run);
        return { name: stageName(pass.name, run), pass };
      });
  }

  indexOf(wanted: string): number {
    const names = this.stages.map((stage) => stage.name);
    if (names.includes(wanted)) return names.indexOf(wanted);
    if (this.language.isProblem && everyPass(this.options.plugins).some(({ name }) => name === wanted))
      throw new OptionError(`${wanted} is a pass for programs, and ${this.language.name} has only ${listOf(names)}`);
    if (optionalPasses(this.options).some(({ name }) => name === wanted))
      throw new OptionError(`"${wanted}" is no pass of this pipeline: it is off. :enable or --enable adds it.`);
    throw unknownOption("pass of this pipeline", wanted, names);
  }

  get lastIrIndex(): number {
    return this.stages.findLastIndex((stage) => stage.pass.to === "ir");
  }

  /** The first stage after which the program can run: a language's own forms are run by its evaluator. */
  get firstRunnableIndex(): number {
    return this.stages.findIndex(({ pass }) => pass.to === "own" || pass.to === "tree" || pass.to === "ir");
  }

  /** The last stage that leaves the program in the user's hands: as it is written, or as their filters leave it. */
  get asWrittenIndex(): number {
    return Math.max(
      this.firstRunnableIndex,
      this.stages.findLastIndex(({ pass }) => pass.prepare),
    );
  }

  /** The first stage after which the program has functions, and code for each. */
  get firstCodeIndex(): number {
    return this.stages.findIndex(({ pass }) => pass.to === "tree" || pass.to === "ir");
  }

  /** The stage after which a file is known to be free of errors. */
  get acceptedIndex(): number {
    return this.language.isProblem ? 0 : this.firstCodeIndex;
  }

  context(journal: Journal | null = null, only: string | null = null): PassContext {
    return new PassContext(this.options, this.setting, journal, only);
  }

  unwatchedContext(): PassContext {
    return new PassContext(this.options, this.setting, null, null, false);
  }

  /** Runs the filters. If there are any, nothing else can be run before that. */
  async prepare(signal?: AbortSignal): Promise<this> {
    if (this.isPrepared) return this;
    const unit = unitOf(this.source);
    for (const stage of this.stages.slice(0, this.stages.findLastIndex(({ pass }) => pass.prepare) + 1)) {
      await stage.pass.prepare?.(unit, signal);
      this.run(stage, unit);
    }
    this.isPrepared = true;
    return this;
  }

  /** Runs the stages up to and including the one at `last`, with nobody looking. */
  compile(last: number = this.stages.length - 1): Unit {
    const unit = unitOf(this.source);
    for (const [index, stage] of this.stages.slice(0, last + 1).entries()) {
      if (index === last || !stage.pass.preview) this.run(stage, unit);
    }
    return unit;
  }

  /** Runs one stage on the unit, in place, and then the verifier. */
  run(stage: Stage, unit: Unit, context = this.unwatchedContext()): void {
    drain(this.walk(stage, unit, context));
    this.verify(stage, unit);
  }

  /** Runs one stage on the unit, in place, a step at a time. */
  *walk(stage: Stage, unit: Unit, context: PassContext): Walk {
    this.options.checkRoom();
    try {
      yield* stage.pass.run(unit, context);
    } catch (error) {
      throw faultIn(stage, context, error);
    }
  }

  /**
   * Checks what a stage has made, if the options ask for that. A plug-in's work is always checked.
   * `symbolsKnown` is for a unit that has only some of its functions.
   */
  verify(stage: Stage, { tree, ir, machine }: Unit, symbolsKnown?: () => KnownSymbols): void {
    if (!this.options.verify && !this.options.plugins.includes(stage.pass)) return;
    const { to } = stage.pass;
    const context = this.context();
    try {
      if (to === "tree" && tree) for (const fn of context.each(tree.functions)) verifyTreeFunction(fn);
      if (to === "machine" && machine)
        for (const fn of context.each(machine.functions)) verifyMachineFunction(fn, machine.target);
      if (to === "ir" && ir) {
        const symbols = symbolsKnown?.() ?? symbolsOf(ir);
        for (const fn of context.each(ir.functions)) verifyFunction(fn, symbols);
      }
    } catch (error) {
      throw faultIn(stage, context, error);
    }
  }
}

function faultIn(stage: Stage, context: PassContext, error: unknown): Error {
  return error instanceof UserError ? error : new CompilerFault(stage, context.current, error);
}
