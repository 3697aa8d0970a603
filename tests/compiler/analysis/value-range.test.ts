import fc from "fast-check";
import { expect, test } from "vitest";
import {
  applyOperator,
  between,
  contains,
  decide,
  exactly,
  FULL,
  satisfying,
  showValueRange,
  widen,
} from "../../../compiler/analysis/ranges/value-range.ts";
import { COMPARISONS, fold, MAX_INT, MIN_INT, OPERATORS } from "../../../compiler/ir/operators.ts";

const landmark = fc.constantFrom(0n, 0n, 0n, 63n, MIN_INT, MAX_INT, 2n ** 31n, 2n ** 32n, 2n ** 62n, -(2n ** 62n));
const nearLandmark = fc.tuple(landmark, fc.bigInt(-4n, 4n)).map(([base, offset]) => BigInt.asIntN(64, base + offset));
const integer = fc.oneof({ weight: 5, arbitrary: nearLandmark }, { weight: 1, arbitrary: fc.bigInt(MIN_INT, MAX_INT) });

/** An interval, with its ends and one more of its members. */
const sample = fc.tuple(integer, integer, integer, fc.nat(3)).map(([a, b, c, shape]) => {
  const members = shape === 0 ? [a] : [a, b, c].sort((x, y) => (x < y ? -1 : 1));
  return { interval: between(members[0], members.at(-1)), members };
});

function forAllPairs(holds) {
  const property = fc.property(sample, sample, (a, b) =>
    a.members.every((x) => b.members.every((y) => holds(a.interval, b.interval, x, y))),
  );
  fc.assert(property, { seed: 1, numRuns: 1500 });
}

test.each(Object.keys(OPERATORS))("the interval of %s holds whatever the operator gives", (op) => {
  forAllPairs((a, b, x, y) => {
    const [exact, range] = [fold(op, x, y), applyOperator(op, a, b)];
    return contains(FULL, range) && (exact === null || contains(range, exactly(exact)));
  });
});

test.each(Object.keys(COMPARISONS))("a test with %s rules out no value that passes it", (op) => {
  forAllPairs((a, b, x, y) => {
    const passes = fold(op, x, y) === 1n;
    return decide(a, op, b) !== !passes && (!passes || contains(satisfying(a, op, b), exactly(x)));
  });
});

test("widening keeps both intervals", () => {
  forAllPairs((a, b) => contains(widen(a, b), a) && contains(widen(a, b), b));
});

test.each([
  ["add", [0n, MAX_INT], [1n, 1n], "[min, max]"],
  ["add", [MAX_INT - 1n, MAX_INT], [2n, 2n], "[min, min+1]"],
  ["mul", [-3n, 2n], [-5n, 4n], "[-12, 15]"],
  ["div", [MIN_INT, 0n], [-1n, -1n], "[min, max]"],
  ["div", [10n, 20n], [0n, 5n], "[2, 20]"],
  ["div", [10n, 20n], [0n, 0n], "∅"],
  ["rem", [MIN_INT, MAX_INT], [10n, 10n], "[-9, 9]"],
  ["rem", [0n, MAX_INT], [-7n, 3n], "[0, 6]"],
  ["and", [MIN_INT, MAX_INT], [255n, 255n], "[0, 255]"],
  ["shr", [MIN_INT, MAX_INT], [60n, 60n], "[0, 15]"],
  ["lt", [0n, 4n], [5n, 9n], "[1, 1]"],
])("%s of %s and %s is %s", (op, a, b, expected) => {
  expect(showValueRange(applyOperator(op, between(...a), between(...b)))).toBe(expected);
});
