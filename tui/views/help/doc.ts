// `:doc`
import { columns, paragraphs } from "../text/lines.ts";
import { type Canvas, type CodeLanguage, type Line, line, styled, type View } from "../view.ts";

/** One meaning of a word. */
export interface DocEntry {
  /** What sort of word it is: "term", "pass", "Xi keyword". */
  readonly topic: string;
  readonly names: readonly string[];
  readonly text: string;
  /** Labelled details, such as a pass's choices. */
  readonly facts?: readonly (readonly [string, string])[];
  readonly example?: { readonly language: CodeLanguage; readonly lines: readonly string[] };
  /** Commands to try. */
  readonly see: readonly string[];
}

/** Longer lines of prose are hard to read. */
const WIDEST = 100;

function linesOf({ topic, names, text, facts = [], example, see }: DocEntry, canvas: Canvas): Line[] {
  const rows = [...facts, ...(see.length > 0 ? [["see also", see.join(", ")]] : [])];
  const cells = rows.map(([label, value]) => [styled("label", `  ${label}`), value]);
  return [
    ...columns([[styled("accent", names.join(", ")), styled("dim", `(${topic})`)]], canvas.ascii),
    ...paragraphs(text, canvas),
    ...(example?.lines ?? []).map((code) => line("    ", { text: code, language: example?.language })),
    ...columns(cells, canvas.ascii, canvas.width),
  ];
}

export function docView(word: string, entries: readonly DocEntry[], { width, ascii }: Canvas): View {
  const canvas = { width: Math.min(width, WIDEST), ascii };
  return { title: `doc: ${word}`, lines: entries.flatMap((entry) => [line(), ...linesOf(entry, canvas)]).slice(1) };
}

export function topicsView(topics: ReadonlyMap<string, readonly string[]>, canvas: Canvas): View {
  const sections = [...topics].flatMap(([topic, words]) => [
    line(),
    line(styled("strong", topic)),
    ...paragraphs(words.join(", "), canvas),
  ]);
  return {
    title: "doc",
    lines: [...paragraphs(":doc WORD explains any of these. Try :doc phi.", canvas), ...sections],
  };
}
