import { expect, test } from "vitest";
import { execute } from "../../../src/commands/execute.ts";
import { sceneOf } from "../../../src/session/scene.ts";
import { allLines, plainText } from "../../../tui/views/view.ts";
import { openSession } from "../../support/session.ts";

const PROGRAM = `use io use conv
scale: int = 1
gcd(a: int, b: int): int {
  while a != 0 {
    if a < b b = b - a
    else a = a - b
  }
  return b * scale
}
get(cells: int[], i: int): int {
  return cells[i]
}
spin() { while true {} }
main(args: int[][]) {
  n: int = 4
  while n < 7 {
    println(unparseInt(gcd(n, 12)))
    n = n + 1
  }
  print("\\x{1b}[2J")
  n = get({1, 2, 3}, n)
}
`;

const STAGES = ["irgen", "traces", "cfg", "ssa", "isel", "regalloc", "emit"];

function screenOf(session) {
  const { panes, subjects, narration, progress, title } = sceneOf(session);
  const views = panes.map((pane) => allLines(pane.view(session.canvas, subjects).lines));
  return [title, progress, ...[narration, ...views].flat().map(plainText)].join("\n");
}

test("a step tells what ran, what it gave and which edge a φ took", async () => {
  const { type } = await openSession(PROGRAM);
  const first = await type(":goto ssa", ":debug gcd(12, 18)", ":step");
  expect(first.text).toContain("took the edge from entry: a.2 = a.1 = 12");
  expect(first.data.phis).toContainEqual({ result: "b.2", from: "entry", argument: "b.1", value: "18" });
  expect((await type(":step 3")).text).toContain("Ran `b.3 = b.2 - a.2` with b.2 = 18 and a.2 = 12; it gave b.3 = 6.");
  expect((await type(":state")).text).toMatch(/^\* b\.3 +6$/m);
  expect((await type(":print b")).text).toBe("b = 6 (b.3)");
  expect((await type(":print b.1")).data.value).toBe("18");
  expect((await type(":finish")).data).toMatchObject({ value: "6", end: "exit" });
});

test.each(STAGES)("after %s, a trap stops on its line, and one can look and go back", async (stage) => {
  const { type } = await openSession(PROGRAM, { level: "0" });
  const trapped = await type(`:goto ${stage}`, ":debug", ":continue");
  expect(trapped.data).toMatchObject({ function: "get", line: 11, index: "7", length: "3" });
  expect(trapped.text).toContain("4\n1\n6\n\\x{1B}[2J\n");
  expect((await type(":backtrace")).data.frames.map(({ line }) => line)).toEqual([11, 21]);
  expect((await type(":print cells[2]")).data.value).toBe("3");
  expect((await type(":print cells[i]")).text).toContain("index 7 is out of bounds");
  expect((await type(":back")).data.trap).toBeNull();
  expect((await type(":restart")).data).toMatchObject({ executed: 0, stdout: "" });
});

test.each(STAGES)("after %s, a function's breakpoint stops once in each call", async (stage) => {
  const { type } = await openSession(PROGRAM);
  await type(`:goto ${stage}`, ":break gcd", ":debug");
  for (const a of ["4", "5", "6"]) expect((await type(":continue", ":print a")).data.value).toBe(a);
  expect((await type(":reverse-continue", ":print a")).data.value).toBe("5");
  expect((await type(":finish")).data.function).toBe("main");
});

test.each(STAGES)(
  "after %s, a point looks the same however it is reached, without the prompt's code",
  async (stage) => {
    const { session, type } = await openSession(PROGRAM, { registers: "3" });
    await type(`:goto ${stage}`, ":debug get({gcd(2, 4), 5}, gcd(0, 1))");
    const screens = [];
    for (let end = null; end === null; end = (await type(":step")).data.end) screens.push(screenOf(session));
    expect(screens.length).toBeGreaterThan(10);
    expect(screens.join()).not.toContain("_prompt");
    for (const screen of screens.toReversed()) {
      await type(":back");
      expect(screenOf(session)).toBe(screen);
    }
  },
);

test("line breakpoints outlive a run, and are listed and deleted with the compiler's", async () => {
  const { type } = await openSession(PROGRAM);
  await type(":break ssa", ":debug", ":break 18", ":debug off", ":debug");
  expect((await type(":continue")).data).toMatchObject({ stop: "breakpoint", line: 18, stdout: "4\n" });
  expect((await type(":next", ":next", ":next")).data).toMatchObject({ line: 18, stdout: "4\n1\n" });
  expect((await type(":prev")).data).toMatchObject({ line: 17, stdout: "4\n" });
  expect((await type(":breaks")).text).toBe("1  before ssa\n2  the running program at line 18");
  expect((await type(":delete 2 9")).ok).toBe(false);
  expect((await type(":delete 1 2", ":breaks")).data.breakpoints).toEqual([]);
  expect((await type(":break 99")).ok).toBe(false);
});

test("a breakpoint in a function that the call never reaches does not slide into another", async () => {
  const { type } = await openSession(PROGRAM);
  await type(":debug get({1}, 0)");
  expect((await type(":break 5")).data.line).toBeNull();
});

test("a call sees the prompt's variables and globals, also where the function was inlined", async () => {
  const { type } = await openSession(PROGRAM, { level: "2" });
  const start = await type(":goto emit", "k: int = 12; scale = 10", ":debug gcd(k, 18)");
  expect(start.data.function).toBe("gcd");
  expect((await type(":continue")).data.value).toBe("60");
});

test("registers and slots show the values that they hold", async () => {
  const { type } = await openSession(PROGRAM, { regalloc: "spill-all" });
  await type(":goto regalloc", ":debug gcd(12, 18)");
  expect((await type(":regs")).text).toMatch(/rdi +a\S* +12/);
  expect((await type(":print rsi")).data.value).toBe("18");
  expect((await type(":next", ":frame")).text).toMatch(/stack:\d+ +b\S* +18/);
});

test("a limit or Ctrl-C stops a move, and the run goes on", async () => {
  const { session, type } = await openSession(PROGRAM);
  await type(":debug spin()");
  expect((await execute(session, ":continue", { signal: AbortSignal.timeout(30) })).data.stop).toBe("interrupted");
  const limited = await type(":set max-instructions 1000", ":debug spin()", ":continue");
  expect(limited).toMatchObject({ status: 5, data: { stop: "limit", executed: 1000 } });
  expect((await type(":step")).data.executed).toBe(1001);
});

test("the commands say what they need, and :goto leaves", async () => {
  const { session, type } = await openSession(PROGRAM);
  for (const command of [":print a", ":backtrace"]) expect((await type(command)).text).toContain("with :debug");
  expect((await type(":debug 1 + 2")).text).toContain("takes a call");
  expect((await type(":debug", ":print nothing")).text).toContain("nothing has no value here");
  expect(screenOf(session)).toContain(":debug off");
  await type(":goto ssa");
  expect(session.mode).toBeNull();
});
