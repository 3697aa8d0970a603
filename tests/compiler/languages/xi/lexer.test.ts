import { expect, test } from "vitest";
import { nearest } from "../../../../compiler/core/nearest.ts";
import { lex } from "../../../../compiler/languages/xi/syntax/lexer.ts";
import { showString } from "../../../../compiler/languages/xi/syntax/literals.ts";
import { errorsOf, sourceOf, summary } from "./front-end.ts";

const tokens = (text) => lex(sourceOf(text));

test("takes the longest token", () => {
  const texts = tokens("a'_1*>>b*>c<==007 4all iffy _x").map((token) => token.text);
  expect(texts.join(" ")).toBe("a'_1 *>> b * > c <= = 0 0 7 4 all iffy _ x ");
});

test("counts columns in code points, and a tab as one", () => {
  const places = tokens('\t"😀漢" x // 😀\n y').map(({ span }) => `${span.line}:${span.column}`);
  expect(places).toEqual(["1:2", "1:7", "2:2", "2:3"]);
});

test("reads every escape, and writes it back", () => {
  const [{ value }] = tokens(String.raw`"\n\t\r\b\f\\\'\"\x41\x00414\x{1F600}\u00e9é"`);
  expect(value).toEqual([10, 9, 13, 8, 12, 92, 39, 34, 65, 65, 52, 0x1f600, 0xe9, 0xe9]);
  expect(tokens(showString(value))[0].value).toEqual(value);
});

test("a comment may hold bytes that are not UTF-8", () => {
  expect(tokens("x // caf\udce9").map((token) => token.kind)).toEqual(["name", "end"]);
});

test.each([
  ["x ''", "1:3 empty character literal", "'\\''"],
  ["'ab'", "1:1 a character literal holds exactly one character", "double quotes"],
  ['"abc\n"', "1:1 this string is never closed", "same line"],
  ['"abc”', "1:1 this string is never closed", "curly quote"],
  ['"a\\q"', "1:3 invalid escape sequence", "\\n"],
  ['"\\u41"', "1:2 invalid escape sequence", "\\u0041"],
  ['"\\x{110000}"', "1:2 this escape is not a code point", "10FFFF"],
  ["9223372036854775809", "1:1 this integer is too large", "9223372036854775807"],
  ["100000000000000000000000", "1:1 this integer is too large", "9223372036854775807"],
  ['"caf\udce9"', "1:5 the byte 0xE9 is not valid UTF-8", "\\x{E9}"],
  ["“a”", "1:1 unexpected curly double quote (U+201C)", '`"`'],
  ["a\u00a0b", "1:2 unexpected no-break space (U+00A0)", "ordinary space"],
  ["1 \u2212 2", "1:3 unexpected Unicode minus sign (U+2212)", "`-`"],
  ["\ufb01nd", "1:1 unexpected character `\ufb01` (U+FB01)", "`fi`"],
  ["a\u001b", "1:2 unexpected control character (U+001B)", "invisible"],
  ["1.5", "1:2 unexpected character `.`", "floating-point"],
  ["a.b", "1:2 unexpected character `.`", "length(a)"],
  ["/* Done. */", "1:8 unexpected character `.`", "`/*` on line 1"],
])("refuses %j", (text, expected, hint) => {
  const [error] = errorsOf(text);
  expect([error.phase, summary(error)]).toEqual(["lexical", expected]);
  expect(error.hint).toContain(hint);
});

test.each([
  ["prinln", "println"],
  ["PRINT", "print"],
  ["smu", "sum"],
  ["y", undefined],
  ["banana", undefined],
])("the name nearest to %s is %s", (word, expected) => {
  expect(nearest(word, ["x", "sum", "println", "print"])).toBe(expected);
});
