import stringWidth from "string-width";
import { expect, test } from "vitest";
import { NO_SPAN } from "../../../compiler/core/source.ts";
import { formatDiagnostic } from "../../../tui/views/code/diagnostic.ts";
import { printable } from "../../../tui/views/text/printable.ts";
import { errorsOf, inMain, sourceOf } from "../../compiler/languages/xi/front-end.ts";

const shown = (body, width) => formatDiagnostic(errorsOf(inMain(body))[0], width);

test("shows the place, the line, an underline and the hint", () => {
  expect(shown("  println(1)")).toEqual([
    "test.xi:2:3: error: there is no function `println`",
    " 2 |   println(1)",
    "   |   ^~~~~~~",
    "   hint: add `use io` at the top of the file",
  ]);
});

test.each([
  ["tabs", "\tx: int\t= lost"],
  ["wide and combining characters", 's: int[] = "漢😀e\u0301" + lost'],
  ["control characters", 's: int[] = "\u001b\u202e" + lost'],
  ["the start of a long line", `x: int = lost${" + 1".repeat(500)}`],
  ["the middle of a long line", `s: int[] = "${"漢".repeat(500)}" + lost + "${"😀".repeat(500)}"`],
  ["the end of a long line", `x: int = ${"1 + ".repeat(500)}lost`],
])("the caret lines up: %s", (_, body) => {
  const [, code, caret] = shown(body, 60);
  expect(caret).toMatch(/ \^~~~$/);
  expect(caret.indexOf("^")).toBe(stringWidth(code.slice(0, code.indexOf("lost"))));
  expect(stringWidth(code)).toBeLessThanOrEqual(60);
  expect(code.includes("…")).toBe(body.length > 60);
});

test("points past the last character at the end of the input", () => {
  expect(formatDiagnostic(errorsOf("f() {")[0]).slice(1, 3)).toEqual([" 1 | f() {", "   |      ^"]);
});

test("without a place, there is only the message", () => {
  const diagnostic = { phase: "semantic", source: sourceOf("", "a\u001b.xi"), span: NO_SPAN, message: "no main" };
  expect(formatDiagnostic(diagnostic)).toEqual(["a\\x{1B}.xi: error: no main"]);
});

test("printable spells out what a terminal would obey, and nothing else", () => {
  expect(printable("\0\n\u007f\u009b\u202e\u2066\udce9 é😀")).toBe(
    "\\x{0}\\n\\x{7F}\\x{9B}\\x{202E}\\x{2066}\\x{E9} é😀",
  );
});
