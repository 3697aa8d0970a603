import { runToEnd } from "../../../../runtime/run.ts";
import { compile, wordsFor } from "../../../support/compile.ts";
import { runUnchanged } from "../../../support/run.ts";

/** A program that can print. */
export function program(functions, main) {
  return `use io use conv\n${functions}\nshow(n: int) { println(unparseInt(n)) }\nmain(args: int[][]) { ${main} }`;
}

/** Runs the program after the passes, having checked that it does what it did without them. */
export function runSame(text, passes, settings = {}) {
  return runUnchanged(text, { passes, settings });
}

export function neverEnds(text, passes) {
  const request = { args: ["test"], input: Buffer.from(""), limits: { instructions: 20_000 } };
  return runToEnd(compile(text, { passes }), request).end.kind === "limit";
}

/** The sentences of the last pass's steps of one kind. */
export function said(text, passes, kind, options = {}) {
  return wordsFor(kind, text, passes.at(-1), { passes, ...options });
}

export const SCALAR_PASSES = "sccp simplify copyprop dce tailcall inline deadfn splitbranch cleancfg".split(" ");
