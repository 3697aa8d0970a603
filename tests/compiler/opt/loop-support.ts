import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { compile, stepsOf } from "../../support/compile.ts";
import { run } from "../../support/run.ts";

export function example(name) {
  return readFileSync(new URL(`../../../examples/${name}.xi`, import.meta.url), "utf8");
}

/** A program around `functions`, whose `main` prints each of the expressions. */
export function printing(functions, ...expressions) {
  const prints = expressions.map((expression) => `println(unparseInt(${expression}))`).join("\n");
  return `use io use conv\n${functions}\nmain(args: int[][]) { ${prints} }`;
}

/** Runs the program after the passes, and expects what it did before them. Every function may have unseen callers. */
export function runAfter(text, passes, options = {}) {
  const [before, after] = [run(compile(text)), run(compile(text, { passes, roots: null, ...options }))];
  expect([after.stdout, after.trap]).toEqual([before.stdout, before.trap]);
  return after;
}

/** The steps of the last of the passes in the function `f`, of the kinds given. */
export function decisions(text, passes, kinds, options = {}) {
  const steps = stepsOf(text, passes.at(-1), { passes, roots: null, fn: "f", ...options });
  return steps.filter(({ kind }) => kinds.includes(kind));
}

export function wordsOf(steps) {
  return steps.map(({ words }) => words).join("\n");
}
