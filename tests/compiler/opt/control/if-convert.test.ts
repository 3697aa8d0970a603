import { expect, test } from "vitest";
import { ir } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { decisions, printing, runAfter, wordsOf } from "../loop-support.ts";

function inF(body) {
  return `g: int f(a: int[], x: int, y: int): int { ${body} return x * 100 + y }`;
}

test("its example keeps only the branch around the division", () => {
  runAfter(example("select.xi"), ["select"]);
  expect(ir(example("select.xi"), { passes: ["copyprop", "select"], fn: "portion" })).toMatchInlineSnapshot(`
    "
    func portion(x.1, limit.1, parts.1) -> 1 {
    entry:
      x.2 = 0 - x.1
      t2 = x.1 < 0
      x.10 = select t2, x.2, x.1
      x.5 = x.10 + 1
      t1 = x.10 > limit.1
      x.9 = select t1, limit.1, x.5
      br parts.1 != 0, then.3, end.3
    then.3:
      x.7 = x.9 / parts.1
      jump end.3
    end.3:
      x.8 = φ(entry: x.9, then.3: x.7)
      return x.8
    }
    "
  `);
});

test.each([
  "if x < y { t: int = x x = y y = t }",
  "if x < y { x = 0 } else { x = 1 }",
  "if x < y { if x < 0 { x = 0 } } else { x = y }",
  "if x < y { x = g }",
  "if x < 0 | y > 1 { x = x + 3 }",
  "if x > 0 & y > 1 { x = y } else { x = 7 }",
  "if a[0] > a[1] { t: int = a[0] a[0] = a[1] a[1] = t } x = a[0]",
  "if x < y { a[y] = x } else { a[y] = y x = 0 } x = a[2]",
])("`%s` loses its branches", (body) => {
  const text = printing(inF(body), "f({5, 4, 3}, 1, 2)", "f({4, 5, 6}, 2, 1)", "f({}, -3, 2)");
  runAfter(text, ["copyprop", "gvn", "select"]);
  expect(ir(text, { passes: ["copyprop", "gvn", "select"], fn: "f" })).not.toContain(" br ");
});

test.each([
  ["if y != 0 { x = x / y }", "may trap"],
  ["if x < y { x = a[x] }", "may trap"],
  ["if x < y { a[0] = x } else { a[1] = x }", "may trap"],
  ["if x < y { g = x }", "has an effect"],
  ["if y > 0 { x = x / y }", "holds only in its arm"],
  ["if x < y { x = x * x * x * x * y }", "cycles"],
])("`%s` keeps its branch", (body, reason) => {
  expect(wordsOf(decisions(inF(body), ["ranges", "select"], ["not-speculated", "too-costly"]))).toContain(reason);
});

test.each([
  ["if i % 8 == 0 { x = x + y }", "learns the pattern"],
  ["if a[x] == 7 { x = y }", "picks an index"],
  ["if a[i] < a[x] { x = i }", "beats the best so far"],
  ["if a[i] == 7 { x = y }", "the condition picks"],
  ["if a[x] < 7 { x = y }", "the condition picks"],
  ["x = x + 1 if x == 60 { x = 0 }", "learns the pattern"],
  ["x = x + a[i] if x > 60 { x = 0 }", "the condition picks"],
  ["if x % 2 == 0 { x = x / 2 } else { x = 3 * x + 1 }", "the condition picks"],
])("in a loop, of `%s` it says: %s", (body, words) => {
  const text = inF(`i: int = 0 while i < y { ${body} i = i + 1 }`);
  expect(wordsOf(decisions(text, ["copyprop", "select"], ["predictable", "select"]))).toContain(words);
});

test.each([12, 7, 1000000007])(
  "a counter's remainder by %i is a pattern even once ranges has made it a product",
  (by) => {
    const text = inF(`i: int = 0 while i < y { if i % ${by} == 0 { x = x + y } i = i + 1 }`);
    const passes = ["copyprop", "ranges", "gvn", "select"];
    expect(wordsOf(decisions(text, passes, ["predictable", "select"]))).toContain("learns the pattern");
  },
);

function looping(body) {
  const text = inF(`i: int = 0 while i < length(a) { ${body} i = i + 1 } y = a[0]`);
  return printing(text, "f({2, 0, 1}, 1, 2)", "f({1, 3, 0, 2}, -5, 1)");
}

test.each([
  ["if y < a[i] { a[i] = y }", "select"],
  ["if y < a[a[i]] { a[a[i]] = y }", "rare-store"],
  ["if i < a[0] { a[0] = i }", "rare-store"],
])("in a loop, `%s` is decided as %s", (body, kind) => {
  const passes = ["copyprop", "gvn", "select"];
  const options = { settings: { gvn: "memory" } };
  runAfter(looping(body), passes, options);
  expect(decisions(looping(body), passes, ["select", "rare-store"], options).map((step) => step.kind)).toEqual([kind]);
});

test.each([
  ["if a[i] > 0 { x = x + 1 }", /t\d+ = t\d+ > 0\n +x\.\d+ = x\.\d+ \+ t\d+/],
  ["if a[i] > 0 { x = x + y } else { x = 3 + x }", /select t\d+, y\.1, 3/],
  ["if a[i] > x { x = x + y }", /select t\d+, x\.\d+, x\.\d+/],
])("of `%s`, a select picks the amount unless the test needs the sum", (body, code) => {
  runAfter(looping(body), ["copyprop", "select"]);
  expect(ir(looping(body), { passes: ["copyprop", "select"], fn: "f" })).toMatch(code);
});
