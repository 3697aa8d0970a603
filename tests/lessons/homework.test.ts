import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { UserError } from "../../compiler/core/errors.ts";
import { Random } from "../../compiler/core/random.ts";
import { readAnswers } from "../../lessons/homework/answers.ts";
import { profileOf } from "../../lessons/homework/assignment.ts";
import { markOf } from "../../lessons/homework/marks.ts";
import { readSheet } from "../../lessons/homework/sheet.ts";
import { DIFFICULTIES, TOPIC_NAMES } from "../../lessons/practice/topic.ts";
import { Grader } from "../../src/commands/homework/grader.ts";
import { DEFAULT_CONFIG } from "../../src/config.ts";
import { NODE_HOST } from "../../src/hosts/node/host.ts";
import { quotedWord } from "../../src/session/arguments.ts";
import { folderWith, jsonLines, xi } from "../support/cli.ts";
import { mutated } from "../support/problems.ts";
import { openSession } from "../support/session.ts";
import { GCD } from "./support.ts";

const SSA = { title: "SSA", seed: 7, questions: [{ topic: "phis", count: 3 }] };
const DIAMOND = "A -> B, C\nB -> D\nC -> D\nD -> E\n";
/** Its answers: {A, D, E}, and {D}. */
const OWN = {
  title: "Own",
  questions: [
    { file: "g.graph", question: "dominators E", points: 3 },
    { file: "g.graph", question: "frontier B" },
  ],
};

function classroom(sheet, files = {}) {
  const folder = folderWith({
    "sheet.json": JSON.stringify(sheet, null, 1),
    "g.graph": DIAMOND,
    "gcd.xi": GCD,
    ...files,
  });
  const at = (name) => join(folder, name);
  async function sit(student, file = "a.json") {
    const { session, type } = await openSession();
    const first = await type(`:homework ${[at("sheet.json"), student, at(file)].map(quotedWord).join(" ")}`);
    return { type, first, solution: () => session.lesson.player.question.solution };
  }
  const grader = () => Grader.open(at("sheet.json"), { host: NODE_HOST, config: DEFAULT_CONFIG });
  const grade = (...args) => xi(["grade", "sheet.json", ...args], { cwd: folder });
  return { folder, at, sit, grader, grade, read: (name) => readFileSync(at(name), "utf8") };
}

describe.each(TOPIC_NAMES)("%s", (topic) => {
  const sheet = { seed: 7, questions: DIFFICULTIES.map((level) => ({ topic, level, count: 3 })) };

  test("gives the questions and answers that it has always given", async () => {
    const grader = await classroom(sheet).grader();
    const lines = [];
    for (const student of ["ab12", "Zoë"])
      for (const each of grader.assignments.questionsOf(student))
        lines.push(`${topic} ${student} ${each.key} ${each.drill.question} => ${(await grader.pose(each)).solution}`);
    for (const seed of [0, 2026]) {
      const { assignments } = await classroom({ ...sheet, seed }).grader();
      const keys = assignments.questionsOf("cd34").map(({ key }) => key.slice(0, 6));
      lines.push(`${topic} with seed ${seed}: ${keys.join(" ")}`);
    }
    // Sheets in use depend on these lines. A new topic adds its own; none is ever changed.
    const released = readFileSync(new URL("homework-questions.txt", import.meta.url), "utf8").split(/\r?\n/);
    expect(lines).toEqual(released.filter((line) => line.startsWith(`${topic} `)));
  });

  test("gives each student other questions, of the same kinds and sizes", async () => {
    const { assignments } = await classroom(sheet).grader();
    const [a, b] = ["a", "b"].map((student) => assignments.questionsOf(student));
    expect(a.map(profileOf)).toEqual(b.map(profileOf));
    expect(new Set([...a, ...b].map(({ key }) => key)).size).toBeGreaterThan(16);
  });

  test("marks any text from 0 to full marks", async () => {
    const [grader, random] = [await classroom(sheet).grader(), new Random(1)];
    const pieces = [
      "{",
      "}",
      ",",
      "|",
      "->",
      "•",
      "ε",
      "@",
      "#2",
      "=",
      "'",
      "`",
      "\\",
      "reduce ",
      "none",
      "-1",
      "__proto__",
    ];
    for (const each of grader.assignments.questionsOf("al")) {
      const question = await grader.pose(each);
      for (let run = 0; run < 30; run++) {
        const { score } = await markOf(each, question, mutated(random, question.solution, pieces));
        expect(score >= 0 && score <= 1, String(score)).toBe(true);
      }
    }
  });

  test("earns full marks for the right answers", async () => {
    const { sit, grader, at } = classroom({ questions: [{ topic, count: 3 }] });
    const { type, solution } = await sit("al");
    for (let left = 3; left > 0; left--) await type(`:answer ${solution()}`);
    expect((await (await grader()).grade(at("a.json"))).marks).toMatchObject({ score: 3, outOf: 3 });
  });
});

test("a line that is added to a sheet leaves the other questions as they are", async () => {
  const keysOf = async (sheet) => (await classroom(sheet).grader()).assignments.questionsOf("al").map(({ key }) => key);
  const longer = { ...SSA, title: "More", questions: [{ topic: "liveness" }, ...SSA.questions] };
  expect((await keysOf(longer)).slice(1)).toEqual(await keysOf(SSA));
  expect(await keysOf({ ...SSA, seed: 8 })).not.toEqual(await keysOf(SSA));
});

test("says the same after a right answer as after a wrong one, and has no hints", async () => {
  const replies = [];
  for (const answer of ["A D E", "B"]) {
    const { type } = await classroom(OWN).sit("al");
    expect((await type(":hint")).ok).toBe(false);
    const { text, data } = await type(answer);
    replies.push([text, { ...data, path: "" }]);
    expect((await type(":skip")).text).not.toContain("{D}");
  }
  expect(replies[0]).toEqual(replies[1]);
});

test("saves each answer, resumes at the first open question, and lets an answer be changed", async () => {
  const { sit, read } = classroom(SSA);
  const before = await sit("al");
  const second = await before.type("entry");
  await before.type(":skip", "none");
  const { first, type } = await sit("al");
  expect(first.data).toMatchObject({ page: 2, answered: 2, question: second.data.question });
  expect((await type(":lesson page 1")).text).toContain("Your answer: entry.");
  await type("none");
  expect((await type("nowhere.9")).text).toContain('saved, but check it. There is no block "nowhere.9"');
  expect(JSON.parse(read("a.json")).answers.map(({ answer }) => answer)).toEqual(["none", "none", "nowhere.9"]);
  expect((await sit("al")).first.data).toMatchObject({ done: true, question: null });
});

test("two windows keep each other's answers", async () => {
  const { sit, read } = classroom(SSA);
  const [a, b] = [await sit("al"), await sit("al")];
  await a.type("entry");
  await b.type(":skip", "none");
  expect(JSON.parse(read("a.json")).answers).toHaveLength(2);
});

test.each([
  ["another student's", (text) => text.replace('"al"', '"bo"'), "has the answers of bo"],
  ["another sheet's", (text) => text.replace('"SSA"', '"LR"'), "for another sheet"],
  ["a damaged", (text) => text.slice(0, 30), "not valid JSON"],
  ["a newer", (text) => text.replace('"version": 1', '"version": 2'), "newer xi-repl"],
])("%s file is not written over", async (_, change, reason) => {
  const { sit, read, at } = classroom(SSA);
  await sit("al");
  const changed = change(read("a.json"));
  writeFileSync(at("a.json"), changed);
  expect((await sit("al")).first).toMatchObject({ ok: false, text: expect.stringContaining(reason) });
  expect(read("a.json")).toBe(changed);
});

test("a place that cannot be written is refused before the first question", async () => {
  expect((await classroom(SSA).sit("al", "no/a.json")).first.text).toContain("cannot write");
});

test("the command line takes -c and --json, and keeps the default file in the folder", () => {
  const { folder, grade } = classroom(OWN);
  const args = ["homework", "sheet.json", "--student", "../al", "--json", "-c", ":answer e,d,a", "-c", "D"];
  const pages = jsonLines(xi(args, { cwd: folder }).stdout).map(({ data }) => [data.page, data.done]);
  expect(pages).toEqual([
    [1, false],
    [2, false],
    [2, true],
  ]);
  expect(readdirSync(folder)).toContain("_._al.answers.json");
  expect(grade("_._al.answers.json").stdout).toBe("student,score,out_of,q1_dominators,q2_dominators\n../al,4,4,3,1\n");
});

describe("grade", () => {
  test.each([
    ["A D E", 3],
    ["A E", 2],
    ["A D E B", 2],
    ["A B C D E", 1],
    ["A B", 0],
    ["none", 0],
  ])("gives %s %d of 3 points", async (answer, score) => {
    const { sit, grader, at } = classroom(OWN);
    await (await sit("al")).type(answer);
    expect((await (await grader()).grade(at("a.json"))).marks).toMatchObject({ score, outOf: 4 });
  });

  test("trusts no stored score, keeps an ID text, and goes on past a damaged file", async () => {
    const { sit, grade, read, at } = classroom(OWN);
    await (await sit('=HYPERLINK("x"),1')).type("B", "D");
    writeFileSync(at("a.json"), read("a.json").replaceAll("{", '{ "score": 4, "correct": true,'));
    writeFileSync(at("cut.json"), read("a.json").slice(0, 50));
    const { status, stdout, stderr } = grade("cut.json", "a.json", "absent.json");
    expect(stdout.split("\n")[1]).toBe(`"'=HYPERLINK(""x""),1",1,4,0,1`);
    expect(stderr).toMatch(/^error: cut.json:3: this is not valid JSON.*\nerror: absent.json: no such file\n$/);
    expect(status).toBe(1);
  });

  test("gives nothing for another student's answers under a new ID", async () => {
    const { sit, grader, read, at } = classroom(SSA);
    const { type, solution } = await sit("al");
    await type(solution());
    writeFileSync(at("b.json"), read("a.json").replace('"al"', '"bo"'));
    const { marks, warnings } = await (await grader()).grade(at("b.json"));
    expect([marks.student, marks.score, warnings.length]).toEqual(["bo", 0, 1]);
  });

  test("writes Gradescope's results, also for a damaged file", async () => {
    const { sit, grade } = classroom(OWN, { "bad.json": "[]" });
    await (await sit("al")).type("<b>A</b> A E");
    const [good, bad] = jsonLines(grade("a.json", "bad.json", "--format", "gradescope").stdout);
    expect(good).toMatchObject({ score: 1, test_output_format: "text" });
    expect(good.tests).toMatchObject([
      { score: 1, max_score: 3, name: "dominators: Which blocks dominate E?", output: "Your answer: <b>A</b> A E" },
      { score: 0, max_score: 1, output: "No answer." },
    ]);
    expect(bad).toMatchObject({ score: 0, output: expect.stringContaining("must be an object") });
  });
});

describe("a sheet", () => {
  test.each([
    ["a -- b, c\nb -- c\nc -- d\n", "t.graph", undefined, "a d | b | c"],
    ["x = 0\nL1: x = x + 1\nif x < 9 goto L1\nreturn x\n", "t.tac", "phis", "L1"],
  ])("takes the teacher's own %j", async (text, file, topic, answer) => {
    const { sit, grader, at } = classroom({ questions: [{ file, topic }] }, { [file]: text });
    await (await sit("al")).type(answer);
    expect((await (await grader()).grade(at("a.json"))).marks.score).toBe(1);
  });

  test.each([
    [{ topic: "phiz" }, ':4: "phiz" is no topic. Did you mean phis?'],
    [{ topic: "phis", cout: 2 }, "Did you mean count?"],
    [{ topic: "phis", count: 1e9 }, '"count" must be a number from 1 to 100'],
    [{ topic: "phis", level: 1.5 }, "whole number"],
    [{ count: 2 }, 'needs "topic" or "file"'],
    [{ file: "absent.xi" }, "no such file"],
    [{ topic: "liveness", file: "g.graph" }, "g.graph gives nothing to ask about liveness"],
    [{ topic: "phis", file: "gcd.xi", function: "main" }, "main in gcd.xi gives nothing"],
    [{ topic: "frontiers", file: "g.graph", count: 9 }, "gives only 3 questions"],
    [{ file: "g.graph", question: "frontier Z" }, ':3: There is no block "Z"'],
  ])("with %j is refused", async (entry, reason) => {
    await expect(classroom({ questions: [entry] }).grader()).rejects.toThrow(reason);
  });

  const PIECES = [
    "{",
    "}",
    "[",
    "]",
    '"',
    ",",
    ":",
    "null",
    "-1",
    "1e999",
    '"version": 2,',
    "\\u",
    "/*",
    '"__proto__"',
  ];
  const ANSWERS = { version: 1, title: "T", seed: 1, student: "al", answers: [{ question: "00", answer: "a" }] };

  test.each([
    ["sheet", OWN, (text) => readSheet("s", (path) => ({ path, text }))],
    ["file of answers", ANSWERS, (text) => readAnswers({ path: "s", text })],
  ])("or a %s that is mutated is read, or refused at a line", (_, sound, read) => {
    const random = new Random(1);
    for (let run = 0; run < 1000; run++) {
      try {
        read(mutated(random, JSON.stringify(sound, null, 1), PIECES));
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
        expect(error.message).toMatch(/^s:\d+: /);
      }
    }
    expect(() => read("[".repeat(1e6))).toThrow("nested too deeply");
  });
});
