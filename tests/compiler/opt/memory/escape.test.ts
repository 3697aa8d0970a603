import { expect, test } from "vitest";
import { compile, ir } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { run, runUnchanged } from "../../../support/run.ts";
import { decisions, effectOf, program } from "../memory-support.ts";

test("the example keeps only the array that it returns", () => {
  const { after } = effectOf(example("escape.xi"), ["escape"]);
  // main loads the length of the answer, and its cell.
  expect([after.loads, after.stores]).toEqual([2, 1]);
  expect(ir(example("escape.xi"), { passes: ["copyprop", "escape", "dce"], fn: "fibonacci" })).toMatchInlineSnapshot(`
    "
    func fibonacci(n.1) -> 1 {
    entry:
      jump while.1
    while.1:
      n.2 = φ(entry: n.1, body.1: n.3)
      pair_1.2 = φ(entry: 1, body.1: t14)
      pair_0.2 = φ(entry: 0, body.1: pair_1.2)
      br n.2 > 0, body.1, done.1
    body.1:
      t14 = pair_0.2 + pair_1.2
      n.3 = n.2 - 1
      jump while.1
    done.1:
      answer.1 = newarray.int 1
      store.int [answer.1], pair_0.2
      return answer.1
    }
    "
  `);
});

test.each([
  [
    "is zero each time it is made",
    "i: int = 0 while i < 3 { a: int[1] if i != 1 { a[0] = a[0] + 5 } show(a[0]) i = i + 1 }",
  ],
  [
    "may swap its cells",
    "a: int[] = {1, 2} i: int = 0 while i < 3 { t: int = a[0] a[0] = a[1] a[1] = t i = i + 1 } show(a[0])",
  ],
  ["may be a row of another", "r: int[] = {3, 4} m: int[][] = {r, {5}} m[0][1] = 6 show(r[1] + m[1][0] + length(m))"],
  ["may have two names", "a: int[2] b: int[] = a b[1] = 3 show(a[1])"],
])("an array that becomes values %s", (_, body) => {
  effectOf(program(body), ["escape"]);
  expect(ir(program(body), { passes: ["escape"], fn: "main" })).not.toMatch(/newarray|load|store|check/);
});

test.each([
  ["a: int[length(args)] show(a[0])", "not known until it runs"],
  ["a: int[17] show(a[0])", "more than 16 cells"],
  ["a: int[] = {65} println(a)", "hands it to a function"],
  ["a: int[1] args[0] = a", "puts it in memory"],
  ["a: int[1] if length(args) > 1 { a = args[0] } show(a[0])", "this one or another"],
  ["a: int[1] if a == args[0] { show(1) }", "looks at its address"],
  ["a: int[2] show(a[length(args)])", "not constant"],
  ["a: int[2] show(a[2])", "outside its cells"],
])("%s", (body, reason) => {
  effectOf(program(body), ["escape"]);
  expect(decisions(program(body), ["escape"]).at(-1).words).toContain(reason);
});

test("an index so large that its address wraps to a cell still traps", () => {
  expect(run(compile(program("a: int[2] show(a[2305843009213693952])"), { passes: ["escape"] })).trap).toBe(
    "array index out of bounds",
  );
});

test("at -O2 a table that a short loop indexes goes once that loop is unrolled", () => {
  const text = program("d: int[] = {1, 0, -1, 0} k: int = 0 while k < 4 { show(d[k] * d[3 - k] + k) k = k + 1 }");
  runUnchanged(text, { level: 2 });
  expect(ir(text, { level: 2, fn: "main" })).not.toContain("newarray");
  expect(ir(text, { level: 2, switched: { unroll: false }, fn: "main" })).toContain("newarray");
});
