import { expect, test } from "vitest";
import { layOutFrame } from "../../compiler/back/frame/frame.ts";
import { drain } from "../../compiler/core/step.ts";
import { MachineEditor } from "../../compiler/machine/editor.ts";
import { compile } from "../support/compile.ts";
import { run } from "../support/run.ts";

const TEXT = `use io use conv
main(args: int[][]) {
  q: int, r: int, s: int[] = work(args[0], 1, 2, 3, 4, 5, 6, 7)
  print(s + unparseInt(q) + unparseInt(r))
}
work(s: int[], a: int, b: int, c: int, d: int, e: int, f: int, g: int): int, int, int[] {
  n: int, _ = parseInt("40")
  return n + a + b + c + d, e * f + g, s + "!"
}`;
const OUTPUT = "test!5037";

function faulty(at, damage) {
  const unit = compile(TEXT, { at });
  const work = unit.machine.functions.find((fn) => fn.name === "work");
  damage(work, unit.machine.target);
  return () => run(unit);
}

test.each(["2011", "2019", "win64"])("the %s convention runs in every phase, with three registers", (abi) => {
  for (const at of ["isel", "regalloc", "frame"]) {
    expect(run(compile(TEXT, { at, settings: { abi, registers: "3" } })).stdout).toBe(OUTPUT);
  }
});

test("functions in different phases call each other", () => {
  const unit = compile(TEXT, { at: "isel" });
  unit.machine.functions[1] = compile(TEXT, { at: "frame" }).machine.functions[1];
  expect(run(unit).stdout).toBe(OUTPUT);
});

test("a link register carries the return address, and must be saved", () => {
  const unit = compile(TEXT, { at: "regalloc" });
  const { registerNames } = unit.machine.target;
  const linkRegister = registerNames.length;
  const target = { ...unit.machine.target, registerNames: [...registerNames, "lr"], linkRegister };
  unit.machine = { ...unit.machine, target };
  expect(run(unit).stdout).toBe(OUTPUT);
  for (const fn of unit.machine.functions) drain(layOutFrame(new MachineEditor(fn, target)));
  expect(run(unit).stdout).toBe(OUTPUT);
  const [main] = unit.machine.functions;
  main.frame = { ...main.frame, saved: main.frame.saved.filter(({ register }) => register !== linkRegister) };
  expect(() => run(unit)).toThrow("main has lost its return address");
});

test("a callee-saved register that is not saved is named", () => {
  const attempt = faulty("frame", (fn) => {
    fn.frame = { ...fn.frame, saved: fn.frame.saved.slice(1) };
  });
  expect(attempt).toThrow("work does not restore the callee-saved register rbx");
});

test("a misaligned call is caught", () => {
  const attempt = faulty("frame", (fn) => {
    fn.frame = { ...fn.frame, size: fn.frame.size + 8 };
  });
  expect(attempt).toThrow("not a multiple of 16");
});

test("a register that a call clobbers does not keep its value", () => {
  const unit = compile("use io main(args: int[][]) { print({}) print(args[0]) }", { at: "regalloc" });
  const { registerNames, convention } = unit.machine.target;
  const unsafe = { kind: "register", register: registerNames.indexOf("r10") };
  const expose = (operand) =>
    convention.calleeSaved.includes(operand.location.register) ? { ...operand, location: unsafe } : operand;
  for (const block of unit.machine.functions[0].blocks) {
    block.instrs = block.instrs.map((instr) => ({ ...instr, operands: instr.operands.map(expose) }));
  }
  expect(() => run(unit)).toThrow("comes from a clobbered register");
});
