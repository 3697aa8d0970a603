// The graphs and charts of a function, as it stands.

import { basename } from "node:path";
import { interferenceOf } from "../../../compiler/back/regalloc/colouring/interference.ts";
import { UserError } from "../../../compiler/core/errors.ts";
import { noSubjects, type Subjects } from "../../../compiler/core/explanation.ts";
import { named } from "../../../compiler/ir/lazy-module.ts";
import { problemIn } from "../../../compiler/languages/problem.ts";
import { blockPrinterFor, graphNamed } from "../../../compiler/pipeline/code.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import type { Figure } from "../../../tui/export/figure/figure.ts";
import type { Diagram } from "../../../tui/views/graphs/diagram.ts";
import { diagramDot } from "../../../tui/views/graphs/dot.ts";
import { cfgDiagram, domDiagram } from "../../../tui/views/graphs/flow-diagrams.ts";
import { interferenceDiagram } from "../../../tui/views/registers/interference-diagram.ts";
import { type IntervalChart, intervalChart } from "../../../tui/views/registers/interval-chart.ts";
import { paneContextOf, paneNamed, stageAhead, subjectsInView, whyUnsuited } from "../../session/pane-source.ts";
import type { Session } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";

interface ExportedGraph {
  /** That of the pane which shows the same. */
  readonly name: string;
  readonly title: string;
  /** Null before the pass that first makes it. */
  figure(unit: Unit, fn: string, subjects: Subjects): Figure | null;
}

function controlFlow(unit: Unit, name: string, subjects: Subjects): Diagram | null {
  const graph = graphNamed(unit, name);
  return graph ? cfgDiagram(graph, blockPrinterFor(unit, name), subjects) : null;
}

export function controlFlowDot(unit: Unit, name: string): string | null {
  const diagram = controlFlow(unit, name, noSubjects());
  return diagram && diagramDot(diagram);
}

function dominators(unit: Unit, name: string, subjects: Subjects): Diagram | null {
  const graph = graphNamed(unit, name);
  return graph ? domDiagram(graph, subjects) : null;
}

function interference(unit: Unit, name: string, subjects: Subjects): Diagram | null {
  const { machine } = unit;
  const fn = named(machine, name);
  const graph = machine && fn?.intervals ? interferenceOf(fn, machine.target) : problemIn(unit)?.interference?.();
  return graph ? interferenceDiagram(name, graph, subjects) : null;
}

function intervals({ machine }: Unit, name: string, subjects: Subjects): IntervalChart | null {
  const fn = named(machine, name);
  return machine && fn?.intervals ? intervalChart(fn, fn.intervals, machine.target, subjects) : null;
}

/** The first is the default. */
export const GRAPHS: readonly ExportedGraph[] = [
  { name: "cfg", title: "control-flow graph", figure: controlFlow },
  { name: "dom", title: "dominator tree", figure: dominators },
  { name: "interference", title: "interference graph", figure: interference },
  { name: "intervals", title: "live intervals", figure: intervals },
];

/** Like a pane, it looks ahead to a graph that is not there yet. */
export async function graphInFocus(
  session: Session,
  graph: ExportedGraph,
  work: Work,
): Promise<{ what: string; figure: Figure }> {
  const [pane, { problem }] = [paneNamed(graph.name), session.loaded];
  const { timeline } = problem ? session.loaded : session.program;
  const unsuited = whyUnsuited(session.loaded, pane);
  if (unsuited) throw new UserError(unsuited);
  const { unit, fn: focus, subjects } = paneContextOf(session, session.canvas, subjectsInView(session));
  const fn = problem ? basename(timeline.pipeline.source.path) : focus;
  const what = `the ${graph.title} of ${fn}`;
  const now = graph.figure(unit, fn, subjects);
  if (now !== null) return { what, figure: now };
  const stage = stageAhead(session, pane);
  if (stage === null) throw new UserError(`${fn} is gone by now; :fn chooses another function`);
  await timeline.reachFor(stage, focus, work);
  const pass = timeline.stages[stage].name;
  const later = graph.figure(timeline.after(stage), fn, noSubjects());
  if (later === null) throw new UserError(`${fn} is gone by ${pass}; :fn chooses another function`);
  // A problem is read as it is loaded.
  return { what: problem ? what : `${what} (a preview: after ${pass})`, figure: later };
}
