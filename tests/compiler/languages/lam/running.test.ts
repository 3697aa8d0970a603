import { describe, expect, test } from "vitest";
import { FAULTS } from "../../../../compiler/languages/lam/faults.ts";
import { runInSlices } from "../../../../runtime/run.ts";
import { runNative } from "../../../../runtime/toolchain/run-native.ts";
import { NODE_HOST } from "../../../../src/hosts/node/host.ts";
import { buildOf } from "../../../../src/running.ts";
import { example } from "../../../support/examples.ts";
import { answerOf, answersOf, evaluate, lamPipeline, lamUnit } from "../../../support/lam.ts";
import { randomProgram } from "../../../support/lam-programs.ts";
import { needs } from "../../../support/tools.ts";

const PATIENCE = 120_000;
const ABIS = ["2011", "2019", "win64"];

/** Loops that must neither allocate nor grow the stack. Each gives its number of turns. */
const LOOPS = {
  curried: (turns) => `let rec f i n = if i = 0 then n else f (i - 1) (n + 1) in f ${turns} 0`,
  tupled: (turns) => `let rec f p = if #1 p = 0 then #2 p else f (#1 p - 1, #2 p + 1) in f (${turns}, 0)`,
  "narrow, wide and indirect": (turns) => `
    let rec narrow i = if i = ${turns} then i else wide i narrow () narrow narrow
    and wide i a b c d = d (i + 1)
    in narrow 0`,
};

async function natively(text, options, limits = {}) {
  const build = buildOf(lamPipeline(text, options).compile());
  const io = { stdin: new Uint8Array() };
  return answerOf(await runNative({ ...build, programName: "test", args: [], io, limits }));
}

test.each([
  ["3 4", FAULTS.not_function],
  ["let id x = x in id (1, 2) 3", FAULTS.not_function],
  ["#1 5", FAULTS.not_tuple],
  ["#1 (λx. x)", FAULTS.not_tuple],
  ["let rec f p = #3 p in f (1, 2)", FAULTS.past_end],
  ["(1, 2) / 0", FAULTS.not_integer],
  ["let f x = x in f = f", FAULTS.not_integer],
  ["if () then 1 else 2", FAULTS.not_condition],
  ["let unused = 1 % 0 in 3 4", "division by zero"],
  ["let rec f i p = if i = 0 then #1 p else f (i - 1) p in f 5 8", FAULTS.not_tuple],
])("%s traps alike at every stage", (text, words) => {
  expect(answersOf(text, { level: 2 })).toEqual({ [`trap: ${words}`]: "parse" });
});

test.each([
  [example("closures.lam"), "(1, 11, (1, 12, (0, 0, ())))"],
  ["let a u = let f = (let c = u in λx. c) in f 0 in let f x = x in (a 1, f 2)", "(1, 2)"],
  ["let sub x y = x - y in let a u = let f = sub in f u 1 in let f x = x in (a 5, f 2)", "(4, 2)"],
  ["let rec f n a b = if n = 0 then (a, b) else f (n - 1) b a in f 3 1 (2, 3)", "((2, 3), 1)"],
  ["let f a b c = a - b * c in let g = f 10 in (g 2 3, f 1 2 3, f)", "(4, -5, <function>)"],
  ["let f (a, b, c, d, e, g, h, i, j) = let s x = a+b+c+d+e+g+h+i+j+x in s 1 + s 2 in f (1,2,3,4,5,6,7,8,9)", "93"],
])("%s has its value at every stage", (text, value) => {
  expect(answersOf(text, { level: 2 })).toEqual({ [value]: "parse" });
});

test.each([0, 1, 2])(
  "random programs agree at every stage of -O%i",
  (level) => {
    for (let seed = 100 * level; seed < 100 * level + 6; seed++) {
      const text = randomProgram(seed);
      const answers = answersOf(text, { level, settings: { abi: ABIS[(seed >> 1) % ABIS.length] } });
      expect(Object.values(answers), text).toEqual(["parse"]);
      expect(Object.keys(answers)[0], text).toMatch(/^(\(|trap)/);
    }
  },
  PATIENCE,
);

test(
  "the collector keeps what deep recursion has built",
  () => {
    const text = `
    let rec build n = if n = 0 then () else (λx. x + n, build (n - 1)) in
    let rec sum n list = if n = 0 then 0 else #1 list 1 + sum (n - 1) (#2 list) in
    sum 400000 (build 400000)`;
    expect(evaluate(lamUnit(text, "irgen"))).toBe("80000600000");
  },
  PATIENCE,
);

test.each(Object.keys(LOOPS))(
  "a %s loop needs no heap, and takes more turns than calls may nest",
  (name) => {
    expect(evaluate(lamUnit(LOOPS[name](4_100_000), "irgen"), { memoryBytes: 4096 })).toBe("4100000");
  },
  PATIENCE,
);

describe.each(["parse", "cps", "hoist"])("the evaluator, after %s,", (at) => {
  const endless = lamUnit("let rec f x = f x in f 0", at);

  test("runs a loop in constant space", () => {
    expect(evaluate(lamUnit(LOOPS.curried(50_000), at), { memoryBytes: 8192 })).toBe("50000");
  });

  test("keeps to its limits", () => {
    expect(evaluate(endless, { instructions: 1000 })).toBe("limit: instructions");
    expect(evaluate(lamUnit("(100, 200)", at), { outputBytes: 5 })).toBe("limit: output");
    expect(evaluate(lamUnit("let rec f x = f (x, x) in f 0", at), { memoryBytes: 1e6 })).toBe("trap: out of memory");
  });

  test("can be interrupted", async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    expect((await runInSlices(endless, { host: NODE_HOST, args: [], input: new Uint8Array() }, options)).end.kind).toBe(
      "interrupted",
    );
  });
});

test(
  "endless recursion overflows the evaluator's stack, and not JavaScript's",
  () => {
    expect(evaluate(lamUnit("let rec f x = f x + 1 in f 0", "parse"))).toBe("trap: stack overflow");
  },
  PATIENCE,
);

test.for(ABIS)(
  "natively, under the %s convention, tail calls take no stack",
  { timeout: PATIENCE },
  async (abi, context) => {
    needs(context, "cc");
    const loops = Object.values(LOOPS).map((loop) => `(${loop(10_000_000)})`);
    const options = { settings: { abi } };
    expect(await natively(`(${loops.join(", ")})`, options, { memoryBytes: 2 ** 24 })).toBe(
      "(10000000, 10000000, 10000000)",
    );
    const { functions } = lamUnit(LOOPS["narrow, wide and indirect"](1), "isel", options).machine;
    const opcodes = (name) =>
      functions.find((fn) => fn.name === name).blocks.flatMap((block) => block.instrs.map(({ opcode }) => opcode));
    for (const name of ["narrow", "wide"]) expect(opcodes(name)).toContain("tailcall");
  },
);

test("native programs agree with the evaluator", { timeout: PATIENCE }, async (context) => {
  needs(context, "cc");
  for (const [k, text] of ["#3 (1, 2)", randomProgram(1), randomProgram(2), randomProgram(4)].entries()) {
    expect(await natively(text, { level: k % 3 }), text).toBe(evaluate(lamUnit(text, "parse")));
  }
});
