import { describe, expect, test } from "vitest";
import { instrCount } from "../../../../compiler/ir/ir.ts";
import { compile, ir } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { neverEnds, program, runSame, said } from "./support.ts";

describe("tailcall", () => {
  test("makes loops and jumps of its example", () => {
    expect(ir(example("tailcall.xi"), { passes: ["tailcall"] })).toMatchInlineSnapshot(`
      "
      func factorial(n.1) -> 1 {
      entry:
        jump again.1
      again.1:
        n.2 = φ(entry: n.1, end.1: t2)
        acc.1 = φ(entry: 1, end.1: acc.2)
        br n.2 <= 1, then.1, end.1
      then.1:
        t4 = acc.1 * 1
        return t4
      end.1:
        t2 = n.2 - 1
        acc.2 = acc.1 * n.2
        jump again.1
      }
      func gcd(a.1, b.1) -> 1 {
      entry:
        jump again.1
      again.1:
        a.2 = φ(entry: a.1, end.1: b.2)
        b.2 = φ(entry: b.1, end.1: t2)
        br b.2 == 0, then.1, end.1
      then.1:
        return a.2
      end.1:
        t2 = a.2 % b.2
        jump again.1
      }
      func reduced(n.1) -> 1 {
      entry:
        t1 = call @factorial(n.1)
        tailcall @gcd(t1, 1000000)
      }
      func main(args.1) {
      entry:
        t1 = call @reduced(20)
        t2 = call @unparseInt(t1)
        tailcall @println(t2)
      }
      "
    `);
  });

  test.each([
    ["through φs", "r: int  if n == 0 r = k else if n % 2 == 0 r = f(n - 1, k + 1) else r = f(n - 1, k)  return r"],
    ["with swapped arguments", "if n <= 0 { return k } return f(k - 1, n - 1)"],
    ["with terms on both sides", "if n == 0 { return k } return n + f(n - 1, k) + n * k - 3"],
    ["with a parameter as the term", "if n == 0 { return 1 } return f(n - 1, k + 1) * k"],
    ["with a plain tail call beside it", "if n == 0 { return 1 } if n == 4 { return f(3, k) } return 2 * f(n - 1, k)"],
  ])("leaves no recursion %s", (_, body) => {
    const text = program(`f(n: int, k: int): int { ${body} }`, "show(f(9, 5))");
    runSame(text, ["tailcall"]);
    expect(ir(text, { passes: ["tailcall"], fn: "f" })).not.toContain("@f");
  });

  test.each(["n - f(n - 1)", "f(n - 1) + 100 / n", "f(n - 1) * 2 + 1", "f(n - 1) + g"])(
    "keeps the call in %s",
    (result) => {
      const text = program(
        `g: int f(n: int): int { g = g + 1  if n == 0 { return 1 } return ${result} }`,
        "show(f(5))",
      );
      runSame(text, ["tailcall"]);
      expect(said(text, ["tailcall"], "not-tail")).toHaveLength(1);
    },
  );

  test("says what the accumulator is for", () => {
    expect(said(example("tailcall.xi"), ["tailcall"], "accumulator")[0]).toBe(
      "The call's result still has to go through the operator *. For that the order does not matter, so acc.1 collects the other operands beforehand, starting from 1.",
    );
  });

  test("has one accumulator, with one operator", () => {
    const f = "f(n: int): int { if n == 0 { return 1 } if n > 3 { return n + f(n - 1) } return n * f(n - 1) }";
    runSame(program(f, "show(f(6))"), ["tailcall"]);
    expect(said(f, ["tailcall"], "other-operator")).toHaveLength(1);
  });

  test("hands on several results only in their order", () => {
    const pair = (results) => `g(): int, int { return 1, 2 } f(): int, int { a: int, b: int = g()  return ${results} }`;
    expect(ir(pair("a, b"), { passes: ["tailcall"] })).toContain("tailcall");
    expect(ir(pair("b, a"), { passes: ["tailcall"] })).not.toContain("tailcall");
  });

  test("leaves endless recursion endless", () => {
    expect(neverEnds(program("f() { f() }", "f()"), ["tailcall", "inline", "dce", "cleancfg"])).toBe(true);
  });
});

describe("inline", () => {
  test("gives a reason for every call", () => {
    const reasons = ["inline", "not-inlined"].flatMap((kind) => said(example("inline.xi"), ["inline"], kind));
    expect(reasons).toMatchInlineSnapshot(`
      [
        "square(t2) is inlined: square has 2 instructions, no more than the call itself would take.",
        "clamp(i.2, 10, 20) is inlined: clamp has 5 instructions, no more than the call itself would take.",
        "square(i.2) is inlined: square has 2 instructions, no more than the call itself would take.",
        "energy(100) is inlined: energy has 9 instructions, within the limit of 30 for a call that has 1 constant argument.",
        "energy(30) is inlined: no other call of energy is left, so its body only moves.",
        "report(t2) is not inlined: report has 20 instructions, over the limit of 15 for a call that is in no loop.",
        "report(t1) is not inlined: report has 20 instructions, over the limit of 15 for a call that is in no loop.",
      ]
    `);
    expect(said(example("inline.xi"), ["inline"], "no-body")).not.toEqual([]);
  });

  test("joins several returns of several results", () => {
    const text = `order(a: int, b: int): int, int { if a < b { return a, b } return b, a }
      f(x: int): int { low: int, high: int = order(x, 0)  return high - low }`;
    expect(ir(text, { passes: ["inline", "cleancfg"], fn: "f" })).toMatchInlineSnapshot(`
      "
      func f(x.1) -> 1 {
      entry:
        br x.1 < 0, then.1, after_order.1
      then.1:
        jump after_order.1
      after_order.1:
        low.1 = φ(then.1: x.1, entry: 0)
        high.1 = φ(then.1: 0, entry: x.1)
        t1 = high.1 - low.1
        return t1
      }
      "
    `);
  });

  test("keeps tail calls in tail position, and makes plain calls of the others", () => {
    const text = program(
      `even(n: int): bool { if n == 0 { return true } return odd(n - 1) }
       odd(n: int): bool { if n == 0 { return false } return even(n - 1) }
       text(n: int): int[] { return unparseInt(n) }`,
      "if even(1001) show(1) else show(length(text(1234)))",
    );
    const passes = ["tailcall", "inline"];
    expect(runSame(text, passes).stdout).toBe("4\n");
    expect(ir(text, { passes, fn: "even" })).not.toMatch(/= call/);
    expect(ir(text, { passes, fn: "main" })).not.toContain("@text");
  });

  test("inlines a function that never returns", () => {
    const text = program("f(): int { while true {} return 1 }", "show(f()) show(2)");
    expect(neverEnds(text, ["inline"])).toBe(true);
    expect(ir(text, { passes: ["inline"], fn: "main" })).not.toContain("call");
  });

  test("unrolls a small recursion a bounded number of times", () => {
    const text = program("fib(n: int): int { if n < 2 { return n } return fib(n - 1) + fib(n - 2) }", "show(fib(15))");
    expect(runSame(text, ["inline"]).stdout).toBe("610\n");
    expect(said(text, ["inline"], "inline-self")).not.toEqual([]);
    expect(said(text, ["inline"], "deep-enough")).not.toEqual([]);
  });

  const work = "g = g * 3 % 101 ".repeat(20);
  test.each([
    ["two calls", `if n < 2 { return n } ${work} return f(a, n - 1) + f(a, n - 2)`, true],
    [
      "a call in a loop",
      `if n < 1 { g = g + 1 return 1 } while n > 0 { n = n - 1 g = f(a, n) ${work} } return g`,
      true,
    ],
    ["a test that traps", `if a[n] == 1 { return 1 } ${work} return f(a, n + 1) + f(a, n + 2)`, true],
    [
      "a loop before the test",
      `while n > 5 n = n - 2 if n < 2 { return n } ${work} return f(a, n - 1) * f(a, n - 2)`,
      true,
    ],
    ["a store before the test", `g = g + 1 if n < 2 { return n } ${work} return f(a, n - 1) + f(a, n - 2)`, false],
    ["one call", `if n < 2 { return n } ${work} return 1 + f(a, n - 1)`, false],
  ])("inlines the base cases of a recursion with %s, or not", (_, body, inlined) => {
    const text = program(
      `g: int = 1 f(a: int[], n: int): int { ${body} }`,
      "show(f({0, 0, 0, 0, 0, 0, 0, 0, 1}, 6)) show(g)",
    );
    runSame(text, ["inline"]);
    expect(said(text, ["inline"], "inline-base", { fn: "f" }).length > 0).toBe(inlined);
  });

  test("keeps the growth of a chain that would double at each link linear", () => {
    const links = Array.from({ length: 200 }, (_, k) => `f${k + 1}(x: int): int { return f${k}(x) * f${k}(x + 1) }`);
    const text = program(`f0(x: int): int { return x } ${links.join("\n")}`, "while true show(f200(1))");
    const { functions } = compile(text, { passes: ["inline"] }).ir;
    expect(Math.max(...functions.map(instrCount))).toBeLessThan(300);
  });
});

describe("splitbranch", () => {
  const passes = ["inline", "copyprop", "cleancfg", "splitbranch", "simplify", "dce", "cleancfg"];

  test("leaves no truth value of an inlined function", () => {
    const text = `digit(c: int): bool { return c >= '0' & c <= '9' }
      f(c: int): int { if digit(c) | c == '_' { return 1 } return 2 }`;
    expect(ir(text, { passes, fn: "f" })).toMatchInlineSnapshot(`
      "
      func f(c.1) -> 1 {
      entry:
        br c.1 >= 48, and.1, or.2
      and.1:
        br c.1 <= 57, then.1, or.2
      or.2:
        br c.1 == 95, then.1, end.1
      then.1:
        return 1
      end.1:
        return 2
      }
      "
    `);
  });

  test("lets a branch make the comparison that it tests", () => {
    const text = "f(a: int, b: int): int { p: bool  if a > 0 p = a < b else p = b < 7  if p { return 1 } return 2 }";
    expect(ir(text, { passes })).not.toMatch(/φ| = /);
  });

  test("skips a test that an earlier one has settled, and repairs the values that it copies", () => {
    const f =
      "f(a: int, b: int): int { x: int = a  if a < b x = b * 2  y: int = x + 1  if b >= a y = y * 3  return y + x }";
    runSame(program(f, "show(f(1, 2)) show(f(2, 2)) show(f(3, 2))"), ["splitbranch"]);
    expect(said(f, ["splitbranch"], "split-branch")).toMatchInlineSnapshot(`
      [
        "Coming from then.1, the branch in entry has settled the test in end.1. So that edge gets a copy, end.3, which jumps straight to then.2.",
      ]
    `);
  });

  test("copies neither the head of a loop nor a large block", () => {
    const loop = "f(): int { i: int = 0  while i < 10 i = i + 1  return i }";
    const large = `f(a: int): int { p: bool = a > 0 & a < 9  ${"a = a * a ".repeat(9)} if p { return a } return 0 }`;
    expect(said(loop, ["splitbranch"], "not-split")[0]).toContain("heads a loop");
    expect(said(large, ["splitbranch"], "not-split")[0]).toContain("more than 8");
    for (const text of [loop, large]) expect(ir(text, { passes: ["splitbranch"] })).toBe(ir(text));
  });
});
