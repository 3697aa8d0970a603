// The kinds of question about types, trees, classes and reaching definitions.
import { describe, expect, test } from "vitest";
import { Random } from "../../compiler/core/random.ts";
import { smallProgram } from "../../lessons/practice/small-programs.ts";
import { pose } from "../../lessons/questions/table.ts";
import { openSession } from "../support/session.ts";
import { asked } from "./support.ts";

const FILES = {
  "good.xi": `f(g: bool[][], n: int): int {
  if g[n][0] {
    s: int[] = "ab" + {n}
    n = s[n + 1]
  }
  t: int = n - 4 * n
  while n > 0 & (t < 2 | !(t == n)) { n = n - 1 }
  return t
}`,
  "bad.xi": `f(b: bool, n: int): int {
  m: int = n + 1
  return m * 2 + b
}`,
  "zoo.xi": `class A { p: int  m(): int { return 1 }  k(): int { return 1 } }
class B extends A { q, r: int  n(): int { return 2 }  m(): int { return 2 } }
class C extends B { k(): int { return 3 } }
class D extends A { m(): int { return 4 } }
main(args: int[][]) {}`,
  "flow.xi": `f(a: int, b: int): int {
  a = 1
  while b > 0 {
    if b > 5 { a = 2  a = a + b }
    b = b - 1
  }
  return a
}`,
};

const CHECK = [":load good.xi", ":goto check 0"];
const REJECTED = [":load bad.xi", ":error", ":goto check 0"];
const TREES = [":load good.xi", ":goto irgen 0"];
const ZOO = [":load zoo.xi", ":goto check"];
const FLOW = [":load flow.xi", ":goto cfg"];

// Each row: the question, its setup, right answers worked out from the program, and wrong ones with their reasons.
const CASES = [
  [
    "type g[n]",
    CHECK,
    ["bool[]", "Bool [ ]", "an array of booleans"],
    { bool: "`g` would have to be bool[], but it is bool[][]", error: "`n` is int", float: "A type is int or bool" },
  ],
  ["type {n}", CHECK, ["int[]"], { int: "int is the type of the part `n`", "bool[]": "are bool, but `n` is int" }],
  ['type "t == n"', CHECK, ["boolean"], { int: "either true or false" }],
  ["type g", CHECK, ["bool[][]"], { int: "line 1 does not declare `g` as int" }],
  ['type "m * 2 + b"', REJECTED, ["error", "ill-typed", "none"], { int: "arithmetic rule on `m * 2 + b`" }],
  ['type "m * 2"', REJECTED, ["int"], { error: "the arithmetic rule finds all that it needs" }],
  ["scope 4", CHECK, ["g n s"], { "g n s t": "only when line 6 has been checked", "g n": "Line 3 declares a name" }],
  ["scope 6", CHECK, ["n, g"], { "g n s": "a block that ends before line 6", "g n t": "only when line 6" }],
  [
    "typed-next",
    [...CHECK, "through type-rule[goal.node.kind=index]"],
    ["0"],
    { "g[n]": "has had its turn", "g [n] [0]": "must wait", '"ab"': "comes later", "g[": "one whole expression" },
  ],
  [
    "error-line",
    REJECTED,
    ["3", "line 3"],
    { 2: "Line 2 passes: `n + 1` has type int", 4: "before it comes to line 4" },
  ],
  [
    "culprit",
    REJECTED,
    ["b", "`b`"],
    { "m*2": "`m * 2` is int, and the arithmetic rule has nothing against", "m * 2 + b": "points closer" },
  ],
  [
    'tree "n - 4 * n"',
    TREES,
    ["SUB(n, MUL(4, n))", "minus(TEMP(n), mul(CONST(4), TEMP(n)))"],
    {
      "MUL(SUB(n, 4), n)": "applied last, and in `n - 4 * n` that is not *",
      "SUB(MUL(4, n), n)": "keep the order of `n - 4 * n`",
      "SUB(n, 4)": "Where `4 * n` belongs, you have only the leaf 4",
      "SUB(n)": "SUB takes 2 parts",
      "SUB(n, MUL(4, n)": "Close each one",
    },
  ],
  [
    "tree g[n] MEM",
    TREES,
    ["MEM(ADD(g, MUL(n, 8)))"],
    {
      "MEM(ADD(g, n))": "does not lie n bytes into the array",
      "MEM(ADD(g, MUL(n, 4)))": "A cell is not 4 bytes long",
      "ADD(g, MUL(n, 8))": "An address alone is only a number",
    },
  ],
  // The labels are then.1, end.1, while.2, body.2, done.2, and.3 and or.4.
  [
    'jump "n > 0" true',
    TREES,
    ["and.3", "AND3"],
    { "or.4": "another test must come first", "done.2": "is false. But", "then.1": "no part of this condition" },
  ],
  ['jump "t == n" true', TREES, ["done.2"], { "body.2": "it cannot be", "and.3": "never jumps backwards" }],
  ['jump "t < 2" true', TREES, ["body.2"], { "or.4": "that test cannot change the outcome" }],
  ["offset C r", ZOO, ["24", "24 bytes"], { 8: "holds p, which C inherits from A", 3: "Count in bytes", 32: "beyond" }],
  ["object-size D", ZOO, ["16"], { 8: "the fields alone", 24: "room to spare", 0: "such as p" }],
  ["slot C n", ZOO, ["32"], { 24: "reserved for B", 16: "the slot of k", 48: "needs no new slot" }],
  ["runs C m", ZOO, ["B.m", "b", "B's m()"], { A: "overridden", "C.m": "There is no C.m", D: "inherits nothing" }],
  ["targets B k", ZOO, ["A.k C.k", "c, a"], { A: "of class C?", "A B C": "There is no B.k" }],
  ["targets B m", ZOO, ["B.m"], { "A B": "A.m is overridden for B", "B D": "not below B" }],
  [
    "reach-in while.1",
    FLOW,
    ["a@entry a@then.2#2 b@param b@end.2", "{b@end, b@param, a@then#2, a in entry}"],
    {
      "a@param": "killed on every path to while.1. On entry → while.1, a = 1 in entry does it",
      "a@then.2#1": "a = a + b comes after it",
      "a@entry a@then.2#2 b@param": "Come in from end.2",
      "a@done.1": 'no definition "a@done.1"',
    },
  ],
  [
    "reach-in entry a",
    FLOW,
    ["param"],
    { entry: "no path leads there", none: "A parameter", "b@param": "no definition of a" },
  ],
  ["reach-out end.2 b", FLOW, ["end.2"], { param: "b = b - 1 in that block kills it" }],
  ["gen then.2", FLOW, ["a@then.2#2"], { "a@then.2#1": "kills it", "b@param": "not made in then.2" }],
  ["kill end.2", FLOW, ["b@param"], { "b@end.2": "survives", "a@entry": "which end.2 does not assign" }],
];

test.each(CASES)("%s", async (question, setup, rights, wrongs) => {
  const { type } = await asked(question, setup, FILES);
  for (const [answer, reason] of Object.entries(wrongs))
    expect(await type(`:answer ${answer}`)).toMatchObject({
      data: { correct: false },
      text: expect.stringContaining(reason),
    });
  for (const right of rights) expect((await type(":lesson restart", `:answer ${right}`)).data.correct).toBe(true);
});

test.each([
  ["type q", CHECK, "no expression q"],
  ["type n", FLOW, ":goto check 0"],
  ["culprit", CHECK, "finds no error"],
  ["tree n CALL", TREES, "has no CALL"],
  ["jump n>0 maybe", TREES, 'no outcome "maybe"'],
  ["slot A n", ZOO, 'no method "n"'],
  ["reach-in entry z", FLOW, 'no variable "z"'],
])("an author who writes %s is told what is wrong", async (question, setup, message) => {
  await expect(asked(question, setup, FILES)).rejects.toThrow(message);
});

describe("a rejected program", () => {
  test("may be loaded only if :error follows", async () => {
    await expect(asked("error-line", [":load bad.xi"], FILES)).rejects.toThrow("bad.xi:3");
    await expect(asked("error-line", [":load absent.xi", ":error"], FILES)).rejects.toThrow("absent.xi");
  });

  test("is stepped to its error by a right answer", async () => {
    const { type, session } = await asked("error-line", REJECTED, FILES);
    await type("3");
    expect(session.loaded.moment.explanation.kind).toBe("error");
  });
});

test("a missed definition is pointed to, and then named with its path", async () => {
  const { type } = await asked("reach-in done.1 a", FLOW, FILES);
  expect((await type("entry")).text).not.toContain("then.2");
  expect((await type("entry")).text).toContain("then.2 → end.2 → while.1 → done.1 gets there");
});

test("the paths that serve as reasons agree with the solver", async () => {
  for (let seed = 0; seed < 8; seed++) {
    const text = smallProgram(new Random(seed, 0), { parameters: ["a", "b"], forks: 3, run: 2 });
    const { session } = await asked("reach-in entry", [":load f.xi", ":goto cfg"], { "f.xi": text });
    const { driver } = session.lesson;
    for (const { label } of driver.unit.ir.functions[0].blocks) {
      const { likelyWrong, amount, canonical, whyWrong } = await pose(driver, `reach-in ${label}`);
      for (const wrong of likelyWrong) {
        const isShort = canonical(wrong).split(" ").filter(Boolean).length < amount;
        await whyWrong(wrong);
        expect(/ reaches the top .* gets there/.test(await whyWrong(wrong))).toBe(isShort);
      }
    }
  }
});

test("practice shows each definition's name beside it", async () => {
  const { type } = await openSession(FILES["flow.xi"]);
  const { text } = await type(":practice reaching mine 1");
  expect(text).toMatch(/parameters +a@param b@param\n/);
  expect(text).toMatch(/a = a \+ b +a@then\.2#2\n/);
});
