// Tells whether some stages go wrong on a program. This is differential testing (McKeeman, Differential Testing for
// Software), with the code just before a stage as its oracle, so that no other pass gets the blame.
import { UserError } from "../../compiler/core/errors.ts";
import type { Source } from "../../compiler/core/source.ts";
import { FilterError } from "../../compiler/languages/bril/filter/output.ts";
import { fingerprintOf } from "../../compiler/pipeline/code.ts";
import { CompilerFault, type Pipeline } from "../../compiler/pipeline/pipeline.ts";
import { forkUnit, type Unit } from "../../compiler/pipeline/unit.ts";
import { InterruptedError } from "../../runtime/errors.ts";
import { TRAPS } from "../../runtime/vm/end.ts";
import { type Config, pipelineFor, withOptions } from "../config.ts";
import { trapOf } from "../running.ts";
import {
  type Conditions,
  executeNatively,
  interpret,
  isCutShort,
  NATIVE,
  type Outcome,
  ReferenceRun,
} from "./compare.ts";
import type { Work } from "./work.ts";

export type Defect = { readonly stage: string } & (
  | { readonly kind: "difference"; readonly expected: Outcome; readonly actual: Outcome }
  /** The pass threw, or left code that is refused. */
  | { readonly kind: "fault"; readonly fault: CompilerFault | FilterError }
  /** What `objection` said. */
  | { readonly kind: "objection"; readonly fn: string; readonly text: string }
);

export interface StagesUnderTest {
  readonly config: Config;
  readonly conditions: Conditions;
  /** Of the pipeline that `config` gives, in its order. The last may be `NATIVE`. */
  readonly stages: readonly string[];
  /** A further demand on the code that a stage leaves. */
  objection?(unit: Unit): { readonly fn: string; readonly text: string } | null;
}

/** The same for two defects that are likely to have one cause. */
export function symptomOf(defect: Defect): string {
  if (defect.kind === "difference") return `${defect.expected.end.kind}, then ${defect.actual.end.kind}`;
  return defect.kind === "fault" && defect.fault instanceof FilterError ? defect.fault.symptom : defect.kind;
}

/** The first that there is. Null also for a program that is no test: one that does not compile, or is not well defined. */
export async function defectOn(tested: StagesUnderTest, source: Source, work: Work): Promise<Defect | null> {
  await work.clock?.pause();
  if (work.signal?.aborted) throw new InterruptedError();
  const pipeline = pipelineFor(source, tested.config, tested.conditions.host);
  const last = tested.stages.at(-1) ?? NATIVE;
  const end = last === NATIVE ? pipeline.stages.length : pipeline.indexOf(last) + 1;
  try {
    return await firstDefect(tested, pipeline, end, work);
  } catch (error) {
    if (error instanceof UserError || error instanceof CompilerFault) return null;
    throw error;
  }
}

export function firstRunnableUnit(source: Source, config: Config, { host }: Conditions): Unit {
  const pipeline = pipelineFor(source, config, host);
  return pipeline.compile(pipeline.firstRunnableIndex);
}

/** The run of the program as it is written, with every check on. Null if that does not settle what it means. */
export async function meaningOf(
  { config, conditions }: StagesUnderTest,
  written: Unit,
  work: Work,
): Promise<Outcome | null> {
  const checked = config.options.unsafe
    ? firstRunnableUnit(written.source, withOptions(config, { unsafe: false }), conditions)
    : written;
  const outcome = await interpret(checked, conditions, work);
  const isUnchecked =
    config.options.unsafe && [TRAPS.bounds, TRAPS.null].some((words) => words === trapOf(outcome.end));
  return isCutShort(outcome.end) || outcome.end.kind === "crash" || isUnchecked ? null : outcome;
}

async function firstDefect(
  tested: StagesUnderTest,
  pipeline: Pipeline,
  end: number,
  work: Work,
): Promise<Defect | null> {
  const { conditions, stages } = tested;
  let unit = pipeline.compile(pipeline.firstRunnableIndex);
  const meaning = await meaningOf(tested, unit, work);
  if (!meaning) return null;
  // The reference sets its own limit, past which a run counts as endless.
  const unlimited = { ...conditions, limits: { ...conditions.limits, instructions: Number.POSITIVE_INFINITY } };
  const reference = new ReferenceRun(meaning, unlimited);
  const agrees = async (unit: Unit): Promise<boolean> => (await reference.try("", unit, work)).verdict === "agree";

  for (const stage of pipeline.stages.slice(pipeline.firstRunnableIndex + 1, end)) {
    const [isTested, before] = [stages.includes(stage.name), unit];
    if (isTested) unit = forkUnit(before);
    try {
      await stage.pass.prepare?.(unit, work.signal);
      pipeline.run(stage, unit);
    } catch (error) {
      if (isTested && (error instanceof CompilerFault || error instanceof FilterError))
        return { stage: stage.name, kind: "fault", fault: error };
      throw error;
    }
    if (!isTested) continue;
    const trial = fingerprintOf(before) === fingerprintOf(unit) ? null : await reference.try(stage.name, unit, work);
    if (trial?.verdict === "differ")
      return (await agrees(before))
        ? { stage: stage.name, kind: "difference", expected: meaning, actual: trial.outcome }
        : null;
    const objection = tested.objection?.(unit);
    if (objection) return { stage: stage.name, kind: "objection", ...objection };
  }
  if (stages.at(-1) !== NATIVE) return null;
  const { outcome } = await executeNatively(unit, conditions, work, () => meaning);
  const isWrong = reference.judge(outcome) === "differ" && (await agrees(unit));
  return isWrong ? { stage: NATIVE, kind: "difference", expected: meaning, actual: outcome } : null;
}
