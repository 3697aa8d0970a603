import { expect, test } from "vitest";
import { decisions, printing, runAfter } from "../loop-support.ts";

const [MIN, MAX] = ["-9223372036854775808", "9223372036854775807"];
const ITEMS = ["0", "1", "1008", "1009", "1010", "2017", "2018", "5000", "-1", "-1009", "-3000", MIN, MAX];

test.each([
  ["(s + a[i]) % 1009", 1],
  ["(s - a[i] + 1009) % 1009", 1],
  ["(s + a[i] * 7 % 1009) % 1009", 1],
  ["(s + a[i]) % 4611686018427387903", 1],
  [`(s + a[i]) % ${MAX}`, 0],
  ["(s * 31 + a[i]) % 1009", 0],
  ["(s + a[i]) % 10", 0],
  ["(s + a[i]) % 1024", 0],
  ["(s + a[i]) / 1009", 0],
])("`%s` gets %i subtractions, and keeps its value", (expression, count) => {
  const f = `f(a: int[], s: int): int { i: int = 0 while i < length(a) { s = ${expression} i = i + 1 } return s }`;
  const text = printing(f, ...ITEMS.flatMap((item) => [`f({${item}}, 0)`, `f({${item}, 1}, 1008)`]));
  runAfter(text, ["copyprop", "ranges"]);
  expect(decisions(text, ["copyprop", "ranges"], ["modular-sum"])).toHaveLength(count);
});

test.each([
  ["s = (s + 1) % m", 1],
  ["g = (g + 1) % m", 1],
  ["if i > 0 s = (s + 1) % 100", 1],
  ["s = (s + 1) % 3", 0],
  ["g = g + (s + 1) % m", 0],
])("`%s` gets %i tests, and keeps its value", (body, count) => {
  const f = `g: int f(s: int, m: int): int { g = s i: int = 0 while i < 3 { ${body} i = i + 1 } return s * 7 + g }`;
  const calls = ["5", "1", "-1", "-5", MAX, "0"].flatMap((m) => ["3", "98", "-7", MAX].map((s) => `f(${s}, ${m})`));
  runAfter(printing(f, ...calls), ["copyprop", "ranges"]);
  expect(decisions(printing(f), ["copyprop", "ranges"], ["ring-index"])).toHaveLength(count);
});
