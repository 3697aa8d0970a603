import { expect, test } from "vitest";
import { allocate, findIntervals } from "../../../../compiler/back/regalloc/allocate.ts";
import { ALLOCATORS, PAPER_LINEAR } from "../../../../compiler/back/regalloc/allocators.ts";
import { poolOf } from "../../../../compiler/back/regalloc/intervals/needs.ts";
import { leaveSsa } from "../../../../compiler/back/unssa/unssa.ts";
import { explain } from "../../../../compiler/core/explanation.ts";
import { drain } from "../../../../compiler/core/step.ts";
import { MachineEditor } from "../../../../compiler/machine/editor.ts";
import { allocated, linesOf, parse, SUM, X86 } from "./machine-text.ts";
import { randomFunction, TOY_TARGET } from "./random-function.ts";

const rangesOf = ({ intervals }) => intervals.parts.map(({ value, ranges }) => [value.name, ranges]);

test("the sweep learns only at a loop's header that a value lives all round the loop", () => {
  const fn = parse(`func f -> 1 {
    entry:
      n:rdi = entry
      jump -> head
    head:
      i = φ(entry: 0, body: j)
      cmp+j.lt i, n -> body, done
    body:
      j = add i, 1
      jump -> head
    done:
      return i:rax
    }`);
  const seen = [];
  for (const step of findIntervals(new MachineEditor(fn, X86), X86.allocatable, PAPER_LINEAR)) {
    const n = Object.fromEntries(rangesOf(fn)).n?.map(({ from, to }) => `${from}-${to}`);
    if (step.event.block?.label === "head" && step.event.kind !== "live-out")
      seen.push([step.event.kind, ...(n ?? [])]);
    if (step.event.kind === "loop-header")
      expect(explain(step).words).toContain("n must live to the loop's end, at 16");
  }
  expect(seen).toEqual([
    ["last-use", "6-9"],
    ["loop-header", "6-16"],
  ]);
});

test("one pass gives the ranges that liveness analysis gives, on any graph, in SSA form or not", () => {
  const kinds = new Set();
  for (let seed = 0; seed < 200; seed++) {
    const [paper, tuned] = [PAPER_LINEAR, ALLOCATORS.linear].map((allocator) => {
      const edit = new MachineEditor(randomFunction(seed), TOY_TARGET);
      if (seed % 4 === 0) drain(leaveSsa(edit));
      for (const { event } of findIntervals(edit, TOY_TARGET.allocatable, allocator)) {
        if (edit.fn.phase === "ssa") kinds.add(event.kind);
      }
      return rangesOf(edit.fn);
    });
    expect(paper, `seed ${seed}`).toEqual(tuned);
  }
  expect([...kinds]).toEqual(expect.arrayContaining(["loop-header", "unswept"]));
});

// When d is made, a is next read in the loop, after b and c are read once outside it.
const CROWDED = `func f -> 1 {
  entry:
    p:rdi = entry
    a = add p, 1
    b = add a, 2
    c = add b, 3
    d = add c, 4
    e = add d, c
    f = add e, b
    jump -> loop
  loop:
    i = φ(entry: f, loop: j)
    j = add i, a
    cmp+j.lt j, 100 -> loop, done
  done:
    return j:rax
  }`;

test("the paper spills the farthest next use, and reloads just before it, even in a loop", () => {
  const walk = allocate(new MachineEditor(parse(CROWDED), X86), poolOf(X86, "3"), PAPER_LINEAR);
  const spills = Array.from(walk, explain).filter(({ kind }) => kind === "spill");
  expect(spills.map(({ words }) => words)).toEqual([
    "a goes to the stack at 11 to make room for d: of all the holders, its next use is the farthest away.",
  ]);
  const reloadsInLoop = (allocator) =>
    linesOf(allocated(CROWDED, "3", allocator), "loop").filter((line) => line.includes("move stack:")).length;
  expect([reloadsInLoop("paper"), reloadsInLoop("linear")]).toEqual([1, 0]);
});

test("the paper's hints leave a simple loop without moves", () => {
  expect(linesOf(allocated(SUM, "all", "paper"), "loop").filter((line) => line.includes("move"))).toEqual([]);
});
