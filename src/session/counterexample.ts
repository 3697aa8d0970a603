// Looks for a program on which one pass goes wrong, and makes it small. This is differential testing (McKeeman,
// Differential Testing for Software), with the code just before the pass as the oracle, so no other pass gets the blame.
import { UserError } from "../../compiler/core/errors.ts";
import { Random } from "../../compiler/core/random.ts";
import type { Source } from "../../compiler/core/source.ts";
import { MAIN } from "../../compiler/ir/module.ts";
import { XI } from "../../compiler/languages/xi/dialects.ts";
import { generateArithmetic, singleOperations } from "../../compiler/languages/xi/random/arithmetic.ts";
import { generateProgram, SIMPLEST_PHRASES } from "../../compiler/languages/xi/random/generate.ts";
import { fingerprintOf, functionsOf } from "../../compiler/pipeline/code.ts";
import { CompilerFault } from "../../compiler/pipeline/pipeline.ts";
import { forkUnit, type Unit } from "../../compiler/pipeline/unit.ts";
import { type Phrase, sourceText } from "../../compiler/shrink/phrase.ts";
import { shrink } from "../../compiler/shrink/shrink.ts";
import { InterruptedError } from "../../runtime/errors.ts";
import { type Config, limitsOf, pipelineFor } from "../config.ts";
import type { Host } from "../host.ts";
import { type Conditions, interpret, isCutShort, type Outcome, ReferenceRun } from "./compare.ts";
import type { Work } from "./work.ts";

export type Defect =
  | { readonly kind: "difference"; readonly expected: Outcome; readonly actual: Outcome }
  /** The pass threw, or left code that the verifier refuses. */
  | { readonly kind: "fault"; readonly fault: CompilerFault }
  /** What `objection` said. */
  | { readonly kind: "objection"; readonly fn: string; readonly text: string };

export interface Counterexample {
  readonly source: Source;
  readonly defect: Defect;
}

export interface PassUnderTest {
  readonly host: Host;
  readonly config: Config;
  /** A stage of the pipeline that `config` gives. */
  readonly stage: string;
  /** A further demand on the code that the pass leaves. */
  objection?(unit: Unit): { readonly fn: string; readonly text: string } | null;
}

const PATH = "generated.xi";
/** Far above what a generated program needs. While one is being shrunk, its loops may lose their ends. */
const LIMITS = { instructions: 500_000, memoryBytes: 1 << 26 };
const SHRINK_ATTEMPTS = 3000;
/** Only for a pass that hangs, which takes seconds at each attempt. It is known to be wrong by then. */
const SHRINK_MILLISECONDS = 10_000;
const PROGRAMS_BETWEEN_REPORTS = 20;

/** Always the same ones, smallest first: every single operation, and then so many random programs of each size. */
export function* generatedPrograms(small: number, large: number): Generator<Phrase> {
  yield* singleOperations();
  for (let seed = 1; seed <= small; seed++) yield generateArithmetic(new Random(seed));
  for (let seed = 1; seed <= large; seed++) yield generateProgram(new Random(seed), XI);
}

/** The first of the programs on which the pass goes wrong, shrunk. Null if there is none. */
export async function findCounterexample(
  tested: PassUnderTest,
  programs: Iterable<Phrase>,
  work: Work,
): Promise<Counterexample | null> {
  let count = 0;
  for (const program of programs) {
    if (count++ % PROGRAMS_BETWEEN_REPORTS === 0) work.report?.(`trying ${tested.stage} on program ${count}`);
    const defect = await defectOn(tested, program, work);
    if (defect) return shrunk(tested, program, defect, work);
  }
  return null;
}

async function shrunk(tested: PassUnderTest, failing: Phrase, first: Defect, work: Work): Promise<Counterexample> {
  work.report?.(`shrinking a program on which ${tested.stage} goes wrong`);
  const { clock } = tested.host;
  const deadline = clock.now() + SHRINK_MILLISECONDS;
  let [defect, attempts] = [first, 0];
  async function stillFails(candidate: Phrase): Promise<boolean> {
    const found = await defectOn(tested, candidate, work);
    if (found?.kind !== first.kind) return false;
    defect = found;
    return true;
  }
  const mayGoOn = (): boolean => attempts++ < SHRINK_ATTEMPTS && (first.kind !== "fault" || clock.now() < deadline);
  const smallest = await shrink(failing, stillFails, { simplest: SIMPLEST_PHRASES, mayGoOn });
  return { source: sourceOf(smallest), defect };
}

function sourceOf(program: Phrase): Source {
  return { path: PATH, text: sourceText(program) };
}

/** Null also for a program that is no test: one that does not compile, or does not end. */
async function defectOn(tested: PassUnderTest, program: Phrase, work: Work): Promise<Defect | null> {
  await work.clock?.pause();
  if (work.signal?.aborted) throw new InterruptedError();
  const { host, config, stage } = tested;
  const pipeline = pipelineFor(sourceOf(program), config, host);
  const index = pipeline.indexOf(stage);
  let before: Unit;
  try {
    before = pipeline.compile(index - 1);
  } catch (error) {
    if (error instanceof UserError || error instanceof CompilerFault) return null;
    throw error;
  }
  const after = forkUnit(before);
  try {
    pipeline.run(pipeline.stages[index], after);
  } catch (error) {
    if (error instanceof CompilerFault) return { kind: "fault", fault: error };
    throw error;
  }
  const conditions = { host, args: [], input: new Uint8Array(), limits: { ...limitsOf(config), ...LIMITS } };
  const difference = await differenceBetween(before, after, stage, conditions, work);
  const objection = difference ? null : tested.objection?.(after);
  return objection ? { kind: "objection", ...objection } : difference;
}

async function differenceBetween(
  before: Unit,
  after: Unit,
  stage: string,
  conditions: Conditions,
  work: Work,
): Promise<Defect | null> {
  const canRun = functionsOf(before).some(({ linkName }) => linkName === MAIN);
  if (!canRun || fingerprintOf(before) === fingerprintOf(after)) return null;
  const expected = await interpret(before, conditions, work);
  if (isCutShort(expected.end) || expected.end.kind === "crash") return null;
  // The reference sets its own limit, past which a run counts as endless.
  const unlimited = { ...conditions, limits: { ...conditions.limits, instructions: Number.POSITIVE_INFINITY } };
  const { verdict, outcome } = await new ReferenceRun(expected, unlimited).try(stage, after, work);
  return verdict === "differ" ? { kind: "difference", expected, actual: outcome } : null;
}
