import { expect, test } from "vitest";
import { findIntervals } from "../../../../compiler/back/regalloc/allocate.ts";
import { ALLOCATORS } from "../../../../compiler/back/regalloc/allocators.ts";
import { allocationFigures } from "../../../../compiler/back/regalloc/figures.ts";
import { drain } from "../../../../compiler/core/step.ts";
import { MachineEditor } from "../../../../compiler/machine/editor.ts";
import { openSession } from "../../../support/session.ts";
import { ACROSS_CALL, allocated, linesOf, parse, print, SUM, SWAP, X86 } from "./machine-text.ts";

function rangesOf(text) {
  const fn = parse(text);
  drain(findIntervals(new MachineEditor(fn, X86), X86.allocatable, ALLOCATORS.linear));
  return Object.fromEntries(
    fn.intervals.parts.map(({ value, ranges }) => [
      value.name,
      ranges.map(({ from, to }) => `${from}-${to}`).join(" "),
    ]),
  );
}

const copiesIn = (fn, label) => linesOf(fn, label).filter((line) => / = (move|const) /.test(line));

test("a value that a loop reads lives to the loop's end", () => {
  expect(rangesOf(SUM)).toEqual({ n: "3-14", i: "6-11", s: "6-9", s2: "9-17", i2: "11-14" });
});

test("an interval has a hole where a block does not need the value", () => {
  const ranges = rangesOf(`func f -> 1 {
    entry:
      a:rdi, b:rsi = entry
      cmp+j.lt b, 0 -> left, right
    left:
      return b:rax
    right:
      return a:rax
    }`);
  expect(ranges).toEqual({ a: "3-6 10-13", b: "3-9" });
});

test("a value lives all round a cycle that has two ways in", () => {
  const { a } = rangesOf(`func f {
    entry:
      a:rdi, b:rsi = entry
      cmp+j.lt b, 0 -> one, two
    one:
      cmp+j.lt a, 0 -> two, done
    two:
      cmp+j.lt b, 1 -> one, done
    done:
      return
    }`);
  expect(a).toBe("3-14");
});

test("hints through φs, ties and fixed uses leave a simple loop without moves", () => {
  expect(print(allocated(SUM))).toMatchInlineSnapshot(`
    "
    func sum -> 1 {
    entry:
      rdi(n) = entry
      rcx(i) = const 0
      rax(s) = const 0
      jump -> loop
    loop:
      rax(s2) = sub rax(s), rcx(i)
      rcx(i2) = add rcx(i), 1
      cmp+j.lt rcx(i2), rdi(n) -> loop, done
    done:
      return rax(s2)
    }
    "
  `);
});

test("a value that crosses a call gets a callee-saved register, or else a slot that is read in place", () => {
  expect(print(allocated(ACROSS_CALL))).toMatchInlineSnapshot(`
    "
    func across -> 1 {
    entry:
      rdi(a), rsi(b) = entry
      rbx(a) = move rdi(a)
      rdi(b) = move rsi(b)
      rax(r) = call @g, rdi(b) clobbers caller-saved
      rax(s) = sub rax(r), rbx(a)
      return rax(s)
    }
    "
  `);
  expect(print(allocated(ACROSS_CALL, "3"))).toMatchInlineSnapshot(`
    "
    func across -> 1 {
    entry:
      rdi(a), rsi(b) = entry
      stack:0(a) = move rdi(a)
      rdi(b) = move rsi(b)
      rax(r) = call @g, rdi(b) clobbers caller-saved
      rax(s) = sub rax(r), stack:0(a)
      return rax(s)
    }
    "
  `);
});

test("a cycle of moves is broken with a free register, or else with a slot", () => {
  expect(copiesIn(allocated(SWAP, "4"), "edge.1")).toMatchInlineSnapshot(`
    [
      "rsi(a) = move rcx(a)",
      "rcx(b) = move rax(b)",
      "rax(a) = move rsi(a)",
    ]
  `);
  expect(copiesIn(allocated(SWAP, "3"), "edge.1")).toMatchInlineSnapshot(`
    [
      "stack:0(a) = move rcx(a)",
      "rcx(b) = move rax(b)",
      "rax(a) = move stack:0(a)",
    ]
  `);
});

test("a value that a loop does not use is stored before it and loaded after it", () => {
  const fn = allocated(
    `func f -> 1 {
    entry:
      idle:rax, n:rcx = entry
      jump -> loop
    loop:
      i = φ(entry: 0, loop: i2)
      t = mov [i]
      mov [n + i], t
      i2 = add i, 1
      cmp+j.lt i2, n -> loop, done
    done:
      r = mov [idle]
      return r:rax
    }`,
    "3",
  );
  expect(allocationFigures(fn)).toMatchObject({ spills: 1, reloads: 1, slots: 1 });
  expect(copiesIn(fn, "loop")).toEqual([]);
  expect(fn.blocks[1].succs).toContain(fn.blocks[1]);
});

test("a spilled value that a loop reads is loaded before the loop", () => {
  const fn = allocated(SUM.replace("jump -> loop", "call @g clobbers caller-saved\njump -> loop"), "3");
  expect(copiesIn(fn, "entry").join()).toMatch(/\(n\) = move stack:0/);
  expect(linesOf(fn, "loop").join()).not.toContain("stack");
});

const CALL = "call @g clobbers caller-saved";

test("a value is stored once, however often it is spilled", () => {
  const fn = allocated(`func f {\nentry:\na:rax = entry\n${`${CALL}\nmov [a], 1\n`.repeat(3)}return\n}`, "3");
  expect(allocationFigures(fn)).toMatchObject({ spills: 1, reloads: 3 });
});

test("a constant is loaded again instead of being spilled", () => {
  const fn = allocated(`func f {\nentry:\nentry\nk = const 4096\n${`${CALL}\nmov [k], 1\n`.repeat(2)}return\n}`, "3");
  expect(allocationFigures(fn)).toMatchObject({ spills: 0, reloads: 0, slots: 0 });
  expect(copiesIn(fn, "entry")).toEqual(["rax(k) = const 4096", "rax(k) = const 4096"]);
});

test("values that are not live together share a slot", () => {
  const stretch = (name) => `${name} = mov [@x]\n${CALL}\nmov [${name}], 1\n`;
  expect(allocated(`func f {\nentry:\nentry\n${["a", "b", "c"].map(stretch).join("")}return\n}`, "3").words.slots).toBe(
    1,
  );
});

test("a call that a loop can go round costs the other path nothing", () => {
  const fn = allocated(
    `func f -> 1 {
    entry:
      n:rax, a:rcx = entry
      jump -> loop
    loop:
      i = φ(entry: 0, latch: i2)
      cmp+j.eq [a + i*8], 0 -> rare, latch
    rare:
      call @g, i:rdi clobbers caller-saved
      jump -> latch
    latch:
      i2 = add i, 1
      cmp+j.lt i2, n -> loop, done
    done:
      return i2:rax
    }`,
    "5",
  );
  expect(fn.blocks.map(({ label }) => label)).toEqual(["entry", "loop", "rare", "latch", "done"]);
  expect([...copiesIn(fn, "loop"), ...copiesIn(fn, "latch")]).toEqual([]);
});

test("an instruction that needs more registers than there are borrows one", () => {
  const text = `func f {\nentry:\nk:rbx = entry\ncall k, k:rax, k:rcx, k:rdx clobbers caller-saved\nreturn\n}`;
  expect(linesOf(allocated(text, "3"), "entry")).toContain("call r15(k), rax(k), rcx(k), rdx(k) clobbers caller-saved");
});

test("a hint's words name the copy that it saves", async () => {
  const { type } = await openSession("f(x: int): int { while x < 9 { x = x * x + 2 } return x }", { level: "0" });
  await type(":goto intervals", ":break assign");
  const words = [];
  for (let k = 0; k < 4; k++) words.push((await type(":continue")).text.split("saves a move: ")[1]);
  expect(words).toMatchInlineSnapshot(`
    [
      "x.1 arrives there.",
      "x.2 is made from x.1, which is there.",
      "t1 is made from x.2, which is there.",
      "x.3 becomes x.2, which is there.",
    ]
  `);
});
