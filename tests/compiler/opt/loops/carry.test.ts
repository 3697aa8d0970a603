import { expect, test } from "vitest";
import { ir } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { decisions, printing, runAfter, wordsOf } from "../loop-support.ts";

const BEFORE = ["copyprop", "rotate", "simplify", "gvn", "licm"];
const PASSES = [...BEFORE, "carry"];

function inLoop(body) {
  const f = `f(a: int[], b: int[], n: int): int { i: int = 1 while i < 4 { ${body} i = i + 1 } return a[3] }`;
  return printing(`${f} g(a: int[]): int { return f(a, a, 1) }`, 'g("carry")', 'f("carry", "loads", 0)');
}

test("each loop of its example loads one cell on each trip, not two", () => {
  const [before, after] = [BEFORE, PASSES].map((passes) => runAfter(example("carry.xi"), passes).counts.loads);
  expect(before - after).toBe(2 * 6);
  expect(ir(example("carry.xi"), { passes: [...PASSES, "dce", "cleancfg"], fn: "runningSums" })).toMatchInlineSnapshot(`
    "
    func runningSums(a.1) {
    entry:
      t2 = length a.1
      br t2 > 1, pad.1, done.1
    pad.1:
      g4 = check 1 < t2
      t16 = 1 + -1
      g5 = check t16 < t2
      t17 = 1 * 8
      t18 = a.1 + t17
      t19 = load.int [t18] after g4
      t20 = t16 * 8
      t21 = a.1 + t20
      t22 = load.int [t21] after g5
      t23 = t19 + t22
      store.int [t18], t23
      i.7 = 1 + 1
      br i.7 < t2, body.1, done.1
    body.1:
      i.5 = φ(body.1: i.3, pad.1: 2)
      t24 = φ(body.1: t14, pad.1: t23)
      g1 = check i.5 < t2
      t1 = i.5 + -1
      g3 = check t1 < t2
      t6 = i.5 * 8
      t7 = a.1 + t6
      t10 = load.int [t7] after g1
      t14 = t10 + t24
      store.int [t7], t14
      i.3 = i.5 + 1
      br i.3 < t2, body.1, done.1
    done.1:
      return
    }
    "
  `);
});

test.each([
  "a[i] = a[i - 1] + b[i]",
  "a[i + n] = a[i + n - 1] * 3",
  "if b[i] > 100 { a[i] = a[i - 1] + 1 } else { a[i] = 0 }",
  "t: int = a[i - 1] if t > a[i] { a[i - 1] = a[i] a[i] = t }",
  "a[i] = a[i - 1] + 1 a[i + 1] = 7",
])("`%s` gets a φ", (body) => {
  runAfter(inLoop(body), PASSES);
  expect(decisions(inLoop(body), PASSES, ["carry"])).toHaveLength(1);
});

test.each([
  ["a[i] = a[i - 1] + 1 b[n] = 7", "may have changed it"],
  ["b[n] = 7 a[i] = a[i - 1] + 1", "may have changed it"],
  ["if n > i { a[i] = a[i - 1] + 1 }", "not every trip"],
])("`%s` keeps its load", (body, reason) => {
  runAfter(inLoop(body), PASSES);
  expect(wordsOf(decisions(inLoop(body), PASSES, ["carry", "not-carried"]))).toContain(reason);
});

test.each([
  ["n = n * 3 + a[i - 1] * a[i] if i == 3 { return n }", ["reuse"]],
  ["a[i + 1] = a[i] + a[i - 1]", ["carry", "reuse"]],
  ["n = n * 3 + a[i - 1] + 2 * a[i] + a[i + 1] if i == 3 { return n }", ["reuse", "reuse"]],
  ["b[i] = a[i - 1] + a[i]", ["not-reused"]],
  ["if n > 0 { n = n + a[i] } n = n + a[i - 1] if i == 3 { return n }", ["not-reused"]],
])("the loads of `%s` lead to %j", (body, kinds) => {
  runAfter(inLoop(body), PASSES);
  const steps = decisions(inLoop(body), PASSES, ["carry", "reuse", "not-carried", "not-reused"]);
  expect(steps.map(({ kind }) => kind)).toEqual(kinds);
});

test("a table of Fibonacci numbers is filled with no load after the first trip", () => {
  const fill =
    "f(): int { t: int[50] t[1] = 1 i: int = 2 while i < 50 { t[i] = t[i - 1] + t[i - 2] i = i + 1 } return t[49] }";
  const [before, after] = [BEFORE, PASSES].map((passes) => runAfter(printing(fill, "f()"), passes).counts.loads);
  expect(before - after).toBe(2 * 47);
  expect(wordsOf(decisions(printing(fill, "f()"), PASSES, ["reuse"]))).toMatch(
    /is the cell that was read as t\d+ one trip earlier/,
  );
});
