import fc from "fast-check";
import { expect, test } from "vitest";
import { isComputation } from "../../../../compiler/analysis/dataflow/expressions.ts";
import { Random } from "../../../../compiler/core/random.ts";
import { compile, ir, stepsOf } from "../../../support/compile.ts";
import { placesOf } from "../numbering-support.ts";
import { tangledProgram } from "../tangled-function.ts";

const under = (pre, before = []) => ({ passes: [...before, "pre"], settings: { pre } });
const PATHS = 30;

/** The computations along seeded paths through f, feasible or not. Code motion keeps each branch and its order. */
function workOnPaths(text, options) {
  const [entry] = compile(text, options).ir.functions.find(({ name }) => name === "f").blocks;
  return Array.from({ length: PATHS }, (_, seed) => {
    const random = new Random(seed);
    let work = 0;
    for (let block = entry; block; block = block.succs.length > 1 ? random.pick(block.succs) : block.succs[0]) {
      work += block.body.filter(isComputation).length;
    }
    return work;
  });
}

test("no path computes more than it did, or more than under lcm", () => {
  let saved = 0;
  const property = fc.property(tangledProgram, (text) => {
    const [before, lcm, after] = [{}, under("lcm"), under("postponable")].map((options) => workOnPaths(text, options));
    expect(after.filter((work, path) => work > Math.min(before[path], lcm[path]))).toEqual([]);
    saved += after.filter((work, path) => work < before[path]).length;
  });
  fc.assert(property, { seed: 4, numRuns: 60 });
  expect(saved).toBeGreaterThan(500);
});

// Both are optimal in the papers' setting: no traps, no nested expressions, and no repeats within a block.
test("every path computes exactly as much as under lcm", () => {
  const statement = fc.constantFrom("x = a + b", "y = a * c", "z = b - c", "a = path", "b = 2", "c = load.int [path]");
  const block = fc.record({ body: fc.uniqueArray(statement, { maxLength: 3 }), target: fc.nat(8) });
  let saved = 0;
  const property = fc.property(fc.array(block, { minLength: 8, maxLength: 8 }), (blocks) => {
    const lines = blocks.map(({ body, target }, at) => {
      const end = target === at + 1 ? `jump b${target}` : `br path < ${at}, b${target}, b${at + 1}`;
      return [`b${at}:`, ...body, end].join("\n");
    });
    const text = `func f(a, b, c, path) {\nentry:\njump b0\n${lines.join("\n")}\nb8:\nreturn\n}`;
    const [before, after] = [workOnPaths(text, {}), workOnPaths(text, under("postponable"))];
    expect(after).toEqual(workOnPaths(text, under("lcm")));
    saved += after.filter((work, path) => work < before[path]).length;
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
  expect(saved).toBeGreaterThan(500);
});

test("a block is cut where an operand is set or an expression repeats, so it sees inside blocks too", () => {
  const text = `func f(a, b) -> 3 {
    entry:
      x = a * b
      y = a * b
      jump next
    next:
      z = a * b
      return x, y, z
    }`;
  expect(ir(text, under("postponable"))).toContain("return x, x, x");
  expect(placesOf("mul", text, under("lcm"))).toEqual(["entry", "entry"]);
});

test("the used sets tell a result that is reused from one that is not", () => {
  const text = "f(a: int, b: int): int { if a < b { return a * b } x: int = a * b; if x < 9 { x = a * b } return x }";
  const stays = stepsOf(text, "pre", under("postponable")).filter(({ kind }) => kind === "stay");
  const rows = stays.map(({ tables: [{ rows, current }] }) => rows[current].slice(1));
  expect(stays[0].tables[0].columns).toEqual(["block", "e_use", "latest", "used.out"]);
  expect(rows).toEqual([
    ["a.1 * b.1", "a.1 * b.1", ""],
    ["a.1 * b.1", "a.1 * b.1", "a.1 * b.1"],
  ]);
  expect(stays.map(({ words }) => words.includes("nothing reuses it"))).toEqual([true, false]);
});
