// The terminal's theme, in CSS.
import { appearanceOf } from "../theme.ts";
import type { Style } from "../views/view.ts";

const CUBE = { start: 16, levels: [0, 95, 135, 175, 215, 255] };
const GREYS = { start: 232, darkest: 8, step: 10 };

/** Of the 256-colour palette, without the first 16, which each terminal chooses for itself. */
export function colourAt(index: number): string {
  const grey = GREYS.darkest + GREYS.step * (index - GREYS.start);
  const level = (place: number): number => CUBE.levels[Math.floor((index - CUBE.start) / place) % 6];
  const channels = index >= GREYS.start ? [grey, grey, grey] : [36, 6, 1].map(level);
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

/** A class for each style, by its name, in the reader's colour scheme. */
export function styleRules(styles: Iterable<Style>): string {
  const appearances = Array.from(styles, (style) => ({ style, ...appearanceOf(style) }));
  const light = appearances.map(
    ({ style, colour, bold }) =>
      `.${style}{${colour ? `color:${colourAt(colour.light)};` : ""}${bold ? "font-weight:bold;" : ""}}`,
  );
  const dark = appearances.map(({ style, colour }) => (colour ? `.${style}{color:${colourAt(colour.dark)}}` : ""));
  return [...light, `@media(prefers-color-scheme:dark){${dark.join("")}}`].join("\n");
}
