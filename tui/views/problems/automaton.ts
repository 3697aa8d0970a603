// An automaton: as a drawing if that fits, and else as a list of its states with their edges in lanes.
import type { AutomatonFigure } from "../../../compiler/core/figure.ts";
import { lastAtMost } from "../../../compiler/core/sorted.ts";
import { counted } from "../../../compiler/core/words.ts";
import { Gutter } from "../draw/gutter.ts";
import type { Pen } from "../draw/sheet.ts";
import { emptyView, HERE, legend } from "../draw/text.ts";
import { type Canvas, type Line, lazyLines, line, type Segment, styled, type View } from "../view.ts";
import { arcDiagram } from "./arcs.ts";

/** With more, lanes would be a tangle. */
const MOST_WITH_LANES = 30;

export function linesOfState({ contents }: AutomatonFigure["states"][number]): string[] {
  return Array.from({ length: contents.length }, (_, index) => contents.at(index) ?? "");
}

function frameOf({ title, states }: AutomatonFigure): Pick<View, "title" | "data"> {
  const data = (): unknown => ({
    kind: title,
    states: states.map((state) => ({
      name: state.name,
      accepts: state.accepts,
      contents: linesOfState(state),
      edges: state.edges().map(({ label, to }) => ({ label, to: states[to].name })),
    })),
  });
  return { title: `${title}, ${counted(states.length, "state")}`, data };
}

export function automatonView(automaton: AutomatonFigure, current: readonly number[], canvas: Canvas): View {
  const { states } = automaton;
  // States that hold items need the room of a list.
  const isBrief = states.length > 0 && states.every(({ contents }) => contents.length <= 1);
  const drawing = isBrief && arcDiagram(automaton, current, canvas);
  if (!drawing) return stateListView(automaton, current, canvas);
  const key = states.flatMap((state) => linesOfState(state).map((text) => `${state.name}: ${text}`));
  return { ...frameOf(automaton), lines: [...drawing, ...(key.length > 0 ? legend(key, canvas) : [])] };
}

export function stateListView(automaton: AutomatonFigure, current: readonly number[], canvas: Canvas): View {
  const { states } = automaton;
  const frame = frameOf(automaton);
  if (states.length === 0) return { ...emptyView(frame.title, "It has no states.", canvas), ...frame };
  const edges = states.map((state) => state.edges());
  const starts = [0];
  for (const [state, { contents }] of states.entries())
    starts.push(starts[state] + 1 + contents.length + edges[state].length);
  const rows = starts[states.length];
  // Wires to one state join, and others cross.
  const pens = states.slice(0, MOST_WITH_LANES).map((): Pen => ({ style: "dim" }));
  const jumps = edges.slice(0, states.length > MOST_WITH_LANES ? 0 : undefined).flatMap((own, from) =>
    own.map(({ to }, k) => ({
      pen: pens[to],
      isBack: to <= from,
      source: starts[from + 1] - own.length + k,
      target: starts[to],
    })),
  );
  const gutter = new Gutter(jumps, rows, Math.floor(canvas.width / 4));

  function segmentsAt(state: number, offset: number): (Segment | string)[] {
    const { name, accepts, contents } = states[state];
    if (offset < 0) {
      const roles = [...(state === 0 ? ["start"] : []), ...(accepts ? ["accepts"] : [])].join(", ");
      return [
        styled("label", `state ${name}`),
        styled("good", roles && ` (${roles})`),
        current.includes(state) ? HERE : "",
      ];
    }
    if (offset < contents.length) return ["  ", contents.at(offset) ?? ""];
    const { label, to } = edges[state][offset - contents.length];
    return [styled("dim", "  on "), styled("literal", label), styled("dim", " go to "), states[to].name];
  }
  function lineAt(row: number): Line {
    const state = lastAtMost(starts, row, Number);
    return line(...gutter.row(row, canvas), ...segmentsAt(state, row - starts[state] - 1));
  }
  const shown = current.findLast((state) => state < states.length);
  return { ...frame, lines: lazyLines(rows, lineAt), top: shown && starts[shown], anchor: shown && starts[shown] };
}
