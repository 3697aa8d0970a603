import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { runToEnd } from "../../../../runtime/run.ts";
import { compile, stepsOf } from "../../../support/compile.ts";
import { run } from "../../../support/run.ts";

export function example(name) {
  return readFileSync(new URL(`../../../../examples/${name}.xi`, import.meta.url), "utf8");
}

/** A program that can print. */
export function program(functions, main) {
  return `use io use conv\n${functions}\nshow(n: int) { println(unparseInt(n)) }\nmain(args: int[][]) { ${main} }`;
}

/** Runs the program after the passes, having checked that it does what it did without them. */
export function runSame(text, passes, settings = {}) {
  const [before, after] = [run(compile(text)), run(compile(text, { passes, settings }))];
  expect([after.stdout, after.trap]).toEqual([before.stdout, before.trap]);
  return after;
}

export function neverEnds(text, passes) {
  const request = { args: ["test"], input: Buffer.from(""), limits: { instructions: 20_000 } };
  return runToEnd(compile(text, { passes }), request).end.kind === "limit";
}

/** The sentences of the last pass's steps of one kind. */
export function said(text, passes, kind, options = {}) {
  const steps = stepsOf(text, passes.at(-1), { passes, ...options });
  return steps.filter((step) => step.kind === kind).map((step) => step.words);
}
