import { describe, expect, test } from "vitest";
import { compile, ir } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { run } from "../../../support/run.ts";
import { program, runSame, said } from "./support.ts";

describe("copyprop", () => {
  test("removes copies, and the φs that then choose nothing", () => {
    expect(ir(example("copyprop.xi"), { passes: ["copyprop"], fn: "fibonacci" })).toMatchInlineSnapshot(`
      "
      func fibonacci(n.1) -> 1 {
      entry:
        jump while.1
      while.1:
        a.2 = φ(entry: 0, body.1: b.2)
        b.2 = φ(entry: 1, body.1: next.1)
        i.2 = φ(entry: 0, body.1: i.3)
        br i.2 < n.1, body.1, done.1
      body.1:
        next.1 = a.2 + b.2
        i.3 = i.2 + 1
        jump while.1
      done.1:
        return a.2
      }
      "
    `);
  });

  test("keeps the variable's name rather than the temporary's", () => {
    const text = "f(a: int): int { big: bool = a > 1 & a < 9  if big { return 1 } return 0 }";
    expect(ir(text, { passes: ["copyprop"] })).toMatch(/big\S* = φ/);
  });
});

describe("sccp", () => {
  test("finds the constant that needs a dead branch, as in Wegman and Zadeck's example", () => {
    const text = "f(): int { i: int = 1  j: int  if i == 1 j = 1 else j = 2  return j }";
    expect(ir(text, { passes: ["sccp", "cleancfg"] })).toMatchInlineSnapshot(`
      "
      func f() -> 1 {
      entry:
        return 1
      }
      "
    `);
  });

  test("is optimistic round a loop", () => {
    expect(ir(example("sccp.xi"), { passes: ["sccp", "cleancfg"], fn: "steady" })).toMatchInlineSnapshot(`
      "
      func steady(n.1) -> 1 {
      entry:
        jump while.1
      while.1:
        i.2 = φ(entry: 0, body.1: i.3)
        br i.2 < n.1, body.1, done.1
      body.1:
        i.3 = i.2 + 1
        jump while.1
      done.1:
        t2 = 10 + i.2
        return t2
      }
      "
    `);
  });

  test("knows the length of new arrays, through φs too, and drops the checks that pass", () => {
    const text = "f(p: bool): int { a: int[3]  if p a = {1, 2, 3}  return a[2] + a[3] }";
    const code = ir(text, { passes: ["sccp"] });
    expect(code.match(/check.*/g)).toEqual(["check 3 < 3"]);
    expect(code).not.toContain("after 0");
  });

  test.each(["x: int = 0  show(0 * (7 / x))", "a: int[2]  i: int = -1  show(a[i])", "n: int = -1  a: int[n]"])(
    "keeps the trap in %s",
    (main) => {
      expect(runSame(program("", main), ["sccp", "simplify", "dce"]).trap).not.toBeNull();
    },
  );

  test("says which edges a φ ignores", () => {
    expect(said(example("sccp.xi"), ["sccp"], "meet", { fn: "steady" }).join("\n")).toContain("does not count");
  });
});

describe("simplify", () => {
  const simplified = (body) => ir(`f(x: int, y: int): int { ${body} }`, { passes: ["simplify", "dce"] });

  test("tidies its example", () => {
    expect(ir(example("simplify.xi"), { passes: ["simplify"], fn: "tidy" })).toMatchInlineSnapshot(`
      "
      func tidy(n.1) -> 1 {
      entry:
        sum.1 = 0
        x.1 = 0
        jump while.1
      while.1:
        sum.2 = φ(entry: sum.1, end.3: sum.6)
        x.2 = φ(entry: x.1, end.3: x.3)
        br x.2 < n.1, body.1, done.1
      body.1:
        y.1 = x.2 + 5
        t8 = y.1 & 1
        br t8 != 0, then.2, end.2
      then.2:
        sum.3 = sum.2 + y.1
        jump end.2
      end.2:
        sum.4 = φ(body.1: sum.2, then.2: sum.3)
        t7 = x.2 + 1
        br t7 > x.2, then.3, end.3
      then.3:
        sum.5 = sum.4 + 1
        jump end.3
      end.3:
        sum.6 = φ(end.2: sum.4, then.3: sum.5)
        x.3 = x.2 + 1
        jump while.1
      done.1:
        return sum.2
      }
      "
    `);
  });

  test.each([
    ["return 1 + x + 2 - 10", "x + -7"],
    ["a: int[x]  return length(a)", "return x"],
    ["less: bool = x < y  if !less { return 1 } return 0", "br x < y"],
    ["more: bool = !(x < y)  if more { return 1 } return 0", "br x >= y"],
    ["z: int = x + 1  w: int = z  return w + 1", "x + 2"],
    ["if x % 8 == 0 { return 1 } return 0", "x & 7"],
    ["return x / x", "x / x"],
    ["return x * 4 / 4", "/ 4"],
  ])("%s gives %s", (body, expected) => {
    expect(simplified(body).replaceAll(".1", "")).toContain(expected);
  });

  test("folds a branch on equal operands, and deletes what is cut off", () => {
    expect(simplified("if x < x { return 5 } return y")).not.toMatch(/br|return 5/);
  });

  test("declines a rule that would save nothing", () => {
    const text = "f(x: int): int { y: int = x + 1  if y == 5 { return y } return 0 }";
    expect(said(text, ["simplify"], "shared")).toMatchInlineSnapshot(`
      [
        "(x.1 + 1) == 5 fits the rule move-constant, but stays: its inner result has other uses, so nothing would be saved.",
      ]
    `);
  });

  test("bug=fold-overflow rounds a negative half the wrong way", () => {
    const text = program("half(x: int): int { return x / 2 }", "show(half(-7))");
    expect(runSame(text, ["simplify"]).stdout).toBe("-3\n");
    expect(run(compile(text, { passes: ["simplify"], settings: { bug: "fold-overflow" } })).stdout).toBe("-4\n");
  });
});
