// Differential testing (McKeeman, Differential Testing for Software): each stage of a compilation is another's oracle.

import { OptionError } from "../../compiler/core/errors.ts";
import { entryFor } from "../../compiler/core/maps.ts";
import { InterruptedError, MissingToolError } from "../../runtime/errors.ts";
import type { NativeResult } from "../../runtime/native.ts";
import { type Case, drawCase, type Fixed } from "./case.ts";
import { type Behaviour, behaviourOf, check, differenceOf, type Failure } from "./check.ts";
import { type Build, batchOf, runAlone, runTogether } from "./native.ts";
import { shrinkCase } from "./shrink-case.ts";

export interface Campaign extends Fixed {
  /** Cases have the seeds from this one up. */
  readonly seed: number;
  readonly count: number;
  readonly native: boolean;
}

export interface Finding {
  readonly tested: Case;
  readonly failure: Failure;
}

export class Tally {
  programs = 0;
  trapped = 0;
  /** Programs that ran too long to be a test. */
  abandoned = 0;
  nativeRuns = 0;
  readonly missingTools = new Set<string>();
}

interface Waiting {
  readonly tested: Case;
  readonly expected: Behaviour;
  readonly build: Build;
}

const BATCH_SIZE = 100;
const SHRINK_ATTEMPTS = 4000;
const NATIVE_SHRINK_ATTEMPTS = 600;

/** Yields after each case: what it found, which is mostly nothing. */
export async function* fuzz(campaign: Campaign, tally = new Tally()): AsyncGenerator<readonly Finding[]> {
  const batches = new Map<string, Waiting[]>();
  for (let seed = campaign.seed; seed < campaign.seed + campaign.count; seed++) {
    const tested = drawCase(seed, campaign);
    const checked = check(tested);
    tally.programs++;
    if (checked.kind === "void" && checked.rejected) {
      yield [{ tested, failure: { culprit: "check", kind: "fault", detail: checked.why } }];
    } else if (checked.kind === "void") {
      tally.abandoned++;
    } else if (checked.kind === "failed") {
      yield [{ tested, failure: checked.failure }];
    } else {
      const { expected, builds } = checked;
      if (expected.end !== "exit") tally.trapped++;
      for (const build of campaign.native ? builds : []) {
        const batch = entryFor(batches, batchOf(build), () => []);
        if (batch.push({ tested, expected, build }) === BATCH_SIZE) yield await runBatch(batch.splice(0), tally);
      }
      yield [];
    }
  }
  for (const batch of batches.values()) yield await runBatch(batch, tally);
}

async function runBatch(batch: readonly Waiting[], tally: Tally): Promise<Finding[]> {
  let results: NativeResult[];
  try {
    results = await runTogether(batch.map(({ build }) => build));
  } catch (error) {
    if (!(error instanceof MissingToolError)) throw error;
    tally.missingTools.add(error.message);
    return [];
  }
  if (results.some(({ end }) => end.kind === "interrupted")) throw new InterruptedError();
  tally.nativeRuns += batch.length;
  return batch.flatMap(({ tested, expected, build }, i) => {
    const failure = differenceOf(build.culprit, expected, behaviourOf(results[i]));
    return failure ? [{ tested, failure }] : [];
  });
}

/** The smallest case found that fails in the same pass and the same way. */
export async function shrunk({ tested, failure: original }: Finding): Promise<Finding> {
  const needsTools = check(tested).kind === "agreed";
  let failure = original;
  async function stillFails(candidate: Case): Promise<boolean> {
    const found = await failureOf(candidate, original.culprit);
    if (found?.culprit !== original.culprit || found.kind !== original.kind) return false;
    failure = found;
    return true;
  }
  const smallest = await shrinkCase(tested, stillFails, needsTools ? NATIVE_SHRINK_ATTEMPTS : SHRINK_ATTEMPTS);
  return { tested: smallest, failure };
}

async function failureOf(tested: Case, suspect: string): Promise<Failure | null> {
  try {
    const checked = check(tested, suspect);
    if (checked.kind !== "agreed") return checked.kind === "failed" ? checked.failure : null;
    const build = checked.builds.find(({ culprit }) => culprit === suspect);
    return build ? differenceOf(suspect, checked.expected, behaviourOf(await runAlone(build))) : null;
  } catch (error) {
    // Without one setting, another may make no sense.
    if (error instanceof OptionError) return null;
    throw error;
  }
}
