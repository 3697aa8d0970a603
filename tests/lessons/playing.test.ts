import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Progress } from "../../lessons/progress.ts";
import { NODE_STORE } from "../../src/hosts/node/store.ts";
import { sceneOf } from "../../src/session/scene.ts";
import { renderOffscreen } from "../../tui/screen/frame.ts";
import { plainText } from "../../tui/views/view.ts";
import { folderWith, homeIn, jsonLines, xi } from "../support/cli.ts";
import { openSession } from "../support/session.ts";
import { asked, fenced, GCD, lessonWith, ownState } from "./support.ts";

const screenOf = (session) =>
  renderOffscreen(sceneOf(session), { width: 80, height: 23 }, false).map(plainText).join("\n");

/** Answers the questions that `knows` picks, counting from 0, and skips the others. */
async function playToEnd({ session, type }, knows) {
  let reply = await type(":lesson");
  for (let asked = 0; !reply.data.done; ) {
    const { question, isAsking } = session.lesson.player;
    reply = await type(!isAsking ? "" : knows(asked++) ? `:answer ${question.solution}` : ":skip");
  }
  return reply;
}

describe("the lesson finds its place", () => {
  const PAGES = [
    `## Predict\n${fenced("setup", ":set ssa minimal", ":goto ssa 0")}${fenced("question", "field phi join", "ask Where?")}`,
    `## Go on\n${fenced("setup", ":step 2", "panes state")}`,
  ].join("");

  test.each([
    [[":continue"]],
    [[":fn main", ":break phi"]],
    [[":set ssa pruned", ":set level 2"]],
    [[":load examples/licm.xi"]],
    [[":explain liveness"]],
    [[":debug"]],
  ])("after %j", async (wandering) => {
    ownState();
    const folder = lessonWith(PAGES);
    const [straight, lost] = [await openSession(), await openSession()];
    await straight.type(`:lesson ${folder}`, "", "end.2", "");
    await lost.type(`:lesson ${folder}`, ":lesson page 2", ...wandering);
    expect((await lost.type(":answer end.2")).data.correct).toBe(true);
    await lost.type(...wandering, "");
    expect(screenOf(lost.session)).toBe(screenOf(straight.session));
    await lost.type(...wandering, ":lesson");
    expect(screenOf(lost.session)).toBe(screenOf(straight.session));
  });

  test("in another session, even after a page was added", async () => {
    ownState();
    const folder = lessonWith(PAGES);
    const first = await (await openSession()).type(`:lesson ${folder}`, "", ":skip", "");
    const path = join(folder, "lesson.md");
    writeFileSync(path, readFileSync(path, "utf8").replace("## Predict", "## New\n## Predict"));
    expect(await (await openSession()).type(`:lesson ${folder}`)).toMatchObject({
      position: first.position,
      data: { page: 4 },
    });
  });
});

test("a page's caption shows under the greeting, at the start and on resuming", async () => {
  ownState();
  const folder = lessonWith(`## Later\n${fenced("setup", "say Mind the loop.")}Words.\n`);
  await (await openSession()).type(`:lesson ${folder}`, "");
  const { type } = await openSession();
  expect((await type(`:lesson ${folder}`)).text).toMatch(/You are back on page 2.*Mind the loop\./s);
  expect((await type(":lesson off", ":lesson loops")).text).toMatch(/Every command works.*The loop is on lines/s);
});

test("leaving brings back the student's program, place, settings and breakpoints", async () => {
  ownState();
  const { session, type } = await openSession(GCD, { level: "2", registers: "4" });
  await type(":fn gcd", ":goto ssa 3", ":break spill");
  const before = [screenOf(session), (await type(":set")).data, (await type(":breaks")).text];
  await type(":lesson phis", "", ":practice liveness", ":lesson off");
  expect([screenOf(session), (await type(":set")).data, (await type(":breaks")).text]).toEqual(before);
});

test("hints come in stages, Enter does not pass a question, and :skip gives its answer", async () => {
  const { type } = await asked(["frontier body.1", "hint Mine first."]);
  expect((await type(":hint")).text).toBe("Hint 1 of 4. Mine first.");
  expect((await type(":hint", ":hint")).text).toContain("body.1 dominates body.1, then.2, else.2 and end.2");
  expect((await type("", "")).data.question.prompt).toContain("DF(body.1)");
  expect((await type(":skip")).text).toContain("The answer is {while.1}.");
  expect((await type(":hint")).ok).toBe(false);
  expect((await type("6 * 7")).text).toBe("42");
});

test("the author's words stand in for the compiler's", async () => {
  const { type } = await asked(["joins", "wrong Count the ways in.", "why Two each."], ["say A *caption*."]);
  expect((await type(":lesson restart")).text).toMatch(/^A caption\./);
  expect((await type("entry")).text).toBe("✗ Not quite. Count the ways in.");
  expect((await type("whlie")).text).toMatch(/^✗ Try again. There is no block "whlie"/);
  expect((await type("while end")).text).toMatch(/^✓ Right. Two each./);
});

test("the author's reply to one mistake is found in any spelling, and others keep the compiler's", async () => {
  const { type } = await asked(["joins", "mistake end or while.1 body.1 => Look *further*."]);
  for (const answer of ["end.2", "{BODY, while1}"])
    expect((await type(answer)).text).toBe("✗ Not quite. Look further.");
  expect((await type("entry")).text).toContain("entry is entered from no block");
});

test("multiple choice takes a letter or an option's words", async () => {
  const { type, page } = await asked([
    "choice b",
    "ask Which?",
    "option Red",
    "option Dark green",
    "mistake a => Too warm.",
  ]);
  expect(page.data.question).toEqual({ prompt: "Which?", choices: ["Red", "Dark green"], form: "a or b" });
  expect((await type("red")).text).toBe("✗ Not quite. Too warm.");
  expect((await type("c")).text).toContain("one of the letters a, b");
  expect((await type("dark green.")).data.correct).toBe(true);
});

test("what a question hides is off the screen and the transcript until it is answered", async () => {
  const question = ["successors body.1", "hide /br d < 0, (.*)/", "hide state"];
  const { session, type, page } = await asked(question, [":goto dominators 3", "panes code"]);
  for (const text of [screenOf(session), page.text]) expect(text).toMatch(/br d < 0, \?\s/);
  expect(sceneOf(session).stateSummary).toBeNull();
  await type("then else");
  expect(screenOf(session)).toContain("br d < 0, then.2, else.2");
});

test("what a page's setup hides stays hidden after the answer", async () => {
  const { session, type } = await asked("joins", [":goto dominators 3", "panes code", "hide /return b/"]);
  await type("while end");
  expect(screenOf(session)).toMatch(/done\.1: +\? /);
});

test("a bug that a lesson plants is not named, but one that the student sets is", async () => {
  const { session, type } = await asked("joins", [":set bug commute-sub"]);
  expect(screenOf(session) + (await type(":next")).text).toMatch(/^(?!.*commute).*a bug is planted/s);
  await type(":set bug drop-trap");
  expect(screenOf(session)).toContain("bug: drop-trap");
});

test("the check advises on what is out of sight or has no reply, and the preview shows the replies", async () => {
  const body = `See \`return b\`.\n\n${fenced("question", "choice a", "ask Which?", "option Red", "option Blue")}`;
  const folder = lessonWith(body, ["panes graph"]);
  const { text, data, status } = await (await openSession()).type(`:lesson preview ${folder}`);
  expect([status, data.problems]).toEqual([0, []]);
  expect(data.advice.join()).toMatch(/no reply is about these answers: b.*"return b" cannot be seen at 80x24/);
  expect(text).toMatch(/1\/1 First.* {2}b {2}Not quite/s);
});

test("the answer of a shown command stands beside the page", async () => {
  const { session } = await asked("joins", ["show :run", "panes output"]);
  expect(screenOf(session)).toMatch(/Which blocks are joins\? +││ 6 /);
});

describe("progress", () => {
  const fileIn = (folder, text) => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "tour.json"), text);
    return join(folder, "tour.json");
  };
  const rowOf = async (name) => (await (await openSession()).type(":lesson")).data.find((row) => row.name === name);

  test("two instances keep each other's, and a lesson stays done", async () => {
    ownState();
    const [a, b] = [await openSession(), await openSession()];
    await Promise.all([a.type(":lesson tour"), b.type(":lesson phis", "")]);
    await b.type(":lesson tour");
    await playToEnd(a, () => true);
    await b.type("");
    expect(await rowOf("tour")).toMatchObject({ done: true, page: 2 });
    expect(await rowOf("phis")).toMatchObject({ done: false, page: 2 });
  });

  test("a lesson stays done when a save that began earlier ends later", async () => {
    ownState();
    const finish = () => new Progress(NODE_STORE, Date.now).save("tour", { page: 0, title: "", done: true });
    const write = (name, text) => finish().then(() => NODE_STORE.write(name, text));
    const slow = new Progress({ ...NODE_STORE, write }, Date.now);
    await slow.save("tour", { page: 1, title: "", done: false });
    expect(await rowOf("tour")).toMatchObject({ done: true, page: 2 });
  });

  test("of two windows on one lesson the further page is kept, though one window alone may go back", async () => {
    ownState();
    const [a, b] = [await openSession(), await openSession()];
    await Promise.all([a.type(":lesson tour"), b.type(":lesson tour")]);
    await a.type(":lesson page 9");
    await b.type(":lesson page 2", ":lesson page 3");
    expect(await rowOf("tour")).toMatchObject({ page: 9 });
    await b.type(":lesson list", ":lesson page 4");
    expect(await rowOf("tour")).toMatchObject({ page: 9 });
    await b.type(":lesson page 10", ":lesson back");
    expect(await rowOf("tour")).toMatchObject({ page: 9 });
    await b.type(":lesson back");
    expect(await rowOf("tour")).toMatchObject({ page: 8 });
  });

  test("a skipped lesson earns no tick, and answers from two sittings add up to one", async () => {
    ownState();
    const [first, second] = [await openSession(), await openSession()];
    await first.type(":lesson tour");
    expect((await playToEnd(first, (asked) => asked === 0)).text).toContain("You answered 1 of its 6 questions");
    expect(await rowOf("tour")).toMatchObject({ done: false, page: 5 });
    await second.type(":lesson tour");
    expect((await playToEnd(second, (asked) => asked < 2)).text).toContain("You answered 3 of its 6 questions");
    expect(await rowOf("tour")).toMatchObject({ done: true });
  });

  test("a jump to the last page earns no tick", async () => {
    ownState();
    await (await openSession()).type(":lesson tour", ":lesson page 15", "");
    expect(await rowOf("tour")).toMatchObject({ done: false });
  });

  test("the questions before the page of a released file count as answered", async () => {
    const student = await openSession();
    fileIn(ownState(), '{"version":1,"page":13,"title":"","done":false}');
    await student.type(":lesson tour");
    await playToEnd(student, () => false);
    expect(await rowOf("tour")).toMatchObject({ done: true });
  });

  test("the list points to the lesson that is under way", async () => {
    ownState();
    await (await openSession()).type(":lesson phis", "");
    expect((await (await openSession()).type(":lesson")).text).toContain("Go on with: :lesson phis");
  });

  test.each(['{"version":1,"pa', "null", '{"version":1,"page":-1,"title":"","done":false}'])(
    "%s is set aside",
    async (text) => {
      const folder = ownState();
      fileIn(folder, text);
      expect(await (await openSession()).type(":lesson tour")).toMatchObject({
        ok: true,
        text: expect.stringContaining("set aside"),
      });
      const [, aside] = readdirSync(folder).sort();
      expect(readFileSync(join(folder, aside), "utf8")).toBe(text);
    },
  );

  test("a newer version's file is left as it is", async () => {
    const path = fileIn(ownState(), '{"version":2}');
    const { type } = await openSession();
    expect((await type(":lesson tour")).text).toContain("newer");
    expect((await type("")).data.page).toBe(2);
    expect(readFileSync(path, "utf8")).toBe('{"version":2}');
  });

  test("a home that cannot be written is mentioned once, and stops nothing", async () => {
    ownState(join(folderWith({ file: "" }), "file"));
    const { type } = await openSession();
    expect((await type(":lesson tour")).text).toContain("cannot be saved");
    expect(await type("")).toMatchObject({ ok: true, text: expect.not.stringContaining("cannot be saved") });
  });
});

test("the command line plays a lesson from a pipe, and lists it as done", () => {
  const env = homeIn(folderWith());
  const played = xi(["lesson", "tour", "--json"], {
    env,
    input: `\n130\n131\n\n\n\n3\n\n\n42\n${":skip\n".repeat(30)}`,
  });
  const [first, , wrong, right] = jsonLines(played.stdout);
  expect(first.text).toMatch(/price\(n: int\).*== 1\/15 A small program ==/s);
  expect([played.status, wrong.data.correct, right.data.correct]).toEqual([0, false, true]);
  const [tour, blocks] = JSON.parse(xi(["lesson", "--json"], { env }).stdout);
  expect([tour, blocks.done]).toEqual([{ name: "tour", title: expect.stringContaining("tour"), done: true }, false]);
});
