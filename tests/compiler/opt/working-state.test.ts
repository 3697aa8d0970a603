import { expect, test } from "vitest";
import { stateView } from "../../../tui/views/steps/state.ts";
import { stepsOf } from "../../support/compile.ts";
import { example } from "../../support/examples.ts";

const LOOPS = ["copyprop", "rotate", "simplify", "gvn", "licm", "cleancfg"];

/** The state at each step of a pass in the function `fn`, as an 80-column pane shows it. */
function states(text, pass, fn = "f") {
  const passes = ["rotate", "tailcall", "cleancfg"].includes(pass) ? ["copyprop", pass] : [...LOOPS, pass];
  return stepsOf(text, pass, { passes, fn, roots: null }).map(({ kind, tables }) => {
    const { lines } = stateView(tables, { width: 80, ascii: false });
    const rows = Array.from({ length: lines.length }, (_, k) =>
      lines
        .at(k)
        .segments.map(({ text }) => text)
        .join(""),
    );
    return { kind, tables, rows };
  });
}

function shown(name, kind, fn) {
  const { rows } = states(example(`${name}.xi`), name, fn).find((state) => state.kind === kind);
  return `\n${rows.join("\n")}\n`;
}

test("the examples show what their passes work with", () => {
  expect(shown("rotate", "loop-test", "find")).toMatchInlineSnapshot(`
    "
    loop: while.1
    loops to go: empty
    test size: 8 (limit 32)
    body: body.1
    test
      block    size  ends in
      while.1  2     br i.2 < t1, and.2, done.1
      and.2    6     br t5 != wanted.1, body.1, done.1
    "
  `);
  expect(shown("unswitch", "unswitch", "total")).toMatchInlineSnapshot(`
    "
    loop: body.1
    loops to go: empty
    size: 18 (limit 80)
    budget: 301 instructions
    tests
      test            outcome
      i.5 != 0        tells the first trip
    ▸ squared.1 != 0  invariant
      i.3 < t2        varies with i.3
    "
  `);
  expect(shown("unroll", "unroll", "mix")).toMatchInlineSnapshot(`
    "
    loop: body.1
    loops to go: empty
    size: 4, and 12 for all trips (limit 160)
    budget: 489 instructions
    counter
      value    start  step  while     trips
      round.5  0      1     next < 3  3
    "
  `);
  expect(shown("carry", "carry", "runningSums")).toMatchInlineSnapshot(`
    "
    loop: body.1
    loops to go: empty
    size: 13 (limit 100)
    budget: 302 instructions
    loads of known cells
      load  value  reads        reads next
    ▸ t13   known  a.1+8*i.5-8  a.1+8*i.5
    "
  `);
  expect(shown("select", "select", "portion")).toMatchInlineSnapshot(`
    "
    cycles: else.2 1 + selects 1 = 2 (limit 8)
    φs to select: x.6
    join: end.2
    branches to go: entry
    arms
      arm     cycles  instruction
      else.2  1       x.5 = x.3 + 1
    "
  `);
  expect(shown("tailcall", "tail-loop", "factorial")).toMatchInlineSnapshot(`
    "
    jumps back: factorial(t2)
    accumulator: acc.1, for *
    calls
      call           left to do after it
    ▸ factorial(t2)  * n.1
    φs of again.1
      n.2    φ(entry: n.1, end.1: t2)
      acc.1  φ(entry: 1, end.1: acc.2)
    "
  `);
  expect(shown("cleancfg", "empty-block", "count")).toMatchInlineSnapshot(`
    "
    round: 1
    worklist: then.3, then.2, body.1, while.1, entry
    bypassed: end.3
    found needed: empty
    loop headers: while.1
    "
  `);
});

const loop = (body, bound = "n") => `i = 1 while i < ${bound} { ${body} i = i + 1 }\n`;
const BODIES = [
  loop("s = s * 3", "4"),
  loop("", "1000"),
  loop("s = s + i"),
  loop("if p s = s + 1 if i != 1 s = s * 2"),
  loop(`if p s = g(s) ${"if a[i] > s s = s + 1 ".repeat(12)}`),
  loop("a[i] = a[i - 1] + 1"),
  loop("if p a[i] = a[i - 1] + 1"),
  loop(`if a[i] > 0 { ${"s = s * s + i ".repeat(12)} }`),
  loop("s = s + 1", `${"n * i + ".repeat(20)}1`),
  "if 1 > 2 s = g(s) if n > 0 { if n > 1 {} } if p s = 1\n",
];
const CROWDED = `f(a: int[], n: int, p: bool): int {
  s: int = 0 i: int = 0
  ${BODIES.join("").repeat(3)}
  ${"if s == 1 { return n * f(a, n - 1, p) } if s == 2 { return n + f(a, s, p) } s = f(a, s, p) ".repeat(4)}
  return g(s)
}
g(x: int): int { return h(x) }
h(x: int): int { return x }`;

test.each([
  ["rotate", "loop-test not-rotated rotate"],
  ["unswitch", "not-unswitched peel unswitch"],
  ["unroll", "last-trip not-unrolled unroll unroll-partly"],
  ["carry", "carry not-carried peel"],
  ["select", "not-speculated predictable select too-costly"],
  ["tailcall", "accumulator finish loop-header not-tail other-operator tail-call tail-loop"],
  ["cleancfg", "constant-branch empty-block keep-block merge unreachable useless-branch"],
])("%s has a state at every kind of step, which fits a small screen", (pass, kinds) => {
  const all = [...states(CROWDED, pass), ...states(CROWDED, pass, "g")];
  expect([...new Set(all.map(({ kind }) => kind))].sort().join(" ")).toBe(kinds);
  for (const { tables, rows } of all) {
    expect(tables).not.toEqual([]);
    expect(rows.length).toBeLessThanOrEqual(18);
    expect(rows.filter((row) => row.length > 80 || row.includes("undefined"))).toEqual([]);
  }
});

test("a long table keeps the step's own row in view", () => {
  for (const { kind, rows } of states(CROWDED, "tailcall"))
    if (kind === "tail-loop") expect(rows.find((row) => row.startsWith("▸"))).toMatch(/f\(a\.1, .*\* n\./);
});
