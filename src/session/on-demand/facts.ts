// What a pass knows of the whole program, when it is run on one function. The facts are gathered from the code before
// the pass, and the other functions are compiled only if the facts turn out to need them.

import { once } from "../../../compiler/core/once.ts";
import type { FactSource, PassContext } from "../../../compiler/core/pass.ts";
import { drain } from "../../../compiler/core/step.ts";
import type { Module } from "../../../compiler/ir/module.ts";
import type { AnyFunction } from "../../../compiler/pipeline/unit.ts";
import type { Job } from "../work.ts";
import type { Compilation } from "./compilation.ts";
import type { ModulePart } from "./reads.ts";

/** A pass cannot pause while it asks, and the answer may take seconds. So it is abandoned, and run again afterwards. */
class ProgramNeeded extends Error {}

export class ProgramFacts {
  private readonly gathered = new Map<number, unknown>();
  private readonly readers = new Set<number>();
  /** The stage whose pass is running under `attempt`. */
  private attempted: number | null = null;

  constructor(private readonly compilation: Compilation) {}

  areReadBy(stage: number): boolean {
    return this.readers.has(stage);
  }

  /** Facts hold on to the program that they are about. */
  forget(): void {
    this.gathered.clear();
  }

  sourceFor(stage: number, context: PassContext): FactSource {
    return <M, Facts>(gather: (module: M) => Facts): Facts => {
      const fresh = (): Facts => gather(this.moduleBefore(stage) as M);
      // `:why not` may want more facts than a build does.
      if (context.inquirer) return fresh();
      this.readers.add(stage);
      if (!this.gathered.has(stage)) this.gathered.set(stage, fresh());
      return this.gathered.get(stage) as Facts;
    };
  }

  /** Runs a job that walks a stage. False if the job has to be started again, now that the program is there. */
  *attempt(stage: number, job: Job): Job<boolean> {
    try {
      for (let next = this.resume(stage, job); !next.done; next = this.resume(stage, job)) yield next.value;
      return true;
    } catch (error) {
      if (!(error instanceof Error && error.cause instanceof ProgramNeeded)) throw error;
    }
    yield* this.compilation.queries.program(stage - 1);
    return false;
  }

  private resume(stage: number, job: Job): IteratorResult<string> {
    const outer = this.attempted;
    this.attempted = stage;
    try {
      return job.next();
    } finally {
      this.attempted = outer;
    }
  }

  private moduleBefore(stage: number): Module<AnyFunction> {
    const { compilation } = this;
    const [{ reads }, inputs] = [compilation.records[stage], compilation.inputsOf(stage)];
    const { rest } = compilation.outlineOf(stage - 1);
    function read<Part extends ModulePart>(part: Part): (typeof rest)[Part] {
      reads.notePart(part, inputs);
      return rest[part];
    }
    const readFunctions = once((): AnyFunction[] => {
      reads.noteProgram(inputs);
      if (this.attempted === stage && !compilation.queries.hasProgram(stage - 1)) throw new ProgramNeeded();
      return drain(compilation.queries.program(stage - 1));
    });
    return {
      get functions() {
        return readFunctions();
      },
      get externs() {
        return read("externs");
      },
      get data() {
        return read("data");
      },
      get classes() {
        return read("classes");
      },
    };
  }
}
