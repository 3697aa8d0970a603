// Tries a student's pass on generated programs, and puts the smallest failure into words.
import { shortened } from "../../../compiler/core/words.ts";
import { codeOf, functionsOf } from "../../../compiler/pipeline/code.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import type { ForbiddenLine } from "../../../lessons/driver.ts";
import { faultWords } from "../../../lessons/task.ts";
import { utf8Text } from "../../bytes.ts";
import { trapOf } from "../../running.ts";
import type { Outcome } from "../../session/compare.ts";
import {
  findCounterexample,
  generatedXi,
  settingsForGenerated,
  shrinkCounterexample,
} from "../../session/counterexample.ts";
import type { Defect } from "../../session/defects.ts";
import type { Session } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";

/** Counts, not a time, so that the verdict is the same on every machine. */
const SMALL_PROGRAMS = 100;
const LARGE_PROGRAMS = 20;
const SHRINK_ATTEMPTS = 3000;
/** Only for a pass that hangs, which takes seconds at each attempt. It is known to be wrong by then. */
const SHRINK_MILLISECONDS = 10_000;
const LONGEST_OUTPUT = 45;

/** What is wrong with the pass, or null. The program that shows it takes the place of the session's. */
export async function tryPass(
  session: Session,
  stage: string,
  forbidden: readonly ForbiddenLine[],
  work: Work,
): Promise<string | null> {
  const settings = settingsForGenerated(session.host, session.config);
  const { config } = settings;
  const tested = { ...settings, stages: [stage], objection: (unit: Unit) => firstForbidden(unit, forbidden) };
  const { found } = await findCounterexample(tested, generatedXi(SMALL_PROGRAMS, LARGE_PROGRAMS), work);
  if (!found) return null;
  const { clock } = session.host;
  const deadline = found.defect.kind === "fault" ? clock.now() + SHRINK_MILLISECONDS : Number.POSITIVE_INFINITY;
  let attempts = 0;
  const mayGoOn = (): boolean => attempts++ < SHRINK_ATTEMPTS && clock.now() < deadline;
  const { source, defect } = await shrinkCounterexample(tested, found, mayGoOn, work);
  await session.open(source, work, config);
  const { loaded } = session;
  const index = loaded.timeline.pipeline.indexOf(stage);
  await loaded.goToEndOf(defect.kind === "fault" ? index - 1 : index, work);
  const faulty = defect.kind === "fault" && "functionName" in defect.fault ? defect.fault.functionName : null;
  const named = defect.kind === "objection" ? defect.fn : faulty;
  await loaded.focusOn(named ?? loaded.functions.find((fn) => loaded.timeline.changed(index, fn)) ?? "main", work);
  return wordsFor(defect);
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
