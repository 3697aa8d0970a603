import { compile } from "../../support/compile.ts";
import { run } from "../../support/run.ts";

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
