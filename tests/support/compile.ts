import { explain } from "../../compiler/core/explanation.ts";
import { textOf } from "../../compiler/core/listing.ts";
import { printFunction } from "../../compiler/ir/print.ts";
import { DEFAULT_OPTIONS } from "../../compiler/pipeline/options.ts";
import { Pipeline } from "../../compiler/pipeline/pipeline.ts";

/** Text that has a line starting with `func` is IR; anything else is Xi. Options are those of the compiler, and -O0. */
export function pipelineFor(text, options = {}) {
  const path = options.path ?? (/^\s*(private )?func /m.test(text) ? "test.xir" : "test.xi");
  return new Pipeline({ path, text }, { ...DEFAULT_OPTIONS, level: 0, ...options });
}

/** The unit after the stage named `options.at`; by default, after the last IR pass. The verifier runs throughout. */
export function compile(text, options = {}) {
  const pipeline = pipelineFor(text, options);
  return pipeline.compile(options.at ? pipeline.indexOf(options.at) : pipeline.lastIrIndex);
}

/** The IR of all functions, or of `options.fn`, for an inline snapshot: `ir(text, { passes: ["sccp"] })`. */
export function ir(text, options = {}) {
  const functions = compile(text, options).ir.functions.filter((fn) => !options.fn || fn.name === options.fn);
  return `\n${functions.map((fn) => textOf(printFunction(fn))).join("")}`;
}

/** Every step of one stage, explained: `{ kind, words, tables, pseudocode, subjects, fn }`. */
export function stepsOf(text, stageName, options = {}) {
  const pipeline = pipelineFor(text, options);
  const index = pipeline.indexOf(stageName);
  const context = pipeline.context();
  const steps = [];
  for (const step of pipeline.stages[index].pass.run(pipeline.compile(index - 1), context)) {
    if (!options.fn || context.current === options.fn) steps.push({ ...explain(step), fn: context.current });
  }
  return steps;
}

/** The sentences of one stage's steps of one kind. */
export function wordsFor(kind, text, stageName, options) {
  return stepsOf(text, stageName, options).flatMap((step) => (step.kind === kind ? [step.words] : []));
}
