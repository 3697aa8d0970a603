// The screen as a picture. Each character is put in its own cell, so columns line up in any font.
import { addTo } from "../../compiler/core/maps.ts";
import { coloured } from "../syntax-colours.ts";
import { lineWidth, sanitize, widthOf } from "../views/text/lines.ts";
import type { Line, Segment } from "../views/view.ts";
import { CELL, DRAWINGS, STROKE_RULES } from "./box-drawing.ts";
import { styleRules } from "./colours.ts";
import { element, joined, type Markup, trusted } from "./markup.ts";

const MARGIN = 12;
const BASELINE = 13.5;

const RULES = `svg{color:#1f2328}.paper{fill:#fff;stroke:#d1d9e0}text,rect{fill:currentColor}text.lit{fill:#fff}
@media(prefers-color-scheme:dark){svg{color:#e6edf3}.paper{fill:#0d1117;stroke:#3d444d}text.lit{fill:#0d1117}}
text{font-family:ui-monospace,Menlo,Consolas,"DejaVu Sans Mono",monospace;font-size:13px;text-anchor:middle;font-variant-ligatures:none}`;

interface Glyph {
  readonly text: string;
  /** The middle of its cell, or cells. */
  readonly x: number;
}

const GRAPHEMES = new Intl.Segmenter();

function glyphsOf(text: string, left: number): Glyph[] {
  let x = left;
  return Array.from(GRAPHEMES.segment(text), ({ segment }) => {
    const width = widthOf(segment) * CELL.width;
    x += width;
    return { text: segment, x: x - width / 2 };
  });
}

/** Browsers disagree on how a list of positions counts a character of several code units, so that gets its own element. */
function textElements(glyphs: readonly Glyph[], top: number, lit: boolean): Markup[] {
  const runs = [
    glyphs.filter(({ text }) => text.length === 1),
    ...glyphs.filter(({ text }) => text.length > 1).map((glyph) => [glyph]),
  ];
  return runs.flatMap((run) => {
    const trimmed = run.slice(run.findIndex(isVisible), run.findLastIndex(isVisible) + 1);
    if (trimmed.length === 0) return [];
    const place = { x: trimmed.map(({ x }) => x).join(" "), y: top + BASELINE, class: lit && "lit" };
    // Ordinary spaces would collapse, and shift the positions after them.
    return [element("text", place, trimmed.map(({ text }) => (text === " " ? "\u00a0" : text)).join(""))];
  });
}

function isVisible({ text }: Glyph): boolean {
  return text !== " ";
}

function draw(segment: Segment, left: number, top: number): Markup[] {
  const { text, lit = false } = segment;
  const strokes = new Map<string, string[]>();
  const letters: Glyph[] = [];
  for (const glyph of glyphsOf(text, left)) {
    const drawing = lit ? undefined : DRAWINGS.get(glyph.text);
    if (drawing) addTo(strokes, drawing.stroke, `M${glyph.x} ${top + CELL.height / 2}${drawing.path}`);
    else letters.push(glyph);
  }
  const background = { x: left, y: top, width: widthOf(text) * CELL.width, height: CELL.height, rx: 2 };
  return [
    ...(lit ? [element("rect", background)] : []),
    ...Array.from(strokes, ([stroke, paths]) => element("path", { class: stroke, d: paths.join("") })),
    ...textElements(letters, top, lit),
  ];
}

function drawRow({ segments }: Line, row: number): Markup {
  let left = MARGIN;
  return joined(
    segments.map((segment) => {
      const shapes = draw(segment, left, MARGIN + row * CELL.height);
      left += widthOf(segment.text) * CELL.width;
      return segment.style && shapes.length > 0 ? element("g", { class: segment.style }, ...shapes) : joined(shapes);
    }),
  );
}

export function screenSvg(screen: readonly Line[], title: string): string {
  const rows = screen.map((row) => ({ segments: sanitize(row, false).segments.flatMap(coloured) }));
  const width = Math.max(0, ...rows.map(lineWidth)) * CELL.width + 2 * MARGIN;
  const height = rows.length * CELL.height + 2 * MARGIN;
  const styles = new Set(rows.flatMap(({ segments }) => segments.flatMap(({ style }) => style ?? [])));
  const parts = [
    element("title", {}, title),
    element("style", {}, trusted([RULES, STROKE_RULES, styleRules(styles)].join("\n"))),
    element("rect", { class: "paper", x: 0.5, y: 0.5, width: width - 1, height: height - 1, rx: 8 }),
    ...rows.map(drawRow),
  ];
  const root = { xmlns: "http://www.w3.org/2000/svg", viewBox: `0 0 ${width} ${height}`, width, height, role: "img" };
  return `${element("svg", root, joined(parts, "\n")).markup}\n`;
}
