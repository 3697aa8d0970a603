// What the debugger compiles, and what it keeps. That its results are right is in `same-as-full.test.ts`.
import { afterEach, expect, test, vi } from "vitest";
import { Pipeline } from "../../../compiler/pipeline/pipeline.ts";
import { InterruptedError } from "../../../runtime/errors.ts";
import { execute } from "../../../src/commands/execute.ts";
import { sceneOf } from "../../../src/session/scene.ts";
import { Timeline } from "../../../src/session/timeline.ts";
import { oneFunction } from "../../bench/big-program.ts";
import { pipelineFor } from "../../support/compile.ts";
import { openSession } from "../../support/session.ts";

const PROGRAM = `use io
use conv; offset: int
twice(n: int): int { return n + n }
fill(v: int[], w: int[]) {
  i: int = 0
  while i < length(v) { v[i] = w[0] + offset; i = i + 1 }
}
main(args: int[][]) {
  v: int[3]
  fill(v, {twice(2)})
  println(unparseInt(v[1]))
}
`;

afterEach(() => vi.restoreAllMocks());

/** The passes that `action` runs: for each function, and under "" for the front end and interprocedural passes. */
async function passesRun(action) {
  const walk = vi.spyOn(Pipeline.prototype, "walk");
  await action();
  const runs = {};
  for (const [{ name, pass }, , { current }] of walk.mock.calls) {
    const fn = pass.recorded || pass.interprocedural ? "" : current;
    if (fn !== null) runs[fn] = [...new Set([...(runs[fn] ?? []), name])];
  }
  walk.mockRestore();
  return runs;
}

const edit = (session, from, to) =>
  session.recompile({ source: { ...session.file, text: session.file.text.replace(from, to) } }, {});
const FRONT_END = ["lex", "parse", "check", "irgen"];

test("looking at a function compiles no other", async () => {
  const { type } = await openSession(PROGRAM);
  const runs = await passesRun(() =>
    type(":fn twice", ":goto regalloc", ":intervals", ":asm", ":why n", ":why line 3"),
  );
  expect(Object.keys(runs).filter(Boolean)).toEqual(["twice"]);
  expect(runs.twice.at(-1)).toBe("emit");
});

test("a question about aliases compiles the others as far as the pass that asks", async () => {
  const { type } = await openSession(PROGRAM);
  const runs = await passesRun(() => type(":fn fill", ":goto regalloc"));
  expect([runs.twice.at(-1), runs.main.at(-1), runs.fill.at(-1)]).toEqual(["rotate", "rotate", "regalloc"]);
});

test("a run compiles all functions, as far as its stage", async () => {
  const { type } = await openSession(PROGRAM);
  await type(":goto ssa");
  const runs = await passesRun(async () => expect((await type(":run")).text).toMatch(/^4\n/));
  expect([Object.keys(runs), runs.fill.at(-1)]).toEqual([["twice", "fill"], "ssa"]);
});

test.each([1, 2])("at -O%i, reading an unchanged file again runs no pass", async (level) => {
  const { session, type } = await openSession(PROGRAM, { level: String(level) });
  await type(":goto emit", ":run");
  expect(await passesRun(() => edit(session, "", "").then(() => type(":run", ":asm")))).toEqual({});
});

test("after an edit, the functions that have only moved keep their code, with their new lines", async () => {
  const { session, type } = await openSession(PROGRAM);
  await type(":goto peephole", ":run");
  const runs = await passesRun(async () => {
    await edit(session, "{ return n + n }", "{\n\n  return n * 3\n}");
    expect((await type(":run")).text).toMatch(/^6\n/);
  });
  // licm may see other aliases now, so it runs again. It makes the same code, so the passes after it do not.
  expect([runs[""], runs.fill, runs.main, runs.twice.at(-1)]).toEqual([FRONT_END, ["licm"], ["licm"], "peephole"]);
  await edit(session, "v: int[3]", "v: int[1]");
  expect((await type(":run")).text).toContain("line 14");
});

test("at -O2, an edit leaves the machine code of a function that comes out the same", async () => {
  const recursive = "fib(n: int): int { if n < 2 { return n } return fib(n - 1) + fib(n - 2) }";
  const text = `use io use conv\nmain(args: int[][]) { println(unparseInt(fib(length(args)) + 1)) }\n${recursive}\n`;
  const { session, type } = await openSession(text, { level: "2" });
  await type(":goto peephole", ":run");
  const runs = await passesRun(() => edit(session, "+ 1", "+\n100").then(() => type(":run")));
  expect([runs.main.includes("regalloc"), runs.fib.includes("isel")]).toEqual([true, false]);
});

test("a setting runs only the passes from the first that reads it", async () => {
  const { type } = await openSession(PROGRAM);
  await type(":fn fill", ":goto regalloc");
  expect(await passesRun(() => type(":set linear paper"))).toEqual({ fill: ["intervals", "regalloc"] });
});

test("code beyond the budget is dropped, and made again when it is looked at", async () => {
  const lookBack = async (budget) => {
    const timeline = new Timeline(pipelineFor(PROGRAM, { level: 1 }), null, budget);
    await timeline.reachFor(timeline.lastStage, "twice", {});
    return passesRun(() => timeline.reachFor(timeline.pipeline.indexOf("cfg"), "twice", {}));
  };
  expect(await lookBack(undefined)).toEqual({});
  expect(await lookBack(0)).toEqual({ twice: ["lower", "traces", "cfg"] });
});

test("on the screen a step does not wait for the count of its pass's steps, which comes when there is time", async () => {
  const { session, type } = await openSession(PROGRAM);
  await type(":fn fill", ":goto ssa 0");
  await execute(session, ":step 2", { countsLater: true });
  const early = sceneOf(session);
  expect([early.progress, await session.loaded.workAhead({})]).toEqual(["step 2/…", true]);
  const waited = await (await openSession(PROGRAM)).type(":fn fill", ":goto ssa 2");
  expect(waited.text).toContain(sceneOf(session).progress);
  expect(waited.text.replace(/\s+/g, " ")).toContain(early.narration[0].segments.map(({ text }) => text).join(""));
});

test("steps that are not counted first lead to the same places", async () => {
  const [patient, hasty] = [await openSession(PROGRAM), await openSession(PROGRAM)];
  for (const line of [":fn fill", ":goto irgen", ...Array(60).fill([":step 19", ":back 2"]).flat()]) {
    await patient.type(line);
    await execute(hasty.session, line, { countsLater: true });
    expect([hasty.session.loaded.point, sceneOf(hasty.session).narration]).toEqual([
      patient.session.loaded.point,
      sceneOf(patient.session).narration,
    ]);
  }
  expect(hasty.session.loaded.point.stage).toBe(hasty.session.loaded.timeline.lastStage);
});

test("a move that is interrupted leaves the code of the step on show", async () => {
  const { session, type } = await openSession(oneFunction(100));
  const before = await type(":goto ssa 2", ":ir");
  const stop = new AbortController();
  let time = 0;
  const clock = { now: () => (time += 100), pause: async () => stop.abort() };
  await expect(session.loaded.stepForward(600, { clock, signal: stop.signal })).rejects.toThrow(InterruptedError);
  expect(await type(":ir")).toEqual(before);
});
