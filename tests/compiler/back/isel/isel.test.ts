import { describe, expect, test } from "vitest";
import { printMachineFunction } from "../../../../compiler/machine/print.ts";
import { compile, pipelineFor, stepsOf } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { machine } from "../../../support/machine.ts";
import { run } from "../../../support/run.ts";

const TILING = example("tiling.xi");
const SELECTORS = ["munch", "burs", "expand"];

const func = (head, body) => `extern g\nfunc f${head} {\nentry:\n${body.replaceAll(";", "\n")}\n}`;
/** The instructions between the entry and the end. */
const code = (head, body, options = {}) =>
  machine(func(head, body), options)
    .split("\n")
    .filter((line) => line.startsWith("  ") && !/entry|return/.test(line))
    .map((line) => line.trim());

describe.each(["munch", "burs"])("%s", (isel) => {
  const tiled = (head, body) => code(head, body, { settings: { isel } });

  test("folds base + (i + 1) << 3 into an address", () => {
    expect(tiled("(a, i) -> 1", "j = i + 1; o = j << 3; p = a + o; x = load.int [p]; return x")).toEqual([
      "x = mov [a + i*8 + 8].int",
    ]);
  });

  test("copies an address into a load and a store, and makes them one instruction", () => {
    expect(tiled("(a, i, k)", "o = i * 8; p = a + o; x = load.int [p]; y = k + x; store.int [p], y; return")).toEqual([
      "add [a + i*8].int, k",
    ]);
  });

  test("does not take k - [p] for a subtraction in memory", () => {
    expect(tiled("(p, k)", "x = load.int [p]; y = k - x; store.int [p], y; return")).toEqual([
      "y:tied = sub k, [p].int",
      "mov [p].int, y",
    ]);
  });

  test.each(["store.int [q], 0", "call @g()"])("keeps a load before %s", (barrier) => {
    const [first] = tiled("(p, q, k) -> 1", `x = load.int [p]; ${barrier}; y = k + x; return y`);
    expect(first).toBe("x = mov [p].int");
  });

  test("moves a safe load past a check, but not a wild one", () => {
    const past = (alias) => tiled("(p, i, n) -> 1", `x = load.${alias} [p]; g1 = check i < n; y = n - x; return y`);
    expect(past("int")).toEqual(["check i, n:any", "y:tied = sub n, [p].int"]);
    expect(past("any")).toEqual(["x = mov [p]", "check i, n:any", "y:tied = sub n, x:any"]);
  });

  test("checks against a length in memory, or a constant", () => {
    expect(tiled("(a, i)", "n = length a; g1 = check i < n; g2 = check i < 10; g3 = check 2 < 10; return")).toEqual([
      "check i, [a - 8].length",
      "check i, 10",
    ]);
  });

  test("repeats a comparison for each select", () => {
    const body = "c = a < b; x = select c, a, b; y = select c, b, a; z = x - y; return z";
    expect(tiled("(a, b) -> 1", body).slice(0, 2)).toEqual([
      "x:tied4 = cmp+cmov.lt a, b, a:any, b",
      "y:tied4 = cmp+cmov.lt a, b, b:any, a",
    ]);
  });

  test("overwrites the operand that the result replaces in a loop", () => {
    const body = "jump loop; loop:; p = φ(entry: 1, loop: q); q = k * p; br q < k, loop, done; done:; return";
    expect(tiled("(k)", body)).toContain("q:tied = imul p, k:any");
  });

  test("tests a bit for evenness", () => {
    const body = "r = n % 2; br r == 0, even, odd; even:; return; odd:; return";
    expect(tiled("(n)", body)).toEqual(["test+j.eq n, 1 -> even, odd"]);
  });

  test("keeps a division whose result is unused, unless it cannot trap", () => {
    expect(tiled("(a, b)", "g1 = assume; x = a / b after g1; y = b / 7; z = b / a; return")).toEqual([
      "z:rax = check+div b:rax, a:late clobbers rdx",
    ]);
  });

  test("divides once for a quotient and its remainder", () => {
    expect(tiled("(a, b) -> 1", "r = a % b; q = a / b; s = q - r; return s")[0]).toBe(
      "q:rax, r:rdx = check+div a:rax, b:late",
    );
  });
});

test("guards, their φs and dead φs leave no code", () => {
  const body = `g0 = assume; jump loop; loop:
    g1 = φ(entry: g0, loop: g2); dead = φ(entry: 0, loop: next); next = dead + 1
    x = load.int [p] after g1; g2 = assume; br x == 0, loop, done; done:; return`;
  expect(code("(p)", body)).toEqual(["jump -> loop", "cmp+j.eq [p].int, 0 -> loop, done"]);
});

test("an address that is hoisted out of a loop stays there", () => {
  const body = "o = i * 8; p = a + o; jump loop; loop:; x = load.int [p]; br x == 0, loop, done; done:; return";
  expect(code("(a, i)", body)[0]).toBe("p = lea [a + i*8]");
});

test("a tail call jumps only if its stack arguments fit", () => {
  const call = "tailcall @g(a, a, a, a, a, a, a)";
  expect(code("(a, b, c, d, e, h, i)", call).map((line) => line.split(",")[0])).toEqual([
    "mov [incoming#0]",
    "tailcall @g",
  ]);
  expect(code("(a)", call).map((line) => line.split(",")[0])).toEqual(["mov [outgoing#0]", "call @g"]);
});

test("a size whose bytes would wrap runs out of memory", () => {
  for (const size of ["2305843009213693952", "2305843009213693951 + length(args)"]) {
    expect(run(compile(`main(args: int[][]) { a: int[${size}] }`, { at: "isel" })).trap).toBe("out of memory");
  }
});

test("a very long chain is cut into shallow trees", () => {
  const chain = Array.from({ length: 5000 }, (_, k) => `x${k + 1} = x${k} ^ y`).join(";");
  expect(code("(x0, y) -> 1", `${chain}; return x5000`)).toHaveLength(5000);
});

test("the selectors differ on the example", () => {
  const triple = (isel) => machine(TILING, { fn: "triple", settings: { isel } });
  expect(triple("munch")).toMatchInlineSnapshot(`
    "
    func triple -> 1 {
    entry:
      a.1:rdi, i.1:rsi = entry
      check i.1, [a.1 - 8].length
      t5 = imul [a.1 + i.1*8].int, 3
      return t5:rax
    }
    "
  `);
  expect(triple("burs")).toMatchInlineSnapshot(`
    "
    func triple -> 1 {
    entry:
      a.1:rdi, i.1:rsi = entry
      check i.1, [a.1 - 8].length
      t4 = mov [a.1 + i.1*8].int
      t5 = lea [t4 + t4*2]
      return t5:rax
    }
    "
  `);
  expect(triple("expand")).toMatchInlineSnapshot(`
    "
    func triple -> 1 {
    entry:
      a.1:rdi, i.1:rsi = entry
      t7 = const -8
      t6 = add a.1, t7:any
      t1 = mov [t6].length
      check i.1, t1:any
      t8 = const 8
      t2:tied = imul i.1, t8:any
      t3 = add a.1, t2:any
      t4 = mov [t3].int
      t9 = const 3
      t5:tied = imul t4, t9:any
      return t5:rax
    }
    "
  `);
});

test("the state shows the tiles on the tree", () => {
  const { tables } = stepsOf(TILING, "isel", { fn: "triple", settings: { isel: "burs" } }).findLast(
    (step) => step.kind === "instruction",
  );
  expect(tables.map(({ rows }) => rows.map((row) => row.join(" | ")))).toMatchInlineSnapshot(`
    [
      [
        "* → t5 | 1 | 1 | lea: reg ← cell; addr ← mul(reg, 3|5|9)",
        "├ load → t4 | 2 | 2 | mov: reg ← mem; mem ← load(cell)",
        "│ └ + → t3 | 2 | 0 | addr ← add(base, index)",
        "│   ├ a.1 |  |  | ",
        "│   └ * → t2 | 2 | 0 | index ← mul(base, 2|4|8)",
        "│     ├ i.1 |  |  | ",
        "│     └ 8 | 2 |  | ",
        "└ 3 | 1 |  | ",
      ],
      [
        "* → t5 | addr 2, reg 3, cell 2",
        "├ load → t4 | mem 1, rm 1, rmi 1, reg 2",
        "│ └ + → t3 | addr 0, reg 1, cell 0",
        "│   ├ a.1 | reg 0",
        "│   └ * → t2 | index 0, reg 1, addr 0, cell 0",
        "│     ├ i.1 | reg 0",
        "│     └ 8 | ri 0, rmi 0, reg 1",
        "└ 3 | ri 0, rmi 0, reg 1",
      ],
    ]
  `);
});

describe.each(SELECTORS)("under %s", (isel) => {
  const options = { settings: { isel } };

  test("the root of a tile keeps its IR instruction's id and span", () => {
    const unit = compile(TILING, { ...options, at: "isel" });
    const store = unit.ir.functions[1].blocks[0].body.find((instr) => instr.op === "store");
    const instr = unit.machine.functions[1].blocks[0].instrs.find(({ id }) => id === store.id);
    expect(instr.span).toBe(store.span);
    expect(unit.machine.target.meaning(instr)[0].kind).toBe("store");
  });

  test("the code can be printed at every step", () => {
    const pipeline = pipelineFor(TILING, options);
    const index = pipeline.indexOf("isel");
    const unit = pipeline.compile(index - 1);
    const sizes = new Set();
    for (const _ of pipeline.stages[index].pass.run(unit, pipeline.context())) {
      sizes.add(printMachineFunction(unit.machine.functions.at(-1), unit.machine.target).length);
    }
    expect(sizes.size).toBeGreaterThan(10);
  });

  test.each(["isel", "combine", "frame", "emit"])("every step of %s has words and a line of pseudocode", (pass) => {
    const steps = stepsOf(TILING, pass, { ...options, switched: { combine: true } });
    expect(steps.length).toBeGreaterThan(0);
    for (const { kind, words, pseudocode } of steps) {
      expect(words).not.toMatch(/undefined|object/);
      expect(words.length).toBeLessThanOrEqual(200);
      expect(pseudocode.flatMap((line) => line.kinds)).toContain(kind);
      expect(Math.max(...pseudocode.map((line) => line.text.length))).toBeLessThanOrEqual(56);
    }
  });
});
