// The laws that `simplify` applies; `rule.ts` explains the notation. The first that matches wins, and operations on
// constants in a result are done at once. Each law is exact for 64-bit integers that wrap, and drops no trap.
// To end, the laws all lead one way: to fewer operations, to constants on the right and outside, to `+` from `-`.
// Multiplication and division by constants are left to instruction selection, which knows what they cost.
import { type BinaryOp, COMPARISONS, type CompareOp, isPowerOfTwo, MAX_INT, OPERATORS } from "../../ir/operators.ts";
import { type Constants, type Rule, type RuleCondition, rule } from "./rule.ts";

function when(words: string, holds: (constants: Constants) => boolean): RuleCondition {
  return { when: { words, holds } };
}

const UNSHARED: RuleCondition = { unshared: true };
const POWER_OF_TWO = when("c is a power of two", ({ c }) => isPowerOfTwo(c));
const NONZERO_C = when("c is not 0", ({ c }) => c !== 0n);
const NONZERO_D = when("d is not 0", ({ d }) => d !== 0n);
const NON_NEGATIVE_C = when("c is not negative", ({ c }) => c >= 0n);
const IN_BOUNDS = when("0 <= c < d", ({ c, d }) => c >= 0n && c < d);
const PRODUCT_FITS = when("c, d and c * d are positive and fit", ({ c, d }) => c > 0n && d > 0n && c * d <= MAX_INT);
const SHIFTS_FIT = when("c + d is below 64", ({ c, d }) => c >= 0n && d >= 0n && c + d < 64n);

function lawsOfOperator(op: BinaryOp): Rule[] {
  const { sign, commutative, associative, identity, divides } = OPERATORS[op];
  const laws = [rule("fold", `c ${sign} d → c ${sign} d`, divides ? NONZERO_D : {})];
  if (commutative) laws.push(rule("constant-right", `c ${sign} x → x ${sign} c`));
  if (identity !== undefined) laws.push(rule("identity", `x ${sign} ${identity} → x`));
  if (associative) laws.push(rule("reassociate", `(x ${sign} c) ${sign} d → x ${sign} (c ${sign} d)`));
  return laws;
}

function lawsOfComparison(op: CompareOp): Rule[] {
  const { sign, apply, commutative } = OPERATORS[op];
  const [negated, swapped] = [OPERATORS[COMPARISONS[op].negated].sign, OPERATORS[COMPARISONS[op].swapped].sign];
  return [
    ...(commutative ? [] : [rule("constant-right", `c ${sign} x → x ${swapped} c`)]),
    rule("compare-self", `x ${sign} x → ${Number(apply(0n, 0n))}`),
    rule("test-comparison", `(x ${sign} y) != 0 → x ${sign} y`),
    rule("negate-comparison", `(x ${sign} y) == 0 → x ${negated} y`),
    rule("negate-comparison", `(x ${sign} y) ^ 1 → x ${negated} y`),
  ];
}

/** Wrapping keeps equal things equal, so these hold for == and !=. For ordering comparisons they do not. */
function lawsOfEquality(is: string, isNot: string): Rule[] {
  const sameSign = when("c is a power of two above d, and d above 0", ({ c, d }) => isPowerOfTwo(c) && d > 0n && d < c);
  const onlyFirst = when("only c equals k", ({ c, d, k }) => c === k && d !== k);
  const onlySecond = when("only d equals k", ({ c, d, k }) => c !== k && d === k);
  return [
    rule("truth", `b ${is} 1 → b ${isNot} 0`),
    rule("move-constant", `(x + c) ${is} d → x ${is} (d - c)`, UNSHARED),
    rule("move-constant", `(c - x) ${is} d → x ${is} (c - d)`, UNSHARED),
    rule("move-constant", `(x ^ c) ${is} d → x ${is} (d ^ c)`, UNSHARED),
    rule("difference-zero", `(x - y) ${is} 0 → x ${is} y`, UNSHARED),
    rule("divisible", `(x % c) ${is} 0 → (x & (c - 1)) ${is} 0`, POWER_OF_TWO),
    rule("remainder-mask", `(x % c) ${is} d → (x & (MIN + (c - 1))) ${is} d`, { ...sameSign, ...UNSHARED }),
    rule("compare-select", `select(x, c, d) ${is} k → x ${isNot} 0`, onlyFirst),
    rule("compare-select", `select(x, c, d) ${is} k → x ${is} 0`, onlySecond),
  ];
}

const ARITHMETIC: readonly Rule[] = [
  rule("subtract-constant", "x - c → x + (0 - c)"),
  rule("subtract-self", "x - x → 0"),
  rule("cancel", "(x + y) - y → x"),
  rule("cancel", "(x + y) - x → y"),
  rule("cancel", "(x - y) + y → x"),
  rule("cancel", "y + (x - y) → x"),
  rule("cancel", "x - (x - y) → y"),
  rule("cancel", "x - (x + y) → 0 - y"),
  rule("cancel", "(x - y) - x → 0 - y"),
  rule("cancel", "(x + y) - (x + z) → y - z"),
  rule("negation", "x + (0 - y) → x - y"),
  rule("negation", "(0 - y) + x → x - y"),
  rule("negation", "x - (0 - y) → x + y"),
  rule("negation", "(0 - x) * c → x * (0 - c)"),
  rule("negation", "x * -1 → 0 - x"),
  rule("negation", "x / -1 → 0 - x"),
  rule("reassociate", "(c - x) + d → (c + d) - x"),
  rule("reassociate", "c - (x + d) → (c - d) - x"),
  rule("reassociate", "c - (d - x) → x + (c - d)"),
  rule("reassociate", "(x + c) + (y + d) → (x + y) + (c + d)", UNSHARED),
  rule("times-zero", "x * 0 → 0"),
  rule("times-zero", "x *>> 0 → 0"),
  rule("collect", "(x * c) + x → x * (c + 1)", UNSHARED),
  rule("collect", "x + (x * c) → x * (c + 1)", UNSHARED),
  rule("collect", "(x * c) - x → x * (c - 1)", UNSHARED),
  rule("collect", "(x * c) + (x * d) → x * (c + d)", UNSHARED),
  rule("collect", "(x * c) - (x * d) → x * (c - d)", UNSHARED),
  // The addresses of a[i] and a[i + 1] then share i * 8, and differ by a displacement.
  rule("displacement", "(x + c) * 8 → (x * 8) + (c * 8)", UNSHARED),
  rule("no-remainder", "x % 1 → 0"),
  rule("no-remainder", "x % -1 → 0"),
  rule("remainder-twice", "(x % c) % c → x % c", NONZERO_C),
  rule("divide-twice", "(x / c) / d → x / (c * d)", PRODUCT_FITS),
];

const BITS: readonly Rule[] = [
  rule("absorb", "x & 0 → 0"),
  rule("absorb", "x | -1 → -1"),
  rule("idempotent", "x & x → x"),
  rule("idempotent", "x | x → x"),
  rule("cancel", "x ^ x → 0"),
  rule("cancel", "(x ^ y) ^ y → x"),
  rule("truth", "b & 1 → b"),
  rule("truth", "b != 0 → b"),
  ...["<<", ">>", ">>>"].flatMap((shift) => [
    rule("shift-zero", `0 ${shift} x → 0`),
    rule("shift-twice", `(x ${shift} c) ${shift} d → x ${shift} (c + d)`, SHIFTS_FIT),
  ]),
];

const SELECTS: readonly Rule[] = [
  rule("select-known", "select(0, x, y) → y"),
  rule("select-known", "select(c, x, y) → x", NONZERO_C),
  rule("select-same", "select(x, y, y) → y"),
  rule("select-same", "select(x == y, x, y) → y"),
  rule("select-same", "select(x != y, x, y) → x"),
  rule("select-truth", "select(x, 1, 0) → x != 0"),
  rule("select-truth", "select(x, 0, 1) → x == 0"),
  rule("select-test", "select(x != 0, y, z) → select(x, y, z)"),
  rule("select-test", "select(x == 0, y, z) → select(x, z, y)"),
];

const ARRAYS: readonly Rule[] = [
  rule("new-length", "length(newarray(x)) → x"),
  rule("length-sign", "length(x) < 0 → 0"),
  rule("length-sign", "length(x) >= 0 → 1"),
  rule("check-passes", "check(c, d) → 0", IN_BOUNDS),
  rule("check-passes", "checksize(c) → 0", NON_NEGATIVE_C),
  rule("check-passes", "checksize(length(x)) → 0"),
];

export const RULES: readonly Rule[] = [
  ...(Object.keys(OPERATORS) as BinaryOp[]).flatMap(lawsOfOperator),
  ...(Object.keys(COMPARISONS) as CompareOp[]).flatMap(lawsOfComparison),
  ...lawsOfEquality("==", "!="),
  ...lawsOfEquality("!=", "=="),
  ...ARITHMETIC,
  ...BITS,
  ...SELECTS,
  ...ARRAYS,
];

/** For `bug=fold-overflow`: true of natural numbers, and false where numbers wrap or are negative. */
export const FALSE_RULES: readonly Rule[] = [
  rule("halve", "x / 2 → x >> 1"),
  rule("remainder-mask", "x % c → x & (c - 1)", POWER_OF_TWO),
  rule("cancel", "(x * c) / c → x", NONZERO_C),
  ...["<", "<=", ">", ">="].flatMap((sign) => [
    rule("cancel", `(x + y) ${sign} x → y ${sign} 0`),
    rule("move-constant", `(x + c) ${sign} d → x ${sign} (d - c)`),
    rule("move-term", `(x - y) ${sign} 0 → x ${sign} y`),
  ]),
];
