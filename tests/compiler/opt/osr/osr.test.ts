import { expect, test } from "vitest";
import { ir, wordsFor } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { openSession } from "../../../support/session.ts";
import { behaviour, executed, placesOf } from "../numbering-support.ts";

const EXAMPLE = example("osr.xi");
const OSR = { passes: ["gvn", "osr"] };
const said = (kind, text, options = {}) => wordsFor(kind, text, "osr", { ...OSR, fn: "f", ...options });

const program = (body) => `use io use conv
  f(a: int[], n: int): int { sum: int = 0; size: int = length(a); ${body}; return sum }
  main(args: int[][]) { print(unparseInt(f({3, 1, 4, 1, 5}, 4))) }`;

test("the paper's figure 1 becomes its figure 2", () => {
  const text = `global a = [0]
    func f() -> 1 {
    entry:
      sum = 0
      i = 1
      jump loop
    loop:
      t1 = i - 1
      t2 = t1 * 4
      t3 = t2 + @a
      t4 = load.any [t3]
      sum = sum + t4
      i = i + 1
      br i <= 100, loop, done
    done:
      return sum
    }`;
  expect(ir(text, OSR)).toMatchInlineSnapshot(`
    "
    func f() -> 1 {
    entry:
      t5 = 396 + @a
      jump loop
    loop:
      sum.2 = φ(entry: 0, loop: sum.3)
      iv3.1 = φ(entry: @a, loop: iv3.2)
      t4 = load.any [iv3.1]
      sum.3 = sum.2 + t4
      iv3.2 = iv3.1 + 4
      br iv3.2 <= t5, loop, done
    done:
      return sum.3
    }
    "
  `);
});

test("the example loses its products and does less work, with the same output", () => {
  expect(behaviour(EXAMPLE, OSR)).toEqual(behaviour(EXAMPLE));
  for (const fn of ["sevens", "total", "huge"]) expect(placesOf("mul", EXAMPLE, { ...OSR, fn })).toEqual([]);
  expect(executed(EXAMPLE, OSR)).toBeLessThan(executed(EXAMPLE, { passes: ["gvn"] }));
});

test("the start of an inner loop is reduced in the outer one", () => {
  const text = program(
    "i: int = 0; while i < n { j: int = i; while j < n { sum = sum + j * 5; j = j + 1 } i = i + 1 }",
  );
  expect(placesOf("mul", text, OSR)).toEqual([]);
  expect(behaviour(text, OSR)).toEqual(behaviour(text));
});

test.each([
  ["a constant bound", "i: int = 0; while i <= 9 { sum = sum + i * 3; i = i + 2 }"],
  ["a negative factor", "i: int = 0; while 9 > i { sum = sum + i * -3; i = i + 1 }"],
  ["a length", "i: int = 0; while i < size { sum = sum + a[i]; i = i + 1 }"],
  ["a count down from a length", "i: int = size - 1; while i >= 0 { sum = sum * 2 + a[i]; i = i - 1 }"],
  ["a bound that is met exactly", "i: int = 0; while i != size { sum = sum + a[i]; i = i + 1 }"],
])("the test is replaced with %s", (_, body) => {
  expect(said("replace-test", program(body), { unsafe: true })).toHaveLength(1);
  expect(behaviour(program(body), { ...OSR, unsafe: true })).toEqual(behaviour(program(body)));
});

test.each([
  ["an unknown bound", "i: int = 0; while i < n { sum = sum + i * 3; i = i + 1 }", "overflow"],
  ["an unknown start", "i: int = n; while i < 9 { sum = sum + i * 3; i = i + 1 }", "overflow"],
  ["an unknown factor", "i: int = 0; while i < 9 { sum = sum + i * n; i = i + 1 }", "overflow"],
  ["a last step that wraps", "i: int = 0; while i <= 1 { sum = sum + i * 4611686018427387904; i = i + 1 }", "overflow"],
  ["a bound it may step over", "i: int = 0; while i != size - 1 { sum = sum + i * 3; i = i + 2 }", "overflow"],
  ["a bounds check", "i: int = 0; while i < size { sum = sum + a[i]; i = i + 1 }", "needed anyway"],
])("the test stays with %s", (_, body, reason) => {
  const options = { passes: ["gvn", "licm", "osr"] };
  expect(said("keep-test", program(body), options)).toEqual([expect.stringContaining(reason)]);
  expect(behaviour(program(body), options)).toEqual(behaviour(program(body)));
});

test.each([
  [
    "starts before the array",
    'i: int = -900; while i < size { print("x"); if i >= 0 { sum = sum + a[i] } i = i + 1 }',
    1,
  ],
  [
    "comes down from beyond it",
    'i: int = 900; while i >= 0 { print("x"); if i < size { sum = sum + a[i] } i = i - 1 }',
    1,
  ],
  [
    "only rises from its start",
    'i: int = 0; while i < 900 { print("x"); if i < size { sum = sum + a[i] } i = i + 1 }',
    0,
  ],
  [
    "strays while nothing is allocated",
    "i: int = -900; while i < size { if i >= 0 { sum = sum + a[i] } i = i + 1 }",
    0,
  ],
])("the collector's rule, for an address that %s", (_, body, refusals) => {
  expect(said("not-reduced", program(body)).filter((words) => words.includes("collector"))).toHaveLength(refusals);
  expect(said("reduce", program(body))).toHaveLength(2 - refusals);
});

test.each([
  ["a lone sum", "i: int = 0; while i < n { sum = sum + (i + n); i = i + 1 }", "one addition"],
  ["a product after the loop", "i: int = 0; while i < n { i = i + 1 } sum = i * 3", "outside a loop"],
  [
    "a long cycle",
    `i: int = 0; while i < n { sum = sum + i * 3; ${"if sum > n { i = i + 1 } ".repeat(9)} i = i + 1 }`,
    "each update",
  ],
])("%s is not worth reducing", (_, body, reason) => {
  expect(said("not-reduced", program(body))).toEqual([expect.stringContaining(reason)]);
});

const FORCED = { ...OSR, settings: { lftr: "force" } };

test("lftr=force warns where the proof fails, and the warning can come true", () => {
  expect(said("force-test", EXAMPLE, { ...FORCED, fn: "huge" })).toEqual([
    expect.stringMatching(/Warning: .* n.1 may be any number. If i \* 4611686018427387904 overflows/),
  ]);
  expect(behaviour(EXAMPLE, FORCED)).not.toEqual(behaviour(EXAMPLE));
});

test("lftr=force needs no warning for a test that stayed only because the counter is needed", () => {
  const text = program("i: int = 0; while i < size { sum = sum + a[i]; i = i + 1 }");
  expect(said("replace-test", text, FORCED)).toHaveLength(1);
  expect(said("force-test", text, FORCED)).toEqual([]);
  expect(behaviour(text, FORCED)).toEqual(behaviour(text));
});

test("the pass's summary repeats the warning", async () => {
  const { type } = await openSession(EXAMPLE, { passes: "gvn,osr", lftr: "force" });
  expect((await type(":fn huge", ":goto osr")).text).toMatch(/warning: tests forced/);
  expect((await type(":fn sevens", ":goto osr")).text).not.toMatch(/warning/);
});

test("test-overflow changes what the example prints", () => {
  expect(behaviour(EXAMPLE, { ...OSR, settings: { bug: "test-overflow" } })).not.toEqual(behaviour(EXAMPLE));
});

const SUM = program("i: int = 0; while i < size { sum = sum + a[i]; i = i + 1 }");

test("at -O1 an index stays an index, and a step says why", () => {
  const options = { passes: null, level: 1 };
  expect(said("not-reduced", SUM, options)).toContainEqual(expect.stringMatching(/i.\d \* 8 costs nothing/));
  expect(ir(SUM, options)).toBe(ir(SUM, { ...options, switched: { osr: false } }));
});

test.each([
  ["listed", { passes: ["gvn", "osr"] }, 2],
  ["enabled at -O1", { level: 1, switched: { osr: true } }, 2],
  ["enabled at -O0", { level: 0, switched: { osr: true } }, 2],
  ["set to always", { level: 1, settings: { osr: "always" } }, 2],
  ["forced to replace tests", { level: 1, settings: { lftr: "force" } }, 2],
  ["listed, but set to weigh the cost", { passes: ["gvn", "osr"], settings: { osr: "profitable" } }, 0],
])("when osr is %s, a[i] takes the paper's reductions or none", (_, options, count) => {
  expect(said("reduce", SUM, { passes: null, ...options })).toHaveLength(count);
});

test("at -O1 a column of a flat matrix is walked by one new variable", () => {
  const text = program("i: int = 0; while i < 2 { sum = sum + a[i * n]; i = i + 1 }");
  expect(said("reduce", text, { passes: null, level: 1 })).toEqual([expect.stringContaining("follows i * n.1 by")]);
  expect(behaviour(text, { level: 1 })).toEqual(behaviour(text));
});
