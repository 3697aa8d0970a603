// Tries a student's pass on generated programs, and puts the smallest failure into words.
import { shortened } from "../../../compiler/core/words.ts";
import { codeOf, functionsOf } from "../../../compiler/pipeline/code.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import type { ForbiddenLine } from "../../../lessons/driver.ts";
import { faultWords } from "../../../lessons/task.ts";
import { utf8Text } from "../../bytes.ts";
import { type Config, withOptions } from "../../config.ts";
import { trapOf } from "../../running.ts";
import type { Outcome } from "../../session/compare.ts";
import { type Defect, findCounterexample, generatedPrograms } from "../../session/counterexample.ts";
import type { Session } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";

/** Counts, not a time, so that the verdict is the same on every machine. */
const SMALL_PROGRAMS = 100;
const LARGE_PROGRAMS = 20;
const LONGEST_OUTPUT = 45;

/** What is wrong with the pass, or null. The program that shows it takes the place of the session's. */
export async function tryPass(
  session: Session,
  stage: string,
  forbidden: readonly ForbiddenLine[],
  work: Work,
): Promise<string | null> {
  const config = forGeneratedPrograms(session.config);
  const tested = { host: session.host, config, stage, objection: (unit: Unit) => firstForbidden(unit, forbidden) };
  const found = await findCounterexample(tested, generatedPrograms(SMALL_PROGRAMS, LARGE_PROGRAMS), work);
  if (!found) return null;
  const { source, defect } = found;
  await session.open(source, work, config);
  const { loaded } = session;
  const index = loaded.timeline.pipeline.indexOf(stage);
  await loaded.goToEndOf(defect.kind === "fault" ? index - 1 : index, work);
  const named = defect.kind === "fault" ? defect.fault.functionName : defect.kind === "objection" ? defect.fn : null;
  await loaded.focusOn(named ?? loaded.functions.find((fn) => loaded.timeline.changed(index, fn)) ?? "main", work);
  return wordsFor(defect);
}

/** They are Xi, and some go out of bounds on purpose. */
function forGeneratedPrograms(config: Config): Config {
  return withOptions(config, { unsafe: false, settings: { ...config.options.settings, dialect: "auto" } });
}

function firstForbidden(unit: Unit, forbidden: readonly ForbiddenLine[]): { fn: string; text: string } | null {
  for (const { what, pattern } of forbidden) {
    for (const { name } of functionsOf(unit)) {
      const left = codeOf(unit, name)?.lines.find(({ text }) => pattern.test(text.trim()));
      if (left) return { fn: name, text: `${what}: in this program your pass leaves ${left.text.trim()}` };
    }
  }
  return null;
}

function wordsFor(defect: Defect): string {
  if (defect.kind === "fault") return faultWords(defect.fault.message);
  if (defect.kind === "objection") return `${defect.text}, and the task calls for none. It must work on any program.`;
  const [expected, actual] = [defect.expected, defect.actual].map(conductOf);
  return `This program should ${expected}. Your pass makes it ${actual}. :diff shows what the pass changed, and :bisect finds the step.`;
}

/** Completes "It should …". */
function conductOf({ stdout, end }: Outcome): string {
  if (end.kind === "limit") return "run without end";
  const output = shortened(utf8Text(stdout).trim().replace(/\s+/g, " "), LONGEST_OUTPUT);
  if (end.kind === "exit") return `print ${output || "nothing"}`;
  const stop = end.kind === "trap" ? `trap (${trapOf(end)})` : "crash";
  return output === "" ? stop : `print ${output} and then ${stop}`;
}
