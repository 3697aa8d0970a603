// What a textbook problem has to say: prose, tables and trees, one under another.
import type { Report, ReportPart } from "../../../compiler/languages/problem.ts";
import { tablePart } from "../steps/state.ts";
import { paragraphs } from "../text/lines.ts";
import { type Canvas, line, stacked, type View, type ViewPart } from "../view.ts";
import { treePart } from "./tree.ts";

function partOf(part: ReportPart, canvas: Canvas): ViewPart {
  if ("prose" in part) return { lines: paragraphs(part.prose, canvas, part.tone) };
  if ("tree" in part)
    return stacked([{ lines: paragraphs(`${part.title}:`, canvas, "label") }, treePart([part.tree], canvas)]);
  return tablePart(part, canvas);
}

export function reportView(title: string, { parts, data }: Report, canvas: Canvas): View {
  const spaced = parts.flatMap((part, index) => {
    const continues = index === 0 || "tree" in part || ("prose" in part && !part.tone);
    return [{ lines: continues ? [] : [line()] }, partOf(part, canvas)];
  });
  return { title, ...stacked(spaced), data };
}
