import { describe, expect, test } from "vitest";
import { explain } from "../../../../compiler/core/explanation.ts";
import { MAX_INT, MIN_INT } from "../../../../compiler/ir/operators.ts";
import { ANALYSES } from "../../../../compiler/pipeline/analyses.ts";
import { compile, ir } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { decisions, printing, runAfter, wordsOf } from "../loop-support.ts";

const ROTATED = ["rotate", "licm", "ranges"];

function inF(body) {
  return `f(a: int[], n: int, m: int): int { s: int = 0 i: int = 0 ${body} return s }`;
}

function checksKept(text, passes, options = {}) {
  return decisions(text, passes, ["check-kept"], options).length;
}

describe.each([[["ranges"]], [ROTATED]])("after %j", (passes) => {
  test.each([
    "while i < length(a) { s = s + a[i] i = i + 1 }",
    "while i < length(a) - 1 { s = a[i] + a[i + 1] i = i + 2 }",
    "i = length(a) - 1 while i >= 0 { s = s + a[i] i = i - 1 }",
    "while i < length(a) { s = s + a[length(a) - 1 - i] i = i + 1 }",
    "b: int[n + 1] while i <= n { b[i] = i i = i + 1 }",
    "if n <= length(a) { while i < n { s = s + a[i] i = i + 1 } }",
    "while i < length(a) { j: int = i while j > 0 & a[j - 1] > a[j] { j = j - 1 } i = i + 1 }",
    "j: int = length(a) - 1 while i <= j { k: int = (i + j) / 2 if a[k] < n { i = k + 1 } else { j = k - 1 } }",
    "j: int = length(a) while i < j { k: int = i + (j - i) / 2 if a[k] < n { i = k + 1 } else { j = k } }",
    "if n >= 0 { s = a[n % length(a)] }",
    "while i + 1 < length(a) { s = s + a[i] i = i + 1 }",
    "b: int[19] s = b[n % 10 + 9]",
    "b: int[1000] while m > 0 { i = (i * 31 + 7) % 1000000007 s = s + b[i % 1000] m = m - 1 }",
  ])("no check is left in `%s`", (body) => {
    expect(decisions(inF(body), passes, ["check-removed"])).not.toEqual([]);
    expect(checksKept(inF(body), passes)).toBe(0);
  });

  test.each([
    ["while i <= length(a) { s = s + a[i] i = i + 1 }", "0, 0"],
    ["s = a[n % length(a)]", "-1, 0"],
    ["if n > m & n - m < length(a) { s = a[n - m] }", `${MAX_INT}, -1`],
    ["if n >= 0 & n + 1 < length(a) { s = a[n] }", `${MAX_INT}, 0`],
    ["if n < length(a) & n - 1 >= 0 { s = a[n - 1] }", `${MIN_INT}, 0`],
    ["if n >= 0 & m >= 0 & n + m < length(a) { s = a[n + m] }", `${MAX_INT}, 1`],
    ["if n < 0 & -n < length(a) { s = a[-n] }", `${MIN_INT}, 0`],
    [`i = 1 while i < length(a) { s = s + a[i] i = i + ${MAX_INT} }`, "0, 0"],
    ["if m > 0 { i = 1 while i < length(a) { s = s + a[i] i = i + m } }", `0, ${MAX_INT}`],
    ["while i < n { s = s + a[i * m] i = i + 1 }", "5, 4611686018427387904"],
    [`while i <= n { s = s + a[i * 4] i = i + 1 }`, "4611686018427387904, 0"],
    [`i = 5 while i > n { s = s + a[i] i = i - 1 }`, `${MAX_INT} + 1, 0`],
    ["j: int = 0 while i < length(a) { s = s + a[j] j = j + m i = i + 1 }", "0, 3689348814741910324"],
    ["while i < length(a) { a = {1} s = s + a[i] i = i + 3 if i == 3 { a = {1, 2, 3, 4} } }", "0, 0"],
  ])("`%s` still traps on %s", (body, args) => {
    expect(runAfter(printing(inF(body), `f("abcdef", ${args})`), passes).trap).toBe("array index out of bounds");
  });
});

test("the bidirectional bubble sort of the ABCD paper needs no checks", () => {
  const text = `f(a: int[]) {
    limit: int = length(a)
    st: int = -1
    while st < limit {
      st = st + 1
      limit = limit - 1
      j: int = st
      while j < limit { if a[j] > a[j + 1] { a[j] = a[j + 1] } j = j + 1 }
      j = limit - 1
      while j >= st { if a[j] > a[j + 1] { a[j] = a[j + 1] } j = j - 1 }
    }
  }`;
  expect(decisions(text, ["ranges"], ["check-removed"])).toHaveLength(8);
});

test("divisions lose their tests and signs, and keep a guard", () => {
  const text =
    "f(x: int, y: int): int { if x < 0 | y < 1 { return x / 4 } if y > 0 { x = x / 8 + x % 8 + x % y } return x }";
  expect(ir(text, { passes: ["ranges"] })).toMatchInlineSnapshot(`
    "
    func f(x.1, y.1) -> 1 {
    entry:
      br x.1 < 0, then.1, or.2
    or.2:
      br y.1 < 1, then.1, end.1
    then.1:
      t1 = x.1 / 4
      return t1
    end.1:
      jump then.3
    then.3:
      t2 = x.1 >>> 3
      t3 = x.1 & 7
      t4 = t2 + t3
      g1 = assume
      t5 = x.1 %u y.1 after g1
      x.2 = t4 + t5
      jump end.3
    end.3:
      x.3 = φ(then.3: x.2)
      return x.3
    }
    "
  `);
  runAfter(printing(text, "f(-7, 1)", "f(77, 5)", "f(77, 0)"), ["ranges"]);
});

test("a proved check keeps its load below the test that proves it", () => {
  const text = printing(
    inF("while i < 9 { if n >= 0 & n < length(a) { s = s + a[n] } i = i + 1 }"),
    `f("ab", ${MAX_INT} / 9, 0)`,
  );
  runAfter(text, ["ranges", "licm", "select"]);
  expect(wordsOf(decisions(text, ["ranges", "licm"], ["hoist"]))).not.toContain("load");
});

describe("across functions", () => {
  const PRIVATE = { roots: ["main"] };
  const f = "f(a: int[], i: int): int { return a[i] }";

  test("arguments count only if all calls are in view", () => {
    const text = printing(f, 'f("abc", 2)', 'f("abcd", 0)');
    expect(checksKept(text, ["ranges"], PRIVATE)).toBe(0);
    expect(checksKept(text, ["ranges"])).toBe(1);
    expect(checksKept(printing(f, 'f("abc", 2)', 'f("ab", 0)'), ["ranges"], PRIVATE)).toBe(1);
  });

  test("a recursive call may pass anything", () => {
    const text = printing("f(a: int[], i: int): int { return a[i] + f(a, i + 1) }", 'f("abc", 0)');
    expect(runAfter(text, ["ranges"], PRIVATE).trap).toBe("array index out of bounds");
  });

  test("a global array keeps its length unless something replaces it", () => {
    const text =
      "t: int[10]  digit(n: int): int { if n < 0 { return 0 } return n % 10 }  f(n: int): int { return t[digit(n)] }";
    const program = `${text} main(args: int[][]) { _ = f(length(args)) }`;
    expect(checksKept(program, ["ranges"], { roots: ["main"] })).toBe(0);
    expect(checksKept(`${program} shrink() { t = {1} }`, ["ranges"], { roots: ["main"] })).toBe(1);
    // Another file's initializer may call a library before the array is made.
    expect(checksKept(text, ["ranges"])).toBe(1);
  });
});

describe("versioning", () => {
  test("one test chooses between a check-free copy and the original", () => {
    expect(
      ir(inF("while i < n { s = s + a[i] i = i + 1 }"), { passes: ["copyprop", ...ROTATED] }),
    ).toMatchInlineSnapshot(`
      "
      func f(a.1, n.1, m.1) -> 1 {
      entry:
        jump while.1
      while.1:
        br 0 < n.1, pad.1, done.1
      pad.1:
        t1 = length a.1
        t5 = n.1 - 1
        br t5 < t1, fits.1, checked.1
      fits.1:
        jump body.2
      body.2:
        s.7 = φ(body.2: s.8, fits.1: 0)
        i.6 = φ(body.2: i.7, fits.1: 0)
        g2 = assume
        t6 = i.6 * 8
        t7 = a.1 + t6
        t8 = load.int [t7] after g2
        s.8 = s.7 + t8
        i.7 = i.6 + 1
        br i.7 < n.1, body.2, done.1
      checked.1:
        jump body.1
      body.1:
        s.5 = φ(checked.1: 0, body.1: s.3)
        i.5 = φ(checked.1: 0, body.1: i.3)
        g1 = check i.5 < t1
        t2 = i.5 * 8
        t3 = a.1 + t2
        t4 = load.int [t3] after g1
        s.3 = s.5 + t4
        i.3 = i.5 + 1
        br i.3 < n.1, body.1, done.1
      done.1:
        s.6 = φ(while.1: 0, body.1: s.3, body.2: s.8)
        return s.6
      }
      "
    `);
  });

  test.each([
    "while i < n { s = s + a[i * m + 1] i = i + 1 }",
    "i = n while i >= m { s = s * 3 + a[5 - i] i = i - 1 }",
    "while i != n { s = s * 3 + a[m] m = m + 2 i = i + 1 }",
    "while i < n { if i > 0 { s = s * 3 + a[i - 1] } i = i + 1 }",
    "r: int[][] = {a, a} while i < n { s = s + a[i] + r[m][i] i = i + 1 }",
    "r: int[][] = {a} while i < n { s = s + a[i] + r[0][i] if i == m { r[0] = {1, 2, 3} } i = i + 1 }",
  ])("`%s` behaves alike in both versions", (body) => {
    expect(decisions(inF(body), ROTATED, ["version"])).toHaveLength(1);
    for (const args of ["3, 1", "5, 0", "6, 1", "8, 1", "2, -1", "3, 2"]) {
      runAfter(printing(inF(body), `f("abcdef", ${args})`), ROTATED);
    }
  });

  test("it says why it declines", () => {
    const reason = (body) => wordsOf(decisions(inF(body), ROTATED, ["not-versioned"]));
    expect(reason("while i < n { s = s + a[i * i] i = i + 1 }")).toContain("no test before the loop");
    expect(reason("while i < n { b: int[] = {a[i]} i = i + 1 }")).toContain("on every trip");
    expect(reason("while a[i] > 0 { i = i + 1 }")).toContain("counter");
  });
});

test("its example loses the checks of one function, and gains no work", () => {
  const text = example("ranges.xi");
  const executed = (passes) => runAfter(text, [...passes, "dce", "cleancfg"]).counts.instructions;
  expect(executed(ROTATED)).toBeLessThanOrEqual(executed(["rotate", "licm"]));
  expect(ir(text, { passes: ROTATED, fn: "reverse" })).not.toContain("check");
});

function explained(text) {
  const module = compile(text, { roots: null }).ir;
  return Array.from(
    ANALYSES.find(({ name }) => name === "ranges").run(module.functions[0], module, () => ""),
    explain,
  );
}

test("the analysis widens, then narrows", () => {
  const steps = explained("f(): int { i: int = 0 while i < 100 { i = i + 1 } return i }");
  expect(wordsOf(steps)).toMatchInlineSnapshot(`
    "i.1 = 0 depends on no other value, so it lies in [0, 0].
    From what is known so far of its operands here, i.2 = φ(entry: i.1, body.1: i.3) lies in [0, 0].
    From what is known so far of its operands here, i.3 = i.2 + 1 lies in [1, 1].
    A back edge to while.1 brings i.2 the range [1, 1]. Rather than count every trip, widen it to [0, 2^31] and go round again.
    From what is known so far of its operands here, i.3 = i.2 + 1 lies in [1, 100].
    Widening went too far: computed once more, i.2 = φ(entry: i.1, body.1: i.3) narrows to [0, 100]."
  `);
});

test("the analysis says when its budget is spent, and the pass then changes nothing", () => {
  const names = Array.from({ length: 60 }, (_, k) => `v${k}`);
  const shifts = names.slice(1).map((name, k) => `${names[k]} = ${name}`);
  const text = inF(
    `${names.map((name) => `${name}: int = 0`).join(" ")} while n > 0 { ${shifts.join(" ")} v59 = v59 + 1 } s = a[v0]`,
  );
  expect(wordsOf(decisions(text, ["ranges"], ["give-up"]))).toContain("gives up");
  expect(ir(text, { passes: ["ranges"] })).toBe(ir(text));
});
