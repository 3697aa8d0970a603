// What a newcomer sees first.
import { columns, paragraphs } from "../text/lines.ts";
import { type Canvas, line, styled, type View } from "../view.ts";

export function welcomeView(exampleFiles: readonly string[], canvas: Canvas): View {
  const ways = [
    ["Enter", "see SSA construction place its first φ in a small program"],
    [":lesson", "take the course, from a first token to registers"],
    [":load FILE", "step through your own program, grammar or regular expression"],
    ["6 * 7", "evaluate Xi right here"],
    [":help", "all commands and keys"],
  ].map(([keys, what]) => [styled("accent", `  ${keys}`), what]);
  const examples = [...new Set(exampleFiles.map((name) => name.replace(/\.\w+$/, "")))].join("  ");
  return {
    title: "welcome",
    lines: [
      line(styled("strong", "xi-repl"), " is a debugger for a compiler."),
      ...paragraphs("Watch it make machine code, one decision at a time, forwards and back.", canvas),
      line(),
      ...columns(ways, canvas.ascii, canvas.width),
      line(),
      line(styled("strong", "Examples"), ", as in ", styled("accent", ":load gcd")),
      ...columns([["", examples]], canvas.ascii, canvas.width),
    ],
  };
}
