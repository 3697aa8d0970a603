// Bril in the debugger and on the command line, with filters.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { execute } from "../../src/commands/execute.ts";
import { stageMarks } from "../../src/session/scene.ts";
import { asJson, filterWith, runAsWritten, WRONG_SUBTRACTION } from "../support/bril.ts";
import { folderWith, jsonLines, xi } from "../support/cli.ts";
import { example } from "../support/examples.ts";
import { stepThrough } from "../support/problems.ts";
import { openSession } from "../support/session.ts";
import { needsSystem } from "../support/tools.ts";

const CELSIUS = example("celsius.bril");
const TWICE = `# ARGS: 5
@twice(x: int): int {
  two: int = const 2;
  y: int = mul x two;
  ret y;
}
@less(x: int): int {
  one: int = const 1;
  y: int = sub x one;
  ret y;
}
@main(n: int) {
  a: int = call @twice n;
  b: int = call @less a;
  print b;
}
`;
/** Changes every function, and none for the worse. */
const PADDING = 'for (const fn of program.functions) fn.instrs.unshift({ op: "nop" });';

const openTwice = () => openSession(TWICE, {}, "twice.bril");

describe("the debugger", () => {
  test(":run and :stats give Bril's own count, with the arguments of the comment unless there are others", async () => {
    const { type } = await openTwice();
    expect((await type(":run")).data).toMatchObject({ stdout: "9\n", instructions: 9 });
    expect((await type(":run 7")).data.stdout).toBe("13\n");
    expect((await type(":run 7 8")).text).toContain("main takes 1 argument (n: int), and was given 2");
    const { passes } = (await type(":run --", `:filter ${filterWith(PADDING)}`, ":stats")).data;
    expect(passes.slice(0, 2)).toMatchObject([
      { pass: "parse", form: "bril", size: 9, instructions: 9 },
      { pass: "filter", form: "bril", size: 12, instructions: 12 },
    ]);
  });

  test("every step up to SSA form has its words and its panes", async () => {
    const opened = await openSession(CELSIUS.replace(".done:", "nop;\n.done:"), {}, "celsius.bril");
    await opened.type(`:filter ${filterWith(PADDING)}`, ":restart");
    const kinds = await stepThrough(opened, () => opened.session.loaded.moment.stage.name === "sccp");
    expect([...kinds]).toEqual(expect.arrayContaining(["ran", "changed", "unreachable", "instruction", "edge", "phi"]));
  });

  test(":debug starts in main, and shows a value by its type", async () => {
    const { type } = await openSession("@main(c: char) {\n  d = id c;\n  print d;\n}", {}, "c.bril");
    expect((await type(":run é", ":debug")).text).toContain("in main");
    expect((await type(":next", ":print d")).text).toContain("'é'");
  });

  test(":bril and :export write the program as it stands", async () => {
    const { type } = await openTwice();
    const path = join(folderWith(), "out.json");
    expect((await type(":bril")).data).toEqual({ after: "parse", text: TWICE.replace(/^#.*\n/, "") });
    await type(":set level 2", ":goto regalloc", `:export ${path}`);
    expect(runAsWritten(readFileSync(path, "utf8"), ["5"])).toMatchObject({ stdout: "9\n", instructions: 5 });
    expect((await (await openSession("main(args: int[][]) {}")).type(":bril")).text).toContain("only a Bril program");
  });
});

describe("a filter", () => {
  test(":compare and :bisect name the filter and the function, among others that it changes", async () => {
    const { type } = await openTwice();
    await type(`:filter ${filterWith(PADDING)}`, `:filter ${filterWith(PADDING + WRONG_SUBTRACTION)}`);
    const { stages, culprit } = (await type(":compare")).data;
    expect(stages.slice(0, 3).map(({ pass, stdout }) => [pass, stdout])).toEqual([
      ["parse", "9\n"],
      ["filter", "9\n"],
      ["filter#2", "-9\n"],
    ]);
    expect(culprit).toEqual({ pass: "filter#2", function: "less", step: null });
    expect((await type(":bisect")).position).toMatchObject({ pass: "filter#2", function: "less" });
    expect((await type(":diff")).data).toEqual({
      removed: ["  y: int = sub x one;"],
      added: ["  nop;", "  y: int = sub one x;"],
    });
    expect((await type(":filter off", ":compare")).data.agree).toBe(true);
  });

  test(":cfg shows the graph that it leaves", async () => {
    const { type } = await openSession(CELSIUS, {}, "celsius.bril");
    expect((await type(":goto parse", ":cfg")).data.successors.row).toEqual(["test"]);
    await type(`:filter ${filterWith('for (const instr of instrs) if (instr.op === "jmp") instr.labels = ["done"];')}`);
    expect((await type(":cfg")).data.successors).toEqual({
      entry: ["test"],
      test: ["row", "done"],
      row: ["done"],
      done: [],
    });
  });

  test("it is marked as having changed only the functions that it changes", async () => {
    const { session, type } = await openTwice();
    await type(`:filter ${filterWith(WRONG_SUBTRACTION)}`, ":goto cfg");
    const mark = () => stageMarks(session).find(({ name }) => name === "filter").state;
    expect([session.loaded.focus, mark()]).toEqual(["less", "changed"]);
    await type(":fn twice");
    expect(mark()).toBe("unchanged");
  });

  test("a crash in its output is at a line of the source", async () => {
    const { type } = await openTwice();
    await type(
      `:filter ${filterWith('for (const fn of program.functions) fn.instrs = fn.instrs.filter(({ dest }) => dest !== "one");')}`,
    );
    expect((await type(":bisect")).text).toContain(
      "filter breaks less: now the program crashed on line 9: undefined variable one",
    );
  });

  test("one that changes a signature is blamed as a whole", async () => {
    const { type } = await openTwice();
    const extra =
      'program.functions[0].args.push({ name: "z", type: "int" }); program.functions[2].instrs[0].args.push("n");';
    await type(`:filter ${filterWith(extra + WRONG_SUBTRACTION)}`);
    expect((await type(":bisect")).data).toEqual({ pass: "filter", function: null, step: null });
  });

  test("it runs once however the user moves, and again at :filter and :reload", async () => {
    const folder = folderWith({ "twice.bril": TWICE, log: "" });
    const { type } = await openSession();
    const runs = async (...lines) => (await type(...lines)).ok && readFileSync(join(folder, "log"), "utf8").length;
    const logging = filterWith(`require("fs").appendFileSync(${JSON.stringify(join(folder, "log"))}, "x");`);
    expect(
      await runs(`:load ${join(folder, "twice.bril")}`, `:filter ${logging}`, ":back", ":set level 2", ":ablate"),
    ).toBe(1);
    expect([await runs(":filter"), await runs(":reload"), await runs(`:filter ${logging}`)]).toEqual([2, 3, 4]);
  });

  test.each([
    ["throw new Error('boom')", /failed, with exit status 1\nIts standard error:\n[\s\S]*Error: boom/],
    ["console.log('hello')", /other than JSON[\s\S]*line 1 of its output:\n {2}hello\n/],
    ["process.exit()", /wrote nothing/],
    [
      "program.functions[1].instrs.push({ op: 'jmp', labels: ['nope'] })",
      /no label \.nope in @less\nThat is instrs\[3\] of @less/,
    ],
    ["instrs[0].value = 2 ** 64", /does not fit in 64 bits\nThat is instrs\[0\] of @twice/],
    ["instrs[1].args = 'x'", /"args" must be a list/],
    ["program.functions.pop()", /no @main/],
    ["program.functions[2].args = []; instrs.at(-3).args = ['b']", /changed what @main takes, from \(int\) to \(\)/],
    ["for (;;);", /has not ended after 2 seconds/],
  ])("one that does %j is reported with its standard error, and not added", async (code, report) => {
    const { type, session } = await openTwice();
    const { ok, text } = await type(
      `:set max-seconds ${code === "for (;;);" ? 2 : 60}`,
      `:filter ${filterWith(`console.error("a remark"); ${code}`)}`,
    );
    expect([ok, session.config.options.filters]).toEqual([false, []]);
    expect(text).toMatch(report);
    expect(text).toContain("a remark");
  });

  test("Ctrl-C stops it, with all that it has started", async (context) => {
    needsSystem(context, "POSIX");
    const { session } = await openTwice();
    const [started, survived] = ["started", "survived"].map((name) => join(folderWith(), name));
    const controller = new AbortController();
    const result = execute(session, `:filter (touch '${started}'; sleep 1; touch '${survived}') | cat`, {
      signal: controller.signal,
    });
    await expect.poll(() => existsSync(started)).toBe(true);
    controller.abort();
    expect((await result).status).toBe(130);
    await new Promise((resolve) => setTimeout(resolve, 1300));
    expect(existsSync(survived)).toBe(false);
  });

  test("a lesson cannot start one", () => {
    const cwd = folderWith({ "twice.bril": TWICE });
    writeFileSync(
      join(cwd, "lesson.md"),
      "# Mine\n\n## Page\n\n```setup\n:load twice.bril\n:fil echo > ran\n```\n\nText.\n",
    );
    const { stdout, stderr } = xi(["lesson", cwd, "-c", ":ir"], { cwd, env: { XDG_STATE_HOME: cwd } });
    expect(stdout + stderr).toMatch(/a lesson cannot use :filter/);
    expect(existsSync(join(cwd, "ran"))).toBe(false);
  });
});

describe("the command line", () => {
  test("run is as written unless passes are asked for, and an error has its place", () => {
    const cwd = folderWith({ "leak.bril": "@main(n: int) {\r\n  p: ptr<int> = alloc n;\r\n  print n;\r\n}\r\n" });
    const run = (...args) => xi(["run", "leak.bril", ...args], { cwd });
    expect(run("--", "3")).toMatchObject({
      status: 1,
      stdout: "3\n",
      stderr: expect.stringMatching(/^leak.bril:2:3: error: .*leak/),
    });
    expect(run("--", "0")).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/^leak.bril:2:3: error: .*fewer than one/),
    });
    expect(run("-O2", "--", "3")).toEqual({ status: 0, stdout: "3\n", stderr: "" });
    expect(run()).toMatchObject({ status: 2, stderr: "error: main takes 1 argument (n: int), and was given 0\n" });
  });

  test("bril is a filter, and build --emit writes the same", () => {
    const cwd = folderWith({ "twice.bril": TWICE, "p.xi": "main(args: int[][]) {}" });
    const { stdout } = xi(["bril", "-O2"], { input: asJson(TWICE) });
    expect(runAsWritten(stdout, ["5"])).toMatchObject({ stdout: "9\n", instructions: 5 });
    xi(["build", "twice.bril", "-O2", "--emit", "bril-json"], { cwd });
    expect(readFileSync(join(cwd, "twice.json"), "utf8")).toBe(stdout);
    expect(xi(["build", "twice.bril", "--emit", "bril"], { cwd }).stderr).toContain("would overwrite the source");
    expect(xi(["build", "p.xi", "--emit", "bril"], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("only a Bril program"),
    });
    expect(xi(["bril"], { input: "{" })).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("not valid JSON"),
    });
    expect(xi(["bril"]).status).toBe(2);
  });

  test("--filter is a stage of run and compare, and is refused for another language", () => {
    const cwd = folderWith({ "twice.json": asJson(TWICE), "p.xi": "main(args: int[][]) {}" });
    const flags = ["--filter", filterWith(WRONG_SUBTRACTION)];
    expect(xi(["run", "twice.json", ...flags, "--", "5"], { cwd }).stdout).toBe("-9\n");
    expect(xi(["run", "twice.json", ...flags, "--at", "parse", "--", "5"], { cwd }).stdout).toBe("9\n");
    const { status, stdout } = xi(["compare", "twice.json", ...flags, "--json", "--", "5"], { cwd });
    expect([status, jsonLines(stdout)[0].data.culprit.function]).toEqual([1, "less"]);
    expect(xi(["run", "p.xi", ...flags], { cwd })).toMatchObject({
      status: 2,
      stderr: "error: a filter reads Bril, and p.xi is Xi\n",
    });
  });
});
