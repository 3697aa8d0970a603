import { describe, expect, test } from "vitest";
import { MAX_DEPTH } from "../../../../compiler/core/source.ts";
import { IncompleteInput } from "../../../../compiler/languages/token-cursor.ts";
import { parsedFile, typedFile } from "../../../../compiler/languages/xi/course/course-formats.ts";
import { lex } from "../../../../compiler/languages/xi/syntax/lexer.ts";
import { outline } from "../../../../compiler/languages/xi/syntax/outline.ts";
import { parseFragment } from "../../../../compiler/languages/xi/syntax/parser.ts";
import { checked, errorsOf, inMain, parse, sourceOf, summary } from "./front-end.ts";

const treeOf = (body) =>
  parsedFile(sourceOf(`f() { ${body} }`))
    .text.replace(/\s+/g, " ")
    .slice("(() ((f () () (".length, -")))) ".length);

test.each([
  ["x = 1 - 2 - 3 * -4", "(= x (- (- 1 2) (* 3 (- 4))))"],
  ["x = a | b & c == d < e + f *>> g", "(= x (| a (& b (== c (< d (+ e (*>> f g)))))))"],
  ["x = a % b + c <= d != e & f | g", "(= x (| (& (!= (<= (+ (% a b) c) d) e) f) g))"],
  ["x = !-a[1][2] * (b + c)", "(= x (* (! (- ([] ([] a 1) 2))) (+ b c)))"],
  ["x = -9223372036854775808", "(= x (- 9223372036854775808))"],
  ["x = {{}, {'a',},}", "(= x (() ('a')))"],
  ["if a if b f(); else g()", "(if a (if b (f) (g)))"],
  ['f()[0] = 1 "s"[0] = 2', '(= ([] (f) 0) 1) (= ([] "s" 0) 2)'],
  ["a: int[m][n][] _, b: bool = f() return;", "(a ([] ([] ([] int) n) m)) (= (_ (b bool)) (f)) (return)"],
])("parses %s", (body, tree) => {
  expect(treeOf(body)).toBe(tree);
});

test("a span covers its operands' parentheses", () => {
  const text = "f() { x = (a + b) * (c) }";
  const [value] = parse(text).definitions[0].body.body[0].values;
  const covered = [value, value.left, value.right].map(({ span }) => text.slice(span.start, span.end));
  expect(covered).toEqual(["(a + b) * (c)", "a + b", "c"]);
});

test.each([
  ["if (a && b) {}", 8, "`&` for `&&`"],
  ["if (a || b) {}", 8, "`|` for `||`"],
  ["int x = 1", 1, "`x: int`"],
  ["for (i = 0; i < 3; i++) {}", 8, "only loop is `while`"],
  ["while true { break; }", 19, "no `break`"],
  ["/* note */", 1, "`//`"],
  ["x += 1", 3, "`x = x + …`"],
  ["x++", 2, "`x = x + 1`"],
  ["if (x = 1) {}", 7, "`==`"],
  ["while x < 1: x = 1", 12, "no colon"],
  ["if (x) return", 8, "braces"],
  ["return; x = 1", 9, "last statement"],
  ['s: string = "a"', 4, "`int[]`"],
  ["a: int[] = [1]", 12, "braces"],
  ["a: int[2] = {1, 2}", 11, "size or a value"],
  ["a: int[][2]", 10, "sizes come before"],
  ["a: int[] = new int[2]", 16, "a: int[n]"],
  ["length: int", 1, "keyword"],
  ["x = 010", 6, "leading zeros"],
  ["x = 1;;", 7, "`;` is no statement"],
  ["retrun 1", 8, "`return`"],
  ["x = 9223372036854775808", 5, "an int lies between"],
  ["x = 1 - 9223372036854775808", 9, "an int lies between"],
  ["x = -(9223372036854775808)", 7, "an int lies between"],
])("explains the statement %s", (body, column, hint) => {
  const [error] = errorsOf(inMain(body));
  expect([error.span.line, error.span.column]).toEqual([2, column]);
  expect(error.hint).toContain(hint);
});

test.each([
  ["class Point { x: int }", "OXi"],
  ["void main() {}", "no `void`"],
  ["int main() {}", "`main(…): int`"],
  ["x: int = 1 + 2", "literal"],
  ["x: int[n]", "literal"],
  ["f() {} use io", "top of the file"],
  ["f(x: int)", ".ixi"],
  ["f() {\n{}", "line 1 is still open"],
])("explains the program %j", (text, hint) => {
  expect(errorsOf(text)[0].hint).toContain(hint);
});

test("a variable named like another language's keyword draws no hint", () => {
  expect(errorsOf(inMain("str: int[] f(str }"))[0].hint).toBeUndefined();
});

test("a program defines something", () => {
  expect(errorsOf("use io").map(summary)).toEqual([
    "1:7 expected a function or a global variable, but found the end of the input",
  ]);
});

describe("a fragment", () => {
  const read = (text) => {
    try {
      return parseFragment(sourceOf(text), lex(sourceOf(text))).kind;
    } catch (error) {
      return error instanceof IncompleteInput ? "incomplete" : summary(error.diagnostics[0]);
    }
  };

  test.each([
    ["1 + 2", "expression"],
    ["f(x);", "expression"],
    ["{1, 2}", "expression"],
    ["x: int = 1 f(x)", "statements"],
    ["{ x = 1 }", "statements"],
    ["use io", "definitions"],
    ["f() {} g(x: int) {}", "definitions"],
    ["f(): int { return 1 }", "definitions"],
    ["1 +", "incomplete"],
    ["while x {", "incomplete"],
    ["f(x: int): int {\nreturn x", "incomplete"],
    ["x =", "incomplete"],
    ["1 + )", "1:5 expected an expression, but found `)`"],
    ["x = )", "1:5 expected an expression, but found `)`"],
    ["9223372036854775808", "1:1 this integer is too large"],
  ])("%j is read as: %s", (text, expected) => {
    expect(read(text)).toBe(expected);
  });
});

describe("depth", () => {
  const shapes = {
    "a chain of operators": (n) => `x = 1${" + 1".repeat(n)}`,
    "right operands": (n) => `x = ${"1 + (".repeat(n)}1${")".repeat(n)}`,
    parentheses: (n) => `x = ${"(".repeat(n)}1${")".repeat(n)}`,
    "unary operators": (n) => `x = ${"-".repeat(n)}1`,
    calls: (n) => `x = ${"f(".repeat(n)}1${")".repeat(n)}`,
    indexes: (n) => `x = ${"a[".repeat(n)}1${"]".repeat(n)}`,
    arrays: (n) => `x = length(${"{".repeat(n)}${"}".repeat(n)})`,
    blocks: (n) => "{".repeat(n) + "}".repeat(n),
    loops: (n) => `${"while true ".repeat(n)}{}`,
    "else-if": (n) => `${"if true {} else ".repeat(n)}{}`,
    "a type": (n) => `b: int${"[]".repeat(n)} = {}`,
  };
  const program = (body) => `x: int a: int[] f(n: int): int { return n } g() { ${body} }`;

  test.each(Object.keys(shapes))("%s: accepted below the limit, refused above it", (name) => {
    const deep = program(shapes[name](MAX_DEPTH - 5));
    const { program: tree, types } = checked(deep);
    expect(outline(tree, types)).toHaveLength(4);
    expect(parsedFile(sourceOf(deep)).error).toBeNull();
    for (const depth of [MAX_DEPTH + 1, 20 * MAX_DEPTH]) {
      expect(typedFile(sourceOf(program(shapes[name](depth))), () => null).text).toContain("1000 levels deep");
    }
  });
});
