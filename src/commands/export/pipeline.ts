// Gathers what the exported page shows: for each function, what every pass made of it, and why.
import { basename } from "node:path";
import { noSubjects, subjectsOf, wordsOf } from "../../../compiler/core/explanation.ts";
import { textOf } from "../../../compiler/core/listing.ts";
import { entryFor } from "../../../compiler/core/maps.ts";
import { counted } from "../../../compiler/core/words.ts";
import { type Problem, problemIn } from "../../../compiler/languages/problem.ts";
import { type Code, codeOf, functionsOf, isWholeFile, sizeOf } from "../../../compiler/pipeline/code.ts";
import { forkUnit, type Unit } from "../../../compiler/pipeline/unit.ts";
import type { FunctionSection, PassColumn, PipelinePage } from "../../../tui/export/page-data.ts";
import { codeView, lineOfCode, sourceView } from "../../../tui/views/code/code.ts";
import { automatonView } from "../../../tui/views/problems/automaton.ts";
import { reportView } from "../../../tui/views/problems/report.ts";
import { allLines, type Canvas, type Line, line } from "../../../tui/views/view.ts";
import { flagsOf } from "../../config.ts";
import { tallyOf } from "../../session/narration.ts";
import type { Trace } from "../../session/on-demand/records.ts";
import type { Session } from "../../session/session.ts";
import type { Timeline } from "../../session/timeline.ts";
import { STEPS_BETWEEN_PAUSES } from "../../session/work.ts";
import { figuresAfter } from "./page-figures.ts";

const MAX_STEPS_IN_COLUMN = 300;
/** Shared among the functions of a big program, but for the one in focus. */
const MAX_STEPS_IN_PASS = 3000;

interface StepLog {
  readonly traces: Trace[];
  readonly steps: PassColumn["steps"][number][];
}

/** A step can be put in words only while its pass is paused, so the pass runs again. Null is the whole program. */
function* stepLogsOf(
  timeline: Timeline,
  index: number,
  roomFor: (fn: string | null) => number,
): Generator<string, Map<string | null, StepLog>> {
  const { pipeline, stages } = timeline;
  const context = pipeline.context();
  const logs = new Map<string | null, StepLog>();
  for (const step of pipeline.walk(stages[index], forkUnit(timeline.before(index)), context)) {
    const [owner, { kind }] = [context.current, step.event];
    const { traces, steps } = entryFor(logs, owner, () => ({ traces: [], steps: [] }));
    traces.push({ owner, kind, guide: step.guide });
    if (steps.length < roomFor(owner)) {
      const [sourceLine] = subjectsOf(step.event).lines;
      steps.push({ kind, words: wordsOf(step), sourceLine });
    }
    if (traces.length % STEPS_BETWEEN_PAUSES === 0) yield `exporting: ${stages[index].name}`;
  }
  return logs;
}

function sizeChange(before: Code | null, after: Code): string {
  if (isWholeFile(after)) return "the whole program";
  const size = counted(sizeOf(after), after.form === "tree" ? "statement" : "instruction");
  return before?.form === after.form && sizeOf(before) !== sizeOf(after) ? `${sizeOf(before)} → ${size}` : size;
}

const PAGE_CANVAS: Canvas = { width: 100, ascii: false };
const MAX_DRAWING_LINES = 2000;

function drawingOf(problem: Problem, isLast: boolean): Line[] {
  const automaton = problem.automaton?.();
  const views = [
    ...(automaton ? [automatonView(automaton, [], PAGE_CANVAS)] : []),
    ...(isLast || !automaton ? [reportView("", problem.table(), PAGE_CANVAS)] : []),
  ];
  return views.flatMap(({ lines }) => [
    ...allLines({ length: Math.min(lines.length, MAX_DRAWING_LINES), at: (row) => lines.at(row) }),
    line(lines.length > MAX_DRAWING_LINES ? `… and ${lines.length - MAX_DRAWING_LINES} more lines` : ""),
  ]);
}

/** Null if the function is there neither before the pass nor after it. */
function resultOf(
  unit: Unit,
  fn: string,
  before: Code | null,
  after: Code | null,
  isLast: boolean,
): Pick<PassColumn, "outcome" | "code"> | null {
  const problem = problemIn(unit);
  if (problem) return { outcome: problem.outcome(), code: drawingOf(problem, isLast) };
  const assembly = unit.assembly?.functions.get(fn);
  if (assembly) return { outcome: "the assembly", code: assembly.map((line) => lineOfCode(line, "asm")) };
  if (!after) return before && { outcome: `removed ${fn}`, code: [] };
  if (before && textOf(before.lines) === textOf(after.lines)) return { outcome: "no change", code: null };
  return { outcome: sizeChange(before, after), code: allLines(codeView("", after, before, noSubjects()).lines) };
}

/** The function in focus comes first. */
function emptySections(timeline: Timeline, focus: string): (FunctionSection & { columns: PassColumn[] })[] {
  const problem = problemIn(timeline.after(0));
  if (problem) return [{ name: problem.title, sourceLine: 1, columns: [] }];
  const everywhere = timeline.stages.flatMap((_, index) => functionsOf(timeline.after(index)));
  const lines = new Map(everywhere.map(({ name, span }) => [name, span.line]));
  const chapters = Array.from(lines, ([name, sourceLine]) => ({ name, sourceLine, columns: [] }));
  return chapters.sort((a, b) => Number(b.name === focus) - Number(a.name === focus));
}

/** Needs the timeline to have reached its last stage. Yields words on its progress. */
export function* pipelinePage({
  loaded: { timeline, focus, loadedUnit },
  config,
}: Session): Generator<string, PipelinePage> {
  const chapters = emptySections(timeline, focus);
  const share = Math.min(Math.ceil(MAX_STEPS_IN_PASS / chapters.length), MAX_STEPS_IN_COLUMN);
  const latest = new Map<string, Code | null>();
  for (const [index, stage] of timeline.stages.entries()) {
    const [pass, summary] = [stage.name, stage.pass.summary];
    const unit = timeline.after(index);
    if (!unit.own && functionsOf(unit).length === 0) continue;
    const logs = yield* stepLogsOf(timeline, index, (fn) => (fn === focus ? MAX_STEPS_IN_COLUMN : share));
    for (const { name, columns } of chapters) {
      const code = codeOf(unit, name);
      const result = resultOf(unit, name, latest.get(name) ?? null, code, index === timeline.lastStage);
      latest.set(name, code);
      const own = [logs.get(null), logs.get(name)].filter((log) => log !== undefined);
      const [traces, steps] = [own.flatMap((log) => log.traces), own.flatMap((log) => log.steps)];
      const figures = figuresAfter(pass, timeline.before(index), unit, name);
      if (result)
        columns.push({ pass, summary, ...result, tally: tallyOf(traces), steps, stepCount: traces.length, figures });
      yield `exporting: ${pass}`;
    }
  }
  const { source } = timeline.pipeline;
  // A page gets passed around, so it does not tell where its author keeps files.
  const flags = flagsOf({ ...config, libpaths: [], pluginPaths: config.pluginPaths.map((path) => basename(path)) });
  return {
    file: basename(source.path),
    flags: flags.join(" "),
    source: allLines(sourceView(loadedUnit, 1, noSubjects()).lines),
    chapters,
  };
}
