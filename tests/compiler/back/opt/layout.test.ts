import { expect, test } from "vitest";
import { layoutGuide } from "../../../../compiler/back/opt/layout/layout.explain.ts";
import { layOutBlocks } from "../../../../compiler/back/opt/layout/layout.ts";
import { MachineEditor } from "../../../../compiler/machine/editor.ts";
import { example } from "../../../support/examples.ts";
import { linesOf, parse, X86 } from "../regalloc/machine-text.ts";
import { built, offAndOn, walk } from "./support.ts";

const WORK = "mov [@g].global, 1";
const LONG_RETURN = `${`${WORK}; `.repeat(6)}return`;

/** Each block is a list of successors, for one that does some work and goes there, or else its code. */
function laidOut(blocks) {
  const code = (block) =>
    typeof block === "string"
      ? block
      : `${WORK}; ${block.length === 1 ? "jump" : "cmp+j.lt [@g].global, 0"} -> ${block.join(", ")}`;
  const text = Object.entries(blocks).map(([label, block]) => `${label}:\n${code(block).replaceAll("; ", "\n")}`);
  const fn = parse(`func f {\n${text.join("\n")}\n}`);
  walk(fn, layoutGuide, layOutBlocks(new MachineEditor(fn, X86)));
  return { fn, order: fn.blocks.map(({ label }) => label).join(" ") };
}

test("puts a while loop's test at its bottom", () => {
  const { order } = laidOut({ entry: ["test"], test: ["body", "done"], body: ["test"], done: "return" });
  expect(order).toBe("entry body test done");
});

test("puts the block on a back edge before the header", () => {
  const { order } = laidOut({ entry: ["loop"], loop: ["edge", "done"], edge: ["loop"], done: "return" });
  expect(order).toBe("entry edge loop done");
});

test.each([
  ["one arm", { top: ["arm", "join"], arm: ["join"] }, "entry join top arm done"],
  ["two arms", { top: ["yes", "no"], yes: ["join"], no: ["join"] }, "entry no join top yes done"],
  ["no arm", { top: ["join", "done"] }, "entry top join done"],
])("a loop with %s takes one jump on each trip", (_, body, expected) => {
  expect(laidOut({ entry: ["top"], ...body, join: ["top", "done"], done: LONG_RETURN }).order).toBe(expected);
});

test("keeps an even diamond in the source's order", () => {
  const { order } = laidOut({ entry: ["yes", "no"], yes: ["end"], no: ["end"], end: LONG_RETURN });
  expect(order).toBe("entry yes no end");
});

test("expects a guarded loop to run", () => {
  const blocks = { entry: ["pad", "skip"], pad: ["loop"], loop: ["loop", "after"], after: ["end"], skip: ["end"] };
  expect(laidOut({ ...blocks, end: LONG_RETURN }).order).toBe("entry pad loop after end skip");
});

test("keeps loops whole, and moves an early return and a trap out of line", () => {
  const { order } = laidOut({
    entry: ["fail", "outer"],
    fail: "call @_fail clobbers caller-saved; unreachable",
    outer: ["inner"],
    inner: ["found", "step"],
    found: "return",
    step: ["inner", "next"],
    next: ["outer", "done"],
    done: "return",
  });
  expect(order).toBe("entry outer inner step next done found fail");
});

test("threads jumps, but leaves a branch two targets and an endless loop its jump", () => {
  const { fn } = laidOut({
    entry: ["a", "b"],
    a: "jump -> b",
    b: ["c"],
    c: "jump -> d",
    d: "jump -> e",
    e: "jump -> d",
  });
  const edges = fn.blocks.map(({ label, succs }) => `${label}: ${succs.map((succ) => succ.label).join(" ")}`);
  expect(edges).toEqual(["entry: a b", "a: b", "b: e", "e: e"]);
});

test("copies a short return in place of a jump", () => {
  const { fn } = laidOut({ entry: ["yes", "no"], yes: ["end"], no: ["end"], end: "return" });
  expect(linesOf(fn, "yes")).toEqual([WORK, "return"]);
});

test("places a cycle with two ways in", () => {
  const { order } = laidOut({ entry: ["a", "b"], a: ["b"], b: ["a", "done"], done: "return" });
  expect(order).toBe("entry a b done");
});

test("runs fewer jumps in its example, and leaves the intervals their order", () => {
  const text = example("layout.xi");
  const [off, on] = offAndOn(text, "layout");
  expect(on.stdout).toBe(off.stdout);
  expect(on.counts.instructions).toBeLessThan(off.counts.instructions);
  const [before, after] = [false, true].map((layout) => built(text, { switched: { layout } }).machine.functions[0]);
  const labels = ({ blocks }) => blocks.map(({ label }) => label);
  expect(labels(after)).not.toEqual(labels(before));
  expect(labels(after.intervals)).toEqual(labels(before.intervals));
});
