import { describe, expect, test } from "vitest";
import { noSubjects } from "../../compiler/core/explanation.ts";
import { TOPIC_NAMES } from "../../lessons/practice/topic.ts";
import { topicNamed } from "../../lessons/practice/topics.ts";
import { NO_REASON } from "../../lessons/questions/open-key.ts";
import { PAGE } from "../../src/commands/lesson/check.ts";
import { openSession } from "../support/session.ts";
import { GCD } from "./support.ts";

/** For the topics that gcd has nothing for. */
const OWN = {
  "first-follow": ["L -> x R\nR -> , x R | / R | ε\n", "list.grammar"],
  lr: ["%left +\nE -> E + E | ( E ) | T\nT -> id | id ( E )\n", "calls.grammar"],
  subsets: ["[0-9]+(\\.[0-9]*)?\n", "number.regex"],
};

/** Answers each exercise rightly, after a wrong try where `misses` says so. Gives the exercises that it has seen. */
async function sit({ session, type }, command, count, misses = () => false) {
  const seen = [];
  for (let page = await type(command); seen.length < count; page = await type("")) {
    expect(page).toMatchObject({ ok: true });
    if (page.data.done) continue;
    const { player, pane, panes } = session.lesson;
    const heights = [pane, ...panes].map((each) => each.view(PAGE, noSubjects()).lines.length);
    const { text } = session.loaded.timeline.pipeline.source;
    const { question } = player;
    if (misses(seen.length)) {
      for (const wrong of [question.wrongAnswer, ...(question.likelyWrong ?? [])]) {
        const reply = await type(`:answer ${wrong}`);
        expect(reply).toMatchObject({ data: { correct: false }, text: expect.not.stringContaining(NO_REASON) });
      }
    }
    seen.push({ text, prompt: page.data.question.prompt, heights, title: player.page.title });
    expect((await type(`:answer ${question.solution}`)).data.correct).toBe(true);
  }
  return seen;
}

describe.each(TOPIC_NAMES)("%s", (name) => {
  test("makes fresh exercises that fit the screen and grow, and the same ones for the same seed", async () => {
    const seen = await sit(await openSession(), `:practice ${name} 7`, 10);
    expect(new Set(seen.map(({ text, prompt }) => text + prompt)).size).toBe(10);
    expect(Math.max(...seen.flatMap(({ heights }) => heights))).toBeLessThanOrEqual(PAGE.height);
    expect(seen.map(({ title }) => title.at(-1)).join("")).toBe("1122333333");
    expect(await sit(await openSession(), `:practice ${name} 7`, 2)).toEqual(seen.slice(0, 2));
    expect(await sit(await openSession(), `:practice ${name} 8`, 1)).not.toEqual(seen.slice(0, 1));
  });

  test("has a reason against each likely mistake", async () => {
    await sit(await openSession(), `:practice ${name} 3`, 8, (index) => index < 1 || index > 5);
  });

  test("asks about the student's own problem", async () => {
    const [text, path] = OWN[name] ?? [GCD, "gcd.xi"];
    const seen = await sit(await openSession(text, {}, path), `:practice ${name} mine 1`, 4);
    expect(seen.map((exercise) => exercise.text)).toEqual(Array(4).fill(text));
  });
});

test("a miss lowers the level and comes again, and the round ends with a score", async () => {
  const student = await openSession();
  const seen = await sit(student, ":practice frontiers 7", 10, (index) => index === 2);
  expect(seen.map(({ title }) => title.at(-1)).join("")).toBe("11211s2233");
  expect(seen[5]).toMatchObject({ text: seen[2].text, prompt: seen[2].prompt, title: "Once more: frontiers" });
  const score = { right: 8, asked: 11, mended: 1, returned: 1, level: 2 };
  const end = await student.type(":skip", "", ":skip", "");
  expect(end.text).toContain("Your score is 8 of 10 at the first try.");
  expect(end.data).toMatchObject({ done: true, question: null, score: { ...score, asked: 10, returned: 2 } });
  expect((await student.type("", ":skip", ":practice off")).data.score).toMatchObject({ right: 8, asked: 11 });
});

test("a slip of the finger is no miss", async () => {
  const { session, type } = await openSession();
  await type(":practice frontiers 7", "whlie");
  expect((await type(session.lesson.player.question.solution)).data.score).toMatchObject({ right: 1, asked: 1 });
});

test("an abbreviation means the earliest topic that it fits", () => {
  expect(["f", "l", "c", "s", "v", "d"].map(topicNamed)).toEqual([
    "frontiers",
    "liveness",
    "colouring",
    "phis",
    "renaming",
    "dominators",
  ]);
});

test("says what is wrong with a request", async () => {
  const { type } = await openSession("f() { }");
  expect((await type(":practice frontiers mine")).text).toContain("nothing to ask");
  expect((await type(":practice livenes$")).text).toContain("Did you mean liveness?");
  expect((await type(":practice phis 1 2")).text).toContain("neither a seed");
  expect((await type(":practice off")).text).toContain("no lesson is under way");
});
