import { describe, expect, test } from "vitest";
import { asked } from "./support.ts";

const ASK = "ask Well?";
const IN_SSA = [":goto ssa 0"];

// Each row: the question, its setup, a right answer worked out from the program, and wrong ones with their reasons.
const CASES = [
  ["successors while.1", [], "Done.1, BODY.1", { "body.1": "One is missing", "body.1 done.1 entry": "the other way" }],
  [
    "predecessors while.1",
    [],
    "{end.2; entry}.",
    { "entry nowhere.7": 'no block "nowhere.7"', none: "Two are missing" },
  ],
  ["joins", [], "while and end", { "while end body": "from while.1. A join has two or more ways in." }],
  ["critical-edges", [], "∅", { "while.1 -> done.1": "done.1 has 1 way in", "entry while.1": "with an arrow" }],
  ["loop while.1", [], "while body then else end", { "while done": "done.1 is outside", while: "leads back" }],
  ["dominates body.1 done.1", [], "No.", { yes: "entry → while.1 → done.1 avoids it", "yes no": "yes or no" }],
  ["dominators end.2", [], "entry -> while.1 -> body1 -> end.2", { "entry while body then end": "avoids it" }],
  ["dominators done.1", [], "done.1 entry while.1 entry", { "entry while.1": "dominates itself" }],
  ["dominated body.1", [], "body then else end", { "body then else end while": "entry → while.1 avoids it" }],
  ["idom end.2", [], "body.1", { "while.1": "not the closest", "body.1 then.2": "one block", "end.2": "another" }],
  [
    "frontier then.2",
    [],
    "end.2",
    { "while.1": "no edge leads there", none: "from there?", "{}": "else.2 → end.2 gets there without" },
  ],
  [
    "frontier while.1",
    [],
    "DF(while.1) = {while.1}",
    { "body.1": "inside its region", "{}": "dominates end.2", none: "back to the top" },
  ],
  ["assigned a", [], "entry else.2", { "else.2": "a is a parameter" }],
  ["phis a", [], "end.2 while.1", { "end.2": "The φ in end.2 defines a too", "done.1": "is no join" }],
  ["phis d", [], "none", { "while.1": "d is dead there", "end.2": "the same definition arrives" }],
  ["phis d minimal", [], "while.1", { none: "body.1 assigns d" }],
  ["version b done.1", IN_SSA, "B.2", { "b.1": "a nearer one hides it", "b.4": "does not dominate", b: "no version" }],
  ["version b then.2", IN_SSA, "b.2", { "b.3": "reads before it writes" }],
  ["phi-argument a end.2 then.2", IN_SSA, "a.2", { "a.3": "else.2, which does not dominate then.2" }],
  ["live-in else.2", [], "b d", { "a b d": "else.2 assigns it before any use", d: "leads to a use" }],
  ["live-out while.1", [], "a,b", { "a b d": "every path to a use assigns it first" }],
  ["live-out else.2", [":goto ssa"], "a.3 b.2", { "b.2": "a φ reads it" }],
  ["live a done.1", [], "n", { y: "no path from there reads" }],
  ["neighbours a.1", [":goto intervals"], "b.1", { "b.1 b.2": "a.1 is dead after" }],
  [
    "colouring a.1 b.1 b.4",
    [":goto intervals"],
    "a.1=red, b.1=blue, b.4=Red",
    { "a.1 b.1 | b.4": "interfere", "a.1 | b.1 | b.4": "2 will do", "{a.1} {b.1}": "No colour is given to b.4" },
  ],
  [["field phi[variable=b] join", ASK], IN_SSA, "END", { "while.1": "no edge leads there" }],
  [["field variable blocks", ASK], IN_SSA, "else.2 entry", { entry: "One is missing", "entry x": "is called x" }],
  [["field phi iterated", ASK], IN_SSA, "no", { yes: "a is defined in" }],
  [["words pruned /reads (\\w+)/", ASK], IN_SSA, "d", { a: "already has a φ for a" }],
  [['cell idom[block=end.2] "immediate" end.2 idom', ASK], [], "body.1", { "body.2": 'no block "body.2"' }],
  [["cell phi has", ASK], IN_SSA, "end.2", { none: "One is missing", end: "whole name" }],
  [["field transfer block", ASK], [":explain liveness"], "done.1", { entry: "only at a later step" }],
  [
    ["field use version", ASK],
    IN_SSA,
    "[a.2]",
    { a: "whole name", a2: "whole name", "a.1": "does not reach this use" },
  ],
  [
    ["next", "option variable a start", "option pruned no φ"],
    IN_SSA,
    "A)",
    { b: "if v is dead", c: "one of the letters" },
  ],
  [["count phi ssa", ASK], [], "four", { 3: "more", 5: "fewer", "4 5": "a number" }],
  [["lines /^br/", ASK], [], "2", { 1: "There are more" }],
  [["data idom.done.1 :dom", ASK], [], "while.1", { entry: "not entry" }],
  [["count phi ssa", ASK], [], "just 4 φs", { twice: "more than 2", "not 4": "a number", "4 less": "a number" }],
  [["field variable variable", ASK], IN_SSA, "a", { nowhere: "is called nowhere" }],
  [["field define[variable=d] version", ASK], IN_SSA, "d", { b: "whole name" }],
  [["choice a", ASK, "option The inner one", "option Not the last"], [], "inner", { last: "letters", the: "letters" }],
  ["output", [], " 6 ", { 66: "66 is too high" }],
];

test.each(CASES)("%s", async (question, setup, right, wrongs) => {
  const { type } = await asked(question, setup);
  for (const [answer, reason] of Object.entries(wrongs)) {
    expect(await type(`:answer ${answer}`)).toMatchObject({
      data: { correct: false },
      text: expect.stringContaining(reason),
    });
  }
  expect((await type(right)).data).toMatchObject({ correct: true });
});

test("a prediction keeps its answer out of hints and objections, and then takes the step", async () => {
  const { type, session } = await asked(["field phi join", ASK], IN_SSA);
  for (const line of [":hint", ":hint", ":hint", "entry"]) expect((await type(line)).text).not.toContain("end.2");
  expect(session.loaded.point.step).toBe(0);
  await type("end.2");
  expect(session.loaded.moment.explanation.kind).toBe("phi");
});

test.each(["frontier then.2", "phis a"])("%s names a missing block only when it is missed again", async (question) => {
  const { type } = await asked(question);
  expect((await type("none")).text).not.toContain("end.2");
  expect((await type("none")).text).toContain("end.2");
});

test("a list whose members have commas in them takes its own solution", async () => {
  const setup = [":set passes sccp", ":goto sccp 0"];
  const files = { "gcd.xi": "gcd(n: int): int { i: int = 0; while i < n { i = i + 1 } return i }" };
  const { type, session } = await asked(['cell meet[cell.kind=bottom] "SSA worklist"', ASK], setup, files);
  const { solution } = session.lesson.player.question;
  expect(solution).toContain("br i.2 < n.1, body.1, done.1");
  expect((await type(solution)).data.correct).toBe(true);
});

test("a register is named, not numbered, and may have a % sign", async () => {
  const { type } = await asked(["field assign interval.register", ASK], [":goto intervals"]);
  const [, register] = /^The answer is (r[a-z0-9]+)\./.exec((await type(":skip")).text);
  expect((await type(":lesson restart", `%${register}`)).data.correct).toBe(true);
});

describe("a program task", () => {
  const ONE = "f(x: int): int { if x < 0 { x = 1 } return x }";
  const task = () =>
    asked(["program", ASK, ":goto ssa", "require φs: count phi ssa = 1", "solution one.xi"], [], { "one.xi": ONE });

  test("judges what is typed at the prompt, when an empty line follows", async () => {
    const { type } = await task();
    expect((await type("g(x: int): int {", "return x", "}", "")).text).toContain(
      "φs: g has 0, and the task calls for exactly 1",
    );
    expect((await type(ONE, "")).data.correct).toBe(true);
  });

  test("judges a file, and reports one that does not compile", async () => {
    const { type, folder } = await task();
    expect(await type(":answer")).toMatchObject({ ok: false, text: expect.stringContaining("of your own") });
    expect(await type(":answer f() { x = 1 }")).toMatchObject({ ok: false, text: expect.stringContaining("`x`") });
    expect((await type(`:answer ${folder}/one.xi`)).data.correct).toBe(true);
  });

  test("uses the page's settings, not the student's", async () => {
    const { type } = await task();
    const deadPhi = "f(x: int) { if x < 0 { x = 1 } }";
    expect((await type(":set ssa minimal", deadPhi, "")).data.correct).toBe(false);
  });
});
