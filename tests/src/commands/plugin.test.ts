import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readLesson } from "../../../src/commands/lesson/course.ts";
import { NODE_FILES } from "../../../src/hosts/node/files.ts";
import { course } from "../../../src/shipped.ts";
import { ownState } from "../../lessons/support.ts";
import { folderWith, jsonLines, xi } from "../../support/cli.ts";
import { example, examplePath } from "../../support/examples.ts";
import { openSession } from "../../support/session.ts";

const PROGRAM = "f(x: int): int { return x * 2 + 0 }";
const saying = (words, name = "mine") => `export default { name: "${name}", *run() { yield "${words}"; } };`;
const pluginsOf = (session) => session.config.options.plugins.map(({ name }) => name);

function fileWith(text) {
  return join(folderWith({ "mine.mjs": text }), "mine.mjs");
}

test("an example is added by its name, and the place is kept", async () => {
  const { type } = await openSession(PROGRAM, { level: "0" });
  const { position } = await type(":goto isel");
  expect(await type(":plugin double")).toMatchObject({ ok: true, position });
  expect((await type(":goto double", ":ir")).text).toContain("x.1 + x.1");
});

test("an edit is read again, also under a new name, in its place among the chosen passes", async () => {
  const file = fileWith(saying("one"));
  const { session, type } = await openSession(PROGRAM, { passes: "sccp" });
  expect((await type(`:plugin ${file}`, ":set passes sccp,mine", ":goto mine 1")).text).toContain("one");
  writeFileSync(file, saying("two"));
  expect((await type(":plugin")).position).toMatchObject({ pass: "mine", step: 1 });
  expect((await type(":back", ":step")).text).toContain("two");
  writeFileSync(file, saying("three", "other"));
  await type(`:plugin ${join(file, "..")}/./mine.mjs`);
  expect([session.config.options.passes, session.config.pluginPaths]).toEqual([["sccp", "other"], [file]]);
});

test("a file that does not load changes nothing", async () => {
  const file = fileWith(saying("one"));
  const { type } = await openSession(PROGRAM);
  await type(`:plugin ${file}`);
  writeFileSync(file, "export default {\n  name: 1 };");
  expect(await type(":plugin")).toMatchObject({ ok: false, text: expect.stringContaining("needs a name") });
  expect((await type(":goto mine 1")).text).toContain("one");
});

test("a pass that breaks the IR is reported and kept, and the place moves to just before it", async () => {
  const { type } = await openSession(null, { level: "0" });
  const reply = await type(`:load ${join(folderWith({ "f.xi": PROGRAM }), "f.xi")}`, ":goto emit", ":plugin forgetful");
  expect(reply).toMatchObject({ ok: false, position: { pass: "ssa" } });
  expect(reply.text).toContain("plug-in error: pass forgetful left invalid IR in f");
  expect((await type(":disable forgetful", ":goto emit")).ok).toBe(true);
});

test("a plug-in of the command line is the same one in the session, and a file comes before an example", () => {
  const cwd = folderWith({ "double.mjs": saying("one") });
  const args = [examplePath("gcd.xi"), "--plugin", "./double.mjs", "--json", "-c", ":plugin double.mjs"];
  expect(jsonLines(xi(args, { cwd }).stdout)[0].data.plugins).toMatchObject([{ name: "mine", reloaded: true }]);
});

test("with nothing to read again, it asks for a file", async () => {
  expect((await (await openSession()).type(":plugin")).text).toContain(":plugin needs a file");
});

const lesson = readLesson(
  NODE_FILES,
  course(NODE_FILES).find(({ name }) => name === "first-pass"),
);
const pages = Array.from({ length: lesson.length }, (_, index) => lesson.page(index));
const toPage = (title) => `:lesson page ${pages.findIndex((page) => page.title === title) + 1}`;

test("the lesson has plug-ins of its own, and gives the user's back", async () => {
  ownState();
  const { session, type } = await openSession(PROGRAM);
  await type(`:plugin ${fileWith(saying("one"))}`, ":lesson first-pass");
  expect(pluginsOf(session)).toEqual(["double"]);
  await type(":lesson off");
  expect(pluginsOf(session)).toEqual(["mine"]);
});

test("the lesson's verifier page fails as it says", async () => {
  ownState();
  const { type } = await openSession();
  const { text } = await type(":lesson first-pass", toPage("The verifier"), ":plugin forgetful", ":goto forgetful");
  expect(text).toMatch(/plug-in error: .*t1/);
});

test("the lesson judges the student's pass anew after each edit", async () => {
  ownState();
  const solution = example("minus-self.mjs");
  const file = fileWith(solution.replace("!sameOperand(x, y)", "false"));
  const { type } = await openSession();
  await type(":lesson first-pass", toPage("Your pass"));
  expect((await type(file)).text).toMatch(/Not quite.*your pass gives/);
  writeFileSync(file, solution.replace("edit.replace(i, constant(0))", "edit.remove(i)"));
  expect((await type(file)).text).toContain("pass minus-self left invalid IR");
  writeFileSync(file, solution);
  expect((await type(":load gcd", `:answer ${file}`)).data.correct).toBe(true);
});

test("the JavaScript that the lesson quotes is that of the examples", () => {
  const squeezed = (text) => text.replace(/\s+/g, "");
  const code = squeezed(["double", "forgetful", "halve", "minus-self"].map((name) => example(`${name}.mjs`)).join());
  const blocks = [...readFileSync(lesson.path, "utf8").matchAll(/<!-- quoted -->\s+```text\n(.*?)```/gs)];
  expect(blocks.length).toBeGreaterThan(4);
  for (const part of blocks.flatMap(([, text]) => text.split("…"))) expect(code).toContain(squeezed(part));
});
