import { expect, test } from "vitest";
import { Random } from "../../../../compiler/core/random.ts";
import { example } from "../../../support/examples.ts";
import { loadError, mutated } from "../../../support/problems.ts";
import { openSession } from "../../../support/session.ts";

async function rulesOf(text, path = "g.grammar") {
  const { data } = await (await openSession(text, {}, path)).type(":ir");
  return data.lines.slice(1).map((line) => line.text.replace(/^ *\d+ +/, ""));
}

test.for([
  "E -> E + T | T\nT -> id | ε",
  "E → E + T | T\nT → id |",
  "E ::= E '+' T\n   | T\nT ::= \"id\"\n   | epsilon",
  "E : E '+' T | T ;\nT : id | ;",
  "<E> ::= <E> + <T> | <T>\n<T> ::= id | ε",
  "# sums\nE -> E + T\nE -> T\n\nT -> id\nT ->",
  "E->E+T|T\nT->id|ε",
])("reads %j", async (text) => {
  const rules = (await rulesOf(text)).map((rule) => rule.replace(/[<>]/g, ""));
  expect(rules).toEqual(["E → E + T", "E → T", "T → id", "T → ε"]);
});

test("a prime is part of a name, and a quoted bar or arrow is a token", async () => {
  expect(await rulesOf("E -> T E'\nE' -> '|' T E' | '->' E''\nE'' -> ε\nT -> id")).toEqual([
    "E → T E'",
    "E' → | T E'",
    "E' → -> E''",
    "E'' → ε",
    "T → id",
  ]);
});

test.for([
  ["g.grammar", "", /no rule/],
  ["g.grammar", "S -> a S", /^1:1 .*S derives no string/],
  ["g.grammar", "%token a\nS -> a T", /^2:8 T is undefined/],
  ["g.grammar", "S -> <rest> a", /^1:6 .*rest/],
  ["g.grammar", "S -> a S' | b", /^1:8 .*S'/],
  ["g.grammar", "S a b", /^1:/],
  ["g.grammar", "S -> a\u200b", /U\+200B/],
  ["g.y", "%%\ns : a ;", /^2:5 .*a/],
  ["g.y", "%token a\n%%\ns : a { if (x) { ;", /^3:7 /],
  ["g.y", "%token a\n%start t\n%%\ns : a ;", /^2:8 .*t/],
])("%s: %j is an error", async ([path, text, expected]) => {
  expect(await loadError(text, path)).toMatch(expected);
});

test("without declarations, a symbol that looks like a nonterminal and has no rule is a token, with a warning", async () => {
  const { data } = await (await openSession("S -> if E then S | a", {}, "g.grammar")).type(":table");
  expect(data.warnings).toEqual(["E has no rules, so it is taken for a token"]);
});

test("a useless rule is a warning", async () => {
  const { data } = await (await openSession("S -> a | L\nL -> b L\nU -> c", {}, "g.grammar")).type(":table");
  expect(data.warnings.join("\n")).toMatch(/L.*derives no string/);
  expect(data.warnings.join("\n")).toMatch(/U/);
  expect(data.states).toBe(3);
});

test.for(["predictive.grammar", "dangling-else.grammar", "calculator.y"])(
  "a mutated %s gives a table or a diagnostic",
  async (name) => {
    const pieces = [
      "|",
      "->",
      ":",
      ";",
      "'",
      '"',
      "%%",
      "%left ",
      "%prec ",
      "%start ",
      "{",
      "}",
      "<",
      ">",
      "ε",
      "$",
      "\n",
      "/*",
      " E ",
      "\u{1F600}",
      "__proto__",
    ];
    const random = new Random(name.length);
    let loaded = 0;
    for (let round = 0; round < 100; round++) {
      const text = mutated(random, example(name), pieces);
      if ((await loadError(text, name)) !== null) continue;
      const { type } = await openSession(text, { parser: random.pick(["ll1", "slr", "lalr"]) }, name);
      expect(await type(":goto table", ":items"), text).toMatchObject({ ok: true });
      loaded++;
    }
    expect(loaded).toBeGreaterThan(10);
    expect(loaded).toBeLessThan(100);
  },
);
