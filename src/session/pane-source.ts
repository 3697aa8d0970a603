// Binds a pane to a session.
import { basename } from "node:path";
import { noSubjects, type Subjects } from "../../compiler/core/explanation.ts";
import { present } from "../../compiler/core/invariant.ts";
import { listOf } from "../../compiler/core/words.ts";
import { functionsOf } from "../../compiler/pipeline/code.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import type { PaneSource } from "../../tui/model.ts";
import { paragraphs } from "../../tui/views/text/lines.ts";
import type { Canvas, View } from "../../tui/views/view.ts";
import type { Debuggee } from "./debuggee.ts";
import { PANES, type Pane, type PaneContext } from "./panes.ts";
import type { Session } from "./session.ts";
import type { Work } from "./work.ts";

export function paneNamed(name: string): Pane {
  const pane = PANES.find((candidate) => candidate.name === name);
  return present(pane, `pane ${name}`);
}

export function subjectsInView({ mode, debuggee }: Session): Subjects {
  return mode?.subjects ?? debuggee?.moment.explanation?.subjects ?? noSubjects();
}

export function paneContextOf(session: Session, canvas: Canvas, subjects: Subjects): PaneContext {
  const { loaded: debuggee, mode } = session;
  const { moment, timeline, focus } = debuggee;
  const base = mode || moment.phase === "before" ? null : timeline.before(moment.point.stage);
  const { unit, explanation } = mode ?? moment;
  return { debuggee, unit, base, fn: mode?.fn ?? focus, explanation, canvas, subjects };
}

/** The stage that a pane has to look ahead to, if the debugger has not finished it yet. */
export function stageAhead(
  { loaded: { timeline, lastFinished, problem } }: Session,
  { from, firstForProblems }: Pick<Pane, "from" | "firstForProblems">,
): number | null {
  const first = problem ? firstForProblems : [from];
  const index = timeline.stages.findIndex(({ name }) => first?.includes(name));
  const stage = index >= 0 || from === undefined ? index : timeline.pipeline.firstCodeIndex;
  return stage > lastFinished && stage <= timeline.lastStage ? stage : null;
}

const AUDIENCES = {
  program: "programs",
  automaton: "grammars and regular expressions",
  flow: "flow graphs",
  "flow with code": "flow graphs with code",
  interference: "interference graphs",
} as const;

export const MAIN_PANES = {
  automaton: "automaton",
  flow: "cfg",
  "flow with code": "cfg",
  interference: "interference",
} as const;

/** Why a pane can never show anything of what is loaded. Null if it can. */
export function whyUnsuited(
  { timeline, problem, error }: Debuggee,
  { name, suits = ["program"], from }: Pick<Pane, "name" | "suits" | "from">,
): string | null {
  const { source, language } = timeline.pipeline;
  const file = basename(source.path);
  const kind = problem?.kind ?? "program";
  if (!suits.includes(kind)) {
    const named = suits.filter((each) => each !== "flow with code" || !suits.includes("flow"));
    const audience = listOf(named.map((each) => AUDIENCES[each]));
    if (!problem) return `:${name} is for ${audience}. Try :load examples/expressions.grammar`;
    return `:${name} is for ${audience}, and ${file} is ${language.name}. Try :table or :${MAIN_PANES[problem.kind]}`;
  }
  if (error && from !== undefined && !timeline.stages.some((stage) => stage.name === from))
    return `no program is loaded that gets as far as ${from}: ${file} has an error. :error goes to it`;
  return null;
}

/** Compiles as far as the pane needs. */
export async function prepare(session: Session, pane: Pane, work: Work): Promise<void> {
  if (pane.finishes && !session.mode) await session.loaded.goToEndOf(session.loaded.timeline.lastStage, work);
  const stage = stageAhead(session, pane);
  if (stage !== null) await session.loaded.timeline.reachFor(stage, session.mode?.fn ?? session.loaded.focus, work);
}

export function sourceOf(session: Session, name: string): PaneSource {
  const pane = paneNamed(name);
  function view(canvas: Canvas, subjects: Subjects): View {
    const context = paneContextOf(session, canvas, subjects);
    const now = pane.view(context);
    if (now) return now;
    const { timeline } = context.debuggee;
    const stage = stageAhead(session, pane);
    const later =
      stage !== null && timeline.hasReached(stage, context.fn)
        ? pane.view({ ...context, unit: timeline.after(stage), base: null })
        : null;
    // A problem is read as it is loaded.
    if (later && stage === 0 && context.debuggee.problem) return later;
    if (later && stage !== null)
      return { ...later, title: `${later.title} (a preview: after ${timeline.stages[stage].name})` };
    const reason =
      stage !== null && !timeline.hasReached(stage, context.fn)
        ? `There is nothing to show before ${timeline.stages[stage].name}.`
        : whyEmpty(context, pane, stage);
    return { title: name, lines: paragraphs(reason, canvas), data: () => null };
  }
  return { name, wide: pane.wide, view };
}

/** Why a pane is empty, here and at the stage `ahead` that it looked to. */
function whyEmpty({ unit, fn, debuggee }: PaneContext, pane: Pane, ahead: number | null): string {
  const [{ timeline, problem }, { name, from }] = [debuggee, pane];
  const unsuited = whyUnsuited(debuggee, pane);
  if (unsuited) return `${unsuited}.`;
  if (problem && name === "tree")
    return "There is no tree here. A grammar's :parse TEXT makes one, and so does each step of conflicts.";
  if (problem) return `:${name} has nothing to show at this point.`;
  if (debuggee.error && from === timeline.stages[timeline.lastStage].name)
    return `${from} stops at an error, so it makes nothing whole. :error goes there, and shows how far it got.`;
  if (lacks(unit, fn))
    return `${fn} is gone: nothing calls it any more, so it was removed. :fn ${functionsOf(unit)[0].name} follows a function that is left.`;
  if (ahead !== null && lacks(timeline.after(ahead), fn))
    return `${fn} does not get as far as ${from}: by then nothing calls it, so it is removed. :disable deadfn keeps it.`;
  return `:${name} has nothing to show for ${fn} at this point.`;
}

function lacks(unit: Unit, fn: string): boolean {
  const functions = functionsOf(unit);
  return functions.length > 0 && functions.every(({ name }) => name !== fn);
}
