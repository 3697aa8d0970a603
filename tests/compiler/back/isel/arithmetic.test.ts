// Machine code must compute what the IR does, in the simulator and on the processor.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_INT, MIN_INT, OPERATORS } from "../../../../compiler/ir/operators.ts";
import { compile } from "../../../support/compile.ts";
import { machine, native } from "../../../support/machine.ts";
import { run } from "../../../support/run.ts";
import { needsPlatform } from "../../../support/tools.ts";

const TARGETS = ["x86-64", "aarch64"];
const range = (count) => Array.from({ length: count }, (_, k) => k);
const around = (...values) => values.flatMap((k) => [k - 1n, k, k + 1n, -k].map((x) => BigInt.asIntN(64, x)));
const EDGES = [...new Set(around(0n, 3n, 8n, 63n, 1n << 23n, 1n << 31n, 1n << 32n, 1n << 62n, MIN_INT))];
const RANDOM = fc.sample(fc.bigInt(MIN_INT, MAX_INT), { seed: 1, numRuns: 8 });
const FACTORS = [...new Set([...range(29).map(BigInt), -7n, 45n, 641n, 1000n, 65521n, ...EDGES, ...RANDOM])];

/** Prints a hash of each function's results on all pairs of `inputs`. A body computes `r` from x, y and the array m. */
function program(bodies, inputs) {
  const bytes = inputs.length * 8;
  return `
    extern println as _Iprintln_pai
    extern unparse as _IunparseInt_aii
    global inputs = [${inputs.join(", ")}]
    global cells = [1, 2, 3, 4, 5, 6, 7, 8]
    ${bodies.map((body, k) => `func f${k}(x, y, m) -> 1 {\nentry:\n${body.join("\n")}\nreturn r\n}`).join("\n")}
    func show(f) {
    entry:
      hash = 0
      n = 0
      jump loop
    loop:
      i = n % ${bytes}
      j = n / ${bytes}
      j = j * 8
      p = @inputs + i
      q = @inputs + j
      x = load.any [p]
      y = load.any [q]
      r = call f(x, y, @cells)
      hash = hash * 1000003
      hash = hash + r
      n = n + 8
      br n < ${bytes * inputs.length}, loop, done
    done:
      text = call @unparse(hash)
      call @println(text)
      return
    }
    func main(args) as _Imain_paai {
    entry:
      ${bodies.map((_, k) => `call @show(@f${k})`).join("\n")}
      return
    }`;
}

const byConstants = FACTORS.flatMap((k) =>
  (k === 0n ? ["*"] : ["*", "/", "%", "/u", "%u"]).map((sign) => [`r = x ${sign} ${k}`]),
);

const nonZeroY = ["z = y == 0", "d = y + z"];
const byVariables = [
  ...["/", "%", "/u", "%u"].map((sign) => [...nonZeroY, `r = x ${sign} d`]),
  ...["", "u"].map((u) => [...nonZeroY, `a = x %${u} d`, `b = x /${u} d`, "c = a * 31", "r = c + b"]),
];

/** Where an immediate of AArch64 stops fitting, and some repeating masks. */
const IMMEDIATES = [
  ...around(0n, 4095n, 4096n, 0xfff000n, 0xffff0000n, MIN_INT),
  0x5555555555555555n,
  0x00ff00ff00ff00ffn,
];
const TESTS = ["==", "!=", "<", "<=", ">", ">=", "<u", "<=u", ">u", ">=u"];
const branchOn = (condition) => [`br ${condition}, yes, no`, "yes:", "return 5", "no:", "r = 9"];
const withImmediates = [
  ...IMMEDIATES.flatMap((k) => ["+", "&", "|", "^", "<", "<u", ">=u"].map((sign) => [`r = x ${sign} ${k}`])),
  ...TESTS.flatMap((sign) => [
    branchOn(`x ${sign} 0`),
    ...[1n, 6n, MIN_INT, "y"].flatMap((bits) => [
      [`t = x & ${bits}`, `r = t ${sign} 0`],
      [`t = x & ${bits}`, ...branchOn(`t ${sign} 0`)],
    ]),
  ]),
  ...["<<", ">>", ">>>"].flatMap((shift) => [
    ...["+", "-", "&", "|", "^"].map((sign) => [`t = y ${shift} 7`, `r = x ${sign} t`]),
    ...["&", "|", "^"].map((sign) => [`t = y ${shift} 7`, "n = t ^ -1", `r = x ${sign} n`]),
    [`t = y ${shift} 7`, "r = t ^ -1"],
    [`t = y ${shift} 7`, "r = 0 - t"],
  ]),
];

/** Each statement picks its operands mostly among the latest values, which makes deep trees. */
function randomBody(choices) {
  const signs = Object.values(OPERATORS).flatMap(({ sign, divides }) => (divides ? [] : [sign]));
  const common = [...signs, "+", "+", "+", "+", "*", "*", "-"];
  const values = ["x", "y"];
  const pick = (items, n) => items[n % items.length];
  const operand = (n) =>
    n % 4 === 0 ? pick(n % 8 ? FACTORS : [1, 2, 4, 8], n >> 3) : pick(n % 4 === 1 ? values : values.slice(-2), n >> 2);
  const lines = choices.flatMap(([kind, a, b, c], k) => {
    const [left, right, v] = [operand(a), operand(b), `v${k}`];
    const address = [`i${k} = ${left} & 3`, `j${k} = i${k} + ${c % 4}`, `o${k} = j${k} * 8`, `p${k} = m + o${k}`];
    values.push(v);
    switch (kind % 10) {
      case 0:
        return [
          `c${k} = ${left} ${pick(signs.slice(-10), c)} ${right}`,
          `${v} = select c${k}, ${pick(values.slice(0, -1), c)}, ${right}`,
        ];
      case 1:
        return [...address, `${v} = load.int [p${k}]`];
      case 2: {
        const change = `w${k} = l${k} ${pick(["+", "-", "&", "|", "^", "*"], c >> 2)} ${right}`;
        return [...address, `l${k} = load.int [p${k}]`, change, `store.int [p${k}], w${k}`, `${v} = ${left}`];
      }
      default:
        return [`${v} = ${left} ${pick(common, c)} ${right}`];
    }
  });
  return [...lines, `r = ${values.at(-1)} + ${values.at(-3)}`];
}

const choice = fc.noBias(fc.nat(1 << 20));
const randomBodies = fc
  .sample(fc.array(fc.tuple(choice, choice, choice, choice), { minLength: 6, maxLength: 14 }), {
    seed: 2,
    numRuns: 150,
  })
  .map(randomBody);

describe.each([
  ["multiplication and division by constants", program(byConstants, [...EDGES, ...RANDOM])],
  [
    "immediates, tests of bits and shifted operands",
    program(withImmediates, [...IMMEDIATES.slice(0, 12), MIN_INT, MAX_INT]),
  ],
  [
    "random trees, and division by variables",
    program([...byVariables, ...randomBodies], [...EDGES.slice(0, 4), ...EDGES.slice(-14)]),
  ],
])("%s", (_, text) => {
  const expected = run(compile(text)).stdout.split("\n");

  test.for(
    TARGETS.flatMap((target) => [
      { target, isel: "munch", registers: "3" },
      { target, isel: "burs", registers: "all" },
      { target, isel: "expand", registers: "4" },
    ]),
  )("agree with the IR on $target under $isel", async (settings, context) => {
    const unit = compile(text, { at: "emit", settings, switched: { combine: settings.isel !== "munch" } });
    expect(run(unit).stdout.split("\n")).toEqual(expected);
    needsPlatform(context, unit.machine.target.platform);
    expect((await native(unit)).stdout.split("\n")).toEqual(expected);
  });
});

test.each(TARGETS)("no constant divisor leaves a divide instruction on %s", (target) => {
  expect(machine(program(byConstants, [0n, 1n]), { settings: { target } })).not.toMatch(/div|rem/);
});
