import { describe, expect, test } from "vitest";
import { Random } from "../../compiler/core/random.ts";
import { drillsAbout, inventDrills } from "../../lessons/practice/exercises.ts";
import { DIFFICULTIES } from "../../lessons/practice/topic.ts";
import { TOPICS } from "../../lessons/practice/topics.ts";
import { pose } from "../../lessons/questions/table.ts";
import { compilerFor } from "../../src/commands/lesson/baseline.ts";
import { LessonDriver } from "../../src/commands/lesson/driver.ts";
import { folderWith } from "../support/cli.ts";
import { example } from "../support/examples.ts";
import { openSession } from "../support/session.ts";
import { fenced, GCD, ownState } from "./support.ts";

const FILES = {
  "gcd.xi": GCD,
  "sets.grammar": "S -> A B c | B d\nA -> a A | ε\nB -> A A | b S e\n",
  "signs.grammar": "B -> { L } | - | none\nL -> B R | ε\nR -> , L | . B | and | ε\n",
  "case.grammar": "S -> s A | a\nA -> 'A' S | eps1\n",
  "list.grammar": "L -> L , x | x | x , | L . x\n",
  "expr.grammar": "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n",
  "ptr.grammar": "S -> A a | b A c | d c | b d a\nA -> d\n",
  "twice.grammar": "S -> A x | B x | A y\nA -> ε\nB -> ε\n",
  "cmp.grammar": "%nonassoc <\n%left +\nE -> E < E | E + E | n\n",
  // 0 ε→ 1, 3;  1 a→ 2;  2 ε→ 6;  3 b→ 4;  4 a→ 5;  5 ε→ 6;  6 ε→ 7, 9;  7 b→ 8;  8 ε→ 7, 9
  "nfa.regex": "(a|ba)b*\n",
  "scan.regex": "AB ab\nA a+\nLONG a*bbc\nB b\nSAME ab\n",
};

async function askedAbout(file, setup, question) {
  ownState();
  const blocks = fenced("setup", `:load ${file}`, ...setup) + fenced("question", ...[question].flat());
  const folder = folderWith({ ...FILES, "lesson.md": `# Title\n## First\n${blocks}` });
  const { type } = await openSession();
  return { type, page: await type(`:lesson ${folder}`) };
}

const [LL, LR0, SLR] = ["ll1", "lr0", "slr"].map((method) => [`:set parser ${method}`]);
const LL_MOVES = ["next", "option match m", "option expand x", "option accept y", "option reject z"];
const LR_MOVES = ["next", "option shift s", "option reduce r", "option accept y", "option reject z"];

// Each row: the file, its setup, the question, right answers worked out on paper, and wrong ones with their reasons.
const CASES = [
  [
    "sets.grammar",
    [],
    "nullable",
    ["A B", "{B, A}", "A and B."],
    { "A B S": "c in S → A B c and d in S → B d", A: "no ε of its own", "a B": 'no nonterminal "a"' },
  ],
  [
    "sets.grammar",
    [],
    "first B",
    ["a b eps", "FIRST(B) = {ε, b, a}", "a,b,epsilon"],
    {
      "a b": "Can B be empty?",
      "a b eps e": "In B → b S e, b stands before any e",
      "b eps": "Look at B → A A",
      "A b": "A is a nonterminal",
    },
  ],
  [
    "sets.grammar",
    [],
    "first A B c",
    ["a b c"],
    { "a b c eps": "since c never is", "a c": "A can be empty", "a b c e": "In B → b S e" },
  ],
  [
    "sets.grammar",
    [],
    "follow S",
    ["$ e", "e, EOF"],
    { e: "start symbol", "$ e eps": "never ε", "$ e c": "does not end B → b S e" },
  ],
  [
    "sets.grammar",
    [],
    "follow A",
    ["a b c d"],
    { "a b c": "can end B → A A", "a b c d $": "does not end S → A B c: c comes after it" },
  ],
  [
    "expr.grammar",
    [],
    "follow E",
    ["+ ) $", "{+, ), $}", "+,),$", "'+' ')' $"],
    {
      "+ ) $ *": "E does not end F → ( E )",
      "+ ) $ (": "'+' stands between",
      "+ ) $ id": "'+' stands between E and any id",
    },
  ],
  [
    "signs.grammar",
    [],
    "first B",
    ["{ - none", "{, -, none", "{{, -, none}"],
    { none: "Two are missing", "-": "Two are missing", "{}": "Three are missing" },
  ],
  [
    "signs.grammar",
    [],
    "follow B",
    [", . and } $", "{,, ., and, }, $}", "$,.,,,and,}", "',' . and } $"],
    { "., and, }, $": "One is missing" },
  ],
  ["signs.grammar", [], "follow L", ["}", "{}}"], { "{ }": "'{'", "∅": "One is missing" }],
  ["twice.grammar", [], "follow B", ["x"], { "x y": "B is used only in S → B x. Nothing there puts y" }],
  [
    "case.grammar",
    [],
    "first A",
    ["'A' eps1"],
    { "A eps1": "A is a nonterminal", "a eps1": "'A' stands before any a" },
  ],
  [
    "sets.grammar",
    LL,
    "ll-cell A a",
    ["a A | eps", "A -> aA, A ->  ε", "A → ε | a A"],
    { "a A": "a can follow A", none: "not empty", "b S e": "no rule of A" },
  ],
  [
    "sets.grammar",
    LL,
    "ll-cell B d",
    ["A A", "B->AA", "rule 5"],
    { "b S e": "d can follow B, but B → b S e is never empty" },
  ],
  [
    "sets.grammar",
    LL,
    "ll-cell A e",
    ["none", "error", "{}"],
    { eps: "e would have to follow A", "a A": "starts with a" },
  ],
  ["signs.grammar", LL, "ll-cell R ,", [", L", "R -> , L"], { and: "does not fit" }],
  [
    "sets.grammar",
    LL,
    "conflicts S",
    ["a b"],
    { "a b c": "S → A B c can start with c. No other", "a b e": "empty cell" },
  ],
  [
    "expr.grammar",
    [],
    "closure 6",
    [
      "T->.T*F, T->.F, F->.(E), F->.id",
      "T -> . T * F | . F  F → • ( E ) | • id",
      "E->E+.T; T->.T*F; T->.F; F->.(E); F->.id.",
    ],
    {
      "T->.T*F, T->.F": "is added has its dot before F",
      "E->.T": "dot just before E",
      "T->F.": "reads nothing",
      "T->F": "no item here",
    },
  ],
  ["twice.grammar", [], "closure 0", ["S->.Ax|.Bx|.Ay, A->., B->.eps"], { "S->.Ax|.Bx|.Ay, A->.": "before B" }],
  [
    "expr.grammar",
    [],
    "goto 6 T",
    ["E -> E + T ., T -> T . * F", "{T→T•*F, E→E+T•}"],
    { "E->E+T.": "One is missing", "E->T.": "would come from E → • T", "T->.T*F": "has yet to move" },
  ],
  ["expr.grammar", [], "goto 2 *", ["T->T*.F", "T->T*.F, F->.(E), F->.id"], { "T->T*F.": "has not just passed '*'" }],
  ["expr.grammar", [], "goto 2 id", ["none"], { "F->id.": "does not have" }],
  [
    "list.grammar",
    [],
    "goto 0 x",
    ["L -> x ., L -> x . ,", "L -> x • , , L -> x •"],
    { "L -> x . ,": "One is missing" },
  ],
  ["list.grammar", [], "goto 1 .", ["L -> L . • x"], { "L -> L • . x": "has yet to move" }],
  [
    "expr.grammar",
    SLR,
    "action 2 )",
    ["reduce", "r2", "Reduce by E -> T.", "it reduces by rule 2"],
    {
      shift: "just before ')'",
      error: "no error",
      "reduce T->F": "T → F •",
      accept: "still to read",
      jump: "The answer is shift",
    },
  ],
  ["expr.grammar", SLR, "action 2 id", ["error", "nothing", "Syntax error."], { r2: "id is not in FOLLOW(E)" }],
  ["expr.grammar", SLR, "action 1 $", ["accept", "acc"], { reduce: "never reduced" }],
  [
    "expr.grammar",
    LR0,
    "action 2 *",
    ["shift/reduce", "s7/r2", "both", "reduce E->T and shift"],
    { shift: "One is missing" },
  ],
  [
    "twice.grammar",
    [],
    "action 0 x",
    ["r4 r5", "reduce A -> eps, reduce B ->"],
    { reduce: "by which rule", r4: "One is missing" },
  ],
  ["cmp.grammar", [], "action 5 <", ["error"], { shift: "%nonassoc", reduce: "%nonassoc" }],
  ["cmp.grammar", [], "action 5 +", ["shift"], { reduce: "+ has level 2 and the rule 1" }],
  ["ptr.grammar", SLR, "reduces-on 4", ["a c"], { "a c $": "not in FOLLOW(A)" }],
  ["ptr.grammar", [], "reduces-on 4", ["a"], { "a c": "c is in FOLLOW(A), but on no way into state 4" }],
  [
    "ptr.grammar",
    SLR,
    "conflicts 4",
    ["c"],
    { "c a": "A → d • is finished, and a is in FOLLOW(A). It has no other", "c b": "No dot stands before b" },
  ],
  ["ptr.grammar", [], "conflicts 4", ["none"], { c: "S → d • c has its dot before c" }],
  [
    "nfa.regex",
    [],
    "eps-closure 2",
    ["2 6 7 9", "{9, 7, 6, 2}"],
    {
      "2 6 7 8 9": "from 7, reads b",
      "2": "out of 2",
      "6 7 9": "no edge at all",
      "2 66": "from 0 to 9",
      "1 2": "only from 0",
    },
  ],
  ["nfa.regex", [], "eps-closure 0 8", ["0 1 3 7 8 9"], { "0 6": "only from 2 and 5" }],
  [
    "nfa.regex",
    [],
    "subset-move A a",
    ["2 6 7 9"],
    { "2 4": "reads b, and not a", "2 5": "comes from 4, which is not in A", "1 2": "cannot stay put" },
  ],
  ["nfa.regex", [], "subset-move B a", ["none"], { 8: "reads b" }],
  ["nfa.regex", [], "equivalent B", ["D E", "b, d, e"], { "D E C": "B accepts and C does not", D: "One is missing" }],
  [
    "nfa.regex",
    [],
    "equivalent A",
    ["none"],
    { C: "The text ba tells them apart: A gets to E, which accepts, but C gets stuck" },
  ],
  ["nfa.regex", [], "accepts babb", ["yes"], { no: "3 ─b▸ 4, 4 ─a▸ 5, 7 ─b▸ 8, 7 ─b▸ 8" }],
  ["nfa.regex", [], "accepts aba", ["no"], { yes: 'After "ab", only b can come' }],
  ["nfa.regex", [], "accepts ε", ["no"], { yes: 'starts with it is "a"' }],
  [
    "scan.regex",
    [],
    "tokens abbaabbc",
    ["AB B LONG", "ab, b, long", "AB(ab) B(b) LONG(aabbc)"],
    {
      "A B B LONG": 'A matches only "a"',
      "SAME B LONG": "listed before it",
      LONG: "LONG matches nothing",
      "AB B": '"aabbc" is still',
      "AB B LONG B": "Nothing is left",
      "AB X": "names no rule",
    },
  ],
  [
    "twice.grammar",
    [...LL, ":parse x", ":step 3"],
    LL_MOVES,
    ["a"],
    { b: "It is a token", c: "x is still on the stack", d: "the input has it" },
  ],
  [
    "twice.grammar",
    [...LL, ":parse x y", ":step 4"],
    LL_MOVES,
    ["d"],
    { c: "y is still to be read", a: "No symbol is left" },
  ],
  [
    "expr.grammar",
    [":parse id * id", ":step 4"],
    LR_MOVES,
    ["a"],
    { b: "'*' is not in FOLLOW(E)", d: "state 2 has an action" },
  ],
  ["expr.grammar", [...LR0, ":parse id * id", ":step 4"], LR_MOVES, ["a"], { b: "reducing loses" }],
  [
    "expr.grammar",
    [":parse id * id", ":step 6"],
    ["field reduce states.0", "ask Well?"],
    ["10"],
    { 3: "from state 0", 7: "is entered on *" },
  ],
];

test.each(CASES)("%s %j: %s", async (file, setup, question, rights, wrongs) => {
  const { type, page } = await askedAbout(file, setup, question);
  expect(page).toMatchObject({ ok: true });
  for (const [answer, reason] of Object.entries(wrongs))
    expect(await type(answer)).toMatchObject({ data: { correct: false }, text: expect.stringContaining(reason) });
  for (const answer of rights)
    expect([answer, (await type(":lesson restart", answer)).data.correct]).toEqual([answer, true]);
});

test.each([
  ["sets.grammar", "first B", "b eps", "B can start with a, by B → A A and A → a A"],
  ["sets.grammar", "follow A", "a b c", "d follows B, so it follows A too"],
  ["nfa.regex", "subset-move A a", "2 6 7", "On a, 1 goes to 2, and ε-edges go on: 2 → 6 → 9"],
])("%s: %s names what is missing only the second time", async (file, question, answer, reason) => {
  const { type } = await askedAbout(file, [], question);
  expect((await type(answer)).text).not.toContain(reason);
  expect((await type(answer)).text).toContain(reason);
});

test.each([
  ["gcd.xi", [], "nullable", "about a grammar"],
  ["sets.grammar", [], "accepts a", "about a regular expression"],
  ["sets.grammar", [], "follow a", 'no nonterminal "a"'],
  ["sets.grammar", [], "ll-cell A a", ":set parser ll1"],
  ["sets.grammar", LL, "closure 0", "has no states"],
  ["expr.grammar", [], "goto 99 E", 'no state "99"'],
  ["nfa.regex", [], "subset-move A ab", "one character"],
  ["nfa.regex", [], "tokens ab", "come from a scanner"],
  ["scan.regex", [], "tokens abx", "must accept the text"],
])("%s %j: the author of %s is told what is wrong", async (file, setup, question, problem) => {
  expect((await askedAbout(file, setup, question)).page).toMatchObject({
    ok: false,
    text: expect.stringContaining(problem),
  });
});

describe.each(["first-follow", "lr", "subsets"])("the drills of %s", (topic) => {
  /** Each takes its solution, and has words that fit under the panes against each likely mistake. */
  async function tryAll(session, drills) {
    const driver = new LessonDriver(session, ".");
    driver.reset();
    await driver.open(drills[0].source);
    for (const [key, value] of Object.entries(TOPICS[topic].settings ?? {})) await driver.run(`:set ${key} ${value}`);
    for (const { drill, source } of drills) {
      const question = await pose(driver, drill.question);
      const about = `${source.text.slice(0, 200)}${drill.question}`;
      expect(await question.whyWrong(question.solution), about).toBeNull();
      const wrongs = [question.wrongAnswer, ...(question.likelyWrong ?? [])];
      const replies = [question.why];
      for (const wrong of [...wrongs, ...wrongs])
        replies.push(question.formatError(wrong) ? "undefined" : await question.whyWrong(wrong));
      expect(
        replies.filter((reply) => !reply || /undefined| {2}/.test(reply) || reply.length > 270),
        about,
      ).toEqual([]);
    }
  }

  test.each(DIFFICULTIES)("are sound at level %i, on problems with no useless part", async (level) => {
    const { session } = await openSession();
    const compile = compilerFor(session);
    const kinds = new Set();
    for (let seed = 0; seed < 8; seed++) {
      const drills = inventDrills(topic, level, new Random(seed, level), compile);
      expect(compile(drills[0].source, "read").own.warnings).toEqual([]);
      for (const { drill } of drills) kinds.add(drill.question.split(" ")[0]);
      await tryAll(session, drills);
    }
    expect(kinds.size).toBeGreaterThan(level);
  });

  test("suit a file of their own language, and no other", async () => {
    const { session } = await openSession();
    const about = (path, text = FILES[path]) => drillsAbout(topic, { path, text }, 3, compilerFor(session));
    const [grammars, regexes] = [
      [about("signs.grammar"), about("case.grammar"), about("list.grammar")],
      [about("scanner.regex", example("scanner.regex")), about("scan.regex")],
    ];
    for (const drills of topic === "subsets" ? regexes : grammars) await tryAll(session, drills);
    expect([about("gcd.xi"), about("g.graph", "A -> B"), ...(topic === "subsets" ? grammars : regexes)].flat()).toEqual(
      [],
    );
  });
});
