import { expect, test } from "vitest";
import { MAX_INT, MIN_INT } from "../../../../compiler/ir/operators.ts";
import { ir } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { decisions, printing, runAfter, wordsOf } from "../loop-support.ts";

const PASSES = ["copyprop", "rotate", "unroll"];

test("a loop of two trips becomes straight code", () => {
  const text = "f(x: int): int { i: int = 0 while i < 2 { x = x * x i = i + 1 } return x }";
  expect(ir(text, { passes: PASSES })).toMatchInlineSnapshot(`
    "
    func f(x.1) -> 1 {
    entry:
      jump while.1
    while.1:
      br 0 < 2, pad.1, done.1
    pad.1:
      jump body.1
    body.1:
      x.3 = x.1 * x.1
      i.3 = 0 + 1
      x.8 = x.3 * x.3
      i.7 = i.3 + 1
      jump done.1
    done.1:
      x.6 = φ(while.1: x.1, body.1: x.8)
      return x.6
    }
    "
  `);
});

test("its example runs fewer instructions", () => {
  const text = example("unroll.xi");
  expect(runAfter(text, PASSES).counts.instructions).toBeLessThan(
    runAfter(text, PASSES.slice(0, 2)).counts.instructions,
  );
});

test.each([
  [`i: int = ${MAX_INT - 2n} while i > 0 { x = x * 3 + i i = i + 1 }`, 1],
  ["i: int = 0 while i != 6 { if x > 20 { return i } t: int = x x = y y = t + y i = i + 2 }", 1],
  ["i: int = 0 while i < 2 { j: int = 0 while j < 3 { x = x * 2 + i + j j = j + 1 } i = i + 1 }", 2],
])("`%s` is unrolled fully", (body, loops) => {
  const text = printing(`f(x: int, y: int): int { ${body} return x - y }`, "f(1, 2)", "f(9, 30)");
  runAfter(text, PASSES);
  expect(decisions(text, PASSES, ["unroll"])).toHaveLength(loops);
});

test.each([
  ["<", 1n, [0n, MIN_INT, MAX_INT - 9n]],
  ["<=", 3n, [-4n, MIN_INT, MAX_INT - 30n]],
  [">", -1n, [0n, MAX_INT, MIN_INT + 9n]],
  [">=", -2n, [4n, MAX_INT, MIN_INT + 20n]],
])("a loop with %s and step %s is exact for any count, also at the ends of the integers", (test, step, starts) => {
  const f = `f(i: int, n: int): int { s: int = 0 while i ${test} n { s = s * 3 + i i = i + ${step} } return s + i }`;
  const calls = starts.flatMap((start) =>
    Array.from({ length: 10 }, (_, k) => `f(${start}, ${start + BigInt(k) * step})`),
  );
  runAfter(printing(f, ...calls), PASSES);
  expect(decisions(f, PASSES, ["unroll-partly"])).toHaveLength(1);
});

test.each([
  ["while n > 0 { n = n / 2 }", "small constant steps"],
  ["while n > 0 { x = x / n n = n - 1 }", "divides"],
  ["while n > 0 { if x > 9 { x = 0 } n = n - 1 }", "branches"],
])("`%s` is declined", (body, reason) => {
  expect(wordsOf(decisions(`f(x: int, n: int) { ${body} }`, PASSES, ["not-unrolled"]))).toContain(reason);
});

test.each([
  ["i: int = 3 while i < 1000 { s = s + n i = i + 7 }", 1],
  ["i: int = 6 while i <= 1000 { s = i * n i = i + 7 }", 1],
  ["i: int = 1000 while i >= -1 { s = s - 3 i = i - 7 }", 1],
  ["i: int = 100 while i != 0 { s = s + n i = i - 1 }", 1],
  ["i: int = 0 while i < 100 { s = s * n i = i + 1 }", 0],
  ["i: int = 0 while i < 100 { s = 9 / (i - 50) i = i + 1 }", 0],
  ["i: int = 5 while i > 0 { i = i + 100000000000000000 }", 0],
])("of `%s`, %i loops keep just their last trip", (loop, count) => {
  const text = printing(`f(n: int): int { s: int = 1 ${loop} return s * 31 + i }`, "f(5)");
  const passes = ["copyprop", "rotate", "cleancfg", "unroll"];
  runAfter(text, passes);
  expect(decisions(text, passes, ["last-trip"])).toHaveLength(count);
});

test("a counter that wraps before it passes its bound keeps its loop", () => {
  const text = "f(): int { i: int = 0 while i < 9223372036854775807 { i = i + 2 } return i }";
  expect(decisions(text, ["copyprop", "rotate", "cleancfg", "unroll"], ["last-trip"])).toEqual([]);
});
