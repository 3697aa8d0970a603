import { describe, expect, test } from "vitest";
import { asked } from "./support.ts";

// entry: k.1 = 4; m.1 = 4 + 1; br m.1 < 3. then.1: m.2. end.1: m.3 = φ; t1 = m.3 * 2; t2 = t1 + n.1
const FOLDED = "f(n: int): int { k: int = 4; m: int = k + 1; if m < 3 { m = n } return m * 2 + n }";
// while.1: c.2 = φ(2, c.3) and z.2 = φ(7, z.3). body.1: c.3 = c.2 + 3; z.3 = 14 - z.2
const COUNTING = "f(n: int): int { c: int = 2; z: int = 7; while c < n { c = c + 3; z = 14 - z } return z }";
const REPEATS = `f(a: int, b: int): int {
  d: int = a - b; k: int = b; e: int = a - k
  if a < 0 { p: int = a * d; w: int = b - a } else { q: int = e * a }
  r: int = d * a; s: int = a * e
  return s - r
}`;
const SAME_ARMS = "f(a: int): int { c: int = a + 1; x: int; if a < 0 { x = 1 + a } else { x = c } return x }";
const UNUSED = "f(a: int): int { u: int = a + 1; v: int = u * 2; w: int = a - 1; q: int = 9 / a; return w }";
const INVARIANT = `f(a: int, n: int): int {
  while n > 0 { d: int = a + 2; e: int = d * d; q: int = 100 / a; n = n - q - e }
  return n
}`;
const STRIDE = "f(): int { p: int = 1; j: int = 0; while j < 6 { w: int = j * 5; p = p * w; j = j + 2 } return p }";
const PARTIAL = `f(a: int, b: int): int {
  if b == 0 { return 1 }
  x: int
  if a < 0 { x = 3 } else { x = a + b }
  return x * (a + b)
}`;
const SOMETIMES = "f(a: int, b: int): int { x: int = 1; if a < 0 { x = a + b } if b < 0 { return a + b } return x }";
const GLOBALS = `u: int
v: int
set() { v = 2 }
f(n: int): int { p: int = u; q: int = v; if n < 0 { set() } r: int = v; s: int = u; return p + q + r + s }
main(args: int[][]) { u = 3 }`;
const INDEXED = (test, index) => `f(a: int[], k: int): int { if ${test} { return a[${index}] } return 0 }`;
const SCALED = "f(k: int): int { if k > 1 & k < 4 { m: int = k * 10 - 1; return m } return 0 }";

const CHECK = ["next", "option check-removed goes", "option check-kept stays"];

// Each row: the program, the passes, the question, a right answer worked out by hand, and wrong ones with their reasons.
const CASES = [
  [
    FOLDED,
    "sccp",
    "field evaluate[instr=m.1] cell",
    "5",
    { 4: "m.1 is 4 + 1, and that is not 4", bot: "k.1 is 4, so", top: "can run" },
  ],
  [FOLDED, "sccp", "words evaluate[instr=t2] /t2 is (.)/", "not a constant", { 10: "t1 is 10 and n.1 may vary" }],
  [
    FOLDED,
    "sccp",
    "field meet cell",
    "5",
    { bottom: "No executable edge comes from then.1", 3: "gets m.1 from entry" },
  ],
  [FOLDED, "sccp", "field decide targets", "end.1", { "then.1": "the test m.1 < 3 fails", none: "does m.1 < 3 hold?" }],
  [FOLDED, "sccp", "field unreachable blocks", "then.1", { "end.1": "by entry → end.1", none: "the test in entry" }],
  [FOLDED, "sccp", "field constant[instr=t1] literal", "10", { 8: "t1 is 5 * 2" }],
  [FOLDED, "sccp", "field constant instr", "k.1", { t2: "t2 is ⊥", "m.2": "then.1 never runs" }],
  [COUNTING, "sccp", "field decide targets", "body.1 done.1", { "done.1": "can go either way" }],
  [COUNTING, "sccp", "field meet[instr=z.2] instr", "z.2", { "n.1": "a parameter", "c.3": "yet to come to c.3" }],
  [
    FOLDED,
    "sccp",
    "constant m.2",
    "Top",
    { bottom: "in entry, m.1 is 5, so the test m.1 < 3 fails", x: "a number, top or" },
  ],
  [COUNTING, "sccp", "constant c.3", "⊥", { 8: "c.2 is ⊥: the φ of c.2 gets 2 from entry and 5" }],
  [COUNTING, "sccp", "constant z.2", "seven", { bottom: "z.1 and z.3 agree" }],
  [
    COUNTING,
    "sccp",
    "constant c.2",
    "varies",
    { 2: "only the first guess for c.2. Later, the φ of c.2 gets 2 from entry and 5 from body.1" },
  ],
  [
    COUNTING,
    "sccp",
    "constants",
    "c.1 z.1 z2, z.3",
    { "c.3": "c.3 is ⊥: in `c.3 = c.2 + 3`, c.2 may vary", "c.1 z.1 z.3": "top of while.1" },
  ],
  [FOLDED, "sccp", "constants m.2 m.3 t2", "m.3", { "m.2 m.3": "m.2 stays ⊤", "k.1": 'no listed value "k.1"' }],
  [FOLDED, "sccp", "dead-blocks", "then", { entry: "always runs" }],
  [COUNTING, "sccp", "dead-blocks", "none", { "body.1": "entry → while.1 → body.1" }],
  [REPEATS, "gvn", "field copy to", "b.1", { "a.1": "k.1 only copies another value", "e.1": "not yet come to e.1" }],
  [
    REPEATS,
    "gvn",
    "field redundant instr",
    "e.1",
    { "w.1": "the order matters for -", "s.1": "another value first", "k.1": "is a copy" },
  ],
  [
    REPEATS,
    "gvn",
    "field redundant[instr=s.1] earlier",
    "r.1",
    { "d.1": "d.1 is a.1 - b.1, and s.1 is", "s.1": "its own number" },
  ],
  [REPEATS, "gvn", "field identity to", "0", { 5: "Try 5: 5 - 5 is not 5" }],
  [
    REPEATS,
    "gvn",
    ["next", "option out-of-scope[instr=r.1] stays", "option redundant[instr=r.1] goes"],
    "a",
    { b: "gets there without computing" },
  ],
  [
    REPEATS,
    "gvn",
    "redundant",
    "k.1 e.1 s.1 t1",
    { "r.1": "r.1 in end.1 repeats", "k.1 e.1 t1": "Go through end.1 again", "a.1": "a parameter" },
  ],
  [REPEATS, "gvn", "same-number d.1", "d.1 and e.1", { "w.1": "the order matters for -", none: "Go through entry" }],
  [REPEATS, "gvn", "same-number p.1", "none", { "q.1": "gets there without computing" }],
  [
    SAME_ARMS,
    "gvn",
    "value-number x.4",
    "c.1",
    { "x.2": "the name that held the value first", "a.1": "a.1 is a parameter" },
  ],
  [
    UNUSED,
    "dce",
    "field dead instr",
    "u.1",
    { "w.1": "`return w.1` reads it", "q.1": "may divide by zero", "a.1": "a parameter" },
  ],
  [UNUSED, "dce", "field critical instr", "q.1", { "v.1": "only computes a value" }],
  [
    INVARIANT,
    "licm",
    "field hoist instr",
    "d.1",
    { "e.1": "would have to move first", "n.2": "is a φ", t1: "t1 reads n.2" },
  ],
  [
    INVARIANT,
    "licm",
    ["next", "option hoist[instr=q.1] up", "option may-trap[instr=q.1] stays"],
    "b",
    { a: "by while.1 → done.1" },
  ],
  [
    INVARIANT,
    "rotate,licm",
    "field hoist[instr=q.1] pad",
    "pad.1",
    { "while.1": "might trap", "done.1": "No path leads", "body.1": "part of the loop" },
  ],
  [
    STRIDE,
    "copyprop,osr",
    "field induction values",
    "j.2 j.3",
    { "p.2": "`p.3 = p.2 * w.1` there", "w.1": "on no cycle", "j.3": "a φ in while.1" },
  ],
  [STRIDE, "copyprop,osr", "words replace-test /becomes \\S+ < (\\d+)/", "30", { 6: "follows j * 5" }],
  [
    PARTIAL,
    "dce,pre",
    "field insert place",
    "then.2",
    {
      entry: "entry → then.1 never needs",
      "else.2": "already",
      "end.1": "earlier than need be",
      "end.2": "paths meet",
    },
  ],
  [
    SOMETIMES,
    "pre",
    ["next", "option insert more", "option stay[instr=t1] stays"],
    "b",
    { a: "entry → end.1 → end.2 never computes a.1 + b.1" },
  ],
  [GLOBALS, "hssa", "field phi join", "end.1", { "then.1": "entered from entry alone", entry: "No edge leads" }],
  [
    GLOBALS,
    "gvn memory",
    "field redundant instr",
    "s.1",
    { "r.1": "`call @set()` can run in between", "q.1": "no earlier load or store" },
  ],
  [GLOBALS, "gvn memory", "field redundant by", "p.1", { "s.1": "itself", t3: "computed from s.1" }],
  [
    INDEXED("k >= 0", "k"),
    "ranges",
    CHECK,
    "b",
    { a: "k is at least 0, but nothing shows that it is below length(a)." },
  ],
  [INDEXED("k != 0", "k"), "ranges", CHECK, "b", { a: "Nothing shows that k is at least 0, or" }],
  [
    INDEXED("k > 2 & k <= length(a)", "k - 1"),
    "ranges",
    CHECK,
    "a",
    { b: "never below 2 there, and it is below length(a), since k <= length(a)" },
  ],
  [
    SCALED,
    "explain ranges",
    "words range[value=m.1] /, (\\d+)\\]/",
    "29",
    { 39: "With k in [2, 3], the range of (k * 10) - 1 never gets as high", 19: "other end", 20: "inside" },
  ],
];

function setupFor(passes) {
  if (passes === "explain ranges") return [":goto ssa", ":explain ranges"];
  const [list, choice] = passes.split(" ");
  const last = list.split(",").at(-1);
  return [`:set passes ${list}`, ...(choice ? [`:set ${last} ${choice}`] : []), `:goto ${last} 0`];
}

const ask = (program, setup, question) =>
  asked([question, "ask Well?"].flat(), [":load f.xi", ":fn f", ...setup], { "f.xi": program });

describe("a wrong answer is told what refutes it", () => {
  test.each(CASES.map((row) => [row[1], [row[2]].flat().join(", "), row]))("%s: %s", async (_, __, row) => {
    const [program, passes, question, right, wrong] = row;
    const { type } = await ask(program, setupFor(passes), question);
    for (const [answer, reason] of Object.entries(wrong)) {
      const reply = await type(`:answer ${answer}`);
      expect(reply.data.correct).toBe(false);
      expect(reply.text.replace(/\s+/g, " ")).toContain(reason);
    }
    expect((await type(`:answer ${right}`)).data.correct).toBe(true);
  });
});

test.each([
  [[":goto cfg"], "dead-blocks", "not in SSA form"],
  [[":goto ssa"], "constant k.9", 'no value "k.9"'],
  [[":goto ssa"], "value-number k.1", "the constant 4"],
])("an author is told why a question cannot be asked: %s, %s", async (setup, question, message) => {
  await expect(ask(FOLDED, setup, question)).rejects.toThrow(message);
});
