import { expect, test } from "vitest";
import { asked } from "./support.ts";

const FILES = {
  "order.xi": `g: int = 0
h(): int { g = 5; return 1 }
saved(): int { return g * h() }
kept(x: int): int { return x * h() }
long(x: int): int { y: int = (x + 1) * (x - 2); return y }`,
  "turn.xi": `turn(a: int, b: int, c: int, n: int): int {
  while n > 0 { t: int = a; a = b; b = c; c = t; n = n - 1 }
  return a * b - c
}
slide(a: int, b: int, n: int): int {
  while n > 0 { b = a; a = n; n = n - 1 }
  return a - b
}`,
  "wrong.xi": `use io
use conv
f(a: int, b: int): int { return (a * b + a * b) + (a - b) * (b - a) }
main(args: int[][]) { println(unparseInt(f(5, 2))) }`,
  "stops.xi": `use io
use conv
main(args: int[][]) { println("1"); println("23"); println(unparseInt(7 / (length(args) - 1))) }`,
  "twice.xi": "f(x: int): int { x = x + 1; x = x + 1; x = x * 2; return x }",
  "calls.lam": `let rec down n = if n then down (n - 1) else 0 in
let rec deep n = if n then 1 + deep (n - 1) else 0 in
let pass n = down n in
let pick n = 2 * (if n then 3 else 4) in
deep (pass (pick 1))`,
};

const ASK = "ask Well?";
const at = (file, fn, ...moves) => [`:load ${file}`, `:fn ${fn}`, ...moves];
const either = (...steps) => ["next", ...steps.map((step) => `option ${step}`)];
const [IN_DOMINATORS, IN_SSA] = [[":goto dominators 0"], [":goto ssa 0"]];
const inUnssa = (fn) =>
  at("turn.xi", fn, ":set regalloc irc", ":set passes copyprop,dce", ":goto unssa 0", "through copy");
const BUGGY = at("wrong.xi", "f", ":set passes sccp,gvn,dce", ":set bug commute-sub");

// Each row: the question, its setup, the right answer, and wrong ones with their reasons. Without :load, it is on GCD.
const CASES = [
  [either("commute", "save"), at("order.xi", "saved", ":goto lower 0"), "b", { a: "may write the memory it reads" }],
  [either("commute", "save"), at("order.xi", "kept", ":goto lower 0"), "a", { b: "x comes to the same after MOVE(" }],
  [either("emit", "lift-call"), at("order.xi", "kept", ":goto lower 0"), "b", { a: "a call of @h is still inside" }],
  [
    "field flatten instrs.length",
    at("order.xi", "long", ":goto cfg 0"),
    "3",
    { 2: "t1 = x + 1 needs one to itself", 4: "puts its result into y", 0: "nothing would be left" },
  ],
  [
    "field edge[block=body.1] succs",
    [":goto cfg 0"],
    "then.2 else.2",
    { "then.2 end.2": "of body.1 does not name end.2", "then.2": "Each label" },
  ],
  [
    "field idom[block=end.2] idom",
    IN_DOMINATORS,
    "body.1",
    {
      "then.2": "entry → while.1 → body.1 → else.2 → end.2 gets to end.2 without it",
      "while.1": "while.1 is on every climb",
      "end.2": "cannot be its own idom",
    },
  ],
  ["field idom[block=done.1] idom", [":explain dominators"], "while.1", { entry: "entry is too far up" }],
  [
    "field frontier[runner=body.1] runner",
    IN_DOMINATORS,
    "body.1",
    {
      "end.2": "DF(end.2) has while.1 already",
      entry: "entry strictly dominates while.1",
      "then.2": "does not lie above end.2",
      "while.1": "another block comes first",
    },
  ],
  ["field dominated[join=end.2] runner", IN_DOMINATORS, "body.1", { entry: "it is not the closest" }],
  [
    either("frontier", "dominated"),
    [...IN_DOMINATORS, "through frontier"],
    "a",
    { b: "body.1 does not dominate while.1: entry → while.1 avoids it" },
  ],
  [either("frontier", "dominated"), IN_DOMINATORS, "b", { a: "entry strictly dominates while.1" }],
  [
    "field phi[variable=b] join",
    IN_SSA,
    "end.2",
    { "then.2": "b is defined in then.2, but", "while.1": "no edge leads there from a block that then.2 dominates" },
  ],
  [
    "field phi[join=end.2] variable",
    IN_SSA,
    "a",
    { d: "d is defined only in body.1", b: "Definitions of b meet in end.2 too" },
  ],
  ["field phi[join=while.1] variable", IN_SSA, "a", { d: "nothing would read a φ for it there" }],
  [either("phi", "pruned", "has-phi"), IN_SSA, "a", { b: "a is not dead in end.2", c: "end.2 has no φ for a" }],
  [either("phi", "pruned"), [":set ssa minimal", ...IN_SSA], "a", { b: "this is minimal SSA" }],
  [either("phi", "pruned"), [...IN_SSA, "until pruned"], "b", { a: "no path from while.1 reads d" }],
  [either("phi", "has-phi"), [...IN_SSA, "until has-phi"], "b", { a: "The φ for a in while.1 has an argument" }],
  [
    "field use[variable=b,instr.block=then.2] version",
    IN_SSA,
    "b.2",
    {
      "b.1": "b.1 does not reach this use",
      "b.3": "reads before it writes",
      "b.4": "defined in end.2, which does not dominate then.2",
      "a.2": "a version of a, not of b",
    },
  ],
  ["field phi-argument[variable=b,block=else.2] version", IN_SSA, "b.2", { "b.3": "does not dominate else.2" }],
  [
    "cell enter[block=else.2] stacks b",
    IN_SSA,
    "b.1 b.2",
    { "b.1 b.2 b.3": "b.3 is on the stack only in then.2", "b.2": "Something is missing", "b.2 b.1": "stack last" },
  ],
  ["cell enter[block=else.2] stacks a", IN_SSA, "a.1 a.2", { "a.1 a.2 a.3": "a.3 is not pushed until" }],
  [either("copy[copies.0.to=b.2]", "cycle"), inUnssa("turn"), "b", { a: "a.2 ← b.2 still needs its old value" }],
  [either("copy", "cycle"), inUnssa("slide"), "a", { b: "No temporary is needed" }],
  [
    "field copy copies.0.to",
    inUnssa("slide"),
    "b.2",
    { "a.2": "b.2 ← a.2 still needs", "n.3": "No φ calls for a copy into n.3" },
  ],
  [either("call", "loop"), at("calls.lam", "down", ":goto irgen 0"), "b", { a: "down is given k" }],
  [either("call", "loop"), at("calls.lam", "deep", ":goto irgen 0"), "a", { b: "result of deep is still needed" }],
  [either("tail-call", "loop"), at("calls.lam", "pass", ":goto irgen 0"), "a", { b: "this calls down" }],
  [either("join", "return"), at("calls.lam", "pick", ":goto irgen 0"), "a", { b: "j is another one" }],
  [either("join", "return"), at("calls.lam", "deep", ":goto irgen 0"), "b", { a: "the caller passed it in" }],
  [
    either("keep", "tail-call"),
    [":load calls.lam", ":goto reduce 0", "until tail-call"],
    "b",
    { a: "no work of its own" },
  ],
  [
    either("keep", "tail-call"),
    [":load calls.lam", ":goto reduce 0", "until keep"],
    "a",
    { b: "more than hand it on" },
  ],
  ["field apply k", [":load calls.lam", ":goto cps 0"], "k", { halt: "something else is still waiting" }],
  [
    "data pass :bisect",
    BUGGY,
    "gvn",
    { sccp: "after sccp, the program shows no fault", dce: "wrong before dce starts", licm: "licm is not among" },
  ],
  ["count phi ssa", [], "4", { 5: "It does not belong: while.1 is in body.1's frontier", 2: "count a just once" }],
  ["count phi[variable=a] ssa", [], "2", { 4: "It does not belong: b is defined in then.2", "-1": "never below 0" }],
  [
    "lines /a.1 \\* b.1/ gvn",
    at("wrong.xi", "f", ":set passes gvn", ":goto ssa"),
    "1",
    { 2: "2 is how many the code has now. By the end of gvn, some have gone" },
  ],
  ["lines /^x = /", at("twice.xi", "f", ":goto cfg"), "3", { 2: "Did you count x = x + 1 just once?" }],
  [
    "output",
    at("stops.xi", "main", ":goto cfg"),
    "1 23",
    { "23 1": "another order: 23 comes later", 123: "breaks between them", "1 23 7": "never gets to print 7" },
  ],
];

test.each(CASES)("%s after %s", async (question, setup, right, wrongs) => {
  const { type } = await asked([question, ASK].flat(), setup, FILES);
  for (const [answer, reason] of Object.entries(wrongs)) {
    const { data, text } = await type(`:answer ${answer}`);
    expect(text.replace(/\s+/g, " ")).toContain(reason);
    expect(data.correct).toBe(false);
  }
  expect((await type(`:answer ${right}`)).data.correct).toBe(true);
});

test("a step that :bisect does not blame is too early or too late", async () => {
  const { type } = await asked(["data step :bisect", ASK], BUGGY, FILES);
  const { step } = (await type(":bisect")).data;
  expect((await type(`:answer ${step - 1}`)).text).toContain(`stopped just after step ${step - 1}, this run still`);
  expect((await type(":answer 1")).text).toContain("even some way past step 1");
  expect((await type(`:answer ${step + 1}`)).text).toContain(`go wrong before any step ${step + 1}`);
});

test.each([
  [["hint Mine.", "hide hints"], "Hint 1 of 1. Mine."],
  [["hint Mine."], "Hint 1 of 3. Mine."],
  [["hide hints"], "Hint 1 of 2."],
])("with %s, the first hint is %s", async (lines, hint) => {
  const { type } = await asked(["idom end.2", ...lines]);
  expect((await type(":hint")).text).toContain(hint);
});
