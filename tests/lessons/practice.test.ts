import { describe, expect, test } from "vitest";
import { noSubjects } from "../../compiler/core/explanation.ts";
import { TOPICS } from "../../lessons/topics.ts";
import { PAGE } from "../../src/commands/lesson/check.ts";
import { openSession } from "../support/session.ts";
import { GCD } from "./support.ts";

/** Gives the exercises that it has seen. */
async function sit({ session, type }, command, count) {
  const seen = [];
  for (let page = await type(command); seen.length < count; page = await type("")) {
    expect(page).toMatchObject({ ok: true });
    const { player, pane, panes } = session.lesson;
    const heights = [pane, ...panes].map((each) => each.view(PAGE, noSubjects()).lines.length);
    seen.push({ text: session.loaded.timeline.pipeline.source.text, prompt: page.data.question.prompt, heights });
    expect((await type(player.question.wrongAnswer)).data.correct).toBe(false);
    expect((await type(player.question.solution)).data.correct).toBe(true);
  }
  return seen;
}

describe.each(TOPICS)("$name", ({ name }) => {
  test("makes fresh exercises that fit the screen, and the same ones for the same seed", async () => {
    const seen = await sit(await openSession(), `:practice ${name} 7`, 10);
    expect(new Set(seen.map(({ text }) => text)).size).toBe(10);
    expect(Math.max(...seen.flatMap(({ heights }) => heights))).toBeLessThanOrEqual(PAGE.height);
    expect(await sit(await openSession(), `:practice ${name} 7`, 2)).toEqual(seen.slice(0, 2));
    expect(await sit(await openSession(), `:practice ${name} 8`, 1)).not.toEqual(seen.slice(0, 1));
  });

  test("asks about the student's own program", async () => {
    const seen = await sit(await openSession(GCD), `:practice ${name} mine 1`, 4);
    expect(seen.map(({ text }) => text)).toEqual(Array(4).fill(GCD));
  });
});

test("says what is wrong with a request", async () => {
  const { type } = await openSession("f() { }");
  expect((await type(":practice frontiers mine")).text).toContain("nothing to ask");
  expect((await type(":practice livenes$")).text).toContain("Did you mean liveness?");
  expect((await type(":practice phis 1 2")).text).toContain("neither a seed");
  expect((await type(":practice off")).text).toContain("no lesson is under way");
});
