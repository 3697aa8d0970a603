// The bundle gives Ink this in place of string-width. That looks for emoji in every line with a box-drawing character,
// which took a third of each frame.
import { stripVTControlCharacters } from "node:util";
import { widthOf } from "../../../../tui/views/text/lines.ts";

export default function stringWidth(text: string): number {
  return widthOf(text.includes("\u001b") ? stripVTControlCharacters(text) : text);
}
