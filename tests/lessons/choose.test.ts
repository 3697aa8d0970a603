import { expect, test } from "vitest";
import { openSession } from "../support/session.ts";
import { asked, fenced, lessonWith, ownState } from "./support.ts";

const FILES = {
  "chain.graph": "registers 3\na -- b, c\nb -- c, d\nc -- d, e\nd -- e\n",
  "clique.graph": "registers 2\na -- b, c\nb -- c\ncost a 5\ncost b 2\ncost c 2\n",
};

const onGraph = (question, file) => asked([question, "ask Which?"], [`:load ${file}`, ":goto regalloc 1"], FILES);
const choicesIn = (session) => session.config.options.overrides.map(({ name }) => name);

test.each(["a", "A", "`a`", "a."])("a legal choice, spelt %s, is carried out and compared", async (answer) => {
  const { session, type } = await onGraph("choose", "chain.graph");
  const { data, text } = await type(answer);
  expect(data.correct).toBe(true);
  expect(text).toContain("That costs the same as the compiler's choice, e");
  expect(session.loaded.moment.explanation.words).toMatch(/^You chose a/);
});

test.each([
  ["b", "Not quite. b still has 3 neighbours: a, c and d"],
  ["z", 'Try again. Nothing here is called "z".'],
  ["off", 'Nothing here is called "off"'],
  ["a e", "Try again. The answer is one name."],
])("%s is wrong, and changes nothing", async (answer, reason) => {
  const { session, type } = await onGraph("choose", "chain.graph");
  const { data, text } = await type(answer);
  expect([data.correct, choicesIn(session)]).toEqual([false, []]);
  expect(text).toContain(reason);
});

test("a dearer choice is allowed, unless the question asks for the best", async () => {
  const cost = "it spills a instead of b, at a cost of 5 against 2";
  const free = await (await onGraph("choose", "clique.graph")).type("a");
  expect([free.data.correct, free.text]).toEqual([true, expect.stringContaining(cost)]);
  const { type } = await onGraph("choose best", "clique.graph");
  const dear = await type("a");
  expect([dear.data.correct, dear.text]).toEqual([false, expect.stringContaining(cost)]);
  expect((await type("c")).data.correct).toBe(true);
});

test("an order is judged name by name", async () => {
  const { session, type } = await onGraph("choose 3", "chain.graph");
  expect((await type("a c b")).text).toContain("After a: c still has 3 neighbours");
  expect((await type("a, b and c")).data.correct).toBe(true);
  expect(choicesIn(session)).toEqual(["a", "b", "c"]);
});

test("the next page goes on from the student's choice, and after a jump from the compiler's", async () => {
  ownState();
  const question = fenced("question", "choose", "ask Which?");
  const folder = lessonWith(`${question}## Second\n${question}`, [":load chain.graph"], FILES);
  const { session, type } = await openSession();
  await type(`:lesson ${folder}`, "a", "", ":choose off", ":finish");
  expect((await type("b")).data.correct).toBe(true);
  expect(choicesIn(session)).toEqual(["a", "b"]);
  await type(":lesson page 2");
  expect(choicesIn(session)).toEqual(["e"]);
  expect((await type("b")).data.correct).toBe(false);
  expect((await type(":skip")).text).toContain("The answer is d");
  expect(choicesIn(session)).toEqual(["e", "d"]);
});

test.each([
  ["choose 6", "only 5 choices left"],
  ["choose worst", "choose [best] [COUNT]"],
])("%s is the author's mistake", async (question, message) => {
  await expect(onGraph(question, "chain.graph")).rejects.toThrow(message);
});
