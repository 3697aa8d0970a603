import { expect, test } from "vitest";
import { ir } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { decisions, effectOf, kindsOf, program } from "../memory-support.ts";

test("the example loses three stores, and says why", () => {
  const { before, after } = effectOf(example("dse.xi"), ["dse"]);
  expect(before.stores - after.stores).toBe(3);
  expect(decisions(example("dse.xi"), ["dse"], "divide").map(({ words }) => words)).toMatchInlineSnapshot(`
    [
      "Loads, calls and returns depend on 9 of 11 versions of memory. A store matters only if one of those carries its word to a read.",
      "store.global [@status], -1 is deleted: before anything can read that word, it is overwritten by store.global [@status], 0 in then.1 and store.global [@status], 1 in else.1.",
      "Nothing ever reads the word that store.global [@trace], a.1 writes, so it is deleted.",
      "store.int [result.1], 0 is deleted: before anything can read that word, it is overwritten by store.int [result.1], t6 in entry.",
      "store.int [t3], t4 stays: load.int [t8] in entry may read its word.",
      "store.int [result.1], t6 stays: its word may be read after the return in end.1.",
      "store.global [@status], 0 stays: its word may be read after the return in end.1.",
      "store.global [@status], 1 stays: its word may be read after the return in end.1.",
    ]
  `);
});

test.each([
  ["output reads its argument", 'a: int[] = "x" a[0] = 65 println(a) a[0] = 66 println(a)', "", ["needed", "needed"]],
  ["a callee may read", "g = 1 peek() g = 2 peek()", "g: int peek() { show(g) }", ["needed", "needed"]],
  ["a callee that does not read", "g = 1 show(0) g = 2 show(g)", "g: int", ["overwritten", "needed"]],
  ["a trap reads nothing", "g = 1 show(1 / (length(args) - 1)) g = 2 show(g)", "g: int", ["overwritten", "needed"]],
  ["one path only", "g = 1 if length(args) > 1 { g = 2 } show(g)", "g: int", ["needed", "needed"]],
  ["a local array dies with its function", "a: int[2] show(a[0]) a[0] = 1", "", ["dead-store"]],
  ["another cell is read", "a: int[2] a[1] = 1 show(a[0])", "", ["dead-store"]],
  ["main's caller may read its arguments", "args[0][0] = 1", "", ["needed"]],
  [
    "the next trip's a[i] is another word",
    "a: int[4] i: int = 0 while i < 3 { show(a[i]) a[i + 1] = 7 i = i + 1 }",
    "",
    ["needed"],
  ],
  [
    "the next trip's store does not overwrite this one's",
    "a: int[4] i: int = 0 while true { a[i] = 1 if i == 2 { show(a[0] + a[1]) return } a[i] = 2 i = i + 1 }",
    "",
    ["needed", "needed"],
  ],
])("%s", (_, body, rest, expected) => {
  const text = program(body, rest);
  effectOf(text, ["dse"]);
  expect(kindsOf(decisions(text, ["dse"])).slice(1)).toEqual(expected);
});

test.each([
  ["a result", "f(): int[] { a: int[1] a[0] = 5 return a }", "show(f()[0])"],
  ["a global", "g: int[] f() { a: int[1] g = a a[0] = 5 }", "f() show(g[0])"],
  ["recursion", "f(p: int[], n: int) { a: int[1] if n > 0 { f(a, 0) show(a[0]) } else { p[0] = 5 } }", "f({}, 1)"],
])("an array outlives its function through %s", (_, rest, body) => {
  const { before, after } = effectOf(program(body, rest), ["dse"]);
  expect(after.stores).toBe(before.stores);
});

test("stores of no class stay, and so do those that a tail call may read", () => {
  const text = `extern next
    func f(p) {
    entry:
      store.any [p], 1
      store.any [p], 2
      store.int [p], 3
      tailcall @next()
    }`;
  expect(ir(text, { passes: ["dse"] }).match(/store/g)).toHaveLength(3);
});
