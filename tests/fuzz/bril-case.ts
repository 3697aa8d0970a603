// One random test of Bril: a generated program under the options of a Xi case.
import { Random } from "../../compiler/core/random.ts";
import { brilText } from "../../compiler/languages/bril/print.ts";
import { BRIL_EXTENSIONS, generateBril } from "../../compiler/languages/bril/random/generate.ts";
import { brilOf, withDefaultsForBril } from "../../compiler/pipeline/bril-output.ts";
import { DEFAULT_OPTIONS } from "../../compiler/pipeline/options.ts";
import { asJson, brilPipeline, runAsWritten, runUnit } from "../support/bril.ts";
import { drawCase } from "./case.ts";

/** How it behaves as it is written, and in each other form. Written Bril is run with all of brili's checks. */
export function brilBehaviours(seed: number) {
  const text = generateBril(new Random(seed), BRIL_EXTENSIONS);
  const { level, passes, settings } = drawCase(seed);
  const drawn = { ...DEFAULT_OPTIONS, level, passes, settings };
  const pipeline = brilPipeline(text, seed % 3 === 0 ? withDefaultsForBril({ ...DEFAULT_OPTIONS, level: 2 }) : drawn);
  const optimized = pipeline.compile(pipeline.lastIrIndex);
  const earlier = pipeline.compile(new Random(seed).between(pipeline.firstCodeIndex, pipeline.lastIrIndex));
  const runs = {
    written: runAsWritten(text),
    json: runAsWritten(asJson(text)),
    ir: runUnit(optimized),
    machine: runUnit(pipeline.compile()),
    back: runAsWritten(brilText(brilOf(optimized, pipeline.options))),
    "back from an earlier stage": runAsWritten(brilText(brilOf(earlier, pipeline.options))),
  };
  return Object.fromEntries(Object.entries(runs).map(([form, { stdout, end }]) => [form, { stdout, end }]));
}
