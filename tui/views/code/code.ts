// The source, and the code in whatever form it has.
import { structuredPatch } from "diff";
import type { Subjects } from "../../../compiler/core/explanation.ts";
import { type CodeLine, textOf } from "../../../compiler/core/listing.ts";
import { OXI, RHO } from "../../../compiler/languages/xi/dialects.ts";
import type { MachineInstr } from "../../../compiler/machine/ir.ts";
import { type Code, isWholeFile } from "../../../compiler/pipeline/code.ts";
import { languageOf } from "../../../compiler/pipeline/languages.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { tagsOf } from "../draw/text.ts";
import { type CodeLanguage, findRow, type Line, lazyLines, line, type Segment, styled, type View } from "../view.ts";

const LANGUAGES: Readonly<Record<Code["form"], CodeLanguage | undefined>> = {
  own: "lam",
  bril: "bril",
  problem: undefined,
  tree: "tree",
  ir: "ir",
  machine: "asm",
};

const SOURCE_LANGUAGES: readonly (readonly [string, CodeLanguage])[] = [
  [".xir", "ir"],
  [".tac", "ir"],
  [".ir", "tree"],
  [".lam", "lam"],
  [".bril", "bril"],
];

export function sourceView(
  { source, dialect }: Pick<Unit, "source" | "dialect">,
  firstLine: number,
  subjects: Subjects,
): View {
  const texts = source.text.replace(/\n$/, "").split("\n");
  const digits = String(texts.length).length;
  const language = languageOf(source.path).isProblem
    ? undefined
    : (SOURCE_LANGUAGES.find(([ending]) => source.path.endsWith(ending))?.[1] ??
      (dialect === OXI ? "oxi" : dialect === RHO ? "rho" : "xi"));
  const [touched] = subjects.lines;
  const { start = 0, end = 0, line: litFrom = 0 } = subjects.extent ?? {};
  const litLines = source.text.slice(start, end).split("\n");
  /** What a step is about stands out, if it is within one line. */
  function segmentsAt(index: number): Segment[] {
    const text = texts[index];
    if (index + 1 !== litFrom || litLines.length > 1 || start === end) return [{ text, language }];
    const from = start === 0 ? 0 : start - source.text.lastIndexOf("\n", start - 1) - 1;
    const to = from + end - start;
    return [
      { text: text.slice(0, from), language },
      { text: text.slice(from, to), lit: true },
      { text: text.slice(to), language },
    ];
  }
  return {
    title: "source",
    lines: lazyLines(texts.length, (index) => ({
      ...line(styled("dim", `${String(index + 1).padStart(digits)} `), ...segmentsAt(index)),
      sourceLine: index + 1,
    })),
    top: Math.max(firstLine - 1, 0),
    anchor: touched ? touched - 1 : undefined,
    data: () => ({ path: source.path, text: source.text }),
  };
}

export function lineOfCode(codeLine: CodeLine, language?: CodeLanguage): Line {
  return { segments: [{ text: codeLine.text, language }], ...tagsOf(codeLine) };
}

/** Each line is marked by how it differs from `before`, and what this very step deleted is shown where it stood. */
export function codeView(title: string, code: Code, before: Code | null, subjects: Subjects): View {
  const language = LANGUAGES[code.form];
  const old = before?.form === code.form && !isWholeFile(code) ? before.lines : null;
  const deleted = old && deletedLines(old, code.lines, idsOf(subjects));
  const shown = deleted ? code.lines.toSpliced(deleted.at, 0, ...deleted.lines) : code.lines;
  const markOf = old ? changeMarker(old) : (): undefined => undefined;
  function lineAt(index: number): Line {
    const codeLine = shown[index];
    if (!deleted?.lines.includes(codeLine)) return { ...lineOfCode(codeLine, language), mark: markOf(codeLine) };
    return { ...lineOfCode(codeLine, language), segments: [styled("bad", codeLine.text)], mark: "-" };
  }
  return {
    title,
    lines: lazyLines(shown.length, lineAt),
    anchor: anchorIn(shown, subjects),
    data: () => ({
      form: code.form,
      lines: code.lines.map(({ text, block, node }) => ({ text, block, line: node?.span.line })),
    }),
  };
}

/** The ids of the instructions that a step or the cursor touches. */
export function idsOf({ nodes }: Subjects): Set<number> {
  return new Set([...nodes].flatMap((node) => ("id" in node && typeof node.id === "number" ? [node.id] : [])));
}

function changeMarker(old: readonly CodeLine[]): (codeLine: CodeLine) => Line["mark"] {
  const byId = new Map<number, CodeLine>();
  const texts = new Set<string>();
  for (const codeLine of old) {
    if (codeLine.node?.id === undefined) texts.add(codeLine.text.replace(/^\s+|,$/g, ""));
    else byId.set(codeLine.node.id, codeLine);
  }
  return ({ node, text, block }) => {
    if (node?.id === undefined) return text.startsWith("func ") || node || texts.has(text.trim()) ? undefined : "+";
    const was = byId.get(node.id);
    return !was ? "+" : was.text !== text || was.block !== block ? "~" : undefined;
  };
}

function deletedLines(
  old: readonly CodeLine[],
  now: readonly CodeLine[],
  ids: ReadonlySet<number>,
): { at: number; lines: CodeLine[] } | null {
  const gone = new Set(ids);
  for (const { node } of now) if (node?.id !== undefined) gone.delete(node.id);
  const isGone = ({ node }: CodeLine): boolean => node?.id !== undefined && gone.has(node.id);
  const first = gone.size > 0 ? old.findIndex(isGone) : -1;
  if (first < 0) return null;
  const keyOf = (codeLine: CodeLine): number | string => codeLine.node?.id ?? codeLine.text;
  const positions = new Map(now.map((codeLine, index) => [keyOf(codeLine), index]));
  const above = old.slice(0, first).findLast((codeLine) => positions.has(keyOf(codeLine)));
  return { at: above ? (positions.get(keyOf(above)) ?? 0) + 1 : 1, lines: old.filter(isGone) };
}

/** The most precise thing that the subjects name: an instruction, else a block, a value's definition or a source line. */
function anchorIn(lines: readonly CodeLine[], subjects: Subjects): number | undefined {
  const { nodes, blocks, values, lines: sourceLines } = subjects;
  const ids = idsOf(subjects);
  const [firstBlock] = blocks;
  const [firstValue] = values;
  return findRow(
    lines,
    nodes.size > 0 && (({ node }) => node !== undefined && (nodes.has(node) || ids.has(node.id ?? -1))),
    blocks.size > 0 && (({ block }) => block === firstBlock),
    values.size > 0 && ((line) => mentions(line, firstValue)),
    sourceLines.size > 0 && (({ node }) => node !== undefined && sourceLines.has(node.span.line)),
  );
}

function mentions(line: CodeLine, name: string): boolean {
  const { operands } = (line.node ?? {}) as Partial<MachineInstr>;
  // Spelling out every instruction of a long function would take most of a step's time.
  if (operands) return operands.some(({ value }) => value.name === name);
  return line.text.includes(name) && line.text.split(/[^\w'.]+/).includes(name);
}

const CONTEXT_LINES = 3;
/** Finding the shortest diff takes quadratic time. Past this many edits, all counts as replaced. */
const MAX_EDITS = 2000;

export function diffView(title: string, before: Code | null, after: Code | null): View {
  const [oldLines, newLines] = [before?.lines ?? [], after?.lines ?? []];
  const patch = structuredPatch("", "", textOf(oldLines), textOf(newLines), "", "", {
    context: CONTEXT_LINES,
    maxEditLength: MAX_EDITS,
  });
  const everything = { oldStart: 1, newStart: 1, lines: [...oldLines.map(() => "-"), ...newLines.map(() => "+")] };
  const lines: Line[] = [];
  const edits = { removed: [] as string[], added: [] as string[] };
  for (const hunk of patch?.hunks ?? [everything]) {
    let [oldAt, newAt] = [hunk.oldStart - 1, hunk.newStart - 1];
    if (lines.length > 0) lines.push(line(styled("dim", "  …")));
    for (const [sign] of hunk.lines) {
      const codeLine = sign === "-" ? oldLines[oldAt] : newLines[newAt];
      if (sign !== "+") oldAt++;
      if (sign !== "-") newAt++;
      const shown = lineOfCode(codeLine, LANGUAGES[after?.form ?? "ir"]);
      if (sign === " ") {
        lines.push({ ...shown, segments: [{ text: " " }, ...shown.segments] });
        continue;
      }
      edits[sign === "+" ? "added" : "removed"].push(codeLine.text);
      lines.push({ ...shown, segments: [styled(sign === "+" ? "good" : "bad", sign + codeLine.text)] });
    }
  }
  return { title, lines: lines.length > 0 ? lines : [line(styled("dim", "Nothing changed."))], data: () => edits };
}
