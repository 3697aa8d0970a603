// A small automaton with its states in one row. An edge to the next state is straight; other edges that go forwards
// pass above the row, and those that go back pass below it. Labels stand over the gaps, where no wire runs down.
import type { AutomatonFigure } from "../../../compiler/core/figure.ts";
import { nestLanes } from "../draw/lanes.ts";
import { type Pen, Sheet } from "../draw/sheet.ts";
import { drawnWidth, spaces } from "../draw/text.ts";
import { type Canvas, type Line, type Style, styled } from "../view.ts";

interface Arc {
  readonly from: number;
  readonly to: number;
  readonly label: string;
  readonly width: number;
  readonly pen: Pen;
  /** The columns of its ends, from left to right. */
  first: number;
  last: number;
}

type End = readonly [arc: Arc, side: "first" | "last"];

const MOST_STATES = 40;
/** More would be a tangle. */
const MOST_LEVELS = 6;
const [PLAIN, DOUBLE] = ["╭─╮│╰╯", "╔═╗║╚╝"];

/** The ends on one border of a state's box, from left to right, in the order that keeps their arcs from crossing. */
function endsAt(state: number, arcs: readonly Arc[]): End[] {
  const other = ({ from, to }: Arc): number => from + to - state;
  const own = arcs.filter(({ from, to }) => from === state || to === state).sort((a, b) => other(b) - other(a));
  const ends = (side: End[1], test: (arc: Arc) => boolean): End[] => own.filter(test).map((arc) => [arc, side]);
  return [
    ...ends("last", (arc) => other(arc) < state),
    ...ends("first", (arc) => other(arc) === state),
    ...ends("last", (arc) => other(arc) === state),
    ...ends("first", (arc) => other(arc) > state),
  ];
}

/** The columns from an end to the next one. A loop's label lies between its ends. */
function strideAfter([arc, side]: End): number {
  return arc.from === arc.to && side === "first" ? arc.width + 1 : 2;
}

function widthOfEnds(ends: readonly End[]): number {
  return ends.reduce((sum, end) => sum + strideAfter(end), -1);
}

/** Null if it does not fit. `current` has a state, or the two ends of an edge. */
export function arcDiagram({ states }: AutomatonFigure, current: readonly number[], canvas: Canvas): Line[] | null {
  if (states.length > MOST_STATES) return null;
  const arcs = states.flatMap((state, from) =>
    state.edges().map(({ to, label }): Arc => {
      const style = current.length === 2 && from === current[0] && to === current[1] ? "accent" : "dim";
      return { from, to, label, width: drawnWidth(label, canvas), pen: { style }, first: 0, last: 0 };
    }),
  );
  const straight = states.map((_, state) => arcs.find(({ from, to }) => from === state && to === state + 1));
  const above = arcs.filter((arc) => arc.to >= arc.from && straight[arc.from] !== arc);
  const below = arcs.filter(({ from, to }) => to < from);
  const gapOf = ({ from, to }: Arc): number => Math.floor((from + to - 1) / 2);
  const crossing = [...above, ...below].filter(({ from, to }) => from !== to);

  let x = 1;
  const boxes = states.map(({ name }, state) => {
    const borders = [above, below].map((side) => endsAt(state, side));
    const inner = Math.max(drawnWidth(name, canvas), ...borders.map(widthOfEnds));
    for (const ends of borders) {
      let column = x + 1 + Math.floor((inner - widthOfEnds(ends)) / 2);
      for (const end of ends) {
        end[0][end[1]] = column;
        column += strideAfter(end);
      }
    }
    const labels = crossing.filter((arc) => gapOf(arc) === state).map(({ width }) => width);
    const gap = state === states.length - 1 ? 0 : Math.max(1, (straight[state]?.width ?? -2) + 2, ...labels);
    const box = { left: x, inner, gapLeft: x + inner + 2, gap };
    x = box.gapLeft + gap;
    return box;
  });
  if (x > canvas.width) return null;
  const [upper, lower] = [above, below].map((side) => nestLanes(side, x, side.length));
  if (Math.max(upper.length, lower.length) > MOST_LEVELS) return null;

  const sheet = new Sheet(canvas);
  const middle = upper.length + 1;
  const labelStyle = ({ pen }: Arc): Style => (pen.style === "accent" ? "accent" : "literal");
  const marks = new Map<string, string>();
  for (const [lanes, sign] of [
    [upper, -1],
    [lower, 1],
  ] as const) {
    for (const [level, lane] of lanes.entries()) {
      const [border, y] = [middle + sign, middle + sign * (level + 2)];
      for (const arc of lane) {
        const { first, last, from, to, label, width } = arc;
        sheet.draw(arc.pen, [first, border], [first, y], [last, y], [last, border]);
        const over = from === to ? null : boxes[gapOf(arc)];
        sheet.write(over ? over.gapLeft + Math.floor((over.gap - width) / 2) : first + 1, y, [
          styled(labelStyle(arc), label),
        ]);
        marks.set(`${sign < 0 ? last : first} ${border}`, sign < 0 ? "▼" : "▲");
        marks.set(`${sign < 0 ? first : last} ${border}`, (states[from].accepts ? "╧╤" : "┴┬")[Number(sign > 0)]);
      }
    }
  }
  for (const [state, { left, inner, gapLeft, gap }] of boxes.entries()) {
    const { name, accepts } = states[state];
    const [topLeft, across, topRight, side, bottomLeft, bottomRight] = accepts ? DOUBLE : PLAIN;
    const isCurrent = current.includes(state);
    const style = isCurrent ? "accent" : "label";
    const border = (y: number): string =>
      Array.from({ length: inner }, (_, k) => marks.get(`${left + 1 + k} ${y}`) ?? across).join("");
    const padding = inner - drawnWidth(name, canvas);
    const text = spaces(Math.floor(padding / 2)) + name + spaces(Math.ceil(padding / 2));
    sheet.write(left, middle - 1, [styled(style, topLeft + border(middle - 1) + topRight)]);
    sheet.write(left, middle, [styled(style, side), { text, style: "strong", lit: isCurrent }, styled(style, side)]);
    sheet.write(left, middle + 1, [styled(style, bottomLeft + border(middle + 1) + bottomRight)]);
    const arc = straight[state];
    if (!arc) continue;
    const wire = "─".repeat(gap - arc.width - 1);
    sheet.write(gapLeft, middle, [
      styled(arc.pen.style, wire),
      styled(labelStyle(arc), arc.label),
      styled(arc.pen.style, "▸"),
    ]);
  }
  sheet.write(0, middle, [styled("label", "▸")]);
  return Array.from({ length: middle + lower.length + 2 }, (_, y) => ({ segments: sheet.row(y) }));
}
