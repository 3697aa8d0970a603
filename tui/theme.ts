// Colours, from the 256-colour palette. Unless the background is known to be dark, each has a contrast of 4.5 to 1 or
// more on white, as WCAG asks of text, and is as light as that allows, so that it still reads on black.
import type { Style } from "./views/view.ts";

/** `light` also serves where the background is not known. */
export type Background = "light" | "dark";

interface Appearance {
  /** The terminal's own text colour if absent. */
  readonly colour?: Readonly<Record<Background, number>>;
  readonly bold?: true;
}

const BLUE = { light: 27, dark: 32 };
const TEAL = { light: 29, dark: 30 };
const GREEN = { light: 28, dark: 64 };
const OCHRE = { light: 94, dark: 136 };
const ORANGE = { light: 130, dark: 166 };
const RED = { light: 160, dark: 167 };
const PINK = { light: 162, dark: 168 };
const VIOLET = { light: 97, dark: 98 };
const GREY = { light: 243, dark: 244 };
const SERIES = [BLUE, ORANGE, GREEN, VIOLET, OCHRE, TEAL, PINK, { light: 131, dark: 101 }];

export const APPEARANCES: Readonly<Record<string, Appearance>> = {
  dim: { colour: GREY },
  strong: { bold: true },
  accent: { colour: ORANGE, bold: true },
  label: { colour: BLUE },
  good: { colour: GREEN },
  bad: { colour: RED },
  warning: { colour: OCHRE },
  keyword: { colour: VIOLET },
  literal: { colour: TEAL },
  comment: { colour: GREY },
  ...Object.fromEntries(SERIES.map((colour, k) => [`series${k}`, { colour }])),
};

export function appearanceOf(style: Style | undefined): Appearance {
  return APPEARANCES[style ?? ""] ?? {};
}
