import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { demangle, mangle } from "../../../../compiler/ir/mangle.ts";
import { parsedFile } from "../../../../compiler/languages/xi/course/course-formats.ts";
import { ETA, OXI, RHO, XI } from "../../../../compiler/languages/xi/dialects.ts";
import { formatDiagnostic } from "../../../../tui/views/code/diagnostic.ts";
import { compile } from "../../../support/compile.ts";
import { checkedUnit, errorsThrownBy, sourceOf } from "./front-end.ts";

const errorsIn = (files, settings) => errorsThrownBy(() => checkedUnit(files, settings));
const messagesIn = (files, settings) => errorsIn(files, settings).map(({ message }) => message);

/** Each row is a function's body, and its one error, or null. */
function bodies(path, prelude, rows) {
  test.each(rows)("%s", (body, message) => {
    expect(messagesIn({ [path]: `${prelude}\nf() { ${body} }` })).toEqual(
      message ? [expect.stringContaining(message)] : [],
    );
  });
}

describe("Eta", () => {
  bodies("t.eta", "x: int  a: int[]  two(): int, bool { return 1, true }", [
    ["x, a[0], y: bool, _ = 1, 2, true, {3}", null],
    ["a[x], b: bool = two()", null],
    ["_ = 2", null],
    ["break: int, null: int = 1, 2", null],
    ["x, x = 1", "2 destinations, but 1 value"],
    ["x = 1, 2", "1 destination, but 2 values"],
    ["_ = two()", "returns 2 values, but one is needed"],
    ["x, x = two()", "`x` is int, but result 2 of `two` is bool"],
    ["i: int, a[i] = 0, 1", "there is no variable `i`"],
    ["i: int, i: int = 0, 1", "already declared"],
    ["i: int, j: int", "expected `=`"],
    ["i, j: int", "expected `=`"],
    ['"abc"[0] = 1', "expected a statement"],
    ["x, two() = 1, 2", "expected `[`"],
  ]);
});

describe("Rho", () => {
  bodies("t.rh", "p: P = null  g, h: int[2]  record P { x, y: int; next: P; all: P[] }  record Q {}", [
    ["p.next.all[0].x, q: Q = 1, Q()", null],
    ["i, j: int  i, k: int = 1, 2", null],
    ["p = P(1, 2, null, {null, p})  g = null", null],
    ["rows: int[][] = {null, {}, g}  b: bool = g == null & null == null", null],
    ["while true { if p == null break else { break } }", null],
    ["p = P(1, 2)", "takes 4 arguments, but gets 2"],
    ["Q()", "which this statement ignores"],
    ["p.z = 1", "`P` has no field `z`"],
    ["i: int = g.x", "only a record has fields"],
    ["i: int = null.x", "only a record has fields"],
    ["i: int = length(null)", "only an array has a length"],
    ["g = g + null", "cannot add"],
    ["i: int = null", "must be int, but it is null"],
    ["b: bool = p == Q()", "cannot compare P with Q"],
    ["r: R", "there is no type `R`"],
    ["Q: int", "already the name of a record"],
    ["break", "in no loop"],
    ["while true { break  p = null }", "unreachable"],
  ]);

  test.each([
    ["record R { a: int  a: bool }", "`a` is already defined"],
    ["record R {} record R {}", "`R` is already defined"],
    ["record R {} R() {}", "already the name of a record"],
    ["record R { a: int[2] }", "expected `]`"],
    ["n: int = 1 + 1", "the end of the declaration"],
    ["f(): int { while true { break } }", "can reach its end"],
  ])("refuses %s", (text, message) => {
    expect(messagesIn({ "t.rh": text })).toEqual([expect.stringContaining(message)]);
  });
});

describe("OXi", () => {
  const prelude = `class A { n: int  n(): int { return n }  me(): A { return this } }
    class B extends A { n: bool  me(): B { return this } }  class C extends A {}  class D {}  bs: B[]  a: A = new B`;
  bodies("t.xi", prelude, [
    ["a = new B.me()  a.n = a.n()  new B.n = true", null],
    ["as: A[] = {new B, null, new C}  as = as + {new B}", null],
    ["rows: A[][] = {{new B}, {new C}, {}}", null],
    ["same: bool = a == new D | a != null", null],
    ["as: A[] = bs", "must be A[], but it is B[]"],
    ["rows: A[][] = {bs, {new C}}", "must be A[], but it is B[]"],
    ["b: B = a", "must be B, but it is A"],
    ["bs = null", "must be B[], but it is null"],
    ["i: int = length({new A, new D})", "element 2 is D"],
    ["a.you()", "`A` has no method `you`"],
    ["a = this", "only in a method"],
    ["this = a", "expected `.`"],
    ["a = new E", "there is no type `E`"],
    ["a = new A()", "expected `.`"],
    ["i, j: int = 1", "the end of the declaration"],
  ]);

  test.each([
    ["class A extends B {} class B extends A {}", "a subclass of itself"],
    ["class A extends A {}", "a subclass of itself"],
    ["class A extends Z {}", "there is no type `Z`"],
    ["class A { m() {} m() {} }", "`m` is already defined"],
    ["class A { m(a: A) {} } class B extends A { m(b: B) {} }", "its types differ"],
    ["class A { m(): B { return null } } class B extends A { m(): A { return this } }", "its types differ"],
    ["class A { x: int = 1 }", "the end of the field"],
    ["g: int class A { m(g: int) {} }", "already declared"],
  ])("refuses %s", (text, message) => {
    expect(messagesIn({ "t.xi": text })).toEqual([expect.stringContaining(message)]);
  });

  test("a hierarchy may be 1,000 classes deep, and no deeper", () => {
    const chain = (count) =>
      Array.from({ length: count }, (_, k) => `class C${k}${k ? ` extends C${k - 1}` : ""} {}`).join("\n");
    expect(messagesIn({ "t.xi": chain(1000) })).toEqual([]);
    expect(messagesIn({ "t.xi": chain(1001) })).toEqual(["`C1000` has more than 999 superclasses"]);
  });
});

describe("a .xi file", () => {
  test.each([
    ["f() {}", XI],
    ["class(new: int): int { this: int = new  return this }", XI],
    ["f() { while true break }", OXI],
    ["n: int = 1 + 2", OXI],
    ["f() { x, y: int }", OXI],
    ["use shapes  f(s: Shape) { s.draw() }", OXI],
    ["use shapes  f() {}", OXI],
    ["f() { declaredByItsOwnInterface() }", OXI],
  ])("%s", (text, dialect) => {
    const unit = checkedUnit({
      "t.xi": text,
      "t.ixi": "declaredByItsOwnInterface()",
      "shapes.ixi": "class Shape { draw() }",
    });
    expect(unit.dialect).toBe(dialect);
  });

  test("that is valid Xi ignores an interface of its own name", () => {
    expect(messagesIn({ "t.xi": "f() {}", "t.ixi": "f(x: int)" })).toEqual([]);
  });

  test.each([
    ["f() { x: int = 3.14 }", "unexpected character `.`"],
    ["f() { s: string }", "expected a type, but found `string`"],
    ["f(new: int) { new = true }", "the value of `new` must be int, but it is bool"],
    ["f(new: int) {} class A {}", "expected a parameter or `)`, but found `new`"],
    ["n: int = 1 + 2\nf() { n = true }", "the value of `n` must be int, but it is bool"],
  ])("that is neither gets the error of the one that was meant: %s", (text, message) => {
    expect(messagesIn({ "t.xi": text })).toEqual([message]);
  });

  test("is whatever the setting says", () => {
    expect(messagesIn({ "t.xi": "record R {}" }, { dialect: "rho" })).toEqual([]);
    expect(messagesIn({ "t.xi": "n: int = 1 + 2" }, { dialect: "xi" })).toHaveLength(1);
    expect(messagesIn({ "t.rh": "class A {}" }, { dialect: "oxi" })).toEqual([]);
  });
});

describe("interfaces", () => {
  const POINT = "record P { x: int }  make(): P";
  const SHAPES = "class A { m(): int }  class B extends A { m(): int  n() }";
  test.each([
    [
      "reach each other, in a cycle too",
      { "t.rh": "use a  f(): int { return make().x }", "a.ri": "use b", "b.eti": `use a ${POINT}` },
      null,
    ],
    [
      "show a prefix of a record",
      { "p.rh": "record P { x, y: int }  make(): P { return P(1, 2) }", "p.ri": POINT },
      null,
    ],
    ["hide the rest of it", { "t.rh": "use p  f(): int { return make().y }", "p.ri": POINT }, "no field `y`"],
    [
      "must agree with the record",
      { "p.rh": "record P { y, x: int }  make(): P { return null }", "p.ri": POINT },
      "field 1 of `P` is `y: int`",
    ],
    ["must be implemented in Rho", { "p.rh": "record P { x: int }", "p.ri": POINT }, "does not define `make`"],
    ["are a module's own only as .ri", { "p.rh": "f() {}", "p.eti": POINT }, null],
    ["cannot name their user's types", { "t.rh": "use a  record P {}", "a.ri": "make(): P" }, "no type `P`"],
    [
      "are not reached from each other in Eta",
      { "t.eta": "use a  f() {}", "a.eti": "use io" },
      "expected a function's signature",
    ],
    [
      "let a method be inherited",
      { "s.xi": "class A { m(): int { return 1 } }  class B extends A { n() {} }", "s.ixi": SHAPES },
      null,
    ],
    ["want every method", { "s.xi": "class A {}", "s.ixi": SHAPES }, "must have the method `m(): int`"],
    [
      "want no others",
      { "s.xi": "class A { m(): int { return 1 } k() {} }", "s.ixi": SHAPES },
      "declares no method `k`",
    ],
    [
      "want the same superclass",
      { "s.xi": "class B { m(): int { return 1 } n() {} }", "s.ixi": SHAPES },
      "`B` extends `A`",
    ],
    [
      "must agree on a class",
      { "t.xi": "use a use b  f(a: A) {}", "a.ixi": "class A { m() n() }", "b.ixi": "class A { n() m() }" },
      "declares `A` differently",
    ],
    ["show no fields of a class", { "t.xi": "use a  class B {}", "a.ixi": "class A { x: int }" }, "expected `(`"],
  ])("%s", (_, files, message) => {
    expect(messagesIn(files)).toEqual(message ? [expect.stringContaining(message)] : []);
  });

  test("decide what a module exports", () => {
    const text = "shown() {}  hidden() {}  class A { m() {} }  class B {}";
    const findInterface = (path) => (path === "t.ixi" ? { path, text: "shown()  class A { m() }" } : null);
    const { functions, data } = compile(text, { path: "t.xi", findInterface, roots: null }).ir;
    const exported = [...functions, ...data].filter((each) => each.exported).map(({ linkName }) => linkName);
    expect(exported).toEqual(["_Ishown_p", "_I_init_A", "_I_vt_A", "_I_size_A"]);
  });
});

test.each([
  [{ name: "f", params: [{ kind: "array", element: { kind: "class", name: "My_T" } }], results: [] }, "_If_pao4My__T"],
  [
    { name: "a_b", params: [{ kind: "record", name: "x_i'" }, { kind: "int" }], results: [{ kind: "bool" }] },
    "_Ia__b_br4x__i_pi",
  ],
])("a named type is mangled with its length, and read back", (signature, symbol) => {
  expect([mangle(signature), demangle(symbol)]).toEqual([symbol, signature]);
});

test.each([
  [ETA, "f() { x, _ = 1, 2 }", "(() ((f () () ((= (x _) 1 2)))))"],
  [
    RHO,
    "record R { a, b: int } f() { p.a = R(null) }",
    "(() ((R ((a int) (b int))) (f () () ((= (. p a) (R null))))))",
  ],
  [OXI, "class B extends A { m() { new B.m(this) break } }", "(() ((B A ((m () () (((. (new B) m) this) (break)))))))"],
  [XI, `f() { g("it's") }`, String.raw`(() ((f () () ((g "it\'s")))))`],
  [XI, "f() {\n  length(a)\n}", "3:1 error:expected `[`, but found `}`"],
])("the .parsed file of %#", (dialect, text, parsed) => {
  expect(parsedFile(sourceOf(text), dialect).text).toBe(`${parsed}\n`);
});

test.each([
  [
    "t.rh",
    "use u g , h : P [ 2 ] record P { x , y : int ; next : P } f ( p : P ) : P { while p != null { p . x , q : P = 1 , P ( 1 , 2 , p ) if g == null break p = q . next } return null }",
    "use io record P { x : int } other ( p : P ) : P [ ]",
  ],
  [
    "t.xi",
    "use u g : A = new B . m ( ) class B extends A { x , y : int [ ] m ( ) : B { while true { x = this . y break } return this } } f ( ) : A [ ] { return { g , null , new B } }",
    "use io class A { m ( ) : A } class C extends A { }",
  ],
])("a mutated %s, or its interface, compiles or gets a diagnostic", (path, program, shown) => {
  const seed = [...program.split(" "), "§", ...shown.split(" ")];
  const edits = fc.array(
    fc.tuple(fc.nat(seed.length - 1), fc.constantFrom("", "_", ...seed.filter((word) => word !== "§"))),
    { maxLength: 2 },
  );
  const outcomes = new Set();
  const property = fc.property(edits, (changes) => {
    const words = [...seed];
    for (const [at, word] of changes) if (words[at] !== "§") words[at] = word;
    const [text, other] = words.join(" ").split("§");
    const findInterface = (name) => (name.startsWith("u.") ? sourceOf(other, name) : null);
    const errors = errorsThrownBy(() => compile(text, { path, findInterface, roots: null }));
    outcomes.add(errors[0]?.phase ?? "valid");
    for (const error of errors) expect(formatDiagnostic(error).join("")).not.toMatch(/undefined|\[object/);
  });
  fc.assert(property, { seed: 4120, numRuns: 1500 });
  expect([...outcomes]).toEqual(expect.arrayContaining(["semantic", "syntax", "valid"]));
});
