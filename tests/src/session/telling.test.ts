import { expect, test } from "vitest";
import { openSession } from "../../support/session.ts";

test("a line that was inlined keeps its instructions when its function goes", async () => {
  const program = "h(x: int): int { return x / 3 }\nmain(args: int[][]) { a: int[] = args[h(length(args))] }";
  const { type } = await openSession(program, { level: "2" });
  expect((await type(":why line 1")).text).toMatch(/After isel, the line has [1-9]/);
});

test("in the middle of a scan, a value that is never split has one bar", async () => {
  const program = "f(a: int): int { b: int = a * a; c: int = a - b; d: int = c * b; return d * d - a }";
  const { type } = await openSession(program, { level: "0", registers: "3" });
  for (const step of [1, 2, 3, 4, 5]) {
    const { intervals } = (await type(`:goto regalloc ${step}`, ":intervals")).data;
    const waiting = intervals.filter(({ location }) => location === null).map(({ value }) => value);
    expect(intervals.filter(({ value }) => waiting.includes(value))).toHaveLength(waiting.length);
  }
});

test("a function's size leaves out the entry, which is no instruction", async () => {
  const { type } = await openSession("sq(n: int): int { return n * n }");
  expect((await type(":versus regalloc linear irc")).text).toMatch(/^linear +3 /m);
});

test("a check of a negative index is said to trap", async () => {
  const { type } = await openSession("f(a: int[]): int { return a[-1] }", { passes: "sccp,ranges" });
  expect((await type(":break check-kept", ":continue")).text).toContain("the index is negative, so it always traps");
});
