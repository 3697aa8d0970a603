import { expect, test } from "vitest";
import { allocate } from "../../../../compiler/back/regalloc/allocate.ts";
import { ALLOCATORS } from "../../../../compiler/back/regalloc/allocators.ts";
import { edgesIn, interferenceOf } from "../../../../compiler/back/regalloc/colouring/interference.ts";
import { allocationFigures } from "../../../../compiler/back/regalloc/figures.ts";
import { poolOf } from "../../../../compiler/back/regalloc/intervals/needs.ts";
import { leaveSsa } from "../../../../compiler/back/unssa/unssa.ts";
import { drain } from "../../../../compiler/core/step.ts";
import { MachineEditor } from "../../../../compiler/machine/editor.ts";
import { compile, stepsOf } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { run } from "../../../support/run.ts";
import { allocateChecked, allocated, linesOf, parse, print, SUM, X86 } from "./machine-text.ts";

const SPILL = example("spill.xi");

/** `far` is used last, and the fourth load needs its register. */
const FOUR_VALUES = `func f {
  entry:
    entry
    far = mov [@x]
    near = mov [@x]
    mid = mov [@x]
    extra = mov [@x]
    mov [near], extra
    mov [near], mid
    mov [far], 0
    return
  }`;

function eventsOf(fn, allocator, registers) {
  return Array.from(
    allocate(new MachineEditor(fn, X86), poolOf(X86, registers), ALLOCATORS[allocator]),
    ({ event }) => event,
  );
}

test.each(Object.keys(ALLOCATORS))("%s compiles a program that runs, and stops at `spill`", (regalloc) => {
  const options = { level: 1, settings: { regalloc, registers: "3" } };
  expect(run(compile(SPILL, { ...options, at: "emit" })).stdout).toBe(run(compile(SPILL)).stdout);
  expect(stepsOf(SPILL, "regalloc", options).map(({ kind }) => kind)).toContain("spill");
});

test.each(["linear", "poletto", "irc", "chordal", "local"])("%s spills only the value that is needed last", (name) => {
  const fn = allocated(FOUR_VALUES, "3", name);
  expect(allocationFigures(fn)).toMatchObject({ spills: 1, reloads: 1 });
  expect(interferenceOf(fn, X86).spilled.map((value) => value.name)).toEqual(["far"]);
});

test("spill-all keeps nothing in a register from one instruction to the next", () => {
  expect(print(allocated(SUM, "all", "spill-all"))).toMatchInlineSnapshot(`
    "
    func sum -> 1 {
    entry:
      rdi(n) = entry
      stack:0(n) = move rdi(n)
      stack:2(i) = const 0
      stack:1(s) = const 0
      jump -> loop
    loop:
      rax(s) = move stack:1(s)
      rax(s2) = sub rax(s), stack:2(i)
      stack:1(s2) = move rax(s2)
      rax(i) = move stack:2(i)
      rax(i2) = add rax(i), 1
      stack:2(i2) = move rax(i2)
      cmp+j.lt rax(i2), stack:0(n) -> loop, done
    done:
      rax(s2) = move stack:1(s2)
      return rax(s2)
    }
    "
  `);
});

test("local keeps values in registers only within a block", () => {
  expect(print(allocated(SUM, "all", "local"))).toMatchInlineSnapshot(`
    "
    func sum -> 1 {
    entry:
      rdi(n) = entry
      stack:0(n) = move rdi(n)
      stack:2(i) = const 0
      stack:1(s) = const 0
      jump -> loop
    loop:
      rax(s) = move stack:1(s)
      rax(s2) = sub rax(s), stack:2(i)
      rcx(i) = move stack:2(i)
      rcx(i2) = add rcx(i), 1
      stack:1(s2) = move rax(s2)
      stack:2(i2) = move rcx(i2)
      cmp+j.lt rcx(i2), stack:0(n) -> loop, done
    done:
      rax(s2) = move stack:1(s2)
      return rax(s2)
    }
    "
  `);
});

test.each(["irc", "chordal"])("%s coalesces away the copies that leaving SSA form made", (name) => {
  const fn = parse(SUM);
  drain(leaveSsa(new MachineEditor(fn, X86)));
  expect(allocationFigures(fn).moves).toBe(2);
  allocateChecked(fn, X86, X86.allocatable, name);
  expect([...linesOf(fn, "loop"), ...linesOf(fn, "edge.1")].join()).not.toContain("move");
});

test("irc simplifies, coalesces, and risks a spill only when it must", () => {
  const kindsOf = (text, registers) => new Set(eventsOf(parse(text), "irc", registers).map(({ kind }) => kind));
  expect(kindsOf(SUM, "all")).toEqual(new Set(["build", "coalesce", "simplify", "assign", "resolve"]));
  expect([...kindsOf(FOUR_VALUES, "3")]).toEqual(expect.arrayContaining(["candidate", "spill", "rewrite"]));
});

test("chordal's order is simplicial: the earlier neighbours of each node are a clique", () => {
  const [fn] = compile(SPILL, { level: 1, at: "isel" }).machine.functions;
  const order = eventsOf(fn, "chordal", "all").flatMap(({ kind, node }) => (kind === "order" ? node : []));
  expect(order.length).toBeGreaterThan(12);
  for (const [at, node] of order.entries()) {
    const earlier = order.slice(0, at).filter((other) => node.interval.firstIntersection(other.interval) < Infinity);
    expect(earlier.every((a) => earlier.every((b) => a.interval.firstIntersection(b.interval) < Infinity))).toBe(true);
  }
});

test("before allocation, the graph has whole values and no colours", () => {
  const { nodes, adjacency, moves } = interferenceOf(parse(SUM), X86);
  const edges = edgesIn(adjacency);
  const named = (pairs) => pairs.map((pair) => pair.map((index) => nodes[index].name).join("-")).sort();
  expect(named(edges)).toEqual(["i-s2", "n-i", "n-i2", "n-s", "n-s2", "s-i", "s2-i2"]);
  expect(named(moves)).toEqual(["i-i2", "s-s2"]);
  expect(nodes[0]).toMatchObject({ name: "n", degree: 4, cost: 11, colour: null });
});

test("while irc is paused, the graph shows merged nodes and the stack as it grows and shrinks", () => {
  const fn = parse(SUM);
  const views = Array.from(allocate(new MachineEditor(fn, X86), X86.allocatable, ALLOCATORS.irc), () =>
    interferenceOf(fn, X86),
  );
  const heights = views.map(({ stack }) => stack.length);
  expect([heights[0], Math.max(...heights) > 0, heights.at(-1)]).toEqual([0, true, 0]);
  expect(views.at(-1).nodes.flatMap(({ name, merged }) => (merged.length ? [name, ...merged] : []))).toEqual(
    expect.arrayContaining(["i", "i2"]),
  );
});

test("while linear scan is paused, the intervals show the allocation so far", () => {
  const fn = parse(SUM);
  const placed = Array.from(
    allocate(new MachineEditor(fn, X86), X86.allocatable, ALLOCATORS.linear),
    () => fn.intervals.parts.filter(({ location }) => location).length,
  );
  expect(placed).toEqual(placed.toSorted());
  expect(placed[0]).toBeLessThan(5);
  expect(placed.at(-1)).toBe(5);
});
