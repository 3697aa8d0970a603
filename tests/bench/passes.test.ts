import { expect, test } from "vitest";
import { pipelineFor } from "../support/compile.ts";
import { instructionsIn, rulesFiredBy } from "./passes.ts";

test("code is the same if only its comments and the names of its labels differ", () => {
  const code = (top, target, comment = "") => instructionsIn(`${top}:\n add rax, 1${comment}\n jmp ${target}\n`);
  expect(code(".Lf.body.1", ".Lf.body.1", "  # i.2")).toBe(code(".Lf.body.7", ".Lf.body.7"));
  expect(code(".Lf.body.1", ".Lf.body.1")).not.toBe(code(".Lf.body.1", ".Lf.done.1"));
});

test.each([
  ["a[i] = i", []],
  ["a[i + 1] = a[i] + 3", ["carry"]],
  ["if i > 0 { a[i] = s } s = s + 3", ["peeling"]],
  ["d: int[] = {i, s} s = d[0] * d[1] + 1", ["escape"]],
  ["if i % 4 == 0 { s = s * 33 }", ["patterns"]],
  ["s = s + a[(i + 1) % length(a)]", ["wraps-once"]],
])("the rules that fire for `%s` are counted", (body, rules) => {
  const text = `f(a: int[]): int { s: int = 1 i: int = 0 while i < length(a) { ${body} i = i + 1 } return s }`;
  const fired = rulesFiredBy(pipelineFor(text, { level: 2, roots: null }));
  expect(fired).toEqual(rules.map((rule) => expect.stringContaining(rule)));
});
