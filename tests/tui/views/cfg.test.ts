import fc from "fast-check";
import { expect, test } from "vitest";
import { printBlock } from "../../../compiler/ir/print.ts";
import { cfgView } from "../../../tui/views/graphs/cfg.ts";
import { allLines } from "../../../tui/views/view.ts";
import { compile } from "../../support/compile.ts";
import { canvas, GCD, graphOf, picture, rowsOf, touching } from "./pictures.ts";

const [gcd] = compile(GCD).ir.functions;
const gcdView = (width, mode, subjects = touching()) =>
  cfgView(gcd, (block) => printBlock(gcd, block), canvas(width), subjects, mode);
const bareView = (successors, width, mode) => cfgView(graphOf(successors), () => [], canvas(width), touching(), mode);

test("shows the instructions when there is room", () => {
  expect(picture(gcdView(80))).toMatchInlineSnapshot(`
    "
      ╭──────────────╮
      │ entry        │
      │ jump while.1 │
      ╰────────────┬─╯
    ╭┄┄┄┄╮         │
    ┆  ╭─▼─────────▼─────────────────────╮
    ┆  │ while.1                         │
    ┆  │ a.2 = φ(entry: a.1, end.2: a.4) │
    ┆  │ b.2 = φ(entry: b.1, end.2: b.4) │
    ┆  │ br a.2 != 0, body.1, done.1     │
    ┆  ╰──────F────────────────────────T─╯
    ┆         │                        │
    ┆  ╭──────▼─────╮  ╭───────────────▼──────────────╮
    ┆  │ done.1     │  │ body.1                       │
    ┆  │ return b.2 │  │ br a.2 < b.2, then.2, else.2 │
    ┆  ╰────────────╯  ╰────T────────────────────F────╯
    ┆                       │                    │
    ┆              ╭────────▼────────╮  ╭────────▼────────╮
    ┆              │ then.2          │  │ else.2          │
    ┆              │ b.3 = b.2 - a.2 │  │ a.3 = a.2 - b.2 │
    ┆              │ jump end.2      │  │ jump end.2      │
    ┆              ╰──────┬──────────╯  ╰─┬───────────────╯
    ┆                     │               │
    ┆   ╭─────────────────▼───────────────▼─╮
    ┆   │ end.2                             │
    ┆   │ a.4 = φ(then.2: a.2, else.2: a.3) │
    ┆   │ b.4 = φ(then.2: b.3, else.2: b.2) │
    ┆   │ jump while.1                      │
    ┆   ╰─┬─────────────────────────────────╯
    ╰┄┄┄┄┄╯

    T true  F false  ┆ back edge
    "
  `);
});

test("shows labels alone in a narrow pane, and doubles the border of a touched block", () => {
  expect(picture(gcdView(26, undefined, touching({ blocks: ["body.1"] })))).toMatchInlineSnapshot(`
    "
    ╭───────╮
    │ entry │
    ╰──────┬╯
    ╭┄┄┄┄╮ │
    ┆  ╭─▼─▼─────╮
    ┆  │ while.1 │
    ┆  ╰────F──T─╯
    ┆       │  ╰─────╮
    ┆  ╭────▼───╮  ╔═▼══════╗
    ┆  │ done.1 │  ║ body.1 ║
    ┆  ╰────────╯  ╚═T═══F══╝
    ┆          ╭─────╯   │
    ┆   ╭──────▼─╮  ╭────▼───╮
    ┆   │ then.2 │  │ else.2 │
    ┆   ╰──────┬─╯  ╰─┬──────╯
    ┆          │ ╭────╯
    ┆      ╭───▼─▼─╮
    ┆      │ end.2 │
    ┆      ╰─┬─────╯
    ╰┄┄┄┄┄┄┄┄╯

    T true  F false
    ┆ back edge
    "
  `);
});

test("has a compact form, which big functions get unasked", () => {
  expect(picture(gcdView(60, "compact"))).toMatchInlineSnapshot(`
    "
              entry     → while.1
    ╭┄▸╭──────while.1   T body.1 F done.1
    ┆  │   ╭──body.1    T then.2 F else.2
    ┆  │ ╭─│──then.2    → end.2
    ┆  │ │ ╰─▸else.2    → end.2
    ╰┄┄│ ╰───▸end.2     → ↑while.1
       ╰─────▸done.1    exit

    T true  F false  ┆ back edge
    "
  `);
  const chain = Array.from({ length: 100 }, (_, id) => (id < 99 ? [id + 1] : []));
  expect(bareView(chain, 80).lines.length).toBe(100);
  expect(bareView(chain, 80, "boxes").lines.length).toBe(399);
});

test("gives the entry and the successors as data", () => {
  expect(bareView([[1, 2], [1], []], 80).data()).toEqual({
    entry: "b0",
    successors: { b0: ["b1", "b2"], b1: ["b1"], b2: [] },
  });
});

test.each([80, 50, 26])("scrolls to the block of a touched instruction, in %i columns", (width) => {
  const block = gcd.blocks.find(({ label }) => label === "end.2");
  const view = gcdView(width, undefined, touching({ nodes: [block.terminator] }));
  expect(rowsOf(view)[view.anchor]).toMatch(/║ end\.2/);
});

test("links an instruction's line to its block and its source line", () => {
  const { terminator } = gcd.blocks.find(({ label }) => label === "while.1");
  const shown = allLines(gcdView(80).lines).find(({ node }) => node === terminator);
  expect(shown).toMatchObject({ block: "while.1", sourceLine: 2 });
});

test("says which blocks cannot be reached", () => {
  expect(picture(bareView([[], [0]], 60, "compact"))).toMatch(/b1 .*unreachable/);
});

const OPENINGS = { "│": "ud", "┆": "ud", "─": "lr", "┄": "lr", "╭": "dr", "╮": "dl", "╰": "ur", "╯": "ul", "├": "udr" };
const MOVES = { u: [0, -1, "d"], d: [0, 1, "u"], l: [-1, 0, "r"], r: [1, 0, "l"] };

/** The labels that a reader's finger comes to, from a port on the bottom of a box. */
function follow(rows, startX, startY) {
  const reached = [];
  const pending = [[startX, startY, "d"]];
  for (const [fromX, fromY, way] of pending) {
    const [dx, dy, back] = MOVES[way];
    const [x, y] = [fromX + dx, fromY + dy];
    const symbol = rows[y]?.[x];
    if (symbol === "▸") reached.push(/b\d+/.exec(rows[y].slice(x))[0]);
    else if (symbol === "▼") reached.push(/b\d+/.exec(rows[y + 1].slice(rows[y].lastIndexOf("╭", x)))[0]);
    else if (OPENINGS[symbol]?.includes(back)) {
      for (const next of OPENINGS[symbol].replace(back, "")) pending.push([x, y, next]);
    } else if (dx !== 0 && OPENINGS[symbol]) pending.push([x, y, way]);
  }
  return reached;
}

function successorsDrawn(rows) {
  const successors = {};
  for (const [y, row] of rows.entries()) {
    for (const { 1: label, index: left } of row.matchAll(/│ (b\d+)/g)) {
      const border = rows[y + 1].slice(left, rows[y + 1].indexOf("╯", left));
      const ports = ["┬", "T", "F"].map((mark) => border.indexOf(mark)).filter((offset) => offset >= 0);
      successors[label] = ports.flatMap((offset) => follow(rows, left + offset, y + 1));
    }
  }
  return successors;
}

/** Any shape: irreducible, with self-loops, and unless `connected` with blocks that cannot be reached. */
const graphs = fc
  .tuple(fc.integer({ min: 1, max: 9 }), fc.boolean())
  .chain(([size, connected]) =>
    fc
      .array(fc.uniqueArray(fc.nat(size - 1), { maxLength: 2 }), { minLength: size, maxLength: size })
      .map((all) =>
        all.map((succs, id) =>
          connected && id + 1 < size && !succs.includes(id + 1) ? [...succs.slice(1), id + 1] : succs,
        ),
      ),
  );

test("following the drawn edges gives back the graph", () => {
  const drawnRight = fc.property(graphs, fc.integer({ min: 26, max: 100 }), (successors, width) => {
    const view = bareView(successors, width, "boxes");
    const rows = rowsOf(view);
    expect(successorsDrawn(rows), picture(view)).toEqual(view.data().successors);
    expect(Math.max(...rows.map((row) => row.length))).toBeLessThanOrEqual(width);
  });
  fc.assert(drawnRight, { seed: 3, numRuns: 150 });
});
