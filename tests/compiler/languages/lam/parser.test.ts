import { expect, test } from "vitest";
import { Random } from "../../../../compiler/core/random.ts";
import { CompileError } from "../../../../compiler/core/source.ts";
import { example } from "../../../support/examples.ts";
import { evaluate, lamUnit, termAfter } from "../../../support/lam.ts";
import { randomProgram } from "../../../support/lam-programs.ts";

const answer = (text) => evaluate(lamUnit(text, "parse"));

function diagnosticsOf(text) {
  try {
    lamUnit(text, "parse");
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return error.diagnostics.map(({ span, message, hint }) => `${span.line}:${span.column} ${message}; ${hint}`);
  }
  return [];
}

test.each([
  ["(λx. x + 1) 2", "3"],
  ["(\\x y. x - y) 5 2", "3"],
  ["(fun x y -> x - y) 5 2", "3"],
  ["(fn x => x) \\x -> x", "<function>"],
  ["let f x (a, (b, c)) = x + a * b - c in f 1 (2, (3, 4))", "3"],
  ["let (a, b) = (1, 2) in let f () = (b, a, ()) in f ()", "(2, 1, ())"],
  ["let rec e n = n = 0 || o (n - 1) and o n = n <> 0 && e (n - 1) in (e 9, o 9)", "(0, 1)"],
  ["(#1 #2 (1, (2, 3)), (#2 (0, λx. x)) #1 (4, 5), #1 (λx. x, 0) 6)", "(2, 4, 6)"],
  ["(* a (* nested *) comment *) 1 // more\n + 2 -- and more\n --3", "6"],
  [
    "(10 - 3 - 2, 2 + 3 * 4, -7 / 2, -7 % 2, 7 mod 4, not 3, !false, 1 + if true then 1 else 2 + 3)",
    "(5, 14, -3, -1, 3, 0, 1, 2)",
  ],
  ["(1 < 2, 2 <= 1, 2 > 1, 1 >= 2, 1 == 1, 1 != 1)", "(1, 0, 1, 0, 1, 0)"],
  ["let x = 1 in let f y = x in let x = 2 in (f 0, x)", "(1, 2)"],
  ["(9223372036854775807 + 1, -9223372036854775808 / -1)", "(-9223372036854775808, -9223372036854775808)"],
])("%s is %s", (text, value) => {
  expect(answer(text)).toBe(value);
});

test.each([
  ["let total = 1 in\nλx. totl", "2:5 `totl` is not defined; did you mean `total`?"],
  ["let f x = f x in f", "1:11 `f` is not defined; a function that calls itself needs `let rec f`"],
  ["(let y = 1 in y) + y", "1:20 `y` is not defined"],
  ["let x = 1\n", "1:10 expected `in`, but found the end of the input"],
  ["let rec x = 1 in x", "1:9 `let rec` defines only functions"],
  ["let rec f x = 1 and f y = 2 in f", "1:21 `f` is defined twice"],
  ["if 1 then 2", "1:12 expected `else`"],
  ["#0 (1, 2)", "1:1 no tuple has this field; the first field is `#1`"],
  ["1 < 2 < 3", "1:7 comparisons do not chain"],
  ["9223372036854775808", "1:1 this number does not fit in 64 bits"],
  ["12ab", "1:1 `12ab` is neither a number nor a name"],
  ["1 (* (* *)", "1:3 this comment never ends"],
  ["1 \u001b", "1:3 unexpected character U+001B"],
  ["", "1:1 expected an expression"],
])("%j is refused", (text, diagnostic) => {
  expect(diagnosticsOf(text)).toEqual([expect.stringContaining(diagnostic)]);
});

test.each([
  ["(", ")"],
  ["1 + (", ")"],
  ["λx. ", ""],
  ["not ", ""],
  ["#1 ", ""],
  ["let x = ", " in x"],
  ["if 0 then 0 else ", ""],
])("%j nests 1,000 deep and no deeper", (open, close) => {
  const nested = (depth) => `${open.repeat(depth)}1${close.repeat(depth)}`;
  expect(diagnosticsOf(nested(1000))).toEqual([]);
  expect(diagnosticsOf(nested(1001))).toEqual([expect.stringContaining("more than 1000 levels deep")]);
});

test("every level of precedence counts towards the depth", () => {
  expect(diagnosticsOf("1 || 1 && 1 < 1 + 1 * (".repeat(5000))).toEqual([expect.stringContaining("levels deep")]);
});

test("a printed term reads back with the same value", () => {
  for (let seed = 1; seed <= 60; seed++) {
    const text = randomProgram(seed);
    expect(answer(termAfter(text, "parse")), text).toBe(answer(text));
  }
});

test("a damaged program either compiles or gets a diagnostic within its text", () => {
  const random = new Random(1);
  const originals = ["cps", "tail", "loop", "closures"].map((name) => example(`${name}.lam`));
  const scraps = ["", "(", ")", ",", "λ", ".", " let ", " rec ", " in ", " and ", "#", "#2", "(*", "-", "=", "😀", "9"];
  let refused = 0;
  for (let round = 0; round < 1500; round++) {
    let text = random.pick(originals).replace(/^\/\/.*\n/gm, "");
    for (let edits = 1 + random.below(2); edits > 0; edits--) {
      const at = random.below(text.length + 1);
      text = text.slice(0, at) + random.pick(scraps) + text.slice(at + random.below(4));
    }
    try {
      lamUnit(text, "irgen");
    } catch (error) {
      expect(error, text).toBeInstanceOf(CompileError);
      for (const { span } of error.diagnostics) expect(span.end, text).toBeLessThanOrEqual(text.length);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(500);
  expect(refused).toBeLessThan(1500);
});
