import { expect } from "vitest";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import type { Counts } from "../../runtime/request.ts";
import { runToEnd } from "../../runtime/run.ts";
import { NODE_HOST } from "../../src/hosts/node/host.ts";
import { compile } from "./compile.ts";

interface Outcome {
  readonly stdout: string;
  readonly trap: string | null;
  readonly counts: Counts;
}

/** Ends a test of code that loops by mistake within about a second. */
const INSTRUCTIONS = 200_000_000;

/** Runs the unit's newest form. A crash or a limit is never a program's own behaviour, so it throws. */
export function run(unit: Unit, input = ""): Outcome {
  const request = {
    host: NODE_HOST,
    args: ["test"],
    input: Buffer.from(input),
    limits: { instructions: INSTRUCTIONS },
  };
  const { stdout, end, counts } = runToEnd(unit, request);
  if (end.kind === "crash") throw new Error(`crash in ${end.function}, line ${end.span.line}: ${end.detail}`);
  if (end.kind === "limit") throw new Error(`the run reached its limit on ${end.limit}`);
  return { stdout: Buffer.from(stdout).toString(), trap: end.kind === "trap" ? end.words : null, counts };
}

/** Runs the program compiled with these options, and expects the output and the trap that it has without them. */
export function runUnchanged(text: string, options: object): Outcome {
  const [before, after] = [run(compile(text)), run(compile(text, options))];
  expect([after.stdout, after.trap]).toEqual([before.stdout, before.trap]);
  return after;
}
