import { describe, expect, test } from "vitest";
import { printModule } from "../../../../compiler/ir/print.ts";
import { compile } from "../../../support/compile.ts";
import { run } from "../../../support/run.ts";

const HEAD = 'use io use conv  show(n: int) { print(unparseInt(n) + " ") }  say(n: int): int { show(n) return n }';
const NULL = "null dereference";

/** Each row is the definitions, the body of `main`, what it prints, and its trap. */
const PROGRAMS = {
  "t.eta": [
    ["", "x: int, y: int = 1, 2  x, y = y, x  show(x) show(y)", "2 1 "],
    ["", "a: int[2]  a[say(0)], _, a[say(1)] = say(7), say(8), say(9)  show(a[1])", "7 8 9 0 1 9 "],
    ["", "a: int[2]  a[say(0)] = say(7)", "0 7 "],
    ["", "a: int[2]  i: int = 0  i, a[i] = 1, 5  show(a[1])", "5 "],
    ["f(): int[], int { return {1, 2}, 3 }", "a: int[]  a, a[1] = f()  show(a[1])", "3 "],
    ["", "a: int[1]  a[0], a[1] = say(1), say(2)", "1 2 ", "array index out of bounds"],
    ["", "_ = 1 / length({})", "", "division by zero"],
  ],
  "t.rh": [
    ["record P { x, y: int }", "p: P = P(say(1), say(2))  q: P = p  q.y = 5  show(p.x + p.y)", "1 2 6 "],
    ["record E {}", "e: E = E()  if e != E() & e != null & e == e show(1)", "1 "],
    ["record P { x: int }  p: P", "show(1)  p.x = say(2)", "1 ", NULL],
    ["g: int[]", "if g == null show(1)  rows: int[2][]  if rows[1] == null show(2)  if {} != null show(3)", "1 2 3 "],
    ["", "a: int[]  show(a[say(1)])", "1 ", NULL],
    ["", "a: int[]  show(length({say(1)} + a))", "1 ", NULL],
    ["", "a: int[]  show(1)  println(a)", "1 ", NULL],
    ["", "a: int[]  i: int = 1  while i < length(args) { i = i + length(a) }  show(i)", "1 "],
    ["g: int[]", "if length(args) > 1 g = {5}  i: int = 0  while i < 3 { show(i)  i = i + g[0] }", "0 ", NULL],
    ["", "i, j: int[say(2)]  i[0] = 1  show(j[0])", "2 2 0 "],
    ["", "i: int = 0  while true { while true break  i = i + 1  if i == 3 break }  show(i)", "3 "],
    [
      "record N { v: int  next: N }",
      "n: N  i: int = 0  while i < 900000 { i, n = i + 1, N(i, n)  _ = N(0, n).next }  i = 0  while n != null { i, n = i + n.v, n.next }  show(i)",
      "404999550000 ",
    ],
  ],
  "t.xi": [
    [
      "class A { m(): int { return 1 } k(): int { return m() } }  class B extends A { m(): int { return 2 } }",
      "show(new A.k()) show(new B.k())",
      "1 2 ",
    ],
    [
      "class A { x: int  get(): int { return x } }  class B extends A { x: int }",
      "b: B = new B  a: A = b  b.x = 1  a.x = 2  show(b.get()) show(b.x)",
      "2 1 ",
    ],
    [
      "x: int = 1  class A { x: int  m() { x = 2 } }  class B { y: int  m() { { y: int = 5 } y = y + x  show(y) } }",
      "new A.m()  show(x)  new B.m()",
      "1 1 ",
    ],
    [
      "class A { xs: int[]  a: A }  class B extends A {}",
      "b: B = new B  show(length(b.xs))  if b.a == null show(1)",
      "0 1 ",
    ],
    ["class A { m(n: int) {} }  a: A", "a.m(say(1))", "", NULL],
    ["class A { m(): int, int, int { return 1, 2, 3 } }", "x: int, _, z: int = new A.m()  show(x + z)", "4 "],
    ["a: int = say(b + c)  b: int = 2  c: int = say(5)  d: int[c]", "show(length(d))", "2 5 5 "],
    ["early: int = length(late)  late: int[3]", "show(early)", "0 "],
  ],
};

const STAGES = [
  { at: "irgen" },
  { level: 1 },
  { level: 2 },
  { level: 2, at: "emit", switched: { schedule: true } },
  { at: "emit", settings: { target: "aarch64", isel: "expand" } },
];

describe.each(Object.entries(PROGRAMS))("%s", (path, rows) => {
  test.each(rows)("%s %s", (definitions, body, stdout, trap = null) => {
    const text = `${HEAD}\n${definitions}\nmain(args: int[][]) { ${body} }`;
    for (const options of STAGES) expect(run(compile(text, { path, ...options }))).toMatchObject({ stdout, trap });

    const printed = printModule(compile(text, { path }).ir);
    const again = compile(printed, { at: "parse" });
    expect(printModule(again.ir)).toBe(printed);
    expect(run(compile(printed, { level: 2 }))).toMatchObject({ stdout, trap });
  });
});

test("IR text may still have variables named like the instructions for objects", () => {
  const text = "func f(newobject, checknull) -> 1 {\nentry:\n  x = newobject - 1\n  y = checknull - x\n  return y\n}\n";
  expect(printModule(compile(text, { at: "parse" }).ir)).toBe(text);
});
