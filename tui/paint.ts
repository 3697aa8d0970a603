// Styled lines as text for a terminal.
import { coloured } from "./syntax-colours.ts";
import { appearanceOf, type Background } from "./theme.ts";
import type { Line, Segment } from "./views/view.ts";

/** The background to choose colours for, or null for no colour. */
export type Palette = Background | null;

/** The line must have been through `sanitize`. Without colour, bold and reverse video remain. */
export function paint(line: Line, palette: Palette): string {
  let painted = "";
  for (const segment of line.segments) for (const token of coloured(segment)) painted += paintSegment(token, palette);
  return painted;
}

function paintSegment({ text, style, lit }: Segment, palette: Palette): string {
  const { colour, bold } = appearanceOf(style);
  let painted = text;
  if (colour && palette) painted = `\u001b[38;5;${colour[palette]}m${painted}\u001b[39m`;
  if (bold) painted = `\u001b[1m${painted}\u001b[22m`;
  if (lit) painted = `\u001b[7m${painted}\u001b[27m`;
  return text === "" ? "" : painted;
}
