import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { Random } from "../../../compiler/core/random.ts";
import { XI_PASSES } from "../../../compiler/languages/xi/passes.ts";
import { everyPass } from "../../../compiler/pipeline/languages.ts";
import { COMMANDS } from "../../../src/commands/table.ts";
import { example } from "../../support/examples.ts";
import { mutated, openExample, stepThrough } from "../../support/problems.ts";
import { openSession } from "../../support/session.ts";

const folder = mkdtempSync(join(tmpdir(), "xi-front-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(text, name = "bad.xi") {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const kindsOf = (passes) => passes.flatMap(({ guides }) => guides.flatMap(({ words }) => Object.keys(words)));

async function wordsAt(text, kind, pass) {
  const { type } = await openSession(text);
  const all = [];
  await type(`:break on ${kind}`);
  for (
    let hit = await type(":continue");
    hit.position.pass === pass && hit.data.kind === kind;
    hit = await type(":continue")
  )
    all.push(hit.text.split("\n")[1].replace("Breakpoint 1. ", ""));
  return all;
}

test("the lexer says why a match ends", async () => {
  expect((await wordsAt("iffy(): bool { return 1<=2 }", "identifier", "lex"))[0]).toMatch(
    /`iffy` .* ends at `\(`.*keyword `if` fits too, but the longer/,
  );
  expect(await wordsAt("f(): bool { return 1<=2 }", "symbol", "lex")).toContain(
    "`<` is a token too, but the longest match wins, so this is `<=`.",
  );
});

test("the parser says how precedence places each operator", async () => {
  expect(await wordsAt("f(a: int): int { return a - 2 * a - 1 }", "group", "parse")).toEqual([
    expect.stringMatching(/binds less tightly than `\*`.*`\*` takes `2` and `a`/),
    expect.stringMatching(/group to the left: `-` takes `a` and `2 \* a`/),
    expect.stringMatching(/`}` is no operator.*takes `a - 2 \* a` and `1`/),
  ]);
});

test("the tree grows, and a step looks the same however it was reached", async () => {
  const { type } = await openExample("gcd.xi");
  const early = await type(":fn gcd", ":goto parse 12", ":ast");
  const late = await type(":step 20", ":ast");
  expect(late.text.length).toBeGreaterThan(early.text.length);
  expect(await type(":back 20", ":ast")).toEqual(early);
});

test("every step can be shown in each dialect, and every kind is met", async () => {
  const met = new Set(["error"]);
  const texts = [
    ["devirtualize.xi", example("devirtualize.xi")],
    ["nullcheck.rh", example("nullcheck.rh")],
    ["fibonacci.eta", example("fibonacci.eta")],
    [
      "all.xi",
      "n: int = -3\nt: int[2]\nf(): int, bool { return 'a', !(n < 0 | true & false) }\ng() { // all\n a: int[n][] _, b: bool = f() if b a[0] = {1} + \"s\" else { g() } }",
    ],
  ];
  for (const [name, text] of texts) {
    const opened = await openSession(text, {}, name);
    for (const fn of opened.session.loaded.functions) {
      await opened.type(`:fn ${fn}`, fn === opened.session.loaded.functions[0] ? ":restart" : ":goto lex");
      for (const kind of await stepThrough(opened, () => opened.session.loaded.lastFinished >= 3)) met.add(kind);
    }
  }
  expect(kindsOf(XI_PASSES).filter((kind) => !met.has(kind))).toEqual([]);
});

test("no later pass has a kind of step that the front end has, so a breakpoint keeps its meaning", () => {
  const later = everyPass([]).filter((pass) => !XI_PASSES.includes(pass));
  const taken = new Set([...kindsOf(later), ...later.map(({ name }) => name)]);
  expect(kindsOf(XI_PASSES).filter((kind) => taken.has(kind))).toEqual([]);
});

test("a function keeps its name against a kind of step of the front end", async () => {
  const { type } = await openSession("node() {}\nmain(args: int[][]) { node() }");
  expect((await type(":break node")).data).toMatchObject({ on: "function" });
  expect((await type(":break on node")).data).toMatchObject({ on: "event" });
});

describe("a program with an error", () => {
  const GOOD = "f(): int { return 1 }\n";

  test.for([
    ["lex", `${GOOD}g() { x: int = 1 # 2 }`, null, /Error at 2:18/],
    ["parse", `${GOOD}g() { x: int = (1 + 2 }`, "g", /Error at 2:23.*The parser was in/],
    ["check", `${GOOD}g() { if f() { } }\nmain(args: int[][]) {}`, "g", /must be bool.*premise of the if rule/],
    ["check", `${GOOD}g(): int { x: int = 1 }`, "g", /Error at 2:/],
    ["check", `use nowhere\n${GOOD}`, "f", /Error at 1:5/],
  ])("in %s is reported, and can be stepped up to it", async ([pass, text, fn, words]) => {
    const opened = await openSession();
    expect(await opened.type(`:load ${saved(text)}`)).toMatchObject({ ok: false, status: 1 });
    await stepThrough(opened);
    const stepped = await opened.type(":step");
    expect(stepped).toMatchObject({ position: { pass }, data: { kind: "error" }, text: expect.stringMatching(words) });
    if (fn === "g") expect(stepped.position.function).toBe(fn);
    for (const command of [":error", ":continue", ":goto ssa"])
      expect((await opened.type(":restart", command)).position).toEqual(stepped.position);
  });

  test("leaves a good program in place until :error, and :reload brings one back", async () => {
    const { type } = await openSession();
    const path = saved(GOOD, "edited.xi");
    await type(`:load ${path}`, ":goto ssa");
    saved("f(): int { return true }", "edited.xi");
    expect(await type(":reload")).toMatchObject({
      ok: false,
      position: { pass: "ssa" },
      text: expect.stringContaining(":error"),
    });
    expect((await type("f()")).text).toBe("1");
    expect((await type(":error")).data.kind).toBe("error");
    expect((await type(":run")).text).toMatch(/no program is loaded/);
    saved(GOOD, "edited.xi");
    expect((await type(":reload", "f()")).text).toBe("1");
    expect((await type(":error")).ok).toBe(false);
  });

  test("of syntax can be stepped to beside what was typed, which is kept", async () => {
    const { type } = await openSession();
    await type(`:load ${saved(GOOD, "typed.xi")}`, "two(): int { return 2 }");
    saved("f(): int { return }}", "typed.xi");
    expect((await type(":reload", ":error")).position.pass).toBe("parse");
    expect((await type(":restart", ":ast")).text).toMatch(/parse stops at an error/);
    saved(GOOD, "typed.xi");
    expect((await type(":reload", "f() + two()")).text).toBe("3");
  });

  test("compiles once a setting makes it right", async () => {
    const { type } = await openSession();
    await type(`:load ${saved("f(): int { a: int, b: int = 1, 2 return a + b }")}`);
    expect((await type(":set level 2")).ok).toBe(true);
    expect((await type(":set dialect eta", "f()")).text).toBe("3");
  });

  test("makes no command fail as a fault", async () => {
    const path = saved(`${GOOD}g() { if f() { } }`);
    for (const command of COMMANDS.filter(({ name }) => !["lesson", "practice", "demo"].includes(name))) {
      const { status = 0, text } = await (await openSession()).type(`:load ${path}`, ":error", `:${command.name}`);
      expect(status, `:${command.name}: ${text}`).toBeLessThan(3);
    }
  });

  test("whatever it is, ends on a step that tells it", async () => {
    const random = new Random(15);
    const pieces = [
      "(",
      ")",
      "{",
      "}",
      "true",
      " 1 ",
      ",",
      ":",
      "[",
      "=",
      " return ",
      " x ",
      '"',
      "null",
      ".",
      " int ",
    ];
    for (let round = 0; round < 250; round++) {
      const name = random.pick(["gcd.xi", "devirtualize.xi", "nullcheck.rh", "fibonacci.eta"]);
      const text = mutated(random, example(name).replace(/\/\/.*/g, ""), pieces);
      const { type } = await openSession();
      if ((await type(`:load ${saved(text, name)}`)).ok) continue;
      expect((await type(":error")).data, text).toMatchObject({ kind: "error" });
      for (const command of [":state", ":tree", ":source", ":back"])
        expect((await type(command)).status ?? 0, text).toBeLessThan(3);
    }
  });
});

test("a plug-in's step may be called error, and its pass still ends", async () => {
  const plugin = saved(
    'export default { name: "grumble", summary: "complain", *run() { yield { text: "No.", kind: "error" }; } };',
    "grumble.mjs",
  );
  const { type } = await openExample("gcd.xi");
  expect((await type(`:plugin ${plugin}`, ":goto grumble")).data.phase).toBe("after");
  expect((await type(":back")).data.kind).toBe("error");
});

test("practice on one's own file is about that file, also from within a lesson", async () => {
  const { type } = await openExample("abb.regex");
  expect((await type(":practice phis 1", ":practice phis mine")).text).toMatch(
    /abb.regex gives nothing to ask about phis/,
  );
});
