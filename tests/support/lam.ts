import { textOf } from "../../compiler/core/listing.ts";
import { unitOf } from "../../compiler/pipeline/unit.ts";
import { runToEnd } from "../../runtime/run.ts";
import { NODE_HOST } from "../../src/hosts/node/host.ts";
import { pipelineFor } from "./compile.ts";

export const lamPipeline = (text, options = {}) => pipelineFor(text, { path: "test.lam", ...options });

export function lamUnit(text, at, options = {}) {
  const pipeline = lamPipeline(text, options);
  return pipeline.compile(pipeline.indexOf(at));
}

export const termAfter = (text, at) => `\n${textOf(lamUnit(text, at).own.print())}`;

/** The printed value, or else how the run ended. */
export function answerOf({ stdout, end }) {
  if (end.kind === "exit") return Buffer.from(stdout).toString().trimEnd();
  return `${end.kind}: ${(end.words ?? end.detail ?? end.limit).trim()}`;
}

export function evaluate(unit, limits = {}) {
  return answerOf(runToEnd(unit, { host: NODE_HOST, args: ["test"], input: new Uint8Array(), limits }));
}

/** Each different answer, with the first stage that gave it. */
export function answersOf(text, options = {}, limits = { instructions: 50_000_000 }) {
  const pipeline = lamPipeline(text, options);
  const unit = unitOf(pipeline.source);
  const answers = {};
  for (const stage of pipeline.stages) {
    pipeline.run(stage, unit);
    answers[evaluate(unit, limits)] ??= stage.name;
  }
  return answers;
}
