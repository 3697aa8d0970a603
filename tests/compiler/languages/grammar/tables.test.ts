import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Random } from "../../../../compiler/core/random.ts";
import { example, examplePath } from "../../../support/examples.ts";
import { asGrammar, countTrees, randomRules, randomSentence } from "../../../support/grammars.ts";
import { openExample, stepThrough } from "../../../support/problems.ts";
import { openSession } from "../../../support/session.ts";

const PARSERS = ["ll1", "lr0", "slr", "lalr", "lr1"];
const open = (text, parser = "lalr") => openSession(text, { parser }, "g.grammar");
const tableOf = async (name, parser) => (await (await openExample(name, { parser })).type(":table")).data;
const sorted = (sets) =>
  Object.fromEntries(Object.entries(sets).map(([name, set]) => [name, set.toSorted().join(" ")]));

test("FIRST and FOLLOW are the Dragon book's, and the grammar is LL(1)", async () => {
  const { first, follow, conflicts } = await tableOf("predictive.grammar", "ll1");
  expect(sorted(first)).toEqual({ E: "( id", "E'": "+ ε", T: "( id", "T'": "* ε", F: "( id" });
  expect(sorted(follow)).toEqual({ E: "$ )", "E'": "$ )", T: "$ ) +", "T'": "$ ) +", F: "$ ) * +" });
  expect(conflicts).toEqual([]);
});

test.for([
  ["expressions.grammar", [12, 2], [12, 0], [12, 0], [22, 0]],
  ["not-slr.grammar", [10, 1], [10, 1], [10, 0], [14, 0]],
  ["not-lalr.grammar", [13, 6], [13, 2], [13, 2], [14, 0]],
  ["dangling-else.grammar", [9, 1], [9, 1], [9, 1], [16, 1]],
])("%s has its states and conflicts under each LR method", async ([name, ...expected]) => {
  const tables = await Promise.all(PARSERS.slice(1).map((parser) => tableOf(name, parser)));
  expect(tables.map(({ states, conflicts }) => [states, conflicts.length])).toEqual(expected);
});

test("LL(1) names left recursion, direct or not, and common prefixes", async () => {
  expect((await tableOf("expressions.grammar", "ll1")).leftRecursion).toEqual([["E → E + T"], ["T → T * F"]]);
  expect((await tableOf("dangling-else.grammar", "ll1")).commonPrefixes).toEqual([
    ["S → if cond then S", "S → if cond then S else S"],
  ]);
  const { data } = await (await open("S -> N A a | b\nA -> S c\nN -> ε", "ll1")).type(":table");
  expect(data.leftRecursion).toEqual([["S → N A a", "A → S c"]]);
});

describe("a conflict", () => {
  test("of an ambiguous grammar has one shortest example with two readings", async () => {
    const [conflict] = (await tableOf("dangling-else.grammar", "lalr")).conflicts;
    expect(conflict).toMatchObject({
      kind: "shift/reduce",
      token: "else",
      ambiguous: true,
      example: "if cond then if cond then S • else S",
    });
    expect(new Set(conflict.readings).size).toBe(2);
  });

  test("that comes of the method names the one that settles it", async () => {
    expect((await tableOf("not-slr.grammar", "slr")).conflicts[0].cause).toMatch(/FOLLOW\(R\).*parser=lalr settles it/);
    expect((await tableOf("not-lalr.grammar", "lalr")).conflicts[0].cause).toMatch(/merged.*parser=lr1 settles it/);
  });

  test("whose search cannot end gives the path, and says that the budget ran out", async () => {
    const { text, data } = await (await open("S -> a S a | b S b | ε")).type(":table");
    expect(data.conflicts.map(({ ambiguous }) => ambiguous)).not.toContain(true);
    expect(text).toMatch(/budget/);
    expect(text).toMatch(/The path to it: .*•/);
  });

  test("that precedence settles is not listed, and the parse follows the declarations", async () => {
    const { type } = await openExample("calculator.y");
    expect((await type(":table")).data.conflicts).toEqual([]);
    const shape = async (text) =>
      (await type(`:parse ${text}`, ":tree")).data.nodes.filter(({ depth }) => depth === 1)[1].label;
    expect([await shape("NUM + NUM * NUM"), await shape("NUM * NUM + NUM"), await shape("NUM - NUM + NUM")]).toEqual([
      "+",
      "+",
      "+",
    ]);
    expect((await type(":parse NUM < NUM < NUM")).text).toMatch(/Rejected.*%nonassoc/);
  });

  test("is listed by :versus under the parser that has it", async () => {
    const { data, text } = await (await openExample("not-slr.grammar")).type(":versus parser slr lalr");
    expect(data.sides.map(({ states, conflicts }) => [states, conflicts])).toEqual([
      [10, 1],
      [10, 0],
    ]);
    expect(text).toMatch(/lalr settles 1 conflict that slr has:\n.*shift\/reduce in state 2, on =/);
  });
});

test("on random grammars, a table without conflicts accepts just the language, and an ambiguous example has two trees", async () => {
  const seen = { accepted: 0, rejected: 0, ambiguous: 0 };
  for (let seed = 0; seed < Number(process.env.XI_TEST_GRAMMARS ?? 50); seed++) {
    const random = new Random(1000 + seed);
    const rules = randomRules(random);
    // Larger ones have dozens of conflicts, whose searches take seconds.
    if (rules.length > 6) continue;
    const sentences = random.several(5, 5, () => randomSentence(random, rules));
    for (const parser of PARSERS) {
      const { type } = await open(asGrammar(rules), parser);
      const { conflicts } = (await type(":table")).data;
      const context = `${parser}\n${asGrammar(rules)}`;
      for (const { tokens, readings } of conflicts.filter(
        ({ ambiguous, tokens }) => ambiguous && tokens?.length < 24,
      )) {
        expect(countTrees(rules, tokens.match(/\w/g) ?? [], readings[0][0]), context + tokens).toBe(2);
        seen.ambiguous++;
      }
      for (const sentence of sentences) {
        const { accepted } = (await type(`:parse ${sentence.join(" ")}`)).data;
        // With conflicts, it may reject a string of the language.
        if (accepted || conflicts.length === 0)
          expect(accepted, context + sentence).toBe(countTrees(rules, sentence) > 0);
        seen[accepted ? "accepted" : "rejected"]++;
      }
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
});

test("every kind of step is taken by some example, and can be shown", async () => {
  const [met, known] = [new Set(), new Set()];
  for (const name of [
    "predictive.grammar",
    "expressions.grammar",
    "dangling-else.grammar",
    "not-lalr.grammar",
    "calculator.y",
  ]) {
    for (const parser of name === "calculator.y" ? ["lalr"] : PARSERS) {
      const opened = await openExample(name, { parser });
      for (const kind of await stepThrough(opened)) met.add(kind);
      for (const { words } of opened.session.loaded.timeline.stages.flatMap(({ pass }) => pass.guides))
        for (const kind of Object.keys(words)) known.add(kind);
    }
  }
  expect([...known].filter((kind) => !met.has(kind))).toEqual([]);
});

test("examples/xi.grammar has no conflict, and accepts the examples", async () => {
  const grammar = await openExample("xi.grammar");
  expect((await grammar.type(":table")).data.conflicts).toEqual([]);
  const names = readdirSync(examplePath("")).filter((name) => /\.(xi|eta|rh)$/.test(name));
  expect(names.length).toBeGreaterThan(30);
  for (const name of names) {
    const { session } = await openSession(example(name), {}, name);
    const kinds = session.loaded.loadedUnit.tokens.slice(0, -1).map(({ kind }) => kind);
    expect((await grammar.type(`:parse ${kinds.join(" ")}`)).data, name).toMatchObject({ accepted: true });
  }
  expect((await grammar.type(":parse name ( ) { return name name = name }")).data.accepted).toBe(false);
});

test("an automaton with too many states is refused, and the session goes on", async () => {
  // Each subset of the A_i is a state (Ukkonen).
  const indexes = Array.from({ length: 14 }, (_, k) => k);
  const rules = indexes.flatMap((i) => [
    `S -> A${i}`,
    `A${i} -> b${i}`,
    ...indexes.filter((j) => j !== i).map((j) => `A${i} -> a${j} A${i}`),
  ]);
  const { type } = await open(rules.join("\n"));
  expect(await type(":table")).toMatchObject({
    ok: false,
    status: 1,
    text: expect.stringMatching(/LR\(0\) automaton would have more than/),
  });
  expect((await type(":goto first")).ok).toBe(true);
});
