import { expect, test } from "vitest";
import { decisions, printing, runAfter } from "../loop-support.ts";

const PASSES = ["copyprop", "simplify", "cleancfg", "splitbranch"];

test.each([
  ["i < length(a) & !found", "if a[i] == x found = true i = i + 1", 1],
  ["!found & i < length(a)", "if a[i] == x found = true else i = i + 1", 1],
  ["!found", "if i == length(a) found = true else if a[i] == x found = true else i = i + 1", 2],
  ["i < length(a) & !found", "if a[i] == x found = true t: int = x x = y y = t i = i + 1", 1],
  ["a[i] > 0 & !found", "if a[i] == x found = true y = y / (i - 2) i = i + 1", 1],
  ["i < length(a) & !found", "j: int = 0 while j < i & !found { if a[j] == x found = true j = j + 1 } i = i + 1", 1],
  ["i < length(a) | !found", "if i >= x found = true i = i + 1", 0],
  ["i < length(a) & !found", "if a[i] == x found = true if y > 1 y = y - 1 i = i + 1", 0],
])("`while %s { %s }` gets %i exits", (condition, body, exits) => {
  const f = `f(a: int[], x: int, y: int): int {
    found: bool = false i: int = 0
    while ${condition} { ${body} }
    if found i = i + 50
    return i * 10000 + x * 100 + y }`;
  const text = printing(
    f,
    "f({4, 5, 6}, 4, 5)",
    "f({4, 5, 6}, 5, 6)",
    "f({4, 5, 6}, 6, 9)",
    "f({4, 5}, 1, 2)",
    "f({}, 1, 2)",
  );
  runAfter(text, PASSES);
  expect(decisions(text, PASSES, ["flag-exit"])).toHaveLength(exits);
});
