// Styled lines as text for a terminal.
import { coloured } from "./syntax-colours.ts";
import { appearanceOf } from "./theme.ts";
import type { Line, Segment } from "./views/view.ts";

/** The line must have been through `sanitize`. Without colour, bold and reverse video remain. */
export function paint(line: Line, colour: boolean): string {
  let painted = "";
  for (const segment of line.segments) for (const token of coloured(segment)) painted += paintSegment(token, colour);
  return painted;
}

function paintSegment({ text, style, lit }: Segment, colour: boolean): string {
  const { index, bold } = appearanceOf(style);
  let painted = text;
  if (colour && index !== undefined) painted = `\u001b[38;5;${index}m${painted}\u001b[39m`;
  if (bold) painted = `\u001b[1m${painted}\u001b[22m`;
  if (lit) painted = `\u001b[7m${painted}\u001b[27m`;
  return text === "" ? "" : painted;
}
