// The graphs of the function in focus, as it stands, for Graphviz.
import { UserError } from "../../../compiler/core/errors.ts";
import { noSubjects } from "../../../compiler/core/explanation.ts";
import { blockPrinterFor, graphNamed, named } from "../../../compiler/pipeline/code.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { cfgDot, domDot, interferenceDot } from "../../../tui/views/graphs/dot.ts";
import { paneContextOf, stageAhead } from "../../session/pane-source.ts";
import type { Session } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";

interface ExportedGraph {
  readonly name: string;
  readonly title: string;
  /** The pass that first makes it. */
  readonly from: string;
  /** Null before then. */
  dot(unit: Unit, fn: string): string | null;
}

export function controlFlowDot(unit: Unit, name: string): string | null {
  const graph = graphNamed(unit, name);
  return graph ? cfgDot(graph, blockPrinterFor(unit, name)) : null;
}

function dominators(unit: Unit, name: string): string | null {
  const graph = graphNamed(unit, name);
  return graph ? domDot(graph) : null;
}

function interference({ machine }: Unit, name: string): string | null {
  const fn = named(machine, name);
  return machine && fn?.intervals ? interferenceDot(fn, machine.target) : null;
}

/** The first is the default. */
export const GRAPHS: readonly ExportedGraph[] = [
  { name: "cfg", title: "control-flow graph", from: "cfg", dot: controlFlowDot },
  { name: "dom", title: "dominator tree", from: "cfg", dot: dominators },
  { name: "interference", title: "interference graph", from: "intervals", dot: interference },
];

/** Like a pane, it looks ahead to a graph that is not there yet. */
export async function exportGraph(
  session: Session,
  graph: ExportedGraph,
  work: Work,
): Promise<{ what: string; text: string }> {
  const { timeline } = session.program;
  const { unit, fn } = paneContextOf(session, session.canvas, noSubjects());
  const what = `the ${graph.title} of ${fn}`;
  const now = graph.dot(unit, fn);
  if (now !== null) return { what, text: now };
  const stage = stageAhead(session, graph);
  if (stage === null) throw new UserError(`${fn} is gone by now; :fn chooses another function`);
  await timeline.reach(stage, work);
  const pass = timeline.stages[stage].name;
  const later = graph.dot(timeline.after(stage), fn);
  if (later === null) throw new UserError(`${fn} is gone by ${pass}; :fn chooses another function`);
  return { what: `${what} (a preview: after ${pass})`, text: later };
}
