import { expect, test } from "vitest";
import { dominatorsOf } from "../../../../compiler/graph/dominators.ts";
import { loopsOf } from "../../../../compiler/graph/loops.ts";
import { compile } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { decisions, printing, runAfter } from "../loop-support.ts";

const PASSES = ["copyprop", "rotate", "licm", "unswitch"];
const AFTER = ["ranges", "dce", "cleancfg"];

test("its example is left with loops that test only for their end", () => {
  const passes = [...PASSES, ...AFTER];
  const [before, after] = [passes.filter((name) => name !== "unswitch"), passes].map(
    (list) => runAfter(example("unswitch.xi"), list).counts.instructions,
  );
  expect(after).toBeLessThan(before);
  const nests = compile(example("unswitch.xi"), { passes }).ir.functions.map((fn) => loopsOf(fn, dominatorsOf(fn)));
  expect(nests.flatMap(({ all }) => all.map(({ blocks }) => blocks.size))).toEqual([1, 1]);
});

test.each([
  ["if n > 0 { s = s + i } else { s = s * 2 }", ["unswitch"]],
  ["s = s + i if n > 0 { return s }", ["unswitch"]],
  ["if i > 0 { s = s * 3 + n }", ["peel"]],
  ["if i >= 1 { s = s * 3 + n }", ["peel"]],
  ["if 1 > i { s = s * 3 + n }", ["peel"]],
  ["if i > 1 { s = s * 3 + n }", []],
  ["if n == 0 | i == 0 { s = s + 7 }", ["peel", "unswitch"]],
  ["if n > 0 { println(unparseInt(i)) }", ["not-unswitched"]],
  ["if s > n { s = s - i }", []],
])("`%s` leads to %j", (body, kinds) => {
  const f = `f(n: int): int { s: int = 1 i: int = 0 while i < 5 { ${body} i = i + 1 } return s }`;
  const text = printing(f, "f(0)", "f(1)");
  runAfter(text, PASSES);
  expect(decisions(text, PASSES, ["peel", "unswitch", "not-unswitched"]).map(({ kind }) => kind)).toEqual(kinds);
});

test("a first trip is peeled where the counter comes down from a start that is not constant", () => {
  const f = `f(a: int[]): int { last: int = length(a) - 1 i: int = last
    while i >= 0 { if i != last { a[i] = a[i] + a[i + 1] } i = i - 1 } return a[0] }`;
  const text = printing(f, 'f("peel")', 'f("p")');
  runAfter(text, PASSES);
  expect(decisions(text, PASSES, ["peel"])).toHaveLength(1);
});
