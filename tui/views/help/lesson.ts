// A lesson's page, the list of lessons, and pictures that suit the small pane beside a page.
import type { Subjects } from "../../../compiler/core/explanation.ts";
import { groupBy } from "../../../compiler/core/maps.ts";
import { dominatorsOf } from "../../../compiler/graph/dominators.ts";
import type { Graph, GraphNode } from "../../../compiler/graph/graph.ts";
import { withoutAllocatorNotes } from "../../../compiler/machine/print.ts";
import { blockLabel, widest } from "../draw/text.ts";
import { treeRows } from "../draw/tree.ts";
import { columns, lineWidth, paragraphs, sanitize, wrap } from "../text/lines.ts";
import {
  allLines,
  type Canvas,
  type CodeLanguage,
  findRow,
  type Line,
  line,
  plainText,
  type Segment,
  styled,
  type View,
} from "../view.ts";

interface Phrase {
  readonly text: string;
  readonly emphasis?: "code" | "strong" | "term";
}

type Paragraph =
  | { readonly kind: "text"; readonly phrases: readonly Phrase[] }
  | { readonly kind: "list"; readonly items: readonly { marker: string; phrases: readonly Phrase[] }[] }
  | { readonly kind: "code"; readonly language: string; readonly lines: readonly string[] };

export interface PageText {
  readonly title: string;
  readonly prose: readonly Paragraph[];
  readonly question: {
    readonly prompt: readonly Phrase[];
    readonly choices: readonly string[];
    readonly outcome: "right" | "skipped" | null;
  } | null;
}

const STYLES = { code: "label", strong: "strong", term: "accent" } as const;
const LANGUAGES: readonly CodeLanguage[] = ["xi", "lam", "ir", "tree", "asm"];
const MARKS = { open: styled("warning", "?"), right: styled("good", "✓"), skipped: styled("dim", "-") };

/** Stands for the spaces in short code while a paragraph is wrapped. */
const NO_BREAK_SPACE = "␣";

function replaceIn(segment: Segment, from: string, to: string): Segment {
  return { ...segment, text: segment.text.replaceAll(from, to) };
}

function wrapPhrases(marker: Segment | null, phrases: readonly Phrase[], { width, ascii }: Canvas): Line[] {
  const segments = phrases.map(({ text, emphasis }) => ({ text, style: emphasis && STYLES[emphasis] }));
  const whole = sanitize(line(...(marker ? [marker, " "] : []), ...segments), ascii);
  const isShortCode = ({ text, style }: Segment): boolean => style === STYLES.code && text.length < width / 2;
  const unbreakable = whole.segments.map((each) => (isShortCode(each) ? replaceIn(each, " ", NO_BREAK_SPACE) : each));
  return wrap({ segments: unbreakable }, width, marker ? marker.text.length + 1 : 0).map((row) => ({
    ...row,
    segments: row.segments.map((each) => replaceIn(each, NO_BREAK_SPACE, " ")),
  }));
}

function linesOf(paragraph: Paragraph, canvas: Canvas): Line[] {
  switch (paragraph.kind) {
    case "text":
      return wrapPhrases(null, paragraph.phrases, canvas);
    case "list":
      return paragraph.items.flatMap(({ marker, phrases }) => wrapPhrases(styled("dim", marker), phrases, canvas));
    case "code": {
      const language = LANGUAGES.find((each) => each === paragraph.language);
      return paragraph.lines.map((text) => line(" ", { text, language }));
    }
  }
}

export function pageView({ title, prose, question }: PageText, canvas: Canvas): View {
  const blocks = prose.map((paragraph) => linesOf(paragraph, canvas));
  if (question) {
    const prompt = question.prompt.map((phrase): Phrase => ({ ...phrase, emphasis: phrase.emphasis ?? "strong" }));
    const choices = question.choices.flatMap((text, index) =>
      wrapPhrases(styled("accent", `  ${String.fromCharCode(97 + index)})`), [{ text }], canvas),
    );
    blocks.push([...wrapPhrases(MARKS[question.outcome ?? "open"], prompt, canvas), ...choices]);
  }
  return { title, lines: blocks.flatMap((block, index) => (index > 0 ? [line(), ...block] : block)) };
}

export interface LessonRow {
  readonly name: string;
  readonly part?: string;
  readonly title: string;
  readonly done: boolean;
  /** Where it will resume, counting from 1. */
  readonly page: number;
  readonly pages: number;
}

export function courseLines(rows: readonly LessonRow[], advice: string, canvas: Canvas): Line[] {
  const nameWidth = Math.max(...rows.map(({ name }) => name.length));
  const cells = rows.map(({ name, title, done, page, pages }, index) => [
    styled(done ? "good" : "dim", `${done ? "✓" : " "} ${String(index + 1).padStart(2)}`),
    styled("label", name.padEnd(nameWidth)),
    page > 1 ? `${title} (at page ${page} of ${pages})` : title,
  ]);
  const listed = [...groupBy(rows.keys(), (index) => rows[index].part ?? "")].flatMap(([part, indexes]) => [
    line(),
    line(styled("strong", part)),
    ...columns(
      indexes.map((index) => cells[index]),
      canvas.ascii,
      canvas.width,
    ),
  ]);
  return [...paragraphs(advice, canvas), ...listed];
}

/**
 * Code in less room. Each label moves beside its block's first instruction, where the block then still fits, and
 * machine code loses its notes for the allocator.
 */
export function compactCode(view: View, canvas: Canvas): View {
  const withoutNotes = (segment: Segment): Segment => ({ ...segment, text: withoutAllocatorNotes(segment.text) });
  const all = allLines(view.lines)
    .filter((each) => plainText(each) !== "}")
    .map((each) => ({ ...each, segments: each.segments.map(withoutNotes) }));
  const isLabel = (each: Line): boolean => /^\S+:$/.test(plainText(each));
  const margin = widest(all.filter(isLabel).map(plainText), canvas) - 1;
  const tooWide = new Set(all.filter((each) => margin + lineWidth(each) > canvas.width).map(({ block }) => block));
  const lines: Line[] = [];
  let anchor: number | undefined;
  for (const [index, each] of all.entries()) {
    if (index === view.anchor) anchor = lines.length;
    if (each.block === undefined || tooWide.has(each.block)) lines.push(each);
    else if (!isLabel(each)) {
      const label = index > 0 && isLabel(all[index - 1]) ? plainText(all[index - 1]) : "";
      const text = label.padEnd(margin + 2) + plainText(each).trimStart();
      lines.push({ ...each, segments: [{ ...each.segments[0], text }] });
    }
  }
  return { ...view, lines, anchor };
}

export function treeView<B extends GraphNode<B>>(fn: Graph<B>, subjects: Subjects): View {
  const tree = dominatorsOf(fn);
  const rows = treeRows(tree.root, (block) => tree.children(block));
  const lines = rows.map(({ node: { label }, prefix }) => ({
    block: label,
    segments: [styled("dim", prefix), ...blockLabel(label, subjects.blocks.has(label))],
  }));
  return { title: "dominator tree", lines, anchor: findRow(lines, ({ block }) => subjects.blocks.has(block)) };
}
