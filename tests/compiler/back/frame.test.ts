import { expect, test } from "vitest";
import { printMachineFunction } from "../../../compiler/machine/print.ts";
import { compile } from "../../support/compile.ts";

function frameOf(text, settings = {}) {
  const { functions, target } = compile(text, { at: "frame", roots: null, settings }).machine;
  const { size, saved, offsets } = functions[0].frame;
  return { size, offsets, saved: saved.map(({ register, offset }) => `${target.registerNames[register]}@${offset}`) };
}

test.each(["2011", "win64"])("under %s, a leaf without slots has only its return address", (abi) => {
  expect(frameOf("f(a: int[]): int { return a[0] }", { abi })).toMatchObject({ size: 8, saved: [] });
});

test.each([
  ["x86-64", "f(a: int): int { return a }", "no frame"],
  ["aarch64", "f(a: int): int { return a }", "no frame"],
  ["x86-64", "f(a: int): int { return f(a) + a }", "16 bytes of stack, saves rbx"],
])("on %s, the listing of %s says: %s", (name, text, note) => {
  const { functions, target } = compile(text, { at: "frame", roots: null, settings: { target: name } }).machine;
  expect(printMachineFunction(functions[0], target)[1].text).toBe(`  ; ${note}`);
});

test("only the callee-saved registers in use are saved", () => {
  expect(frameOf("f(a: int): int { return f(a) + a }")).toMatchObject({ size: 16, saved: ["rbx@0"] });
});

test("the areas lie in order above the shadow space, and the stack is aligned", () => {
  const text = "f(a: int, b: int, c: int, d: int, e: int): int, int { _, _ = f(1, 2, 3, 4, 5); return 1, 2 }";
  expect(frameOf(text, { abi: "win64" })).toEqual({
    size: 80,
    saved: ["rbx@64"],
    offsets: { outgoing: 32, results: 48, slots: 64, incoming: 112 },
  });
});
