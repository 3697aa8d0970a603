import { expect, test } from "vitest";
import { allocate } from "../../../../compiler/back/regalloc/allocate.ts";
import { ALLOCATORS } from "../../../../compiler/back/regalloc/allocators.ts";
import { checkAllocation } from "../../../../compiler/back/regalloc/checker.ts";
import { poolOf } from "../../../../compiler/back/regalloc/intervals/needs.ts";
import { applyAllocation } from "../../../../compiler/back/regalloc/resolve/apply.ts";
import { drain } from "../../../../compiler/core/step.ts";
import { MachineEditor } from "../../../../compiler/machine/editor.ts";
import { ACROSS_CALL, parse, SUM, SWAP, X86 } from "./machine-text.ts";
import { randomFunction, TOY_TARGET, traceOf } from "./random-function.ts";

const register = (name) => ({ kind: "register", register: X86.registerNames.indexOf(name) });
const slot = (number) => ({ kind: "slot", slot: number });

/** Returns the check of a right allocation that `corrupt` has changed. `at(opcode)` is an instruction's locations. */
function corrupted(text, corrupt, registers = "all") {
  const fn = parse(text);
  const pool = poolOf(X86, registers);
  const allocation = drain(allocate(new MachineEditor(fn, X86), pool, ALLOCATORS.linear));
  checkAllocation(fn, X86, pool, allocation);
  const idOf = (opcode) => fn.blocks.flatMap(({ instrs }) => instrs).find((instr) => instr.opcode === opcode).id;
  corrupt({ allocation, idOf, at: (opcode) => allocation.locations.get(idOf(opcode)) });
  return () => checkAllocation(fn, X86, pool, allocation);
}

test.each([
  ["a use of the wrong register", SUM, ({ at }) => at("add").splice(1, 1, register("r11")), /reads i from r11/],
  ["a def over a live value", SUM, ({ at }) => at("add").splice(0, 1, at("sub")[0]), /reads i2 from/],
  ["a broken tie", SUM, ({ at }) => at("sub").splice(0, 1, register("r11")), /not with its tied use/],
  ["a fixed operand elsewhere", SUM, ({ at }) => at("return").fill(register("rcx")), /s2 is not in rax/],
  ["a slot where a register is needed", SUM, ({ at }) => at("add").fill(slot(0)), /not in a register/],
  ["a slot that the frame lacks", SUM, ({ at }) => at("sub").splice(2, 1, slot(7)), /stack:7, which is not/],
  ["the stack pointer", SUM, ({ at }) => at("add").fill(register("rsp")), /rsp, which is not/],
  ["a missing location", SUM, ({ at }) => at("add").pop(), /add lacks locations/],
  ["an omitted instruction", SUM, ({ allocation, idOf }) => allocation.omitted.add(idOf("add")), /omits add/],
  ["a φ without its moves", SUM, ({ allocation }) => allocation.edgeMoves.pop(), /the φ of i reads 0/],
  ["a swap in the wrong order", SWAP, ({ allocation }) => allocation.edgeMoves.at(-1).moves.reverse(), /the φ of/],
  ["a swap left out", SWAP, ({ allocation }) => allocation.edgeMoves.pop(), /the φ of a reads b from rax, which holds/],
  [
    "a value left in a register that a call destroys",
    ACROSS_CALL,
    ({ allocation, at }) => {
      for (const moves of allocation.movesBefore.values()) {
        for (const move of moves) if (move.value.name === "a") move.to = register("r10");
      }
      at("sub")[2] = register("r10");
    },
    /reads a from r10, which holds nothing certain/,
  ],
])("rejects %s", (_, text, corrupt, message) => {
  expect(corrupted(text, corrupt)).toThrow(message);
});

test("rejects a register outside those that the allocator was given", () => {
  expect(corrupted(SUM, ({ at }) => at("add").fill(register("r11")), "3")).toThrow(/may not choose/);
});

test("rejects a late use in a register that the instruction writes", () => {
  const text = `func f -> 1 {
    entry:
      a:rdi, b:rsi = entry
      q:rax = div a:rax, b:late clobbers rdx
      return q:rax
    }`;
  expect(corrupted(text, ({ at }) => at("div").splice(2, 1, register("rdx")))).toThrow(/clobbered register/);
  expect(corrupted(text, ({ at }) => at("div").splice(2, 1, register("rax")))).toThrow(/q overwrites b/);
});

test("a random corruption is either rejected or harmless", () => {
  const pool = TOY_TARGET.allocatable.slice(0, 5);
  let rejected = 0;
  for (let seed = 0; seed < 120; seed++) {
    const fn = randomFunction(seed, 4);
    const before = traceOf(fn);
    const allocation = drain(allocate(new MachineEditor(fn, TOY_TARGET), pool, ALLOCATORS.linear));
    const lists =
      seed % 2
        ? [...allocation.movesBefore.values(), ...allocation.edgeMoves.map(({ moves }) => moves)]
        : [...allocation.locations.values()];
    const list = lists[seed % lists.length] ?? [];
    if (seed % 2) list.shift();
    else list.splice(-1, 1, { kind: "register", register: seed % 5 });
    try {
      checkAllocation(fn, TOY_TARGET, pool, allocation);
    } catch {
      rejected++;
      continue;
    }
    applyAllocation(new MachineEditor(fn, TOY_TARGET), allocation);
    expect(traceOf(fn), `seed ${seed}`).toEqual(before);
  }
  expect(rejected).toBeGreaterThan(60);
});
