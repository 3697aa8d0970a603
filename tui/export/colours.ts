// The terminal's theme, in CSS.
import { appearanceOf } from "../theme.ts";
import type { Style } from "../views/view.ts";

const CUBE = { start: 16, levels: [0, 95, 135, 175, 215, 255] };
const GREYS = { start: 232, darkest: 8, step: 10 };

/** Of the 256-colour palette, without the first 16, which each terminal chooses for itself. */
function colourAt(index: number): string {
  const grey = GREYS.darkest + GREYS.step * (index - GREYS.start);
  const level = (place: number): number => CUBE.levels[Math.floor((index - CUBE.start) / place) % 6];
  const channels = index >= GREYS.start ? [grey, grey, grey] : [36, 6, 1].map(level);
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

/** A class for each style, by its name. */
export function styleRules(styles: Iterable<Style>): string {
  const rules = Array.from(styles, (style) => {
    const { index, bold } = appearanceOf(style);
    return `.${style}{${index === undefined ? "" : `color:${colourAt(index)};`}${bold ? "font-weight:bold;" : ""}}`;
  });
  return rules.join("\n");
}
