import { expect, test } from "vitest";
import { combine } from "../../../../compiler/back/opt/combine/combine.ts";
import { textOf } from "../../../../compiler/core/listing.ts";
import { MachineEditor } from "../../../../compiler/machine/editor.ts";
import { parseMachineFunction } from "../../../../compiler/machine/parse.ts";
import { printMachineFunction } from "../../../../compiler/machine/print.ts";
import { verifyMachineFunction } from "../../../../compiler/machine/verify.ts";
import { targetOf } from "../../../support/machine.ts";

const target = targetOf({});

/** Combines straight-line code over a, i and k, and verifies it after each step. */
function combined(...lines) {
  const fn = parseMachineFunction(
    `func f {\nentry:\na:rdi, i:rsi, k:rdx = entry\n${lines.join("\n")}\nreturn\n}`,
    target,
  );
  const kinds = [];
  for (const { kind } of combine(new MachineEditor(fn, target))) {
    verifyMachineFunction(fn, target);
    kinds.push(kind);
  }
  const code = textOf(printMachineFunction(fn, target)).split("\n").slice(3, -3);
  return { code: code.map((line) => line.trim()), kinds };
}

test("builds an address from naive arithmetic", () => {
  const { code } = combined("w = const 8", "o:tied = imul i, w:any", "p = add a, o:any", "mov [p].int, k");
  expect(code).toEqual(["mov [a + i*8].int, k"]);
});

test("merges a load, an addition and a store, although no two of them are an instruction", () => {
  expect(combined("x = mov [a].int", "one = const 1", "y = add x, one:any", "mov [a].int, y").code).toEqual([
    "add [a].int, 1",
  ]);
});

test("keeps a constant for the users that cannot take it", () => {
  const { code } = combined("c = const 5", "mov [a].int, c", "checksize c:any");
  expect(code).toEqual(["c = const 5", "mov [a].int, 5", "checksize c:any"]);
});

test.each([
  ["a move from memory to memory", "unrecognized", ["x = mov [a].int", "mov [i].int, x"]],
  ["a 64-bit immediate", "unrecognized", ["x = const 4294967296", "mov [i].int, x"]],
])("declines %s", (_, kind, lines) => {
  expect(combined(...lines)).toEqual({ code: lines, kinds: ["expose", kind] });
});

test.each([
  ["past a store", ["x = mov [a].int", "mov [i].int, k", "check k, x:any"]],
  ["past a call", ["x = mov [a].int", "call @g clobbers caller-saved", "check k, x:any"]],
  ["past a trap, if it may fault", ["x = mov [a]", "check i, k:any", "check k, x:any"]],
  ["into two users", ["x = mov [a].int", "check i, x:any", "check k, x:any"]],
])("moves no load %s", (_, lines) => {
  expect(combined(...lines).code).toEqual(lines);
});
