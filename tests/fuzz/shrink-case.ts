// Makes a failing case small: its options and its program, in turn.
import type { Level } from "../../compiler/pipeline/options.ts";
import { statement } from "../../compiler/shrink/phrase.ts";
import { shrink } from "../../compiler/shrink/shrink.ts";
import { shrinkableXi } from "../../src/session/shrinkable.ts";
import { type Case, pipelineOf } from "./case.ts";

type StillFails = (candidate: Case) => Promise<boolean>;

export async function shrinkCase(failing: Case, stillFails: StillFails, mostAttempts: number): Promise<Case> {
  let attempts = 0;
  const mayGoOn = (): boolean => attempts++ < mostAttempts;
  async function withSimplestOptions(tested: Case): Promise<Case> {
    for (const candidate of simplerOptions(tested))
      if (mayGoOn() && (await stillFails(candidate))) return withSimplestOptions(candidate);
    return tested;
  }

  for (let best = await withSimplestOptions(failing); ; ) {
    const language = shrinkableXi((text) => pipelineOf({ ...best, program: statement`${text}` }));
    const program = await shrink(best.program, (candidate) => stillFails({ ...best, program: candidate }), {
      ...language,
      mayGoOn,
    });
    const smaller = { ...best, program };
    best = await withSimplestOptions(smaller);
    if (best === smaller) return best;
  }
}

function* simplerOptions(tested: Case): Generator<Case> {
  const { level, passes, settings, format } = tested;
  if (format !== null) yield { ...tested, format: null };
  if (passes === null) {
    const optional = pipelineOf(tested).stages.filter(({ pass }) => pass.optional && pass.to === "ir");
    yield { ...tested, passes: optional.map(({ pass }) => pass.name) };
  }
  if (passes && level > 0) yield { ...tested, level: (level - 1) as Level };
  for (let i = (passes?.length ?? 0) - 1; i >= 0; i--) yield { ...tested, passes: passes?.toSpliced(i, 1) ?? null };
  for (const key of Object.keys(settings)) {
    yield { ...tested, settings: Object.fromEntries(Object.entries(settings).filter(([other]) => other !== key)) };
  }
}
