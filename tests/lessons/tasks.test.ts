import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { taskOf } from "../../lessons/task.ts";
import { readLesson } from "../../src/commands/lesson/course.ts";
import { NODE_FILES } from "../../src/hosts/node/files.ts";
import { course } from "../../src/shipped.ts";
import { folderWith } from "../support/cli.ts";
import { openSession } from "../support/session.ts";
import { asked, ownState } from "./support.ts";
import { TASK_ANSWERS } from "./task-answers.ts";

const RELEASED = `tour blocks why-ssa dominators frontiers phis renaming leaving-ssa constants value-numbering loops
  partial-redundancy memory bounds-checks tiling liveness linear-scan calls colouring allocators miscompilation
  first-pass two-machines continuations`.split(/\s+/);

function taskPagesOf(name) {
  const lesson = readLesson(
    NODE_FILES,
    course(NODE_FILES).find((entry) => entry.name === name),
  );
  const numbers = Array.from({ length: lesson.length }, (_, index) => index + 1);
  return numbers.filter((number) => {
    const { exercise } = lesson.page(number - 1);
    return exercise && taskOf(exercise) === "program";
  });
}

async function atTaskOf(name) {
  ownState();
  const { type } = await openSession();
  await type(`:lesson ${name}`, `:lesson page ${taskPagesOf(name)[0]}`);
  return type;
}

async function replyTo(name, answer) {
  const type = await atTaskOf(name);
  if (typeof answer === "string") {
    for (const line of answer.split("\n")) expect(await type(line)).toMatchObject({ ok: true });
    return type("");
  }
  return type(`:answer ${join(folderWith({ [answer.name]: answer.text }), answer.name)}`);
}

test("every task of a released lesson has its answers here", () => {
  const tasks = RELEASED.flatMap((name) => taskPagesOf(name).map(() => name));
  expect(tasks).toEqual(Object.keys(TASK_ANSWERS).filter((name) => RELEASED.includes(name)));
});

describe.each(Object.entries(TASK_ANSWERS))("%s", (name, { right, wrong }) => {
  test.for(right)("takes %j", async (answer) => {
    expect((await replyTo(name, answer)).text).toMatch(/^✓ Right/);
  });

  test.for(wrong)("refuses %j", async ([answer, reason]) => {
    const { text, data } = await replyTo(name, answer);
    expect(text.split("\n")[0]).toMatch(reason);
    expect(data.correct).toBe(false);
  });
});

describe("an answer that cannot be joined to the page's program", () => {
  const SPILLS = "(a:int, b:int, c:int):int { d:int = a * b return d * c * a * b }";

  test("hears of its own mistake, and leaves the page as it was", async () => {
    const type = await atTaskOf("colouring");
    expect((await type("f(own:int):int { return y }")).text).toContain("there is no variable `y`");
    expect((await type(":source")).text).toContain("own(a: int");
  });

  test("is not held up by an earlier attempt", async () => {
    const type = await atTaskOf("colouring");
    expect((await type("d():int { return 1 }", "", `g${SPILLS}`, "")).data.correct).toBe(true);
  });

  test("is an error outside a task", async () => {
    const { type } = await openSession("own() { f:int = 1 }");
    expect((await type(`f${SPILLS}`)).ok).toBe(false);
  });
});

describe("an instructor's task", () => {
  const ONE = "f(x:int):int { return gcd(x, 6) } gcd(a:int, b:int):int { return 3 }";
  const task = (line) => asked(["program", "ask Well?", line, "solution one.xi"], [], { "one.xi": ONE });

  test("may build on the page's program", async () => {
    const { type } = await task("require For 9: value f(9) = 3");
    expect((await type("f(x:int):int { return gcd(x, y) }")).text).toContain("there is no variable `y`");
    expect((await type("f(x:int):int { return gcd(x, 12) }", "")).data.correct).toBe(true);
  });

  test.for([
    ["constructs cal = 1", /lesson.md:\d+: "cal" is no construct. Did you mean call/],
    ["constructs call between = 1", "this question is written"],
    ["value :quit = 1", "takes an expression"],
  ])("does not start with the requirement %s", async ([claim, problem]) => {
    await expect(task(`require Calls: ${claim}`)).rejects.toThrow(problem);
  });
});
