import { expect } from "vitest";
import { compile, stepsOf } from "../../support/compile.ts";
import { run, runUnchanged } from "../../support/run.ts";

/** A program whose main has this body, and can `show` an int. */
export const program = (body, rest = "") =>
  `use io use conv\n${rest}\nmain(args: int[][]) {\n${body}\n}\nshow(n: int) { println(unparseInt(n)) }`;

/** Checks that the passes keep the program's behaviour, and gives the counts without and with them. */
export function effectOf(text, passes, settings = {}) {
  const before = run(compile(text, { passes: passes.slice(0, -1), settings }));
  const after = runUnchanged(text, { passes, settings });
  return { before: before.counts, after: after.counts };
}

/** The steps of the last pass in one function. Every step must have words and a line of pseudocode. */
export function decisions(text, passes, fn = "main", settings = {}) {
  const steps = stepsOf(text, passes.at(-1), { passes, fn, settings });
  for (const { kind, words, pseudocode } of steps) {
    expect(words).not.toMatch(/undefined|\[object/);
    expect(pseudocode.flatMap((line) => line.kinds)).toContain(kind);
  }
  return steps;
}

export const kindsOf = (steps) => steps.map((step) => step.kind);

export const loop = (body) => `i: int = 0 while i < 3 { ${body} i = i + 1 }`;
