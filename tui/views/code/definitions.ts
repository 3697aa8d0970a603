// A function's code, with the name that reaching definitions gives each assignment beside it.
import type { NamedDefinition } from "../../../compiler/analysis/dataflow/reaching.ts";
import { lineWidth, widthOf } from "../text/lines.ts";
import { allLines, type Canvas, type Line, line, styled, type View } from "../view.ts";

/** In a wide pane, a name at the far edge would be hard to match with its line. */
const RIGHT_EDGE = 44;

/** The parameters take the place of the header, which is the first line of `code`. */
export function definitionsView(code: View, definitions: readonly NamedDefinition[], { width }: Canvas): View {
  function labelled(text: Line, id: number | undefined): Line {
    const names = definitions.flatMap(({ name, instr }) => (instr?.id === id ? name : [])).join(" ");
    const gap = " ".repeat(Math.max(1, Math.min(width, RIGHT_EDGE) - lineWidth(text) - widthOf(names)));
    return names === "" ? text : { ...text, segments: [...text.segments, styled("label", gap + names)] };
  }
  const lines = allLines(code.lines).map((each, index) => {
    if (index === 0 && definitions.some(({ instr }) => !instr))
      return labelled(line(styled("dim", "parameters")), undefined);
    return each.node?.id === undefined ? each : labelled(each, each.node.id);
  });
  return { ...code, title: "IR, and its definitions", lines };
}
