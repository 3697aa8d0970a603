// The automaton or the trees that the panes of those names would show.
import { UserError } from "../../../compiler/core/errors.ts";
import { noSubjects } from "../../../compiler/core/explanation.ts";
import { problemIn } from "../../../compiler/languages/problem.ts";
import { automatonDiagram, type Diagram, treeDiagram } from "../../../tui/views/graphs/diagram.ts";
import { paneContextOf, paneNamed, stageAhead, whyUnsuited } from "../../session/pane-source.ts";
import { type PaneContext, treesIn } from "../../session/panes.ts";
import type { Session } from "../../session/session.ts";
import type { Work } from "../../session/work.ts";

type DiagramSource = (session: Session, work: Work) => Promise<{ what: string; figure: Diagram }>;

/** Like its pane, it looks ahead to a figure that is not there yet. */
function figure(name: string, lack: string, diagramIn: (context: PaneContext) => Diagram | null): DiagramSource {
  return async (session, work) => {
    const [pane, { timeline }] = [paneNamed(name), session.loaded];
    const unsuited = whyUnsuited(session.loaded, pane);
    if (unsuited) throw new UserError(unsuited);
    const context = paneContextOf(session, session.canvas, noSubjects());
    const now = diagramIn(context);
    if (now) return { what: `the ${now.title}`, figure: now };
    const stage = stageAhead(session, pane);
    const later = stage !== null && diagramIn({ ...context, unit: await timeline.reachFor(stage, context.fn, work) });
    if (!later) throw new UserError(lack);
    return { what: `the ${later.title} (a preview: after ${timeline.stages[stage].name})`, figure: later };
  };
}

export const FIGURES: Readonly<Record<string, DiagramSource>> = {
  automaton: figure("automaton", "an LL(1) parser has no automaton; :set parser chooses another", ({ unit }) => {
    const automaton = problemIn(unit)?.automaton?.();
    return automaton ? automatonDiagram(automaton) : null;
  }),
  tree: figure("tree", "there is no tree here; a grammar's :parse TEXT makes one", (context) => {
    const trees = treesIn(context);
    return trees && treeDiagram(trees);
  }),
};
