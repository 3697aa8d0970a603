import { allocate } from "../../../../compiler/back/regalloc/allocate.ts";
import { ALLOCATORS, PAPER_LINEAR } from "../../../../compiler/back/regalloc/allocators.ts";
import { checkAllocation } from "../../../../compiler/back/regalloc/checker.ts";
import { poolOf } from "../../../../compiler/back/regalloc/intervals/needs.ts";
import { applyAllocation } from "../../../../compiler/back/regalloc/resolve/apply.ts";
import { textOf } from "../../../../compiler/core/listing.ts";
import { drain } from "../../../../compiler/core/step.ts";
import { MachineEditor } from "../../../../compiler/machine/editor.ts";
import { parseMachineFunction } from "../../../../compiler/machine/parse.ts";
import { printMachineFunction } from "../../../../compiler/machine/print.ts";
import { verifyMachineFunction } from "../../../../compiler/machine/verify.ts";
import { targetOf } from "../../../support/machine.ts";

export const X86 = targetOf({});

export const EVERY_ALLOCATOR = { ...ALLOCATORS, paper: PAPER_LINEAR };

export function parse(text) {
  return parseMachineFunction(text, X86);
}

export function print(fn) {
  return `\n${textOf(printMachineFunction(fn, X86))}`;
}

/** Allocates, checks and rewrites a function in place. */
export function allocateChecked(fn, target, pool, allocator) {
  verifyMachineFunction(fn, target);
  const allocation = drain(allocate(new MachineEditor(fn, target), pool, EVERY_ALLOCATOR[allocator]));
  checkAllocation(fn, target, pool, allocation);
  applyAllocation(new MachineEditor(fn, target), allocation);
  verifyMachineFunction(fn, target);
  return fn;
}

export function allocated(text, registers = "all", allocator = "linear") {
  return allocateChecked(parse(text), X86, poolOf(X86, registers), allocator);
}

/** One block's instructions, as text. */
export function linesOf(fn, label) {
  return printMachineFunction(fn, X86)
    .filter((line) => line.block === label && line.node)
    .map(({ text }) => text.trim());
}

export const SUM = `
func sum -> 1 {
entry:
  n:rdi = entry
  jump -> loop
loop:
  i = φ(entry: 0, loop: i2)
  s = φ(entry: 0, loop: s2)
  s2:tied = sub s, i:any
  i2 = add i, 1
  cmp+j.lt i2, n:any -> loop, done
done:
  return s2:rax
}`;

export const SWAP = `
func swap -> 1 {
entry:
  x:rax, y:rcx, n:rdx = entry
  jump -> loop
loop:
  a = φ(entry: x, loop: b)
  b = φ(entry: y, loop: a)
  i = φ(entry: n, loop: i2)
  i2:tied = sub i, 1
  cmp+j.gt i2, 0 -> loop, done
done:
  return a:rax
}`;

export const ACROSS_CALL = `
func across -> 1 {
entry:
  a:rdi, b:rsi = entry
  r:rax = call @g, b:rdi clobbers caller-saved
  s:tied = sub r, a:any
  return s:rax
}`;
