import { describe, expect, test } from "vitest";
import { interferenceOf } from "../../../compiler/back/regalloc/colouring/interference.ts";
import { printMachineBlock } from "../../../compiler/machine/print.ts";
import { asmView } from "../../../tui/views/code/asm.ts";
import { cfgView } from "../../../tui/views/graphs/cfg.ts";
import { diagramDot } from "../../../tui/views/graphs/dot.ts";
import { frameView } from "../../../tui/views/registers/frame.ts";
import { interferenceView } from "../../../tui/views/registers/interference.ts";
import { interferenceDiagram } from "../../../tui/views/registers/interference-diagram.ts";
import { intervalsView } from "../../../tui/views/registers/intervals.ts";
import { regsView } from "../../../tui/views/registers/regs.ts";
import { allLines } from "../../../tui/views/view.ts";
import { compile } from "../../support/compile.ts";
import { CROWDED, canvas, GCD, NESTED, picture, rowsOf, stepping, touching } from "./pictures.ts";

function machine(text, at, settings = {}) {
  const { functions, target } = compile(text, { at, settings }).machine;
  return [functions[0], target];
}

const scarce = machine(NESTED, "regalloc", { registers: "3" });

describe("intervals", () => {
  test("before allocation: definitions, uses and holes", () => {
    const view = intervalsView(...machine(GCD, "intervals"), canvas(80), touching());
    expect(picture(view)).toMatchInlineSnapshot(`
      "
      ● def  ○ use  ┆ hole  :tied overwrites an operand  :any may be in memory
         values         pressure, at most 2
       0                0 entry:
       2 ●a.1 ●b.1      2  a.1:rdi, b.1:rsi = entry
       4 │    │         2  jump -> while.1
       6                2 while.1:
         ●a.2           2  a.2 = φ(entry: a.1, end.2: a.4)
         │    ●b.2      2  b.2 = φ(entry: b.1, end.2: b.4)
       8 ○    │         2  cmp+j.ne a.2:any, 0 -> body.1, done.1
      10 │a.2 │b.2      2 body.1:
      12 ○    ○         2  cmp+j.lt a.2, b.2:any -> then.2, else.2
      14 │a.2 │b.2      2 then.2:
      16 ○    ○    ●b.3 2  b.3:tied = sub b.2, a.2:any
      18 │    ┆    │    2  jump -> end.2
      20 │a.2 │b.2      2 else.2:
      22 ○    ○    ●a.3 2  a.3:tied = sub a.2, b.2:any
      24      │    │    2  jump -> end.2
      26      ┆         2 end.2:
         ●a.4 ┆         2  a.4 = φ(then.2: a.2, else.2: a.3)
         │    ┆    ●b.4 2  b.4 = φ(then.2: b.3, else.2: b.2)
      28 │    ┆    │    2  jump -> while.1
      30      │b.2      1 done.1:
      32      ○         1  return b.2:rax
      "
    `);
    expect(view.data().intervals[0]).toEqual({ value: "a.1", ranges: [[3, 6]], location: null });
  });

  test("after allocation: a lane for each register, and a row of data for each part", () => {
    const view = intervalsView(...scarce, canvas(80), touching());
    const rows = rowsOf(view);
    const parts = view.data().intervals;
    const spilled = parts.find(({ location }) => location === "stack:0");
    expect(parts.filter(({ value }) => value === spilled.value).length).toBeGreaterThan(1);
    const spill = rows.find((row) => row.includes(`${spilled.value}→stack:0`));
    const heading = rows.slice(1, view.headerLines).find((row) => row.includes("stack"));
    expect(spill[heading.indexOf("stack")]).toBe("▼");
    expect(Number.parseInt(spill, 10)).toBe(spilled.ranges[0][0] & ~1);
  });

  test.each(["intervals", "regalloc"])("beside a lesson, after %s, it keeps its positions and names each bar", (at) => {
    const text = "f(p: int, q: int): int { r: int = p * q s: int = r - p return s * r }";
    const view = intervalsView(...machine(text, at), canvas(37), touching());
    const rows = rowsOf(view).slice(view.headerLines);
    expect(rows.map((row) => Number.parseInt(row, 10))).toEqual([0, 2, 4, 6, 8, 10]);
    for (const name of ["p.1", "q.1", "r.1", "s.1", "t1"]) expect(rows.join("\n")).toMatch(new RegExp(`[●◆]${name}`));
    expect(rows.join("\n")).not.toMatch(/:tied|:any/);
  });

  test("scrolls to a touched value", () => {
    const view = intervalsView(...machine(GCD, "intervals"), canvas(80), touching({ values: ["b.4"] }));
    expect(rowsOf(view)[view.anchor]).toContain("b.4 = φ");
  });

  test("says when it is too early", () => {
    expect(picture(intervalsView(...machine(GCD, "isel"), canvas(120), touching()))).toContain(":goto intervals");
  });
});

test("a narrow CFG of machine code keeps the code in its boxes", () => {
  const [fn, target] = machine(GCD, "regalloc");
  const rows = rowsOf(cfgView(fn, (block) => printMachineBlock(block, target), canvas(37), touching()));
  expect(rows.filter((row) => / = sub /.test(row))).toHaveLength(2);
});

describe("registers", () => {
  test("shows the busiest instruction unless another is touched or asked for", () => {
    const at = (subjects, position) => rowsOf(regsView(...scarce, canvas(80), subjects, position))[0];
    expect(at(touching())).toContain("the highest pressure: 4 live");
    expect(at(touching({ blocks: ["done.1"] }))).toContain("in done.1, the current place");
    expect(at(touching({ blocks: ["done.1"] }), 2)).toBe("At 2 in entry, as asked: 1 live");
  });

  test("shows what a call is given, and what it destroys", () => {
    const [fn, target] = machine(CROWDED, "regalloc");
    const call = fn.blocks[0].instrs.find(({ opcode }) => opcode === "call");
    const text = picture(regsView(fn, target, canvas(80), touching({ nodes: [call] })));
    expect(text).toMatch(/rsi │ b\.1 → × +│ +caller-saved, argument 2/);
    expect(text).toMatch(/rbx │ [\w.]+ +│ +callee-saved/);
    expect(text).toMatch(/stack:0 │ \S/);
  });
});

describe("frames", () => {
  test.each(["2011", "2019", "win64"])("accounts for every byte under the %s convention", (abi) => {
    const [fn, target] = machine(CROWDED, "frame", { abi });
    const { cells } = frameView(fn, target, canvas(80), touching()).data();
    let next = 0;
    for (const { offset, bytes } of cells.toReversed()) {
      expect(offset).toBe(next);
      next += bytes;
    }
    expect(next).toBe(fn.frame.offsets.incoming + 8 * fn.words.incoming);
  });

  test("names what each word holds", () => {
    const text = picture(frameView(...machine(CROWDED, "frame", { abi: "win64" }), canvas(80), touching()));
    for (const word of [
      /incoming#3 +g\.1/,
      /return address/,
      /saved rbx/,
      /outgoing#3 +a\.1/,
      /shadow space +32 bytes/,
    ]) {
      expect(text).toMatch(word);
    }
  });

  test("foresees the frame without laying it out", () => {
    const [fn, target] = machine(CROWDED, "regalloc");
    const laidOut = frameView(...machine(CROWDED, "frame"), canvas(80), touching()).data();
    expect(frameView(fn, target, canvas(80), touching()).data()).toEqual({ ...laidOut, final: false });
    expect([fn.frame, fn.phase]).toEqual([null, "allocated"]);
  });
});

test("assembly stands under the source line that it came from", () => {
  const { assembly, source } = compile(GCD, { at: "emit" });
  const view = asmView(assembly.functions.get("gcd"), source, canvas(60), touching({ lines: [4] }));
  expect(
    rowsOf(view)
      .slice(view.anchor, view.anchor + 2)
      .join("\n"),
  ).toMatch(/^4 │ else a = a - b\n +sub /);
  expect(allLines(view.lines)[view.anchor + 1]).toMatchObject({ sourceLine: 4, block: "else.2" });
});

describe("interference", () => {
  test("weaves a small graph", () => {
    expect(picture(interferenceView(...machine(GCD, "intervals"), canvas(60), touching()))).toMatchInlineSnapshot(`
      "
      8 nodes  5 edges  8 moves
      stack top▸ ∅
        (1) a.1  cost 2
        (1) ●─b.1  cost 2
        (2) ◇─│─a.2  cost 42.5
        (2)   ◇─●─b.2  cost 33.5
        (1)     ●─◇─b.3  cost 9
        (1)     ◇─●─│─a.3  cost 9
        (1)     ◇─│─│─◇─a.4  cost 18
        (1)       ◇─◇───●─b.4  cost 18

      ● interfere  ◇ move  (2) degree
      "
    `);
  });

  test("lists a graph that does not fit", () => {
    const view = interferenceView(...machine(CROWDED, "regalloc"), canvas(26), touching({ values: ["a.1"] }));
    const rows = rowsOf(view);
    expect(rows[view.anchor]).toMatch(/^ *r\w+ +\(\d+\) a\.1 ◀/);
    expect(rows[view.anchor + 1]).toContain("b.1");
  });

  test("shows the stack as it grows and shrinks", () => {
    const depths = [];
    for (const { unit, subjects } of stepping(NESTED, "regalloc", { settings: { regalloc: "irc" } })) {
      const view = interferenceView(unit.machine.functions[0], unit.machine.target, canvas(80), subjects);
      const { stack } = view.data();
      expect(rowsOf(view)[1]).toBe(`stack top▸ ${stack.toReversed().join(" ") || "∅"}`);
      depths.push(stack.length);
    }
    expect(Math.max(...depths)).toBeGreaterThan(1);
    expect(depths.at(-1)).toBe(0);
  });

  test("as Graphviz text, has registers and dashed moves", () => {
    const text = diagramDot(interferenceDiagram("gcd", interferenceOf(...machine(GCD, "regalloc")), touching()));
    expect(text).toContain('"a.1" [label="a.1\\nrdi", style=filled');
    expect(text).toContain('"a.1" -- "b.1";');
    expect(text).toContain('"a.1" -- "a.2" [style=dashed];');
  });
});
