import { stepsOf } from "../../support/compile.ts";
import { runUnchanged } from "../../support/run.ts";

/** A program around `functions`, whose `main` prints each of the expressions. */
export function printing(functions, ...expressions) {
  const prints = expressions.map((expression) => `println(unparseInt(${expression}))`).join("\n");
  return `use io use conv\n${functions}\nmain(args: int[][]) { ${prints} }`;
}

/** Runs the program after the passes, and expects what it did before them. Every function may have unseen callers. */
export function runAfter(text, passes, options = {}) {
  return runUnchanged(text, { passes, roots: null, ...options });
}

/** The steps of the last of the passes in the function `f`, of the kinds given. */
export function decisions(text, passes, kinds, options = {}) {
  const steps = stepsOf(text, passes.at(-1), { passes, roots: null, fn: "f", ...options });
  return steps.filter(({ kind }) => kinds.includes(kind));
}

export function wordsOf(steps) {
  return steps.map(({ words }) => words).join("\n");
}
