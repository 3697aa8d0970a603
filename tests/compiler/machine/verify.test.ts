import { expect, test } from "vitest";
import { located } from "../../../compiler/machine/build.ts";
import { verifyMachineFunction } from "../../../compiler/machine/verify.ts";
import { allocated, parse, SUM, X86 } from "../back/regalloc/machine-text.ts";

const verifying = (fn) => () => verifyMachineFunction(fn, X86);

test.each([
  ["a second definition", "i2 = add i, 1", "i2 = add i, 1\ni2 = add i, 2", /i2 is defined twice/],
  ["a use before its definition", "sub s, i:any", "sub s, i2:any", /definition of i2 does not dominate/],
  ["a φ's argument from the wrong edge", "φ(entry: 0, loop: i2)", "φ(entry: i2, loop: i2)", /does not dominate/],
  ["two operands that may be slots", "cmp+j.lt i2,", "cmp+j.lt i2:any,", /several operands that may be slots/],
  ["a tie to a use that may be a slot", "sub s, i:any", "sub s:any, i", /tied to an early use in a register/],
  ["two values fixed to one register", "return s2:rax", "return s2:rax, i2:rax", /fixed to one register/],
  ["a definition at a block's end", "return s2:rax", "r = add s2, 1", /ends its block/],
  ["a second entry", "i2 = add i, 1", "i2 = entry", /is not first/],
])("rejects %s", (_, right, wrong, message) => {
  expect(verifying(parse(SUM.replace(right, wrong)))).toThrow(message);
});

test("rejects an edge that only one end knows", () => {
  const fn = parse(SUM);
  fn.blocks[2].preds = [];
  expect(verifying(fn)).toThrow(/is not a predecessor of done/);
});

test("out of SSA form, rejects φs and values that a path leaves undefined", () => {
  const fn = Object.assign(parse(SUM), { phase: "virtual" });
  expect(verifying(fn)).toThrow(/has a φ/);
  fn.blocks[1].phis = [];
  expect(verifying(fn)).toThrow(/may be used before it is defined/);
});

test.each([
  [null, /no location/],
  [{ kind: "slot", slot: 0 }, /slot that the frame lacks/],
  [{ kind: "register", register: 3 }, /s2 is not in rax/],
])("after allocation, rejects a result returned in %j", (location, message) => {
  const fn = allocated(SUM);
  const [last] = fn.blocks.at(-1).instrs.splice(-1);
  fn.blocks.at(-1).instrs.push({ ...last, operands: [located(last.operands[0], location)] });
  expect(verifying(fn)).toThrow(message);
});
