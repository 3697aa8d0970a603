// One theme for all terminals: mid-tones of the 256-colour palette, which read on dark and light backgrounds alike.
import type { Style } from "./views/view.ts";

interface Appearance {
  /** In the 256-colour palette; the terminal's own text colour if absent. */
  readonly index?: number;
  readonly bold?: true;
}

const [BLUE, TEAL, GREEN, OCHRE, ORANGE, RED, PINK, VIOLET, GREY] = [32, 30, 64, 136, 166, 167, 168, 98, 244];
const SERIES = [BLUE, ORANGE, GREEN, VIOLET, OCHRE, TEAL, PINK, 101];

const APPEARANCES: Readonly<Record<string, Appearance>> = {
  dim: { index: GREY },
  strong: { bold: true },
  accent: { index: ORANGE, bold: true },
  label: { index: BLUE },
  good: { index: GREEN },
  bad: { index: RED },
  warning: { index: OCHRE },
  keyword: { index: VIOLET },
  literal: { index: TEAL },
  comment: { index: GREY },
  ...Object.fromEntries(SERIES.map((index, k) => [`series${k}`, { index }])),
};

export function appearanceOf(style: Style | undefined): Appearance {
  return APPEARANCES[style ?? ""] ?? {};
}
