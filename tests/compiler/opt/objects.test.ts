import { describe, expect, test } from "vitest";
import { ir, stepsOf, wordsFor } from "../../support/compile.ts";
import { example } from "../../support/examples.ts";
import { runUnchanged } from "../../support/run.ts";

const count = (text, word) => text.split(word).length - 1;

describe("devirtualize", () => {
  const CLASSES = `class A { one(): int { return 1 } many(): int { return 1 } }
    class B extends A { many(): int { return 2 } }  class C extends B {}  main(args: int[][]) {}`;
  const options = { passes: ["devirtualize"], fn: "f" };
  const verdicts = (text, more = {}) =>
    stepsOf(text, "devirtualize", { ...options, ...more }).flatMap(({ kind }) => (kind === "cone" ? [] : kind));

  test("calls the one method of a cone, and keeps the null check", () => {
    expect(ir(`${CLASSES} f(a: A, b: B): int { return a.many() + b.many() }`, options)).toMatchInlineSnapshot(`
      "
      func f(a.1, b.1) -> 1 {
      entry:
        g1 = checknull a.1
        t3 = load.vtable [a.1] after g1
        t4 = t3 + 16
        t5 = load.method [t4]
        t1 = call t5(a.1) for A.many
        g2 = checknull b.1
        t2 = call @B.many(b.1)
        t9 = t1 + t2
        return t9
      }
      "
    `);
  });

  test.each([
    ["f(a: A): int { return a.one() }", ["devirtualize"]],
    ["f(a: A): int { return a.many() }", ["polymorphic"]],
    ["f(): int { a: A = new C  return a.many() }", ["exact-class", "devirtualize"]],
    ["f(b: bool): int { a: A = new A  if b a = new C  return a.many() }", ["polymorphic"]],
  ])("%s", (text, expected) => {
    expect(verdicts(`${CLASSES} ${text}`)).toEqual(expected);
  });

  test("trusts no class that another file defines or may extend", () => {
    const findInterface = (path) => (path === "u.ixi" ? { path, text: "class A { m() }  class F { m() }" } : null);
    const text =
      "use u  class A { m() {} }  class P { m() {} }  class G extends F {}  f(a: A, p: P, g: G) { a.m() p.m() g.m() }";
    expect(verdicts(text, { findInterface, roots: null })).toEqual(["open-class", "devirtualize", "no-target"]);
  });

  test("lets inline take the example's `scale`, and says why `area` stays", () => {
    const text = example("devirtualize.xi");
    expect(runUnchanged(text, { level: 2 }).stdout).toBe("25\n72\n");
    const main = ir(text, { level: 2, fn: "main", at: "inline" });
    expect([main.includes("@Shape.scale"), main.includes("for Shape.area")]).toEqual([false, true]);
    expect(wordsFor("polymorphic", text, "devirtualize", { level: 2 })).toEqual([
      expect.stringContaining("Square.area and Circle.area"),
    ]);
  });
});

describe("nullcheck", () => {
  const options = { path: "t.rh", passes: ["nullcheck"], fn: "f" };
  const inF = (body) =>
    `use conv  record N { v: int  next: N }  f(p: N, q: N, b: bool): int { s: int = 0  ${body}  return s }`;

  test("puts an assume where the test has passed", () => {
    expect(ir(inF("if p != null { while b { s = s + p.v  p.v = 0 } }"), options)).toMatchInlineSnapshot(`
      "
      func f(p.1, q.1, b.1) -> 1 {
      entry:
        s.1 = 0
        br p.1 != 0, then.1, end.1
      then.1:
        g1 = assume
        jump while.2
      while.2:
        s.2 = φ(then.1: s.1, body.2: s.3)
        br b.1 != 0, body.2, done.2
      body.2:
        t1 = load.N.v [p.1] after g1
        s.3 = s.2 + t1
        store.N.v [p.1], 0
        jump while.2
      done.2:
        jump end.1
      end.1:
        s.4 = φ(entry: s.1, done.2: s.2)
        return s.4
      }
      "
    `);
  });

  test.each([
    ["s = p.v + p.v + q.v", 2],
    ["s = N(1, null).v + length(unparseInt(s))", 0],
    ["while p != null { s = s + p.v  p = p.next }", 0],
    ["if null == p { return 0 }  s = p.v", 0],
    ["if p == null s = p.v", 1],
    ["if p == null p = N(0, null)  s = p.v", 0],
    ["if b s = p.v else s = p.v + 1  s = s + p.v", 2],
    ["if b s = p.v  s = s + p.v", 2],
    ["p = N(0, q)  while b { s = s + p.v  p = N(s, p) }", 0],
    ["p = N(0, q)  while b { s = s + p.v  p = p.next }", 1],
    ["p = N(0, null)  while b { s = s + p.v  p, q = q, p }", 1],
  ])("%s keeps %i", (body, kept) => {
    expect(count(ir(inF(body), options), "checknull")).toBe(kept);
  });

  test("knows that a receiver is not null, and no other parameter", () => {
    const text = "class A { x: int  m(a: A): int { return x + a.x } }";
    expect(
      stepsOf(text, "nullcheck", { passes: ["nullcheck"] })
        .slice(-2)
        .map(({ words }) => words),
    ).toEqual([
      expect.stringContaining("this.1 is the receiver"),
      expect.stringContaining("Nothing shows that a.1 is not null"),
    ]);
  });

  test("leaves the example with the one check that may fail", () => {
    expect(count(ir(example("nullcheck.rh"), { path: "t.rh", level: 2 }), "checknull")).toBe(1);
  });
});

describe("fields", () => {
  test("have alias classes of their own", () => {
    const text = "record P { x, y: int }  f(p: P, q: P, a: int[]): int { p.x = 1  q.y = 2  a[0] = 3  return p.x }";
    expect(ir(text, { path: "t.rh", level: 2 })).toContain("return 1");
    expect(ir(text.replace("q.y", "q.x"), { path: "t.rh", level: 2 })).toContain("load.P.x");
  });

  test("of records that do not escape become values", () => {
    const text = `record P { x, y: int }  record Line { from, to: P }
      f(n: int): int { l: Line = Line(P(0, 1), P(n, 2))  while n > 0 { l.to.y, n = l.to.y + n, n - 1 }  return l.to.y - l.from.y }`;
    expect(ir(text, { path: "t.rh", passes: ["copyprop", "escape", "dce"] })).toMatchInlineSnapshot(`
      "
      func f(n.1) -> 1 {
      entry:
        jump while.1
      while.1:
        n.2 = φ(entry: n.1, body.1: n.3)
        t24 = φ(entry: 2, body.1: t4)
        br n.2 > 0, body.1, done.1
      body.1:
        t4 = t24 + n.2
        n.3 = n.2 - 1
        jump while.1
      done.1:
        t23 = t24 - 1
        return t23
      }
      "
    `);
  });

  test("of an object do too, once its methods are inlined", () => {
    const text = `use io use conv  class Sum { total: int  add(n: int): Sum { total = total + n  return this } }
      main(args: int[][]) { s: Sum = new Sum  i: int = 0  while i < 9 { _ = s.add(i)  i = i + 1 }  println(unparseInt(s.total)) }`;
    expect(runUnchanged(text, { level: 2 }).stdout).toBe("36\n");
    expect(ir(text, { level: 2, fn: "main" })).not.toMatch(/newobject|load|store/);
  });
});
