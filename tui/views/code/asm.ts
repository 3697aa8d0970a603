// Assembly, with each run of instructions under the source line that it came from.
import type { Subjects } from "../../../compiler/core/explanation.ts";
import type { CodeLine } from "../../../compiler/core/listing.ts";
import type { Source } from "../../../compiler/core/source.ts";
import { clipped, spaces, tagsOf } from "../draw/text.ts";
import { type Canvas, findRow, type Line, lazyLines, type Segment, styled, type View } from "../view.ts";
import { idsOf } from "./code.ts";

/** A source line is quoted each time the code comes back to it. */
type Row = CodeLine | { readonly quoted: number; readonly again: boolean };

/** In fewer columns, assembly is not indented past the line numbers. */
const ROOM_TO_INDENT = 48;

export function asmView(lines: readonly CodeLine[], source: Source, canvas: Canvas, subjects: Subjects): View {
  const texts = source.text.split("\n");
  const rows = interleave(lines, texts.length);
  const digits = String(texts.length).length;
  const margin = spaces(canvas.width < ROOM_TO_INDENT ? 0 : digits + 3);
  const language = source.path.endsWith(".xir") ? "ir" : "xi";
  const ids = idsOf(subjects);

  function lineAt(index: number): Line {
    const row = rows[index];
    if ("text" in row) return { ...tagsOf(row), segments: [{ text: margin + row.text, language: "asm" }] };
    const text = clipped(texts[row.quoted - 1].trim().replaceAll("\t", " "), canvas.width - digits - 3, canvas);
    const code: Segment = row.again ? styled("dim", text) : { text, language };
    const number = styled(row.again ? "dim" : "accent", `${String(row.quoted).padStart(digits)} │ `);
    return { sourceLine: row.quoted, segments: [number, code] };
  }
  return {
    title: "assembly",
    lines: lazyLines(rows.length, lineAt),
    anchor: findRow(
      rows,
      (row) => "text" in row && ids.has(row.node?.id ?? -1),
      (row) => "text" in row && subjects.blocks.has(row.block ?? ""),
      (row) => "quoted" in row && subjects.lines.has(row.quoted),
    ),
    data: () => ({ lines: lines.map(({ text, block, node }) => ({ text, block, line: node?.span.line || null })) }),
  };
}

function interleave(lines: readonly CodeLine[], sourceLength: number): Row[] {
  const rows: Row[] = [];
  const seen = new Set<number>();
  let current = 0;
  for (const code of lines) {
    const from = code.node?.span.line ?? 0;
    if (from > 0 && from <= sourceLength && from !== current) {
      rows.push({ quoted: from, again: seen.has(from) });
      seen.add(from);
      current = from;
    }
    rows.push(code);
  }
  return rows;
}
