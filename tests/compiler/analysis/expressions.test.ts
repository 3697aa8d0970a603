import { expect, test } from "vitest";
import { explain } from "../../../compiler/core/explanation.ts";
import { ANALYSES } from "../../../compiler/pipeline/analyses.ts";
import { compile } from "../../support/compile.ts";

const TEXT = `f(a: int, b: int): int {
  x: int = a + b
  if a < b { x = a * b; b = b - 1 } else { x = b * a }
  return a * b
}`;

/** The table of the last step, by block: the sets at its top and its bottom. */
function solution(name, at) {
  const { ir } = compile(TEXT, { at });
  const analysis = ANALYSES.find((each) => each.name === name);
  const [table] = explain([...analysis.run(ir.functions[0], ir, () => "")].at(-1)).tables;
  return Object.fromEntries(table.rows.map(([label, ...sets]) => [label, sets]));
}

test("an assignment ends the availability of what mentions its variable, even of its own right side", () => {
  expect(solution("available", "cfg")).toEqual({
    entry: ["", "a + b"],
    "then.1": ["a + b", ""],
    "else.1": ["a + b", "a + b, a * b"],
    "end.1": ["", "a * b"],
  });
});

test("what both arms compute is anticipated above them", () => {
  expect(solution("anticipated", "cfg")).toEqual({
    entry: ["a + b, a * b", "a * b"],
    "then.1": ["a * b, b - 1", "a * b"],
    "else.1": ["a * b", "a * b"],
    "end.1": ["a * b", ""],
  });
});

test("in SSA form nothing stops being available, and nothing is anticipated above its operand's φ", () => {
  expect(solution("available", "ssa")["end.1"][0]).toBe("a.1 + b.1, a.1 * b.1");
  expect(solution("anticipated", "ssa")["end.1"][0]).toBe("");
});
