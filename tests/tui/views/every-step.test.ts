// Pictures are drawn again at each step, while a pass is halfway through its work.
import { expect, test } from "vitest";
import { printBlock } from "../../../compiler/ir/print.ts";
import { cfgView } from "../../../tui/views/graphs/cfg.ts";
import { domView } from "../../../tui/views/graphs/dom.ts";
import { liveView } from "../../../tui/views/graphs/live.ts";
import { loopsView } from "../../../tui/views/graphs/loops.ts";
import { frameView } from "../../../tui/views/registers/frame.ts";
import { interferenceView } from "../../../tui/views/registers/interference.ts";
import { intervalsView } from "../../../tui/views/registers/intervals.ts";
import { regsView } from "../../../tui/views/registers/regs.ts";
import { CROWDED, canvas, NESTED, rowsOf, stepping } from "./pictures.ts";

/** Drawing one step in so many keeps this quick, and still comes to each canvas. */
const STRIDE = 3;
const CANVASES = [26, 39, 53, 80, 160].flatMap((width) => [canvas(width), canvas(width, true)]);

/** `fitting` views stay within the pane. The others may end a line with code, which the screen clips. */
function viewsOf({ ir, machine }, pane, subjects) {
  const [fn] = (machine ?? ir)?.functions ?? [];
  if (!fn) return { fitting: [], others: [] };
  const linesOf = (block) => (machine ? [] : printBlock(fn, block));
  const graphs = [
    domView(fn, pane, subjects),
    loopsView(fn, pane, subjects),
    cfgView(fn, linesOf, pane, subjects, "boxes"),
  ];
  if (!machine)
    return { fitting: graphs, others: [liveView(fn, pane, subjects), cfgView(fn, linesOf, pane, subjects)] };
  const draw = (view) => view(fn, machine.target, pane, subjects);
  return { fitting: [...graphs, ...[regsView, frameView, interferenceView].map(draw)], others: [draw(intervalsView)] };
}

test.each([
  ["cfg", NESTED, {}],
  ["ssa", NESTED, {}],
  ["isel", NESTED, {}],
  ["intervals", CROWDED, {}],
  ["regalloc", CROWDED, {}],
  ...["linear", "irc", "chordal", "local", "spill-all"].map((regalloc) => [
    "regalloc",
    NESTED,
    { regalloc, registers: "3" },
  ]),
  ["frame", CROWDED, { abi: "win64" }],
])("during %s (%#), every picture fits its pane, and has an ASCII spelling", (stage, text, settings) => {
  let count = 0;
  for (const { unit, subjects, kind } of stepping(text, stage, { settings })) {
    if (count++ % STRIDE !== 0 && kind !== "done") continue;
    const pane = CANVASES[count % CANVASES.length];
    const { fitting, others } = viewsOf(unit, pane, subjects);
    for (const view of [...fitting, ...others]) {
      const rows = rowsOf(view, pane.ascii);
      if (fitting.includes(view)) expect(rows.filter((row) => row.length > pane.width)).toEqual([]);
      expect(rows.join("\n")).not.toMatch(/\\x\{|undefined|NaN/);
      expect(view.anchor ?? 0).toBeLessThan(rows.length);
      expect(() => JSON.stringify(view.data?.())).not.toThrow();
    }
  }
  expect(count).toBeGreaterThan(1);
});
