import { expect, test } from "vitest";
import { mangle } from "../../../../compiler/ir/mangle.ts";
import { showType } from "../../../../compiler/ir/source-type.ts";
import { lex } from "../../../../compiler/languages/xi/syntax/lexer.ts";
import { parseFragment } from "../../../../compiler/languages/xi/syntax/parser.ts";
import { typesOfExpression } from "../../../../compiler/languages/xi/types/check.ts";
import { MAX_ERRORS } from "../../../../compiler/languages/xi/types/context.ts";
import { checked, errorsOf, inMain, parse, sourceOf, summary } from "./front-end.ts";

const HELPERS = "none() {} one(n: int): int { return n } two(): int, bool { return 1, true } total: int";
const errorsIn = (body) => errorsOf(inMain(body) + HELPERS);

test.each([
  "a: int[][] = {{}, {1}} + {} b: bool = a == {} & {} != {true}",
  "n: int = {}[0] + length({}[0][1])",
  "n: int = {}[0] + {}[0] a: int[][] = {}[0] + {}[0]",
  "{ x: int } { x: bool } if true x: int else x: int x: int[]",
  "_ = one(total) _, b: bool = two() _, _ = two() none()",
  "if true { return } while true { return }",
])("accepts %s", (body) => {
  expect(errorsIn(body)).toEqual([]);
});

test.each([
  ["b: bool = 1 + 2", "2:11 the value of `b` must be bool, but it is int"],
  ["x: int = x", "2:10 there is no variable `x`"],
  ["x: int = 1 * (true)", "2:15 the right operand of `*` must be int, but it is bool"],
  ["b: bool = 1 & 2", "2:11 the left operand of `&` must be bool, but it is int"],
  ["b: bool = {1} == {true}", "2:15 cannot compare int[] with bool[]"],
  ['s: int[] = "a" + 1', "2:16 cannot add int[] and int"],
  ["a: int[] = {1, true, {}}", "2:16 element 2 is bool, but those before it are int"],
  ["total[0] = 1", "2:1 only an array can be indexed, but this is int"],
  ["a: int[true]", "2:8 an array's size must be int, but it is bool"],
  ["while 1 {}", "2:7 a condition must be bool, but it is int"],
  ["total: int", "2:1 `total` is already declared, on line 4"],
  ["one: int", "2:1 `one` is already the name of a function"],
  ["total = one", "2:9 `one` is a function, not a variable"],
  ["total()", "2:1 `total` is a variable, not a function"],
  ["total = one()", "2:9 `one` takes 1 argument, but gets 0"],
  ["total = one({})", "2:13 argument 1 of `one` must be int, but it is an empty array"],
  ["one(1)", "2:1 `one` returns 1 value, which this statement ignores"],
  ["total = none()", "2:9 `none` returns no values, but one is needed here"],
  ["x: int = two()", "2:10 `two` returns 2 values, but one is needed here"],
  ["_ = two()", "2:1 `two` returns 2 values, but this takes 1"],
  ["_, n: int = two()", "2:4 `n` is int, but result 2 of `two` is bool"],
  ["_ = 1", "2:5 expected a function call"],
  ["_, _ = (two())", "2:9 expected a function call"],
  ["return 1", "2:1 `main` returns no values, but this gives 1"],
  ["{ return } none() none()", "2:12 this statement is unreachable"],
  ["s: int[] = lost + lost[0] + {lost}", "2:12 there is no variable `lost`"],
])("gives exactly one error for %s", (body, expected) => {
  expect(errorsIn(body).map(summary)).toEqual([expected]);
});

test.each([
  ['println("a")', "add `use io`"],
  ["x: int, _ = parseint({})", "`parseInt`, from `use conv`"],
  ["totl = 1", "did you mean `total`?"],
  ["nome()", "did you mean `none`?"],
  ["{ x: int } x = 1", "ended with its block"],
  ["y = 1", "`y: int = …`"],
  ["total = len(args)", "`length(a)`"],
  ["if 1 < 2 < 3 {}", "do not chain"],
])("hints at the fix for %s", (body, hint) => {
  expect(errorsIn(body)[0].hint).toContain(hint);
});

test.each([
  ["{ return 1 }", 0],
  ["if true { return 1 } else { return 2 }", 0],
  ["if true { return 1 }", 1],
  ["while true { return 1 }", 1],
])("every path returns: %s", (body, errors) => {
  expect(errorsOf(`f(): int { ${body} }`)).toHaveLength(errors);
});

test("reports independent errors together, up to a limit", () => {
  expect(errorsIn("a: int = true\nb: bool = a\nlost()").map(({ span }) => span.line)).toEqual([2, 3, 4]);
  expect(errorsIn("total = true\n".repeat(100))).toHaveLength(MAX_ERRORS);
});

test("a function is declared many times and defined once, with one type", () => {
  const interfaces = { a: "f(x: int)", b: "f(y: int)", c: "f(x: bool)" };
  expect(errorsOf("use a use b use a f(z: int) {}", interfaces)).toEqual([]);
  expect(errorsOf("use a use c g() {}", interfaces).map(({ source }) => source.path)).toEqual(["c.ixi"]);
  expect(errorsOf("use a f() {}", interfaces).map(summary)).toEqual(["1:7 an interface has already declared `f(int)`"]);
  expect(errorsOf("f() {}\nf() {}").map(summary)).toEqual(["2:1 `f` is already defined, on line 1"]);
});

test("a file overrides a built-in interface", () => {
  expect([...checked("use io f() {}", { io: "shout()" }).signatures.keys()]).toEqual(["shout", "f"]);
});

test("a missing or broken interface is one error, whatever is called from it", () => {
  expect(errorsOf("use cnov f() { g() }")).toMatchObject([{ hint: "did you mean `conv`?" }]);
  expect(errorsOf("use m f() { g() }", { m: "g() {}" })).toMatchObject([
    { phase: "syntax", source: { path: "m.ixi" } },
  ]);
});

test.each([
  ["{{}} + {{true}}", ["bool[][]"]],
  ["two()", ["int", "bool"]],
  ["none()", []],
])("types the expression %s", (text, expected) => {
  const { expression } = parseFragment(sourceOf(text), lex(sourceOf(text)));
  expect(typesOfExpression(sourceOf(text), parse(HELPERS), () => null, null, expression).map(showType)).toEqual(
    expected,
  );
});

test.each([
  ["main(args: int[][])", "_Imain_paai"],
  ["parseInt(s: int[]): int, bool", "_IparseInt_t2ibai"],
  ["gcd(a: int, b: int): int", "_Igcd_iii"],
  ["multiple__underScores()", "_Imultiple____underScores_p"],
  ["a_b'(): bool", "_Ia__b_p_b"],
])("mangles %s", (header, symbol) => {
  const [signature] = checked("use m n: int", { m: header }).signatures.values();
  expect(mangle(signature)).toBe(symbol);
});
