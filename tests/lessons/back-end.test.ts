// Objections and kinds of question about machine code. Each row has a program that no lesson uses, a setup, a question,
// its right answer, and wrong ones with what they must hear. The comments give the code from which those follow.
import { describe, expect, test } from "vitest";
import { asked } from "./support.ts";

//  2 p = entry         8 s = add r, q       12 v = add u, p       In the allocator, with add's result late:
//  4 q = add p, 1     10 u = add s, r       14 w = add v, q       p [4, 13)  q [5, 15)  r [7, 11)  s [9, 11)
//  6 r = add q, p                           16 return w           u [11, 13)  v [13, 15)  w [15, 16)
const ROW = `f(p: int): int {
  q: int = p + 1
  r: int = q + p
  s: int = r + q
  u: int = s + r
  v: int = u + p
  w: int = v + q
  return w
}`;

const CALL = `g(n: int): int { return n }
f(k: int, m: int, n: int): int {
  x: int = k - m
  y: int = g(x)
  return y + n
}`;

const LOOP = `f(far: int, step: int, n: int): int {
  t: int = 0
  while t < n {
    t = t + step
  }
  return t + far
}
main(args: int[][]) { r: int = f(1, 1, 50) }`;

const WIDE = `g(a: int, b: int, c: int, d: int, e: int, j: int, h: int, i: int) { }
f(n: int): int { g(n, n, n, n, n, n, n, n) return n }`;

const SCALED = "f(p: int, q: int): int { return p + q * 8 }";
const TIMES = "f(a: int[]): int { return a[0] * 5 }";
const TIED = "f(p: int, q: int): int { r: int = p - q return r * p }";

const scarce = (allocator) => [":set registers 3", `:set regalloc ${allocator}`, ":goto regalloc 0"];
const EXPANDED = [":set isel expand", ":enable combine", ":goto combine 0"];
const POLETTO = [":set regalloc poletto", ":goto intervals"];

const CASES = [
  [
    SCALED,
    [":set isel munch", ":goto isel 0"],
    "field tile bite.match.tile.name",
    "LEA",
    { add: "add fits, but covers only 1 node", imul: "No imul tile fits", frob: "no tile called frob" },
  ],
  [
    TIMES,
    [":set unsafe on", ":set isel burs", ":goto isel 0", "through label"],
    "words label /costs at least (\\d+)/",
    "three",
    { 4: "imul on top: 3 for itself, and 1 for", 0: "No tiling is as cheap as 0", 40: "for less than 40" },
  ],
  [SCALED, [...EXPANDED, "through combine"], "field combine merged.opcode", "lea", { add: "No single add computes" }],
  [SCALED, [...EXPANDED, "through combine"], "field combine merged.opcode", "lea", { "add p, q": "with no operands" }],
  [SCALED, EXPANDED, ["next", "option combine one", "option dearer two"], "a", { b: "they mean q.1 * 8" }],
  [
    CALL,
    [":goto isel 0"],
    "words convention /n\\.1 in (\\w+)/",
    "%rdx",
    { rsi: "number 2, which here is m.1", r8: "number 5, and here there are not", rax: "result", rbx: "not among" },
  ],
  [
    ROW,
    [":goto intervals 0"],
    "field last-use[instr.opcode=add,value=p.1] value",
    "p.1",
    { "q.1": "does not read q.1", "v.1": "it defines it", "u.1": "dead after it too" },
  ],
  [
    "f(p: int, q: int): int { r: int = p * q return r + p }",
    [":goto intervals 0"],
    "field last-use[instr.opcode=imul] value",
    "q.1",
    { "p.1": '"t1 = add r.1, p.1" reads it again' },
  ],
  [
    ROW,
    scarce("linear"),
    "field blocked interval",
    "s.1",
    { "r.1": "at 7, only p.1 and q.1 before it hold", "u.1": "u.1 starts at 11. The registers run out before" },
  ],
  [
    ROW,
    scarce("linear"),
    "field spill interval",
    "q.1",
    { "p.1": 'p.1 is read again at 12, by "v.1 = add u.1, p.1"', "s.1": "asks for a register", "v.1": "not exist yet" },
  ],
  [
    ROW,
    [":goto regalloc 0"],
    "field expire intervals",
    "s.1 and r.1",
    { "r.1 s.1 q.1": "not ended at 11: it is read at 14", "r.1": "The scan is at 11", "w.1": "starts only at 15" },
  ],
  // q is last read at 4, and r hands its register to s. p is read at 6, where s starts, and again at 8, which is what keeps it active.
  [
    "f(p: int, q: int): int { r: int = p * q s: int = r - p return s - p }",
    [":goto regalloc 0"],
    "field expire intervals",
    "q.1 r.1",
    { "q.1 r.1 p.1": "not ended at 6: it is read at 8" },
  ],
  [
    CALL,
    [":goto regalloc 0"],
    "field assign[interval=n.1] interval.register",
    "rbx",
    { r9: "The call at 6 needs or overwrites r9, and n.1 lasts", r12: "r12 is free too" },
  ],
  [
    LOOP,
    scarce("linear"),
    "words spill /^(\\w+)\\./",
    "far",
    { step: "step is read inside a loop, on line 4", n: "n is read inside a loop, on line 3" },
  ],
  [ROW, scarce("poletto"), "field spill value", "q.1", { "p.1": "p.1 is last read at 12", "w.1": "not exist yet" }],
  [
    ROW,
    scarce("poletto"),
    "field assign[interval=r.1] interval.register",
    "rdx",
    { rax: "p.1 holds rax until 13, and r.1 starts at 7", rbx: "not among the 3" },
  ],
  // p, q, r and s all interfere. p and q also meet u, and q meets v. p costs 4, q 4, r 3, and s is too short to spill.
  [
    ROW,
    [...scarce("irc"), "until candidate"],
    "field candidate node",
    "r.1",
    { "p.1": "costs 4 and has 3 neighbours", "s.1": "lives so briefly", "u.1": "on the stack already" },
  ],
  [
    ROW,
    scarce("irc"),
    "field simplify[node=u.1] degree",
    "2",
    { 3: "u.1 never had 3 neighbours", 1: "v.1 goes on the stack, but is no neighbour of u.1" },
  ],
  [ROW, scarce("irc"), "field simplify node", "v.1", { "q.1": "q.1 has 5 neighbours left", "u.1": "could go too" }],
  [
    "f(p: int, q: int): int { s: int = p + q r: int = s - q return r + s }",
    scarce("irc"),
    ["next", "option constrained stays", "option coalesce[gone=s.1] merged"],
    "a",
    { b: "cannot become one node: they interfere" },
  ],
  [
    CALL,
    [":goto frame 0"],
    "field save register",
    "rbx",
    { rdi: "rdi is caller-saved", r15: "r15 is callee-saved, but f never writes it" },
  ],
  [
    WIDE,
    [":goto frame 0"],
    "field area bytes",
    "16",
    { 2: "no number of them makes 2", 8: "can pass 7 arguments", 64: "would hold 8 arguments" },
  ],
  [
    "g() { } f(p: int, q: int): int { g() return p + q }",
    [":goto frame 0"],
    "field frame size",
    "32",
    { 16: "too few for all that it holds: return address", 24: "no multiple of 16", 48: "more unused" },
  ],
  [
    ROW,
    [],
    "data sides.1.slots :versus regalloc spill-all linear",
    "none",
    { 100: "100 is too high for the stack slots. Type :versus regalloc spill-all linear" },
  ],
  [
    ROW,
    [":goto intervals"],
    "neighbours s.1",
    "p.1 q.1 r.1",
    {
      "u.1": '"u.1 = add s.1, r.1" reads s.1 for the last time, and only then defines u.1',
      "w.1": 's.1 is dead after "u.1 = add s.1, r.1", and w.1 is not defined until',
      "q.1 r.1": 'Look at "s.1 = add r.1, q.1"',
      "r.1 q.1": 'p.1 is live where "s.1 = add r.1, q.1" defines s.1: "v.1 = add u.1, p.1" reads it later',
    },
  ],
  [
    TIED,
    [":goto regalloc"],
    "neighbours q.1",
    "p.1 r.1",
    { "p.1": "Look at", " p.1": "r.1 starts as a copy of p.1, so it needs its register before q.1 is read" },
  ],
  [
    CALL,
    [":goto intervals"],
    "live-across y.1",
    "n1",
    { "x.1": "an argument of the call", "y.1": "own result", "m.1": "dead before the call", t1: "only after the call" },
  ],
  [
    ROW,
    POLETTO,
    "active u.1",
    "q.1, p.1",
    {
      "r.1": "[7, 11), which leaves out 11",
      "v.1": "starts only at 13",
      "u.1": "the new one",
      "p.1": "One is missing",
    },
  ],
  [ROW, POLETTO, "expired v.1", "p.1 u.1", { "r.1": "expired already, when the scan came to u.1", "q.1": "until 15" }],
  [ROW, POLETTO, "registers-needed", "4", { 3: "at 9, there must be room for p.1, q.1, r.1 and s.1", 5: "Fewer will" }],
  [ROW, POLETTO, "first-spilled 3", "q.1", { "p.1": "run out at 9. p.1 ends at 13", "u.1": "starts only at 11" }],
];

function askedOf(program, setup, question) {
  return asked([question, "ask Well?"].flat(), [":load own.xi", ":fn f", ...setup], { "own.xi": program });
}

test.each(CASES.map(([program, setup, question, ...rest]) => [question, program, setup, ...rest]))(
  "%s",
  async (question, program, setup, right, wrongs) => {
    const { type } = await askedOf(program, setup, question);
    for (const [answer, reason] of Object.entries(wrongs)) {
      expect(await type(`:answer ${answer}`)).toMatchObject({
        data: { correct: false },
        text: expect.stringContaining(reason),
      });
    }
    expect((await type(`:answer ${right}`)).data).toMatchObject({ correct: true });
  },
);

test("a figure from the wrong row or column of :versus is told so", async () => {
  const command = ":versus regalloc spill-all local";
  const { type } = await askedOf(LOOP, [":set registers 3"], `data sides.1.loads ${command}`);
  const [first, second] = (await type(command)).data.sides;
  expect((await type(`:answer ${second.instructions}`)).text).toContain("that the run executes, not the loads");
  expect((await type(`:answer ${first.loads}`)).text).toContain("the figure for spill-all");
});

describe("a question that has no one answer is refused", () => {
  test.each([
    [ROW, POLETTO, "first-spilled 4", "nothing is spilled"],
    [ROW, POLETTO, "first-spilled two", "3 or more, not two"],
    [ROW, [":goto regalloc"], "registers-needed", "have registers already"],
    [ROW, [":goto ssa"], "registers-needed", "no machine code yet"],
    [CALL, POLETTO, "active m.1", "another interval starts at 4"],
    [CALL, POLETTO, "live-across x.1", 'no result of a call "x.1"'],
  ])("%#", async (program, setup, question, reason) => {
    await expect(askedOf(program, setup, question)).rejects.toThrow(reason);
  });
});
