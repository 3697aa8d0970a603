// `:ablate`: what it costs to leave out each optional pass, highest cost first.
import { listOf } from "../../../compiler/core/words.ts";
import { barChart } from "../text/bars.ts";
import { showNumber, showShare } from "../text/figures.ts";
import { paragraphs } from "../text/lines.ts";
import type { Canvas, Line, View } from "../view.ts";

export interface Ablation {
  readonly pass: string;
  /** The figure without the pass, and how much more that is. Null if the run did not finish. */
  readonly value: number | null;
  readonly cost: number | null;
}

interface AblationResults {
  /** What was counted. */
  readonly measure: string;
  /** The figure with every pass. */
  readonly baseline: number;
  readonly passes: readonly Ablation[];
  readonly notes: readonly string[];
}

export function ablationView({ measure, baseline, passes, notes }: AblationResults, canvas: Canvas): View {
  const rows = passes
    .flatMap(({ pass, cost }) =>
      cost === null ? [] : { label: pass, value: cost, note: cost ? showShare(cost, baseline) : "" },
    )
    .sort((a, b) => b.value - a.value);
  const harmful = rows.filter(({ value }) => value < 0).map(({ label }) => label);
  const heading = `With every pass: ${showNumber(baseline)} ${measure}. Leaving one out adds:`;
  const remark = harmful.length > 0 ? [`By this figure, the program is better off without: ${listOf(harmful)}.`] : [];
  const prose = (texts: readonly string[]): Line[] => texts.flatMap((text) => paragraphs(text, canvas));
  return { title: "ablate", lines: [...prose([...notes, heading]), ...barChart(rows, canvas), ...prose(remark)] };
}
