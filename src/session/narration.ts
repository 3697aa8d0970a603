// What to say about the point that the user has reached.
import { counted, listOf } from "../../compiler/core/words.ts";
import { FILTER } from "../../compiler/languages/bril/filter/pass.ts";
import { codeOf, functionsOf, sizeOf } from "../../compiler/pipeline/code.ts";
import { type Debuggee, mayChangeNothing } from "./debuggee.ts";
import type { Trace } from "./on-demand/records.ts";

const MOST_NAMED = 3;

export function narrate(debuggee: Debuggee): string {
  const { stage, phase, explanation } = debuggee.moment;
  if (explanation) return explanation.words;
  return phase === "before" ? `Next is ${stage.name}: ${stage.pass.summary}.` : summarize(debuggee);
}

/** "step 7/31", or "step 7/…" while the steps are still being counted. */
export function progressOf({ moment, point, timeline, focus }: Debuggee): string {
  if (moment.phase !== "during") return moment.phase === "before" ? "ready" : "done";
  return `step ${point.step}/${timeline.hasReached(point.stage, focus) ? timeline.endOf(point.stage, focus).step : "…"}`;
}

/** "ssa in gcd, step 7/31" */
export function placeOf(debuggee: Debuggee): string {
  const { moment, focusName } = debuggee;
  const where = focusName === null ? moment.stage.name : `${moment.stage.name} in ${focusName}`;
  return moment.phase === "during" ? `${where}, ${progressOf(debuggee)}` : `${moment.phase} ${where}`;
}

/** "φs placed: 4, versions made: 6" */
export function tallyOf(traces: readonly Trace[]): string {
  const counts = new Map<string, number>();
  for (const { guide, kind } of traces) {
    const label = guide.tally?.[kind];
    if (label) counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  return Array.from(counts, ([label, count]) => `${label}: ${count}`).join(", ");
}

function summarize(debuggee: Debuggee): string {
  const { timeline, point, focus, moment, error } = debuggee;
  if (error && point.stage === timeline.lastStage)
    return `${moment.stage.name} has found an error: ${error.diagnostics[0].message}. :error goes to it.`;
  const tally = tallyOf(timeline.tracesOf(point.stage, focus));
  const end = point.stage === timeline.lastStage ? " That was the last pass." : "";
  return `${moment.stage.name} ${outcomeOf(debuggee)}${tally ? ` (${tally})` : ""}.${elsewhere(debuggee)}${end}`;
}

/** Where an optional pass does act, if not in the function in focus. */
function elsewhere(debuggee: Debuggee): string {
  const { timeline, point, focus, functions } = debuggee;
  if (!debuggee.looksElsewhere(point.stage, focus)) return "";
  const changed: string[] = [];
  for (const fn of functions) if (changed.length <= MOST_NAMED && timeline.changed(point.stage, fn)) changed.push(fn);
  if (changed.length === 0) return functions.length > 1 ? " It changes no other function either." : "";
  const names = changed.length > MOST_NAMED ? [...changed.slice(0, MOST_NAMED), "others"] : changed;
  return ` It does act on ${listOf(names)}: try :fn ${changed[0]}.`;
}

function outcomeOf({ timeline, point, focus, moment: { stage, unit }, problem }: Debuggee): string {
  if (problem) return problem.outcome();
  switch (stage.pass.to) {
    case "tokens":
      return `cut the text into ${counted((unit.tokens?.length ?? 1) - 1, "token")}`;
    case "ast":
      return `built a syntax tree of ${counted(unit.ast?.definitions.length ?? 0, "definition")}`;
    case "checked":
      return `found the types of ${counted(unit.checked?.types.countIn(unit.checked.program) ?? 0, "expression")}, and no error`;
    case "assembly":
      return "wrote the assembly text";
    case "source":
    case "own":
      if (stage.pass.name === FILTER) break;
      return `is done: ${stage.pass.summary}`;
  }
  const [before, after] = [codeOf(timeline.before(point.stage), focus), codeOf(unit, focus)];
  if (!after) return `is done, but ${focus} is gone: the program now has only ${listOf(functionsOf(unit))}`;
  const size = counted(sizeOf(after), after.form === "tree" ? "statement" : "instruction");
  if (before?.form !== after.form) return `turned ${focus} into ${size}`;
  if (!timeline.changed(point.stage, focus))
    return mayChangeNothing(stage.pass) ? `changed nothing in ${focus}` : `is done with ${focus}`;
  return sizeOf(before) === sizeOf(after)
    ? `changed ${focus}, which still has ${size}`
    : `took ${focus} from ${sizeOf(before)} to ${size}`;
}
