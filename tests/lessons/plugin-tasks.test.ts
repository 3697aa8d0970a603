import { join } from "node:path";
import { expect, test } from "vitest";
import { execute } from "../../src/commands/execute.ts";
import { readLesson } from "../../src/commands/lesson/course.ts";
import { NODE_FILES } from "../../src/hosts/node/files.ts";
import { course, shippedPlugin } from "../../src/shipped.ts";
import { folderWith } from "../support/cli.ts";
import { openSession } from "../support/session.ts";
import { asked, ownState } from "./support.ts";

const ZERO = "edit.replace(i, constant(0))";
const KEEP = "edit.replace(i, x)";
const SAME = "sameOperand(x, y)";
const rule = (op, condition, edit) => `if (i.op === "${op}" && ${condition}) { ${edit}; yield "done"; continue; }`;
const rewrite = (op, operand) => `edit.rewrite(i, { op: "${op}", results: i.results, args: [x, ${operand}] })`;
const TASK = rule("sub", SAME, ZERO);

function passFile(rules, instrs = "instrsOf(edit.fn)") {
  const text = `export default { name: "mine", *run(edit, { instrsOf, sameOperand, constant, isConstant }) {
    for (const i of ${instrs}) { const [x, y] = i.args; ${rules} } } };`;
  return join(folderWith({ "mine.mjs": text }), "mine.mjs");
}

async function atTask() {
  ownState();
  const lesson = readLesson(
    NODE_FILES,
    course(NODE_FILES).find(({ name }) => name === "first-pass"),
  );
  const titles = Array.from({ length: lesson.length }, (_, index) => lesson.page(index).title);
  const opened = await openSession();
  await opened.type(":lesson first-pass", `:lesson page ${titles.indexOf("Your pass") + 1}`);
  return opened;
}

test.for([
  ["the plain one", TASK],
  ["one that compares by identity", rule("sub", "x === y", ZERO)],
  [
    "one that leaves a copy",
    rule("sub", SAME, 'edit.rewrite(i, { op: "copy", results: i.results, args: [constant(0)] })'),
  ],
  ["one that goes backwards", TASK, "instrsOf(edit.fn).toReversed()"],
  [
    "one that does more",
    TASK + rule("mul", "isConstant(y, 2n)", rewrite("add", "x")) + rule("div", "isConstant(y, 1n)", KEEP),
  ],
])("a right pass is taken: %s", async ([, rules, instrs]) => {
  const { session, type } = await atTask();
  expect((await type(passFile(rules, instrs))).text).toMatch(/^✓ Right/);
  expect(session.loaded.focus).toBe("gaps");
});

// All of these are right on the page's own program.
test.for([
  ["x + x → 0", TASK + rule("add", SAME, ZERO), "should print 6. Your pass makes it print 0."],
  ["x * x → 0", TASK + rule("mul", SAME, ZERO), "should print 9. Your pass makes it print 0."],
  ["x * x → x", TASK + rule("mul", SAME, KEEP), "should print"],
  [
    "x / x → 1",
    TASK + rule("div", SAME, "edit.replace(i, constant(1))"),
    "should trap (division by zero). Your pass makes it print 1.",
  ],
  ["x % x → 0", TASK + rule("rem", SAME, ZERO), "should trap"],
  ["0 / x → 0", TASK + rule("div", "isConstant(x, 0n)", ZERO), "should trap"],
  ["x / 2 → x >> 1", TASK + rule("div", "isConstant(y, 2n)", rewrite("sar", "constant(1)")), "should print"],
  ["x / 8 → x >> 3", TASK + rule("div", "isConstant(y, 8n)", rewrite("sar", "constant(3)")), "should print"],
  ["x % 2 → x & 1", TASK + rule("rem", "isConstant(y, 2n)", rewrite("and", "constant(1)")), "should print -1"],
  ["0 - x → x", TASK + rule("sub", "isConstant(x, 0n)", "edit.replace(i, y)"), "should print"],
  ["x - 1 → x", TASK + rule("sub", "isConstant(y, 1n)", KEEP), "should print"],
  ["x * 0 → x", TASK + rule("mul", "isConstant(y, 0n)", KEEP), "should print 0"],
  ["x * -1 → x", TASK + rule("mul", "isConstant(y, -1n)", KEEP), "should print"],
  ["any operator on x and x", `if (y && ${SAME} && i.results.length) { ${ZERO}; yield "done"; }`, "should"],
  ["constants have no name", rule("sub", "x.name === y.name", ZERO), "should print"],
  [
    "forgets the uses",
    TASK + rule("mul", "isConstant(y, 1n)", "edit.remove(i)"),
    "On this program, pass mine left invalid IR",
  ],
  [
    "throws on a constant",
    rule("sub", "x.name.trim() === y.name.trim()", ZERO),
    /On this program, pass mine failed in f: mine.mjs[:\d]*: TypeError/,
  ],
  ["deletes stores", TASK + rule("store", "true", "edit.remove(i)"), "should print"],
  [
    "only the page's function",
    rule("sub", `edit.fn.name === "gaps" && ${SAME}`, ZERO),
    /your pass leaves t1 = (\S+) - \1,/,
  ],
  ["only the page's names", rule("sub", `/^[ab]/.test(x.name) && ${SAME}`, ZERO), "your pass leaves"],
  ["only the first block", rule("sub", `i.block === edit.fn.blocks[0] && ${SAME}`, ZERO), "your pass leaves"],
])("a wrong pass is shown a small program: %s", async ([, rules, reason]) => {
  const { session, type } = await atTask();
  const { text, data } = await type(passFile(rules));
  expect(text.split("\n")[0]).toMatch(reason);
  expect([data.correct, session.path]).toEqual([false, "generated.xi"]);
  expect(session.file.text.trim().split("\n").length).toBeLessThanOrEqual(12);
});

test.for([
  ["does nothing", "", "Subtractions left: your pass gives 3"],
  ["x - y → 0", rule("sub", "true", ZERO), "your pass gives 0, and the task calls for 7"],
  ["forgets the uses", rule("sub", SAME, "edit.remove(i)"), "pass mine left invalid IR in gaps"],
  ["throws", "y.kind;", /pass mine failed in gaps: mine.mjs[:\d]*: TypeError/],
])("a pass that is wrong on the page's program stays there: %s", async ([, rules, reason]) => {
  const { session, type } = await atTask();
  const { text, data } = await type(passFile(rules));
  expect(text).toMatch(reason);
  expect([data.correct, session.loaded.focus]).toEqual([false, "gaps"]);
});

test("the student can look into the failure, go back to the page, and try again", async () => {
  const { session, type } = await atTask();
  expect((await type(passFile(TASK + rule("add", SAME, ZERO)))).text).toMatch(
    /-- source.*unparseInt\((\w) \+ \1\).*unparseInt\(0\)/s,
  );
  expect((await type(":diff")).text).toMatch(/- +t\d = (\S+) \+ \1/);
  expect((await type(":bisect")).data).toMatchObject({ pass: "mine", step: 1 });
  await type("");
  expect(session.loaded.focus).toBe("gaps");
  expect((await type(passFile(TASK))).data.correct).toBe(true);
});

test("Ctrl-C stops the search, and the question stays open", async () => {
  const { session, type } = await atTask();
  const file = passFile(TASK);
  const control = new AbortController();
  const report = (progress) => progress.startsWith("trying") && control.abort();
  expect((await execute(session, file, { signal: control.signal, report })).status).toBe(130);
  expect((await type(":hint")).ok).toBe(true);
});

test("Ctrl-C stops the shrinking too, and the page's program stays", async () => {
  const { session } = await atTask();
  const file = passFile(TASK + rule("add", SAME, ZERO));
  const control = new AbortController();
  const report = (progress) => progress.startsWith("shrinking") && control.abort();
  expect((await execute(session, file, { signal: control.signal, report })).status).toBe(130);
  expect(session.loaded.functions).toContain("gaps");
});

test("an analysis is no answer", async () => {
  const { type } = await atTask();
  expect((await type(shippedPlugin(NODE_FILES, "signs"))).text).toContain("signs is an analysis");
});

const PROGRAM = "f(x:int):int { return x / 2 + x * 2 }";
const instructors = (lines, setup = []) =>
  asked(["plugin", "ask Well?", ...lines], [":load f.xi", ...setup, ":goto ssa"], { "f.xi": PROGRAM });

test("an instructor's task is tried on generated programs too, and other passes' bugs are not the student's", async () => {
  const setup = [":set passes dce", ":set bug drop-trap", ":set unsafe on"];
  const { type } = await instructors(
    [":goto dce", "require Products and shifts: instructions mul|shl = 0", "solution double"],
    setup,
  );
  const wrong = passFile(rule("mul", "y.value > 0n", rewrite("add", "x")));
  expect((await type(wrong)).text).toContain("This program should print");
  expect((await type(shippedPlugin(NODE_FILES, "double"))).text).toMatch(/^✓ Right/);
});

test("an instructor may still ask for a pass that is wrong", async () => {
  const { type } = await instructors(["require Divisions: instructions div = 0", "solution halve"]);
  expect((await type(shippedPlugin(NODE_FILES, "halve"))).data.correct).toBe(true);
});
