import { expect, test } from "vitest";
import { instruction } from "../../../compiler/machine/build.ts";
import { MachineEditor } from "../../../compiler/machine/editor.ts";
import { verifyMachineFunction } from "../../../compiler/machine/verify.ts";
import { parse, print, SUM, X86 } from "../back/regalloc/machine-text.ts";

function editorOf(text) {
  const changes = [];
  const edit = new MachineEditor(parse(text), X86, ({ action, text, block }) =>
    changes.push(`${action} ${block}: ${text}`),
  );
  return { edit, changes, block: (label) => edit.fn.blocks.find((block) => block.label === label) };
}

test("analyses are kept until an edit outdates them", () => {
  const { edit, block } = editorOf(SUM);
  const analyses = () => [edit.dominators, edit.loops, edit.liveness, edit.frequencies];
  const keptSince = (before) => analyses().map((analysis, k) => analysis === before[k]);
  const first = analyses();
  expect(keptSince(first)).toEqual([true, true, true, true]);
  edit.move(block("loop").instrs[1], block("loop"), block("loop"), 0);
  expect(keptSince(first)).toEqual([true, true, false, false]);
  const middle = edit.splitEdge(block("loop"), block("loop"));
  expect(edit.loops.loopOf(middle).header).toBe(block("loop"));
  verifyMachineFunction(edit.fn, X86);
});

test("the journal tells a changed instruction from a new one by its id", () => {
  const { edit, changes, block } = editorOf(SUM);
  const [sub, add, branch] = block("loop").instrs;
  const copy = instruction(edit.fn, add, add.span);
  edit.setInstrs(block("loop"), [{ ...sub, opcode: "xor" }, copy, branch]);
  expect(changes).toEqual([
    "changed loop: s2:tied = xor s, i:any",
    "created loop: i2 = add i, 1",
    "deleted loop: i2 = add i, 1",
  ]);
});

test("a landing pad gathers a loop's entries, with a φ only where they bring different values", () => {
  const { edit } = editorOf(`func f -> 1 {
    entry:
      n:rdi = entry
      cmp+j.lt n, 0 -> other, loop
    other:
      jump -> loop
    loop:
      i = φ(entry: 0, other: 1, loop: k)
      k = φ(entry: n, other: n, loop: i)
      cmp+j.lt i, k -> loop, done
    done:
      return i:rax
    }`);
  const pad = edit.landingPad(edit.loops.all[0]);
  expect(edit.landingPad(edit.loops.all[0])).toBe(pad);
  verifyMachineFunction(edit.fn, X86);
  expect(print(edit.fn)).toContain(`pad.1:
  t1 = φ(entry: 0, other: 1)
  jump -> loop
loop:
  i = φ(pad.1: t1, loop: k)
  k = φ(pad.1: n, loop: i)`);
});
