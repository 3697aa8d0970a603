import { expect, test } from "vitest";
import { compile, ir, pipelineFor } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { run } from "../../../support/run.ts";
import { whyNot } from "../../../support/why-not.ts";
import { decisions, printing, runAfter, wordsOf } from "../loop-support.ts";

const PASSES = ["rotate", "licm"];

function loop(body) {
  return `use io g: int  set() { g = 1 }  idle() { }
    f(a: int[], flags: bool[], x: int, y: int, n: int): int { s: int = 0 while n > 0 { ${body} n = n - 1 } return s }`;
}

test("an invariant leaves two loops and a branch", () => {
  const text = `f(x: int, n: int): int {
    p: int = 0
    i: int = 0
    while i < n { if i < 50 { while p < i { p = p + x * 2 } } i = i + 1 }
    return p
  }`;
  expect(ir(text, { passes: ["licm"] })).toMatchInlineSnapshot(`
    "
    func f(x.1, n.1) -> 1 {
    entry:
      p.1 = 0
      i.1 = 0
      t1 = x.1 * 2
      jump while.1
    while.1:
      p.2 = φ(entry: p.1, end.2: p.5)
      i.2 = φ(entry: i.1, end.2: i.3)
      br i.2 < n.1, body.1, done.1
    body.1:
      br i.2 < 50, then.2, end.2
    then.2:
      jump while.3
    while.3:
      p.3 = φ(then.2: p.2, body.3: p.4)
      br p.3 < i.2, body.3, done.3
    body.3:
      p.4 = p.3 + t1
      jump while.3
    done.3:
      jump end.2
    end.2:
      p.5 = φ(body.1: p.2, done.3: p.3)
      i.3 = i.2 + 1
      jump while.1
    done.1:
      return p.2
    }
    "
  `);
});

test("its example runs fewer instructions", () => {
  const text = example("licm.xi");
  expect(runAfter(text, PASSES).counts.instructions).toBeLessThan(runAfter(text, ["rotate"]).counts.instructions);
});

test.each([
  ["s = s + x / y", "x.1 / y.1"],
  ["g = n  s = s + x / y", "x.1 / y.1"],
  ["if n > 3 { s = s + 1 }  s = s + x / y", "x.1 / y.1"],
  ["s = s + a[x]  flags[n] = true", "load.int"],
  ["s = s + g  idle()", "load.global"],
])("`%s` has its %s hoisted", (body, operation) => {
  expect(wordsOf(decisions(loop(body), PASSES, ["hoist"]))).toContain(operation);
});

test.each([
  ["if y != 0 { s = s + x / y }", /may divide by zero, and some trips do not pass/],
  ["s = a[n] + x / y", /may divide by zero, and `.*check.*` may trap first/],
  ["print(a)  s = x / y", /may print or trap first/],
  ["while s != 7 { s = s + 2 }  s = x / y", /comes first and may not end/],
  ["if s > 9 { return s }  s = s + a[x]", /may be out of bounds, and the loop may end/],
  ["s = s + a[x]  a[n] = 0", /store.int .* may overwrite/],
  ["s = s + g  set()", /call @set.* may overwrite/],
])("`%s` is declined", (body, reason) => {
  expect(wordsOf(decisions(loop(body), PASSES, ["may-trap", "overwritten"]))).toMatch(reason);
});

test("without rotation, the loop's own test holds back a division", () => {
  expect(wordsOf(decisions(loop("s = s + x / y"), ["licm"], ["may-trap"]))).toContain("the loop may end");
});

test("the bug hoist-trap makes the example divide by zero", () => {
  const unit = compile(example("licm.xi"), { passes: PASSES, settings: { bug: "hoist-trap" } });
  expect(run(unit).trap).toBe("division by zero");
});

test("another choice of licm takes it out of the IR passes", () => {
  const { stages } = pipelineFor(example("licm.xi"), { passes: PASSES, settings: { licm: "low" } });
  expect(stages.filter(({ pass }) => pass.name === "licm" && pass.to === "ir")).toEqual([]);
});

test("at -O1 an address stays with a load that its check keeps in the loop", async () => {
  const loop = (body) => `f(a: int[], k: int): int { s: int = 0 while s < 99 {
    ${body}
    } return s } main(args: int[][]) { _ = f({1}, 0) }`;
  const ask = (body, settings) => whyNot(loop(body), "licm line 2", { level: "1", ...settings });
  const guarded = "if s > k { s = s + a[k] } s = s + 1";
  expect(await ask(guarded)).toMatch(/k.1 \* 8` is not hoisted: it is the address of a load that stays/);
  expect(await ask(guarded, { addresses: "hoist" })).not.toMatch(/address of a load/);
  expect(await ask("s = s + a[k]")).not.toMatch(/address of a load/);
});

test.each([
  ["j < length(m[i])", "s = s + m[i][j]", true],
  ["j < length(m[0])", "s = s + j", true],
  ["j < g", "m[i][j] = j", true],
  ["j < m[i][1]", "m[i][j] = 0", false],
  ["j < length(m[i])", "m[j] = {1}", false],
])("after `while %s { %s }` is rotated, its test loads nothing again: %s", (test, body, removed) => {
  const f = `g: int = 2 set() { g = 1 } f(m: int[][], i: int): int { s: int = 0 j: int = 0 while ${test} { ${body} j = j + 1 } return s + j }`;
  const text = printing(f, "f({{1, 2}, {3, 4, 5}}, 0)", "f({{1, 2}, {3, 2, 5}}, 1)", "f({{}}, 1)");
  const [passes, options] = [["copyprop", "gvn", ...PASSES], { settings: { gvn: "memory" } }];
  runAfter(text, passes, options);
  const code = ir(text, { passes: [...passes, "dce"], ...options, roots: null, fn: "f" });
  const bottom = code.slice(code.search(/j\.\d+ = j\.\d+ \+ 1/));
  expect(/load|check/.test(bottom)).toBe(!removed);
  expect(wordsOf(decisions(text, passes, ["repeat"], options))).toMatch(/did the same just before/);
});
