import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Debugger } from "../../runtime/debug/debugger.ts";
import { runToEnd } from "../../runtime/run.ts";
import { NODE_HOST } from "../../src/hosts/node/host.ts";
import { compile } from "../support/compile.ts";

const TEXT = `use io use conv
total: int
main(args: int[][]) {
  a: int[] = {3, 4, 5}
  sum: int = 0
  i: int = 0
  while i <= 3 {
    sum = sum + square(a[i]) + square(0)
    total = sum
    print(unparseInt(sum) + " ")
    i = i + 1
  }
}
square(n: int): int {
  return n * n
}`;

const request = (more = {}) => ({ host: NODE_HOST, args: ["test"], input: new Uint8Array(), ...more });
const start = (text, at, more = {}, settings = {}) => new Debugger(compile(text, { at, settings }), request(more));
const lineOf = (run) => run.inspector.position().span.line;
const outputOf = (run) => Buffer.from(run.output()).toString();

function everything(run) {
  const { inspector } = run;
  const frames = inspector.backtrace(9).map(({ id, span }) => [id, span]);
  return [
    run.counts,
    run.end,
    outputOf(run),
    frames,
    inspector.values(),
    inspector.globals(),
    inspector.phis(),
    inspector.registers(),
  ];
}

describe.each(["irgen", "traces", "cfg", "ssa", "isel", "regalloc", "frame"])("after %s", (at) => {
  test("a breakpoint stops once a visit, in both directions, and variables have their newest values", async () => {
    const run = start(TEXT, at);
    run.setBreakpoints([10]);
    const seen = [];
    const look = () =>
      seen.push(`${run.inspector.lookup("sum").text} ${run.inspector.lookup("total").text} ${outputOf(run)}`);
    while ((await run.continue()) === "breakpoint") look();
    while ((await run.reverseContinue()) === "breakpoint") look();
    const visits = ["9 9 ", "25 25 9 ", "50 50 9 25 "];
    expect(seen).toEqual([...visits, ...visits.toReversed()]);
    expect(run.time).toBe(0);
  });

  test("next and previous go by lines, over calls", async () => {
    const run = start(TEXT, at);
    run.setBreakpoints([8]);
    await run.continue();
    const lines = [];
    for (const move of ["next", "next", "next", "previous", "previous", "previous"]) {
      await run[move]();
      lines.push(lineOf(run));
    }
    expect(lines).toEqual([9, 10, 11, 10, 9, 8]);
  });

  test("a call has a backtrace, and finish leaves it", async () => {
    const run = start(TEXT, at);
    expect(run.setBreakpoints([15, 99])).toEqual([15, null]);
    await run.continue();
    expect(run.inspector.backtrace(9).map((frame) => `${frame.function}:${frame.span.line}`)).toEqual([
      "square:15",
      "main:8",
    ]);
    expect([run.inspector.lookup("n").text, run.inspector.lookup("a", 1).text]).toEqual(["3", "{3, 4, 5}"]);
    await run.continue();
    expect(await run.finish()).toBe("done");
    expect([run.inspector.depth(), run.inspector.position().function]).toEqual([1, "main"]);
  });

  test("a trap stops on its line, at the time a plain run gives", async () => {
    const run = start(TEXT, at);
    expect(await run.continue()).toBe("end");
    expect(run.end).toMatchObject({ kind: "trap", index: 3n, length: 3n });
    expect([lineOf(run), run.inspector.lookup("i").text]).toEqual([8, "3"]);
    expect(run.counts).toEqual(runToEnd(compile(TEXT, { at }), request()).counts);
    await run.back();
    expect([run.end, lineOf(run)]).toEqual([null, 8]);
  });

  test("any walk of moves ends on what going straight there shows", async () => {
    const unit = compile(TEXT, { at });
    const moves = fc.constantFrom("step", "back", "next", "previous", "finish", "continue", "reverseContinue");
    const property = fc.asyncProperty(fc.array(moves, { maxLength: 20 }), async (walk) => {
      const [walker, straight] = [new Debugger(unit, request()), new Debugger(unit, request())];
      walker.setBreakpoints([10, 15]);
      for (const move of walk) await walker[move]();
      await straight.goTo(walker.time);
      expect(everything(walker)).toEqual(everything(straight));
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });
});

test.each(["ssa", "isel"])("after %s, a φ tells its edge and what it received", async (at) => {
  const run = start(TEXT, at);
  run.setBreakpoints([8]);
  const choices = [];
  for (const _ of [1, 2]) {
    await run.continue();
    choices.push(run.inspector.phis().find(({ result }) => result.variable === "sum"));
  }
  expect(choices.map(({ text }) => text)).toEqual(["0", "9"]);
  expect(choices.map(({ from }) => from)).toEqual(["entry", expect.stringMatching(/^body/)]);
});

test.each(["regalloc", "frame"])("after %s, registers and slots tell which values they hold", async (at) => {
  const run = start(TEXT, at, {}, { registers: "3" });
  run.setBreakpoints([15]);
  await run.continue();
  expect(run.inspector.registers().find(({ name }) => name === "rdi")).toMatchObject({
    text: "3",
    holds: { variable: "n" },
  });
  expect(run.inspector.slots(1).map(({ text }) => text)).toContain("{3, 4, 5}");
  await run.finish();
  expect(run.inspector.lookup("rdi")).toMatchObject({ text: "<clobbered>", holds: null });
});

test("a long run replays its input, its clock and its collections", async () => {
  const text = `use io use conv use timer
    main(args: int[][]) {
      i: int = 0
      while i < 20000 {
        junk: int[500]
        if i % 5000 == 0
          println(readln() + unparseInt(getTimestamp()[1]))
        i = i + 1
      }
    }`;
  const lines = ["a\n", "b\n", "c\n", "d\n"].map((line) => Buffer.from(line));
  const run = start(text, "ssa", { input: () => lines.shift() ?? null });
  run.setBreakpoints([7]);
  const visits = [];
  while ((await run.continue()) === "breakpoint") visits.push(everything(run));
  const output = outputOf(run);
  expect(output).toMatch(/^a\d+\nb\d+\nc\d+\nd\d+\n$/);
  for (const visit of visits.toReversed()) {
    await run.reverseContinue();
    expect(everything(run)).toEqual(visit);
  }
  await run.goTo(Infinity);
  expect(outputOf(run)).toBe(output);
});

test("a move can be limited or interrupted, and the run goes on", async () => {
  const text = "main(args: int[][]) { while true {} }";
  const limited = start(text, "ssa", { limits: { instructions: 1000 } });
  expect([await limited.continue(), await limited.next(), limited.time]).toEqual(["limit", "limit", 2000]);
  const run = start(text, "ssa");
  const controller = new AbortController();
  expect(await run.continue({ signal: controller.signal, onProgress: () => controller.abort() })).toBe("interrupted");
  expect(await run.step()).toBe("done");
});
