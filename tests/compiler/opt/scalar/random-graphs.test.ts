// Random IR, which has what no Xi program gives: irreducible graphs, tail calls and every operator.

import fc from "fast-check";
import { expect, test } from "vitest";
import { MAX_INT, MIN_INT, OPERATORS } from "../../../../compiler/ir/operators.ts";
import { runToEnd } from "../../../../runtime/run.ts";
import { compile, stepsOf } from "../../../support/compile.ts";
import { SCALAR_PASSES } from "./support.ts";

const BLOCKS = 7;

const variable = fc.constantFrom("a", "b", "c", "d");
const operand = fc.oneof(variable, variable, fc.constantFrom(0, 0, 1, 1, -1, 2, 8, MAX_INT, MIN_INT).map(String));
const comparison = fc.constantFrom("==", "!=", "<", "<=", ">", ">=", "<u", ">=u");
const sign = fc.oneof(
  fc.constantFrom("+", "-", "*"),
  comparison,
  fc.constantFrom(...Object.values(OPERATORS).map((operator) => operator.sign)),
);
const label = fc.nat(BLOCKS - 1).map((n) => `b${n}`);

function line(parts, ...holes) {
  return fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));
}

function functionCalling(name, callee) {
  const instr = fc.oneof(
    { weight: 6, arbitrary: line`${variable} = ${operand} ${sign} ${operand}` },
    { weight: 4, arbitrary: line`${variable} = ${operand}` },
    line`${variable} = select ${operand}, ${operand}, ${operand}`,
    line`call @show(${operand})`,
    line`${variable} = call @${callee}(m, ${operand})`,
  );
  const ending = fc.oneof(
    { weight: 5, arbitrary: line`br ${variable} ${comparison} ${operand}, ${label}, ${label}` },
    { weight: 3, arbitrary: line`jump ${label}` },
    { weight: 2, arbitrary: line`return ${operand}` },
    line`c = call @${callee}(m, ${operand})\nc = c ${sign} ${operand}\nreturn c`,
    line`tailcall @${callee}(m, ${operand})`,
  );
  const block = line`${fc.array(instr, { maxLength: 3 }).map((instrs) => instrs.join("\n"))}\n${ending}`;
  return fc.array(block, { minLength: BLOCKS, maxLength: BLOCKS }).map(
    (blocks) => `private func ${name}(n, a) -> 1 {
      entry:
        m = n - 1
        b = n
        c = 0
        d = 1
        br n > 0, b0, bottom
      bottom:
        return a
      ${blocks.map((code, n) => `b${n}:\n${code}`).join("\n")}
      }`,
  );
}

const callee = fc.constantFrom("f", "g");
const module = line`extern println as _Iprintln_pai
  extern unparseInt as _IunparseInt_aii
  private func show(n) {
  entry:
    text = call @unparseInt(n)
    call @println(text)
    return
  }
  ${functionCalling("f", callee)}
  ${functionCalling("g", callee)}
  func main(args) {
  entry:
    x = call @f(3, ${fc.integer({ min: -2, max: 3 })})
    call @show(x)
    return
  }`;

function behaviour(unit, instructions) {
  const { stdout, end } = runToEnd(unit, { args: ["test"], input: Buffer.from(""), limits: { instructions } });
  return { stdout: Buffer.from(stdout).toString(), end: end.kind === "trap" ? end.words : end.kind };
}

test("any order of passes keeps output, traps and endless loops", () => {
  const orders = fc.shuffledSubarray(SCALAR_PASSES, { minLength: 1 });
  const property = fc.property(module, orders, fc.constantFrom("aggressive", "faint"), (text, passes, dce) => {
    const options = { passes, settings: { dce } };
    const [plain, optimized] = [compile(text), compile(text, options)];
    for (const { words } of stepsOf(text, passes.at(-1), options)) expect(words).not.toMatch(/undefined|\[object/);
    const [before, after] = [behaviour(plain, 20_000), behaviour(optimized, 40_000)];
    if (before.end !== "limit") return void expect(after).toEqual(before);
    if (after.end !== "limit") return void expect(after).toEqual(behaviour(plain, 20_000_000));
    expect(after.stdout.startsWith(before.stdout) || before.stdout.startsWith(after.stdout)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
