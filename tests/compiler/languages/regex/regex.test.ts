import { expect, test } from "vitest";
import { Random } from "../../../../compiler/core/random.ts";
import { example } from "../../../support/examples.ts";
import { loadError, mutated, openExample, stepThrough } from "../../../support/problems.ts";
import { openSession } from "../../../support/session.ts";

const open = (text) => openSession(text, {}, "r.regex");

function randomRegex(random, depth) {
  const part = () => randomRegex(random, depth - 1);
  if (depth === 0) return random.pick(["a", "a", "b", "b", "c", ".", "[ab]", "[^a]", "[b-d]", "\\d", "\\.", "()"]);
  return random.oneOf([
    [4, () => part() + part()],
    [3, () => `(${part()}|${part()})`],
    [3, () => `(${part()})${random.pick(["*", "*", "+", "?", "{2}", "{1,2}", "{2,}"])}`],
    [1, () => randomRegex(random, 0)],
  ]);
}

test("(a|b)*abb has the Dragon book's automata", async () => {
  const { type } = await openExample("abb.regex");
  expect((await type(":table")).data).toMatchObject({ nfaStates: 11, dfaStates: 5, states: 4 });
  const { data } = await type(":goto subsets", ":automaton");
  expect(data.states[0]).toMatchObject({
    contents: ["{0, 1, 2, 4, 7}"],
    edges: [
      { label: "a", to: "B" },
      { label: "b", to: "C" },
    ],
  });
});

test("each DFA accepts what JavaScript's expression does, and no two of its states are equivalent", async () => {
  let accepted = 0;
  for (let seed = 0; seed < Number(process.env.XI_TEST_GRAMMARS ?? 120); seed++) {
    const random = new Random(seed);
    const pattern = randomRegex(random, random.between(1, 4));
    const { session, type } = await open(pattern);
    const { transitions } = (await type(":table")).data;
    const expected = new RegExp(`^(?:${pattern})$`);
    for (let round = 0; round < 60; round++) {
      const text = random.several(0, 6, () => random.pick([..."aaabbbcd1."])).join("");
      const result = session.loaded.problem.recognize(text).accepted;
      expect(result, `${pattern} on ${text}`).toBe(expected.test(text));
      accepted += Number(result);
    }
    // Moore's refinement, which must end with every state on its own, and none like the dead one.
    const rows = [...transitions.rows, transitions.columns.map(() => "")];
    let groups = new Map(rows.map((row) => [row[0], row.at(-2)]));
    for (const _ of rows) {
      const keys = rows.map((row) =>
        row
          .slice(0, -2)
          .map((state) => groups.get(state))
          .join(),
      );
      groups = new Map(rows.map((row, k) => [row[0], keys.indexOf(keys[k])]));
    }
    expect(new Set(groups.values()).size, pattern).toBe(rows.length);
  }
  expect(accepted).toBeGreaterThan(500);
});

test("a scanner takes the longest match, then the earlier rule, and backs up", async () => {
  const { type } = await openExample("scanner.regex");
  const tokens = async (text) =>
    (await type(`:parse ${text}`)).data.tokens?.map(({ name, text }) => `${name} ${text}`.trim());
  expect(await tokens("if iffy<=3.5<4")).toEqual([
    "IF if",
    "SPACE",
    "ID iffy",
    "ATMOST <=",
    "REAL 3.5",
    "LESS <",
    "NUM 4",
  ]);
  const failed = await type(":parse 12.x");
  expect(failed.data.accepted).toBe(false);
  expect(failed.text).toMatch(/backs up 1 character. The longest match is NUM\(12\)/);
  expect((await type(":parse if")).text).toContain("ID would match it too, but IF is listed first");
});

test("a rule that can never win is named", async () => {
  expect((await (await open("ID [a-z]+\nIF if")).type(":table")).text).toContain("IF can never make a token");
});

test("every kind of step can be shown", async () => {
  const met = new Set();
  const opened = [
    await openExample("abb.regex"),
    await openExample("scanner.regex"),
    await open("(a|ε)b?c{2}|d[^\\s\\S]"),
  ];
  for (const each of opened) for (const kind of await stepThrough(each)) met.add(kind);
  const known = opened[0].session.loaded.timeline.stages.flatMap(({ pass }) =>
    pass.guides.flatMap(({ words }) => Object.keys(words)),
  );
  expect(known.filter((kind) => !met.has(kind))).toEqual([]);
});

test.for([
  ["", /no regular expression/],
  ["(ab", /^1:1 /],
  ["ab)", /^1:3 /],
  ["*a", /^1:1 /],
  ["[b-a]", /^1:2 /],
  ["(a)\\1", /^1:4 /],
  ["A a\n(b)", /^2:1 expected a token's name/],
  [`${"(".repeat(5000)}a${")".repeat(5000)}`, /200/],
])("wrong expression %# is an error", async ([text, expected]) => {
  expect(await loadError(text, "r.regex")).toMatch(expected);
});

test.for(["(a|b)*a(a|b){20}", "((a{99}){99}){99}"])("%s is refused for its states", async (text) => {
  const { ok, text: answer } = await (await open(text)).type(":table");
  expect([ok, answer]).toEqual([false, expect.stringMatching(/more than 10000 states/)]);
});

test("a mutated scanner gives a table or a diagnostic", async () => {
  const pieces = [...'()[]{}|*+?\\^$-."ε\n ', "{3,", "[^", "\u{1F600}", "(?"];
  const random = new Random(7);
  let loaded = 0;
  for (let round = 0; round < 200; round++) {
    const text = mutated(random, example("scanner.regex").replace(/^#.*\n/, ""), pieces);
    if ((await loadError(text, "r.regex")) !== null) continue;
    expect(await (await open(text)).type(":table", ":parse if x<1.5"), text).toMatchObject({ ok: true });
    loaded++;
  }
  expect(loaded).toBeGreaterThan(20);
  expect(loaded).toBeLessThan(200);
});
