// An instructor's mistakes are reported with their lines.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LessonError } from "../../lessons/lesson.ts";
import { parseLesson } from "../../lessons/parse.ts";
import { checkLesson } from "../../src/commands/lesson/check.ts";
import { DEFAULT_CONFIG } from "../../src/config.ts";
import { NODE_FILES } from "../../src/hosts/node/files.ts";
import { NODE_HOST } from "../../src/hosts/node/host.ts";
import { course } from "../../src/shipped.ts";
import { folderWith } from "../support/cli.ts";
import { openSession } from "../support/session.ts";
import { fenced, lessonWith, ownState } from "./support.ts";

const question = (...lines) => fenced("question", ...lines);
const setup = (...lines) => fenced("setup", ...lines);

test.each([
  [question("fronteer end.2"), 9, "Did you mean frontier?"],
  [question("frontier end.9"), 9, 'no block "end.9"'],
  [question("frontier"), 9, "frontier BLOCK"],
  [question("joins", "hnit look"), 10, "Did you mean hint?"],
  [question("joins") + question("joins"), 11, "one question at most"],
  [question("field idom idom"), 9, "needs an ask line"],
  [question("field idom idiom", "ask Well?"), 9, "the event has the fields kind, block, idom"],
  [question("field phi join", "ask Well?"), 9, "no step phi lies ahead in dominators"],
  [question("count fi ssa", "ask Well?"), 9, 'no kind of step "fi"'],
  [question("lines /(/", "ask Well?"), 9, "Invalid regular expression"],
  [question("program", "ask Well?"), 9, "a solution line"],
  [question("program", "ask Well?", "require φs: count phi ssa = 9", "solution gcd.xi"), 12, "solution is refused"],
  [question("program", "ask Well?", "require φs: count phi ssa >= 0", "solution gcd.xi"), 9, "wrong answer"],
  [`\n\n## Later\n${setup("", ":goto nowhere")}`, 13, '"nowhere" is no pass'],
  [setup(":load missing.xi"), 9, "missing.xi"],
  [setup("panes ir grpah"), 9, "Did you mean graph?"],
  [setup(":exp notes.txt"), 9, /cannot use :export|ambiguous/],
  [setup(":quit"), 9, "cannot use :quit"],
  [setup(":plugin ./double.mjs"), 9, "no plug-in among the examples"],
  [setup(":plug ../examples/double"), 9, "no plug-in among the examples"],
  [setup(":plugin"), 9, "no plug-in among the examples"],
  [question("data plugins :plugin own.mjs", "ask Well?"), 9, "no plug-in among the examples"],
  [question("plugin", "ask Well?", "require φs: count phi ssa = 9", "solution own.mjs"), 9, "among the examples"],
  ["```setup\n:step\n\n## Next\n", 8, "not closed"],
  ["```questoin\njoins\n```\n", 8, "Did you mean question?"],
  ["\n| a |\n|---|\n| b |\n", 9, "no table"],
])("%j does not start", async (body, line, problem) => {
  ownState();
  const folder = lessonWith(body);
  const { session, type } = await openSession();
  const { ok, text } = await type(`:lesson ${folder}`);
  expect(ok).toBe(false);
  expect(text).toContain(`${join(folder, "lesson.md")}:${line}: `);
  expect(text).toMatch(problem);
  expect([session.lesson, session.debuggee]).toEqual([null, null]);
});

test.each([
  ["Go to `body.2`.\n", 8, '"body.2" is neither'],
  ["Go to body.11 now.\n", 8, '"body.11" is neither'],
  ["See `a = a - d`.\n", 8, '"a = a - d" is neither'],
  [fenced("ir", "a = d", "jump done.1"), 10, '"jump done.1" is neither'],
  [question("joins", "hint Try `:domm`."), 10, "no command :domm"],
  [question("idom end.2", "expect then.2"), 10, "expects then.2, but the compiler finds body.1"],
  [setup("expect count phi ssa < 4"), 9, "expects fewer than 4, but the compiler finds 4"],
  ["word ".repeat(120), 2, "takes 18 rows"],
  [setup(":goto ssa 0", "panes before"), 2, "before has nothing to show"],
  [fenced("text", "x".repeat(40)), 2, "wider than the pane"],
  [question("joins", `why ${"word ".repeat(70)}`), 9, "more than 4 rows"],
])("the check finds fault with %j", async (body, line, problem) => {
  const { type } = await openSession();
  const { data, status } = await type(`:lesson check ${lessonWith(body)}`);
  expect(data.problems).toEqual([expect.stringContaining(problem)]);
  expect(data.problems[0]).toContain(`lesson.md:${line}: `);
  expect(status).toBe(1);
});

test("the check passes what is true", async () => {
  const { type } = await openSession();
  const body = `In body.1, \`d=a-b\` is followed by \`br … else.2\`; try \`:goto ssa\`.\n${question("joins")}`;
  expect((await type(`:lesson check ${lessonWith(body)}`)).data.problems).toEqual([]);
});

test("a folder without a lesson, and a name that is none, are told apart", async () => {
  const { type } = await openSession();
  expect((await type(`:lesson ${folderWith()}`)).text).toContain("needs a file lesson.md");
  expect((await type(":lesson dominaters")).text).toContain("Did you mean dominators?");
});

const SCRAPS = [
  "",
  "```",
  "```question",
  "## ",
  "#",
  "[",
  "/",
  '"',
  " = ",
  "\n",
  "constructor",
  "`",
  "\u001b[2J",
  ":",
  "-1",
];

function mutants(text) {
  const pieces = text.split(/(?<=\s)/);
  const edit = fc.tuple(fc.nat(pieces.length - 1), fc.constantFrom(...SCRAPS, ...pieces.slice(0, 60)));
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((all, [index, scrap]) => all.with(index, scrap), pieces).join(""));
}

async function failsOnlyAtALine(text, attempt) {
  try {
    await attempt();
  } catch (error) {
    if (!(error instanceof LessonError)) throw error;
    expect(error.line).toBeGreaterThanOrEqual(1);
    expect(error.line).toBeLessThanOrEqual(text.split("\n").length);
  }
}

test("a mutated lesson is read, or refused at one of its lines", async () => {
  const { path } = course(NODE_FILES).find(({ name }) => name === "phis");
  const property = (text) => failsOnlyAtALine(text, () => parseLesson({ path, text }));
  await fc.assert(fc.asyncProperty(mutants(readFileSync(path, "utf8")), property), { seed: 1, numRuns: 150 });
});

test("a mutated lesson is played, or refused at one of its lines", async () => {
  const body = [
    question("phi-argument a end.2 then.2"),
    `## B\n${setup(":goto ssa 0", "until phi[variable=a]", "expect joins = 2")}`,
    question("cell phi has", "ask Well?", "then through use"),
    `## C\n${question("data idom.done.1 :dom", "ask Well?")}`,
  ];
  const path = `${lessonWith(body.join(""))}/lesson.md`;
  const property = (text) =>
    failsOnlyAtALine(text, () =>
      checkLesson(parseLesson({ path, text }), { host: NODE_HOST, config: DEFAULT_CONFIG }, {}),
    );
  await fc.assert(fc.asyncProperty(mutants(readFileSync(path, "utf8")), property), { seed: 1, numRuns: 150 });
});
