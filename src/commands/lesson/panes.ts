// The panes that a page can name: the debugger's own, and a few that suit a lesson's small space.
import { namedDefinitionsOf } from "../../../compiler/analysis/dataflow/reaching.ts";
import { unknownOption } from "../../../compiler/core/errors.ts";
import type { Subjects } from "../../../compiler/core/explanation.ts";
import type { AnyBlock, Graph } from "../../../compiler/graph/graph.ts";
import { named } from "../../../compiler/ir/lazy-module.ts";
import { type Problem, problemIn } from "../../../compiler/languages/problem.ts";
import { graphNamed } from "../../../compiler/pipeline/code.ts";
import { LessonError, splitWords } from "../../../lessons/lesson.ts";
import type { Player } from "../../../lessons/player.ts";
import type { PaneSource } from "../../../tui/model.ts";
import { definitionsView } from "../../../tui/views/code/definitions.ts";
import { cfgView } from "../../../tui/views/graphs/cfg.ts";
import { compactCode, treeView } from "../../../tui/views/help/lesson.ts";
import { NumberedCode, positionsView } from "../../../tui/views/registers/positions.ts";
import { wrap } from "../../../tui/views/text/lines.ts";
import { allLines, type Canvas, line, plainText, type View } from "../../../tui/views/view.ts";
import { sourceOf } from "../../session/pane-source.ts";
import { PANES } from "../../session/panes.ts";
import type { LessonDriver } from "./driver.ts";
import { dfaMovesView, nfaEdgesView, parseTableView, setsView } from "./problem-panes.ts";

interface Surroundings {
  readonly driver: LessonDriver;
  readonly player: Player;
}

type OwnView = (around: Surroundings, canvas: Canvas, subjects: Subjects) => View | null;

function onGraph(view: (graph: Graph<AnyBlock>, canvas: Canvas, subjects: Subjects) => View): OwnView {
  return ({ driver: { unit, fn } }, canvas, subjects) => {
    const graph = graphNamed(unit, fn);
    return graph?.blocks.length ? view(graph, canvas, subjects) : null;
  };
}

function onProblem(view: (problem: Problem | null, canvas: Canvas, subjects: Subjects) => View | null): OwnView {
  return ({ driver }, canvas, subjects) => view(problemIn(driver.unit), canvas, subjects);
}

const OWN_PANES: Readonly<Record<string, OwnView>> = {
  graph: onGraph((graph, canvas, subjects) => {
    const view = cfgView(graph, () => [], canvas, subjects, "compact");
    return {
      ...view,
      title: "cfg (T true, F false, ↑ back)",
      lines: allLines(view.lines).filter(({ block }) => block),
    };
  }),
  code: ({ driver }, canvas, subjects) => compactCode(sourceOf(driver.session, "ir").view(canvas, subjects), canvas),
  positions({ driver: { unit, fn } }, _, subjects) {
    const code = named(unit.machine, fn);
    if (!unit.machine || !code?.intervals) return null;
    return positionsView(new NumberedCode(code, code.intervals, unit.machine.target), subjects);
  },
  definitions(around, canvas, subjects) {
    const fn = named(around.driver.unit.ir, around.driver.fn);
    const code = OWN_PANES.code(around, canvas, subjects);
    return fn && code ? definitionsView(code, namedDefinitionsOf(fn), canvas) : null;
  },
  tree: (around, canvas, subjects) =>
    problemIn(around.driver.unit)?.kind === "automaton"
      ? sourceOf(around.driver.session, "tree").view(canvas, subjects)
      : onGraph((graph) => treeView(graph, subjects))(around, canvas, subjects),
  edges: onProblem(nfaEdgesView),
  moves: onProblem(dfaMovesView),
  sets: onProblem(setsView),
  cells: onProblem(parseTableView),
  figure({ player }, { width }) {
    const figure = player.question?.figure;
    return figure ? { ...figure, lines: figure.lines.flatMap((text) => wrap(line(text), width, 8)) } : null;
  },
  output({ driver: { shown, session } }, canvas, subjects) {
    if (!shown) return null;
    const source = shown.report ?? (shown.pane === undefined ? null : sourceOf(session, shown.pane));
    const lines = (shown.message ?? []).flatMap((each) => wrap(each, canvas.width));
    return { lines, ...source?.view(canvas, subjects), title: `:${shown.command}` };
  },
};

/** A line that starts with the text is better than one that only holds it: a label, not a jump to it. */
function scrolledTo(view: View, text: string): View {
  const texts = allLines(view.lines).map((each) => plainText(each).trim());
  const starts = texts.findIndex((each) => each.startsWith(text));
  const top = starts >= 0 ? starts : texts.findIndex((each) => each.includes(text));
  return top < 0 ? view : { ...view, top, anchor: undefined };
}

/** `ir`, or `ir@done.1` to start at that line. */
function paneFor(word: string, around: Surroundings): PaneSource {
  const [name, start] = word.split(/@(.*)/);
  const { driver } = around;
  const usual = Object.hasOwn(OWN_PANES, name) ? null : sourceOf(driver.session, name);
  function view(canvas: Canvas, subjects: Subjects): View {
    const whole = usual ? usual.view(canvas, subjects) : OWN_PANES[name](around, canvas, subjects);
    if (!whole) return { title: name, lines: [line("There is nothing to show here.")], data: () => null };
    return start === undefined || driver.hasMoved ? whole : scrolledTo(whole, start);
  }
  return { name, view };
}

export function panesOf(around: Surroundings): PaneSource[] | null {
  if (around.driver.showsCounterexample) return ["source", "code"].map((word) => paneFor(word, around));
  const { panes } = around.player.page;
  return panes && splitWords(panes.text).map((word) => paneFor(word, around));
}

/** Throws if a page names a pane that does not exist. */
export function checkPaneNames({ lesson }: Player): void {
  const known = [...Object.keys(OWN_PANES), ...PANES.map(({ name }) => name)];
  for (let index = 0; index < lesson.length; index++) {
    const { panes } = lesson.page(index);
    const unknown = splitWords(panes?.text ?? "").find((word) => !known.includes(word.split("@")[0]));
    if (panes && unknown !== undefined)
      throw new LessonError(lesson.path, panes.line, unknownOption("pane", unknown, known).message);
  }
}
