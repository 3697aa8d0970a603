import { expect, test } from "vitest";
import { textOf } from "../../../compiler/core/listing.ts";
import { parseMachineFunction } from "../../../compiler/machine/parse.ts";
import { printMachineFunction } from "../../../compiler/machine/print.ts";
import { compile } from "../../support/compile.ts";
import { machine } from "../../support/machine.ts";

const PROGRAM = `
  total: int
  pair(a: int, b': int, c: int, d: int, e: int, f: int): int, bool { return a / b' + f * 8, a < c }
  main(args: int[][]) {
    a: int[length(args)]
    i: int = -1
    while i < length(a) { x: int, _ = pair(i, 2, 3, 4, 5, 6); a[i] = x % 7; total = total + x; i = i + 1 }
  }`;
const { functions, target } = compile(PROGRAM, { at: "isel" }).machine;

test("printed code reads back as the same instructions", () => {
  const shape = ({ blocks }) =>
    blocks.map(({ phis, instrs, succs }) => ({
      phis: phis.length,
      succs: succs.map(({ label }) => label),
      instrs: instrs.map(({ opcode, args, clobbers, operands }) => ({
        opcode,
        args,
        clobbers,
        operands: operands.map((operand) => ({ ...operand, value: operand.value.name })),
      })),
    }));
  for (const fn of functions) {
    const text = textOf(printMachineFunction(fn, target));
    const read = parseMachineFunction(text, target);
    expect(shape(read)).toEqual(shape(fn));
    expect(textOf(printMachineFunction(read, target))).toBe(text);
  }
});

test("allocated code shows each register with its value", () => {
  expect(machine("f(a: int, b: int): int { return a * b }", { at: "frame" })).toMatch(/= imul r\w+\(a.1\), rsi\(b.1\)/);
});

test.each([
  ["x:r99 = const 1", "line 3: x86-64 has no register r99"],
  ["jump -> nowhere", "line 3: there is no block nowhere"],
  ["cmp+j.odd a, b", "line 3: odd is no comparison"],
])("%s is refused", (line, message) => {
  expect(() => parseMachineFunction(`func f {\nentry:\n${line}\n}`, target)).toThrow(message);
});
