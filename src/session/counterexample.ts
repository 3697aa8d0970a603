// Looks for a program on which a pass goes wrong, and makes it small.
import { Random } from "../../compiler/core/random.ts";
import type { Source } from "../../compiler/core/source.ts";
import type { BrilExtension } from "../../compiler/languages/bril/random/body.ts";
import { generateBril } from "../../compiler/languages/bril/random/generate.ts";
import { XI } from "../../compiler/languages/xi/dialects.ts";
import { generateArithmetic, singleOperations } from "../../compiler/languages/xi/random/arithmetic.ts";
import { generateProgram } from "../../compiler/languages/xi/random/generate.ts";
import { isBril, languageOf } from "../../compiler/pipeline/languages.ts";
import { type Phrase, sourceText } from "../../compiler/shrink/phrase.ts";
import { shrink } from "../../compiler/shrink/shrink.ts";
import { InterruptedError } from "../../runtime/errors.ts";
import { type Config, limitsOf, pipelineFor, withOptions } from "../config.ts";
import type { Host } from "../host.ts";
import type { Conditions } from "./compare.ts";
import { type Defect, defectOn, firstRunnableUnit, meaningOf, type StagesUnderTest, symptomOf } from "./defects.ts";
import { shrinkableBril, shrinkableXi } from "./shrinkable.ts";
import type { Work } from "./work.ts";

export interface Counterexample {
  readonly source: Source;
  readonly defect: Defect;
}

/** Far above what a generated program needs. While one is being shrunk, its loops may lose their ends. */
const GENERATED_LIMITS = { instructions: 500_000, memoryBytes: 1 << 26 };
/** A candidate that runs this many times longer than the program it comes from is taken to be endless. */
const LONGER_RUN = 2;
const SHORTEST_LIMIT = 50_000;

/** Generated Xi goes out of bounds on purpose. */
export function settingsForGenerated(host: Host, given: Config): { config: Config; conditions: Conditions } {
  const config = withOptions(given, { unsafe: false, settings: { ...given.options.settings, dialect: "auto" } });
  return {
    config,
    conditions: { host, args: [], input: new Uint8Array(), limits: { ...limitsOf(config), ...GENERATED_LIMITS } },
  };
}

/** Smallest first: every single operation, and then so many random programs of each size. */
export function* generatedXi(small: number, large: number, seed = 1): Generator<Source> {
  const sourceOf = (program: Phrase): Source => ({ path: "generated.xi", text: sourceText(program) });
  for (const program of singleOperations()) yield sourceOf(program);
  for (let k = 0; k < small; k++) yield sourceOf(generateArithmetic(new Random(seed + k)));
  for (let k = 0; k < large; k++) yield sourceOf(generateProgram(new Random(seed + k), XI));
}

export function* generatedBril(count: number, seed: number, extensions: readonly BrilExtension[]): Generator<Source> {
  for (let k = 0; k < count; k++)
    yield { path: "generated.bril", text: generateBril(new Random(seed + k), extensions) };
}

/** The first of the programs on which one of the stages goes wrong, and how many were tried. */
export async function findCounterexample(
  tested: StagesUnderTest,
  programs: Iterable<Source>,
  work: Work,
): Promise<{ found: Counterexample | null; tried: number }> {
  let tried = 0;
  for (const source of programs) {
    work.report?.(`trying program ${++tried}`);
    const defect = await defectOn(tested, source, { ...work, report: undefined });
    if (defect) return { found: { source, defect }, tried };
  }
  return { found: null, tried };
}

/**
 * A smaller program that is well defined, and on which the same stage goes wrong in the same way. `mayGoOn` is asked
 * before each attempt. If the work is called off, this gives the smallest so far.
 */
export async function shrinkCounterexample(
  given: StagesUnderTest,
  first: Counterexample,
  mayGoOn: () => boolean,
  work: Work,
): Promise<Counterexample> {
  const { path } = first.source;
  const quiet = { ...work, report: undefined };
  const written = firstRunnableUnit(first.source, given.config, given.conditions);
  const executed = (await meaningOf(given, written, quiet))?.counts?.instructions ?? 0;
  const instructions = Math.max(LONGER_RUN * executed, SHORTEST_LIMIT);
  const conditions = { ...given.conditions, limits: { ...given.conditions.limits, instructions } };
  const tested = { ...given, conditions, stages: [first.defect.stage] };
  const language = isBril(languageOf(path))
    ? shrinkableBril(path, conditions)
    : shrinkableXi((text) => pipelineFor({ path, text }, given.config, conditions.host));

  let best = first;
  async function stillFails(candidate: Phrase): Promise<boolean> {
    const defect = await defectOn(tested, { path, text: sourceText(candidate) }, quiet);
    if (!defect || symptomOf(defect) !== symptomOf(first.defect)) return false;
    best = { source: { path, text: language.finalText(candidate) }, defect };
    work.report?.(`shrinking: ${best.source.text.split("\n").length - 1} lines`);
    return true;
  }
  try {
    const whole = language.phraseOf(first.source.text);
    if (await stillFails(whole)) await shrink(whole, stillFails, { ...language, mayGoOn });
    // Its lines are those of the text that is shown only now.
    const defect = best.defect.kind === "difference" ? await defectOn(tested, best.source, quiet) : null;
    return { ...best, defect: defect ?? best.defect };
  } catch (error) {
    if (error instanceof InterruptedError) return best;
    throw error;
  }
}
