// The unit after each stage, as views and commands know units. Its code is compiled as it is read.

import type { Assembly } from "../../../compiler/back/emit/emit.ts";
import { present } from "../../../compiler/core/invariant.ts";
import { entryFor } from "../../../compiler/core/maps.ts";
import { drain } from "../../../compiler/core/step.ts";
import { lazyModule } from "../../../compiler/ir/lazy-module.ts";
import type { AnyFunction, Unit } from "../../../compiler/pipeline/unit.ts";
import type { Job } from "../work.ts";
import type { Compilation } from "./compilation.ts";
import type { AssemblyListing } from "./function-code.ts";

export class LazyUnits {
  private readonly units = new Map<number, Unit>();

  constructor(private readonly compilation: Compilation) {}

  after(stage: number): Unit {
    const { compilation } = this;
    if (stage < 0) return compilation.start;
    const record = compilation.records[stage];
    if (!record.unit && !record.outline) drain(compilation.outline(stage));
    return record.unit ?? entryFor(this.units, stage, () => this.make(stage));
  }

  /** The same, with all functions compiled. The assembly is still written when it is read: to run, it is not needed. */
  *whole(stage: number): Job<Unit> {
    const { compilation } = this;
    yield* compilation.outline(stage);
    if (stage <= compilation.lastOfFrontEnd) return this.after(stage);
    if (this.writesAssembly(stage)) return { ...(yield* this.whole(stage - 1)), assembly: this.after(stage).assembly };
    const functions = yield* compilation.queries.program(stage);
    return compilation.outlineOf(stage).unitWith(this.after(stage), functions);
  }

  /** The module after a stage, with `edited` in place of the function of its name. */
  moduleAfter(stage: number, edited: AnyFunction | null = null): object {
    const { compilation } = this;
    const { rest, declared } = compilation.outlineOf(stage);
    return lazyModule(rest, {
      declared,
      one: (name) =>
        name === edited?.name
          ? edited
          : ((drain(compilation.queries.code(stage, name, true)) ?? undefined) as AnyFunction),
      all: () => drain(compilation.queries.program(stage)).map((fn) => (fn.name === edited?.name ? edited : fn)),
    });
  }

  private make(stage: number): Unit {
    const { compilation } = this;
    const before = this.after(stage - 1);
    if (this.writesAssembly(stage)) return { ...before, assembly: this.assemblyOf(stage) };
    return { ...before, [compilation.outlineOf(stage).form]: this.moduleAfter(stage) };
  }

  private writesAssembly(stage: number): boolean {
    return this.compilation.records[stage].stage.pass.to === "assembly";
  }

  private assemblyOf(stage: number): Assembly {
    const { compilation } = this;
    let text: string | undefined;
    const write = (): string => {
      const unit = drain(this.whole(stage - 1));
      compilation.pipeline.run(compilation.records[stage].stage, unit);
      return present(unit.assembly, "assembly").text;
    };
    return {
      get text() {
        text ??= write();
        return text;
      },
      functions: {
        get: (name) => (drain(compilation.queries.code(stage, name, true)) as AssemblyListing | null)?.lines,
      },
    };
  }
}
