import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isComputation } from "../../../../compiler/analysis/dataflow/expressions.ts";
import { instrsOf } from "../../../../compiler/ir/ir.ts";
import { pipelineFor, wordsFor } from "../../../support/compile.ts";
import { whyNot } from "../../../support/why-not.ts";
import { tangledProgram } from "../tangled-function.ts";

/** The question is about line 3. */
const program = (before, asked, after = "") => `use io f(a: int, b: int, n: int, c: int[]): int { x: int = 0 y: int = 0
  ${before}
  ${asked}
  ${after} return x + y }`;
const ask = (pre, lines, passes = "pre") => whyNot(program(...lines), "pre line 3", { passes, pre });
const SOMETIMES = "if n > 0 { x = a * b }";
const DIVIDES = "if n > 0 { x = a / b }";

describe.each(["lcm", "vdcm", "postponable"])("pre=%s", (pre) => {
  test.each([
    ["a call", ["", "print(c)"], /moves no copy, φ, store, call/],
    [
      "an operand that was assigned",
      ["x = a * b a = a + n", "y = a * b"],
      /does not repeat `x.2 = a.1 \* b.1` on line 2/,
    ],
    ["a load", ["", "y = c[0]"], /moves no load/],
    [
      "lone computations, in one sentence",
      ["", "y = a * b + n"],
      /^`a.1 \* b.1` and `t\d \+ n.1` are computed nowhere/,
    ],
    ["a varying operand", ["while n > 0 {", "y = n * b", "n = n - 1 }"], /loop at while.1 sets anew: n.2/],
    ["the first of two", ["", SOMETIMES, "y = a * b"], /no path to it has computed/],
    ["a path that does not need it", [SOMETIMES, "if n > 5 { y = a * b }"], /through end.2 does not compute it/],
    ["a loop that may not run", ["while n > y {", "x = a * b", "y = y + 1 }"], /may end before it runs.*rotate/],
    ["a store before a trap", [`${DIVIDES} c[0] = 1`, "y = a / b"], /may trap, and that must not happen before/],
    ["a store in a block between", [`${DIVIDES} c[0] = 1 if n > 5 { x = 1 }`, "y = a / b"], /comes first in end.1/],
    ["a loop before a trap", [`${DIVIDES} while n != 0 { n = n - 2 }`, "y = a / b"], /above the back edge/],
  ])("%s", async (_, lines, reason) => {
    expect(await ask(pre, lines)).toMatch(reason);
  });

  test.each([
    ["every path needs it", [SOMETIMES, "if n > 5 { y = a * b } else { x = a * b }"], undefined],
    ["the loop is rotated", ["while n > y {", "x = a * b", "y = y + 1 }"], "rotate,pre"],
    ["the trap comes before the store", [DIVIDES, "y = a / b", "c[0] = 1"], undefined],
  ])("it acts once %s", async (_, lines, passes) => {
    expect(await ask(pre, lines, passes)).toMatch(/^pre does act here/);
  });

  test("of tangled functions, each computation is either deleted or given a reason", () => {
    for (const text of fc.sample(tangledProgram, { seed: 6, numRuns: 25 })) {
      const pipeline = pipelineFor(text, { passes: ["pre"], settings: { pre } });
      const at = pipeline.indexOf("pre");
      const unit = pipeline.compile(at - 1);
      const computations = () => unit.ir.functions.flatMap(instrsOf).filter(isComputation);
      const original = new Set(computations());
      const declined = [];
      const context = pipeline.context();
      context.inquirer = {
        declined(topic, spell) {
          expect(spell().because).not.toMatch(/undefined|\[object/);
          declined.push(...[topic].flat().map(({ id }) => id));
        },
      };
      pipeline.run(pipeline.stages[at], unit, context);
      const left = computations().flatMap((instr) => (original.has(instr) ? instr.id : []));
      expect(declined.sort()).toEqual(left.sort());
    }
  });
});

test.each(["lcm", "postponable"])("pre=%s names the assignment in between", async (pre) => {
  const lines = ["if n > 0 { x = a * b a = n }", "y = a * b"];
  expect(await ask(pre, lines)).toMatch(/`a.2 = n.1` on line 2 sets an operand in between/);
});

test("lcm leaves a repeat within a block, and its remedies work", async () => {
  const lines = ["x = a * b", "y = a * b"];
  expect(await ask("lcm", lines)).toMatch(/lcm looks only from one block to another/);
  expect(await ask("postponable", lines)).toMatch(/^pre does act here/);
});

test("lcm owns up to its budget", async () => {
  const lines = ["while n > y {", `x = ${Array(9).fill("a").join(" * ")}`, "y = y + 1 }"];
  expect(await ask("lcm", lines, "rotate,pre")).toMatch(/for want of another round/);
});

const CHANGES_A = "if n > 0 { x = a * b + n } else { a = a - b }";

test.each([
  ["an operand is a φ", [CHANGES_A, "y = a * b"], /uses a.3, a φ in end.1/],
  ["an operand was left", [CHANGES_A, "y = a * b + n"], /which vdcm has left too/],
  ["an operand may trap", ["if n > 0 { x = a / b + n }", "y = a / b + n"], /never computes that early/],
  ["a trap stands behind another", ["if n > 0 { x = a / b x = b / n }", "y = a / b x = b / n"], /has one round/],
])("vdcm says, as a step too, that it leaves what lcm removes where %s", async (_, lines, reason) => {
  const missed = (pre) => wordsFor("missed", program(...lines), "pre", { passes: ["pre"], settings: { pre } });
  const step = missed("vdcm").at(-1);
  expect(step).toMatch(reason);
  expect(await ask("vdcm", lines)).toContain(`${step} :set pre lcm removes it.`);
  expect(await ask("lcm", lines)).toMatch(/^pre does act here/);
});

test("vdcm has no such step where it does as well as lcm", () => {
  const options = { passes: ["pre"], settings: { pre: "vdcm" } };
  expect(wordsFor("missed", program(SOMETIMES, "y = a * b"), "pre", options)).toEqual([]);
});

test("an address is left to its load, unless pre is told to move all", async () => {
  const text = program("if a > 0 { x = c[n] }", "y = c[n]");
  const answerIf = (motion) => whyNot(text, "pre line 3", { passes: "pre", motion });
  expect(await answerIf("profitable")).toMatch(/n.1 \* 8.* is part of an address/);
  expect(await answerIf("always")).not.toMatch(/part of an address/);
  const products = (options) =>
    wordsFor("delete", text, "pre", { fn: "f", ...options }).filter((words) => words.includes("* 8"));
  expect([products({ level: 1 }).length, products({ level: 1, switched: { pre: true } }).length]).toEqual([0, 1]);
});

test("at -O1 the φ that joined a rotated loop's two lengths goes with the second", () => {
  const text = program("while x < length(c) {", "y = y + c[x]", "x = x + 1 }");
  expect(wordsFor("redundant-phi", text, "pre", { level: 1, fn: "f" })).toHaveLength(1);
});
