import { expect, test } from "vitest";
import { compile, ir } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { run } from "../../../support/run.ts";
import { decisions, effectOf, kindsOf, loop, program } from "../memory-support.ts";

const MEMORY = { gvn: "memory" };

test("Cooper and Xu's Compute: the stores to the result leave the point's fields alone", () => {
  const text = `private func compute(p, result) {
    entry:
      r7 = load.int [p]
      r8 = p + 8
      r9 = load.int [r8]
      r10 = r7 + r9
      store.int [result], r10
      r11 = result + 8
      r12 = p
      r13 = load.int [r12]
      r14 = p + 8
      r15 = load.int [r14]
      r16 = r13 - r15
      store.int [r11], r16
      return
    }
    func start() {
    entry:
      pa = newarray.int 2
      pb = newarray.int 2
      ra = newarray.int 2
      rb = newarray.int 2
      call @compute(pa, ra)
      call @compute(pb, rb)
      return
    }`;
  expect(ir(text, { passes: ["gvn"], settings: MEMORY, fn: "compute" })).toMatchInlineSnapshot(`
    "
    func compute(p, result) {
    entry:
      r7 = load.int [p]
      r8 = p + 8
      r9 = load.int [r8]
      r10 = r7 + r9
      store.int [result], r10
      r11 = result + 8
      r16 = r7 - r9
      store.int [r11], r16
      return
    }
    "
  `);
});

test("the example needs two loads and two stores, where gvn=scc needs seven and three", () => {
  const accesses = (gvn) => {
    const code = ir(example("gvn-memory.xi"), { passes: ["gvn"], settings: { gvn }, fn: "turn" });
    return [code.match(/load/g).length, code.match(/store/g).length];
  };
  expect([accesses("memory"), accesses("scc")]).toEqual([
    [2, 2],
    [7, 3],
  ]);
  effectOf(example("gvn-memory.xi"), ["gvn"], MEMORY);
  expect(kindsOf(decisions(example("gvn-memory.xi"), ["gvn"], "turn", MEMORY))).toContain("redundant-store");
});

test.each([
  ["a store is forwarded past another cell", "a: int[2] a[0] = 1 a[1] = 2 show(a[0])", "", 0],
  ["but not past an unknown index", "a: int[2] a[1] = 1 a[length(args)] = 2 show(a[1])", "", 1],
  ["a call that writes elsewhere", "g = 1 poke() show(g)", "g: int h: int poke() { h = 2 }", 0],
  ["a call that writes the word", "g = 1 poke() show(g)", "g: int poke() { g = 2 }", 1],
  ["a loop that stores what is there", `g = 5 ${loop("g = g * 1")} show(g)`, "g: int", 0],
  ["a loop that changes it", `g = 5 ${loop("g = g + 1")} show(g)`, "g: int", 2],
  ["a load made on both paths", "a: int[1] if length(args) > 1 { show(a[0]) } else { show(-a[0]) } show(a[0])", "", 2],
  ["a new array on each trip", loop("a: int[1] show(a[0]) a[0] = 7"), "", 1],
  ["a global that is never stored", "show(g)", "g: int = 3", 0],
])("%s", (_, body, rest, loads) => {
  const text = program(body, rest);
  effectOf(text, ["gvn"], MEMORY);
  decisions(text, ["gvn"], "main", MEMORY);
  expect(ir(text, { passes: ["gvn"], settings: MEMORY, fn: "main" }).match(/load/g) ?? []).toHaveLength(loads);
});

test.each([
  ["g: int[10]", "", false],
  ["g: int[10]", "h: int[11] g = h", true],
  ["g: int[]", "h: int[10] g = h", true],
])("the length of %s after '%s' is unknown: %s", (global, change, unknown) => {
  const text = program(`f() ${change} f()`, `${global} f() { show(length(g)) }`);
  effectOf(text, ["gvn"], MEMORY);
  expect(ir(text, { passes: ["gvn"], settings: MEMORY, fn: "f" }).includes("length")).toBe(unknown);
});

test("the bug ignore-alias misses a store through another name", () => {
  const text = program("a: int[1] show(f(a, a))", "f(p: int[], q: int[]): int { p[0] = 1 q[0] = 2 return p[0] }");
  const output = (bug) => run(compile(text, { passes: ["gvn"], settings: { ...MEMORY, bug } })).stdout;
  expect([output("none"), output("ignore-alias")]).toEqual(["2\n", "1\n"]);
});

test.each([
  ["left alone", "m: int[n][n + 1]", "length(m[1])", 1],
  ["swapped", "m: int[n][n + 1] t: int[] = m[0] m[0] = m[1] m[1] = t", "length(m[1])", 1],
  ["of three dimensions", "m: int[n][n + 1][n + 2]", "length(m[1][2])", 2],
  ["replaced", "m: int[n][n + 1] m[n - 1] = {7}", "length(m[1])", 0],
  ["replaced by a callee", "m: int[n][n + 1] shorten(m)", "length(m[1])", 0],
  ["replaced one level down", "m: int[n][n][n + 1] shorten(m[1])", "length(m[1][1])", 1],
  ["never made", "m: int[n][]", "length(m[1])", 0],
  ["of growing sizes", `m: int[3][] ${loop("row: int[n + i] m[i] = row")}`, "length(m[1])", 0],
  [
    "kept from an earlier array of the same line",
    `old: int[] = {} ${loop("m: int[n][i] if i > 0 m[1] = old old = m[0] show(length(m[1]))")}`,
    "0",
    0,
  ],
])("the lengths of rows that are %s", (_, made, asked, known) => {
  const text = program(`n: int = length(args) + 1 ${made} show(${asked})`, "shorten(m: int[][]) { m[1] = {} }");
  effectOf(text, ["gvn"], MEMORY);
  expect(kindsOf(decisions(text, ["gvn"], "main", MEMORY)).filter((kind) => kind === "row-length")).toHaveLength(known);
});
