import { readFileSync } from "node:fs";
import { compile, stepsOf } from "../../support/compile.ts";
import { run } from "../../support/run.ts";

export function example(name) {
  return readFileSync(new URL(`../../../examples/${name}.xi`, import.meta.url), "utf8");
}

export function behaviour(text, options = {}) {
  const { stdout, trap } = run(compile(text, options));
  return { stdout, trap };
}

export function executed(text, options) {
  return run(compile(text, options)).counts.instructions;
}

/** The instructions with this operator in one function, each as the label of its block. */
export function placesOf(op, text, options) {
  const { functions } = compile(text, options).ir;
  const { blocks } = functions.find(({ name }) => name === (options.fn ?? "f"));
  return blocks.flatMap(({ label, body }) => body.filter((instr) => instr.op === op).map(() => label));
}

export function wordsFor(kind, text, stage, options) {
  return stepsOf(text, stage, options).flatMap((step) => (step.kind === kind ? [step.words] : []));
}
