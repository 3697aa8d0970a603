import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { COMMANDS, commandNamed } from "../../../src/commands/table.ts";
import { openExample, stepThrough } from "../../support/problems.ts";
import { openSession } from "../../support/session.ts";
import { needs } from "../../support/tools.ts";

const folder = mkdtempSync(join(tmpdir(), "xi-problems-"));
afterAll(() => rmSync(folder, { recursive: true }));

describe(":parse", () => {
  test("opens on the outcome, and steps both ways with the stack, the input and the tree", async () => {
    const { type } = await openExample("expressions.grammar");
    expect((await type(":parse id + id * id")).data).toMatchObject({ accepted: true, steps: 15 });
    expect((await type(":back")).data).toMatchObject({ step: 14, kind: "reduce" });
    await type(":parse id+id*id", ":step 7");
    expect((await type(":state")).text).toBe("stack: 0 E 1 + 6 id 5\ninput: * id $");
    expect((await type(":tree")).text.split("\n")[0]).toMatch(/^E +\+ +id$/);
    expect((await type(":back")).text).toMatch(/On \+, state 1 shifts/);
  });

  test.for([
    ["predictive.grammar", "ll1", "( id ) * id"],
    ["expressions.grammar", "lr1", "id + )"],
    ["scanner.regex", "lalr", "if 1.x"],
  ])("of %s under %s can be shown at each step", async ([name, parser, text]) => {
    const opened = await openExample(name, { parser });
    await opened.type(`:parse ${text}`);
    expect((await stepThrough(opened, () => opened.session.mode === null)).size).toBeGreaterThan(3);
  });

  test("says what was needed, and takes a text up to its limit", async () => {
    const { type } = await openExample("expressions.grammar");
    expect((await type(":parse id + * id")).data).toMatchObject({
      accepted: false,
      verdict: expect.stringMatching(/token 3: .* needs \( or id, and not \*/),
    });
    const nested = (depth) => `:parse ${"( ".repeat(depth)}id${" )".repeat(depth)}`;
    expect((await type(nested(999))).data.accepted).toBe(true);
    expect((await type(":tree")).data.nodes.at(-1)).toEqual({ label: ")", depth: 3 });
    expect((await type(nested(1000))).text).toMatch(/the limit is 2000/);
  });
});

test("breakpoints, going back and settings work as on a program", async () => {
  const { type } = await openExample("dangling-else.grammar");
  expect((await type(":break ambiguity", ":continue")).position).toEqual({
    pass: "conflicts",
    function: null,
    step: 1,
  });
  expect((await type(":break follow", ":reverse-continue")).position).toMatchObject({ pass: "follow", step: 0 });
  expect((await type(":goto items 3", ":set parser ll1")).text).toMatch(/now after follow/);
});

test("no command fails as a fault on a problem, and those for programs say so", async () => {
  for (const name of ["expressions.grammar", "abb.regex"]) {
    for (const command of COMMANDS.filter(({ name }) => !["lesson", "practice", "demo"].includes(name))) {
      const { status = 0, text } = await (await openExample(name)).type(`:${command.name}`);
      expect(status, `:${command.name}: ${text}`).toBeLessThan(3);
    }
  }
  const { type } = await openExample("expressions.grammar");
  for (const command of [
    ":run",
    ":cfg",
    ":goto ssa",
    ":why x",
    ":fn",
    ":explain liveness",
    ":stats",
    `:export cfg ${folder}/x.dot`,
  ])
    expect(await type(command), command).toMatchObject({
      ok: false,
      text: expect.stringMatching(/program.* a grammar/),
    });
  expect((await type("6 * 7")).text).toBe("42");
});

test("a new command takes no short form that means another", () => {
  expect(
    ["t", "ta", "tr", "p", "pa", "par"].map((word) => {
      try {
        return commandNamed(word).name;
      } catch {
        return null;
      }
    }),
  ).toEqual(["tokens", "table", "tree", null, "passes", "parse"]);
});

describe("drawings", () => {
  test("a DFA has its states in a row, and the accepting one in a double box", async () => {
    const { text } = await (await openSession("a*b", {}, "r.regex")).type(":table", ":automaton");
    expect(text.split("\n").slice(0, 4)).toEqual(["  ╭a╮", " ╭┴─▼╮   ╔═╗", "▸│ A │─b▸║C║", " ╰───╯   ╚═╝"]);
  });

  test("one that is too wide becomes a list, and all of it is ASCII when asked", async () => {
    const { session, type } = await openExample("abb.regex");
    session.canvas = { width: 40, ascii: true };
    expect((await type(":automaton")).text).toMatch(/state 0 \(start\)\n.*on eps go to 1/);
    const other = await openExample("predictive.grammar");
    other.session.canvas = session.canvas;
    for (const command of [":table", ":items", ":parse id", ":algorithm"])
      expect((await other.type(command)).text).not.toContain("\\x{");
  });

  test("a tree is drawn from the top down", async () => {
    const { text } = await (await openSession("S -> a S b | c", {}, "g.grammar")).type(":parse a c b", ":tree");
    expect(text.split("\n")).toEqual(["   S", "╭──┼──╮", "a  S  b", "   │", "   c"]);
  });

  test("exported, a user's symbols stay text, and Graphviz reads the graphs", async (context) => {
    const { type } = await openSession(`S -> '<b>' S '"' | '&' | '\\\\'`, {}, "g.grammar");
    await type(':parse <b> & "');
    for (const name of ["automaton.svg", "tree.svg", "automaton.dot", "tree.dot"])
      expect(await type(`:export ${name.split(".")[0]} ${join(folder, name)}`)).toMatchObject({ ok: true });
    expect(await type(`:export ${join(folder, "page.html")}`)).toMatchObject({ ok: true });
    for (const name of ["automaton.svg", "tree.svg", "page.html"]) {
      expect(readFileSync(join(folder, name), "utf8")).toContain("&lt;b&gt;");
      expect(readFileSync(join(folder, name), "utf8")).not.toMatch(/<b> S|NaN/);
    }
    needs(context, "dot");
    for (const name of ["automaton.dot", "tree.dot"]) {
      const { stdout, stderr } = spawnSync("dot", ["-Tsvg", join(folder, name)], { encoding: "utf8" });
      expect([stderr, stdout.includes("&lt;b&gt;")]).toEqual(["", true]);
    }
  });
});
