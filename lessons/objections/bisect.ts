// Why `:bisect` does not blame the pass or the step that a student does.
import type { Guess } from "./objection.ts";

interface Blamed {
  readonly pass: string | null;
  readonly step: number | null;
  /** The steps that can run only together, if the culprit is among such. */
  readonly among?: readonly number[];
}

function otherPass(culprit: string, { given, compiler: { passes } }: Guess): string | null {
  const [guessed, guilty] = [passes.indexOf(given), passes.indexOf(culprit)];
  if (guessed < 0) return `${given} is not among the passes that make or change this program's code.`;
  if (guilty < 0) return null;
  return guessed < guilty
    ? `Run just after ${given}, the program shows no fault yet. So the harm is done by a later pass.`
    : `The program is wrong before ${given} starts, so ${given} only hands the fault on. Look for the first stage that differs.`;
}

function otherStep({ pass, step, among }: Blamed, given: number): string | null {
  if (step === null || among) return null;
  if (given < 1) return "Steps are counted from 1.";
  if (given > step) return `${pass} has made the program go wrong before any step ${given}.`;
  // Bisection has tried the step before the culprit, but perhaps not those before that.
  const when = given === step - 1 ? `just after step ${given}` : `even some way past step ${given}`;
  return `With ${pass} stopped ${when}, this run still comes out right.`;
}

export function bisectObjection(blamed: Blamed, guess: Guess): string | null {
  if (blamed.pass === null) return null;
  if (guess.about === "pass") return otherPass(blamed.pass, guess);
  return guess.about === "step" ? otherStep(blamed, Number(guess.given)) : null;
}
