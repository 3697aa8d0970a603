import { expect, test } from "vitest";
import { ir } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { decisions, printing, runAfter, wordsOf } from "../loop-support.ts";

test("a while loop becomes a guard, a landing pad and a loop that tests last", () => {
  const text = "f(n: int): int { i: int = 0 while i < n { i = i + 2 } return i }";
  expect(ir(text, { passes: ["rotate"] })).toMatchInlineSnapshot(`
    "
    func f(n.1) -> 1 {
    entry:
      i.1 = 0
      jump while.1
    while.1:
      br i.1 < n.1, pad.1, done.1
    pad.1:
      jump body.1
    body.1:
      i.5 = φ(pad.1: i.1, body.1: i.3)
      i.3 = i.5 + 2
      br i.3 < n.1, body.1, done.1
    done.1:
      i.6 = φ(while.1: i.1, body.1: i.3)
      return i.6
    }
    "
  `);
});

test("its example runs fewer instructions", () => {
  const text = example("rotate.xi");
  expect(runAfter(text, ["rotate"]).counts.instructions).toBeLessThan(runAfter(text, []).counts.instructions);
});

test.each(["i < n & j < 9", "i < n | j < 9", "(i < n | j < 3) & j < 20"])(
  "the whole of `%s` is copied",
  (condition) => {
    const f = `f(n: int): int { i: int = 0 j: int = 1 while ${condition} { t: int = i i = j j = t + j } return i * 100 + j }`;
    const text = printing(f, "f(0)", "f(4)", "f(50)");
    runAfter(text, ["rotate"]);
    expect(ir(text, { passes: ["rotate"], fn: "f" }).match(/ br /g)).toHaveLength(2 * condition.split("<").length - 2);
  },
);

test("loops that share edges stay apart", () => {
  const f =
    "f(n: int): int { i: int = 0 while i < n { while i % 5 != 4 { i = i + 1 } i = i + 1 } while i > 7 { i = i - 3 } return i }";
  const text = printing(f, "f(0)", "f(12)");
  const passes = ["copyprop", "cleancfg", "rotate"];
  runAfter(text, passes);
  expect(decisions(text, passes, ["rotate"])).toHaveLength(3);
});

test("it says why it declines", () => {
  const long = `f(n: int) { while n${" * n + 1".repeat(20)} > 0 { n = n - 1 } }`;
  expect(wordsOf(decisions(long, ["rotate"], ["not-rotated"]))).toContain("too many to copy");
  const rotated = ir("f(n: int) { while n > 0 { n = n - 1 } }", { passes: ["rotate"] });
  expect(wordsOf(decisions(rotated, ["rotate"], ["not-rotated"]))).toContain("already tests at the bottom");
});
