import { describe, expect, test } from "vitest";
import { fold, MAX_INT, MIN_INT } from "../../../../compiler/ir/operators.ts";
import { FALSE_RULES, RULES } from "../../../../compiler/opt/scalar/simplify-rules.ts";

const EDGES = [0n, 1n, -1n, 2n, -2n, 3n, 7n, 8n, -8n, 63n, 64n, 2n ** 32n, 2n ** 62n, MAX_INT, MIN_INT, MIN_INT + 1n];
const FEWER = [0n, 1n, -1n, 2n, 8n, MAX_INT, MIN_INT];

function lettersOf(term) {
  if (term.kind === "operation") return [...new Set(term.args.flatMap(lettersOf))];
  return term.kind === "letter" ? [term.letter] : [];
}

function* assignments([letter, ...others], values) {
  if (!letter) return yield {};
  for (const rest of assignments(others, values)) {
    for (const value of letter === "b" ? [0n, 1n] : values) yield { ...rest, [letter]: value };
  }
}

/** Null is a trap. An array is its length, which is never negative. */
function evaluate(term, values) {
  if (term.kind !== "operation") return term.kind === "const" ? term.value : values[term.letter];
  const args = term.args.map((arg) => evaluate(arg, values));
  if (args.includes(null)) return null;
  const [a, b, c] = args;
  if (term.op === "select") return a === 0n ? c : b;
  if (term.op === "newarray") return a;
  if (term.op === "length") return term.args[0].kind === "operation" ? a : a & MAX_INT;
  if (term.op === "check") return a >= 0n && a < b ? 0n : null;
  if (term.op === "checksize") return a >= 0n ? 0n : null;
  return fold(term.op, a, b);
}

function casesOf({ pattern, when }) {
  const letters = lettersOf(pattern);
  return [...assignments(letters, letters.length > 3 ? FEWER : EDGES)].filter((values) => when?.holds(values) ?? true);
}

const failures = (rule, cases) =>
  cases.filter((values) => evaluate(rule.pattern, values) !== evaluate(rule.result, values));

describe("on edge values", () => {
  test.each(RULES)("$law holds", (rule) => {
    const cases = casesOf(rule);
    expect(cases.length).toBeGreaterThan(0);
    expect(failures(rule, cases)).toEqual([]);
  });

  test.each(FALSE_RULES)("$law fails", (rule) => {
    expect(failures(rule, casesOf(rule))).not.toEqual([]);
  });
});
