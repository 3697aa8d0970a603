import { expect, test } from "vitest";
import { ir } from "../../../support/compile.ts";
import { decisions, printing, runAfter } from "../loop-support.ts";

const DIVISORS = [3n, 7n, 10n, 641n, 65521n, 1000000007n, 2n ** 31n - 1n, 2n ** 62n + 1n];

test.each([100n, 2n ** 20n, 2n ** 32n - 1n, 2n ** 47n, 2n ** 62n, 2n ** 63n - 1n])(
  "quotients and remainders of numbers up to %s stay exact",
  (most) => {
    const functions = DIVISORS.map(
      (d, k) => `f${k}(x: int): int { if x < 0 | x > ${most} { return -1 } return x / ${d} * 31 + x % ${d} }`,
    );
    const calls = DIVISORS.flatMap((d, k) => {
      const last = most - (most % d);
      return [0n, d - 1n, d, last - 1n, last, most].map((x) => `f${k}(${x})`);
    });
    const text = printing(functions.join("\n"), ...calls);
    runAfter(text, ["ranges"]);
    expect(ir(text, { passes: ["ranges"], roots: null, fn: "f1" })).not.toMatch(/ [/%]u? /);
  },
);

test.each([
  ["if i >= 0 & i < n { return (i + 1) % n }", 1],
  ["if i >= 0 & i < 20 { return i % 10 + i / 10 }", 2],
  ["if i >= 0 & i <= 20 { return i % 10 }", 0],
  ["if i >= 0 & i <= n { return i % n }", 0],
  ["if i < n { return (i + 1) % n }", 0],
  ["if i >= 0 & i < n & n < 99 { return (i + n - 1) % n }", 1],
  ["if i >= 0 & i < n & n < 99 { return (i + i + 1) % n }", 0],
  ["if i >= 0 & i < n & n < 99 { return (i + i) % n }", 1],
  ["if i >= 0 & i <= n & n < 99 { return (i + n) % n }", 0],
  ["if i < n { x: int = i + i if x >= 0 { return x % n } }", 0],
])("in `%s`, %i divisions become comparisons", (body, count) => {
  const calls = ["3, 5", "4, 5", "-7, 5", "19, 20", "20, 20", "0, 0", "-9223372036854775800, 5"].map(
    (args) => `f(${args})`,
  );
  const text = printing(`f(i: int, n: int): int { ${body} return -1 }`, ...calls);
  runAfter(text, ["ranges"]);
  expect(decisions(text, ["ranges"], ["wraps-once"])).toHaveLength(count);
});
