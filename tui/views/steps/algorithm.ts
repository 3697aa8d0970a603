// The pseudocode of the algorithm under way.
import type { PseudocodeLine } from "../../../compiler/core/explanation.ts";
import { sanitize, wrap } from "../text/lines.ts";
import { type Canvas, type Line, line, styled, type View } from "../view.ts";

interface Pseudocode {
  readonly title: string;
  readonly lines: readonly PseudocodeLine[];
}

/** Marks the line for events of the kind `current`. */
export function algorithmView(algorithms: readonly Pseudocode[], current: string | null, canvas: Canvas): View {
  const lines: Line[] = [];
  let anchor: number | undefined;
  for (const algorithm of algorithms) {
    if (algorithms.length > 1)
      lines.push(...(lines.length > 0 ? [line()] : []), line(styled("strong", algorithm.title)));
    for (const { text, kinds } of algorithm.lines) {
      const isCurrent = current !== null && kinds.includes(current);
      if (isCurrent) anchor ??= lines.length;
      const marked = isCurrent ? line(styled("accent", "▸ "), styled("accent", text)) : line("  ", text);
      lines.push(...wrap(sanitize({ ...marked, isProse: true }, canvas.ascii), canvas.width, text.search(/\S/) + 4));
    }
  }
  const title = algorithms.length === 1 ? algorithms[0].title : "algorithm";
  return { title, lines, anchor, data: () => ({ algorithms, current }) };
}
