// Modules that are compiled one by one, and meet only through the course's ABI.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { folderWith, xi } from "../support/cli.ts";
import { needs, needsSystem } from "../support/tools.ts";

beforeEach((context) => {
  needsSystem(context, "Linux");
  needs(context, "cc");
});

function outputOf(cwd, ...args) {
  expect(xi(["build", ...args, "-o", "program"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  const { stdout, stderr } = spawnSync(join(cwd, "program"), { encoding: "utf8" });
  return stdout + stderr;
}

const CLASSES = {
  "base.ixi": "class Base { name(): int[]  count(): int  add(n: int) }  make(): Base",
  "base.xi": `
    class Base { seen: int[]  total: int  add(n: int) { seen = seen + {n}  total = total + n }
      count(): int { return 100 * length(seen) + total }  name(): int[] { return "base" } }
    helper(): Base { return new Base }  make(): Base { return helper() }  class Private {}`,
  "middle.ixi": "use base  class Middle extends Base { twice(n: int) }",
  "middle.xi": `class Middle extends Base { calls: int  twice(n: int) { calls = calls + 1  add(n) add(n * calls) } }`,
  "main.xi": `use io use conv use middle
    class Leaf extends Middle { mark: int  name(): int[] { return "leaf" + unparseInt(mark) } }
    early: Middle = new Middle  class Private {}
    helper(b: Base) { println(b.name() + " " + unparseInt(b.count())) }
    main(args: int[][]) {
      leaf: Leaf = new Leaf  leaf.mark = 7  leaf.twice(3) leaf.twice(3)  early.add(1)
      helper(leaf) helper(early) helper(make()) helper(null) }`,
};
const CLASSES_OUTPUT = "leaf7 415\nbase 101\nbase 0\nnull dereference\n";

const RECORDS = {
  "stack.ri": "record Stack { name: int[] }  push(s: Stack, n: int)  pop(s: Stack): int, bool",
  "stack.rh": `record Stack { name: int[]  a, b, c: int  top: Cell }  record Cell { value: int  below: Cell }
    push(s: Stack, n: int) { s.top = Cell(n, s.top) }
    pop(s: Stack): int, bool { if s.top == null { return 0, false }  n: int, s.top = s.top.value, s.top.below  return n, true }`,
  "main.rh": `use io use conv use stack  record Cell { other: bool }
    main(args: int[][]) {
      s: Stack, t: Stack, u: Stack = Stack("s"), Stack("t"), Stack("u")  push(s, 1) push(t, 2) push(u, 3) push(s, 4)
      while true { n: int, more: bool = pop(s)  if !more break  print(unparseInt(n)) }
      println(s.name + t.name + u.name) }`,
};

describe.each([
  ["classes", CLASSES, ["main.xi", "middle.xi", "base.xi"], CLASSES_OUTPUT],
  ["records", RECORDS, ["main.rh", "stack.rh"], "41stu\n"],
])("%s in several modules", (_, files, modules, output) => {
  test.each(["-O0", "-O2"])("at %s", (level) => {
    expect(outputOf(folderWith(files), level, ...modules)).toBe(output);
  });

  test("for AArch64", (context) => {
    needs(context, "aarch64-linux-gnu-gcc", "qemu-aarch64");
    const cwd = folderWith(files);
    expect(xi(["build", "-O2", "--set", "target=aarch64", ...modules, "-o", "program"], { cwd }).stderr).toBe("");
    const { stdout, stderr } = spawnSync("qemu-aarch64", ["-L", "/usr/aarch64-linux-gnu", join(cwd, "program")], {
      encoding: "utf8",
    });
    expect(stdout + stderr).toBe(output);
  });

  test.for([
    ["c", ".c"],
    ["llvm", ".ll"],
    ["ir", ".xir"],
  ])("through --emit %s", ([format, ending], context) => {
    if (format === "llvm") needs(context, "clang");
    const cwd = folderWith(files);
    expect(xi(["build", "-O2", "--emit", format, ...modules], { cwd }).stderr).toBe("");
    expect(outputOf(cwd, "-O2", ...modules.map((name) => name.replace(/\.\w+$/, ending)))).toBe(output);
  });
});

test("a class can extend one that another compiler made by the ABI", () => {
  const cwd = folderWith({
    "counter.ixi": "class Counter { next(): int  step(): int }",
    "counter.c": `
      long _I_size_Counter; void *_I_vt_Counter[3];
      struct counter { long (**vector)(struct counter *); long unused, value; };
      static long next(struct counter *self) { return self->value += self->vector[2](self); }
      static long step(struct counter *self) { return 1; }
      void _I_init_Counter(void) {
        if (_I_size_Counter) return;
        _I_size_Counter = sizeof(struct counter); _I_vt_Counter[1] = next; _I_vt_Counter[2] = step;
      }`,
    "main.xi": `use io use conv use counter
      class Fast extends Counter { by: int  step(): int { by = by + 10  return by } }
      main(args: int[][]) { c: Counter = new Fast  _ = c.next()  println(unparseInt(c.next() + new Counter.next())) }`,
  });
  expect(outputOf(cwd, "-O2", "main.xi", "counter.c")).toBe("31\n");
});

test("Eta and Rho follow the ABI of 2023, unless another is chosen", () => {
  const cwd = folderWith({
    "pair.eti": "pair(): int, int",
    "pair.c": "struct pair { long a, b; }; struct pair _Ipair_t2ii(void) { return (struct pair){4, 2}; }",
    "main.eta":
      "use io use pair  main(args: int[][]) { a: int, b: int = pair()  rows: int[][] = {{'0' + a, '0' + b}}  println(rows[0]) }",
  });
  expect(outputOf(cwd, "-O0", "main.eta", "pair.c")).toBe("42\n");
  const assembly = (...flags) => xi(["build", "-S", "-O0", "-o", "-", "main.eta", ...flags], { cwd }).stdout;
  expect(assembly()).toContain("_eta_alloc");
  expect(assembly("--set", "abi=2011")).not.toContain("_eta_");
});

test("an initializer that calls a later module sees that one's globals as they start", () => {
  const cwd = folderWith({
    "table.ixi": "size(): int",
    "table.xi": "cells: int[10]  size(): int { return length(cells) }",
    "main.xi":
      "use io use conv use table  first: int = size()  main(args: int[][]) { println(unparseInt(first) + unparseInt(size())) }",
  });
  expect(outputOf(cwd, "-O2", "main.xi", "table.xi")).toBe("010\n");
  expect(outputOf(cwd, "-O2", "table.xi", "main.xi")).toBe("1010\n");
});
