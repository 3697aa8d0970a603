import { expect, test } from "vitest";
import { scheduleGuide } from "../../../../compiler/back/opt/schedule/schedule.explain.ts";
import { schedule } from "../../../../compiler/back/opt/schedule/schedule.ts";
import { MachineEditor } from "../../../../compiler/machine/editor.ts";
import { stepsOf } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { linesOf, parse, X86 } from "../regalloc/machine-text.ts";
import { offAndOn, walk } from "./support.ts";

function scheduled(lines, registers = 9) {
  const fn = parse(`func f {\nentry:\na:rdi, b:rsi = entry\n${lines.join("\n")}\nreturn\n}`);
  const steps = walk(fn, scheduleGuide, schedule(new MachineEditor(fn, X86), registers));
  const after = linesOf(fn, "entry").slice(1, -1);
  return { steps, order: after.map((line) => lines.indexOf(line) + 1) };
}

const TWO_LOADS = ["x = mov [a].int", "y = add x, 1", "z = mov [b].int", "w = add z, 1"];
const between = (line) => TWO_LOADS.toSpliced(2, 0, line);

test("starts the second load while the first is under way, and shows the graph", () => {
  const { order, steps } = scheduled(TWO_LOADS);
  expect(order).toEqual([1, 3, 2, 4]);
  expect(steps[1].tables).toMatchInlineSnapshot(`
    [
      {
        "items": [
          "#3",
          "#2 (from cycle 4)",
        ],
        "title": "ready in cycle 1, 2 of 9 registers in use",
      },
      {
        "columns": [
          "#",
          "at",
          "pri",
          "lat",
          "after",
          "instruction",
        ],
        "current": 0,
        "rows": [
          [
            "1",
            "0",
            "5",
            "4",
            "",
            "x = mov [a].int",
          ],
          [
            "2",
            "rdy",
            "1",
            "1",
            "1 data",
            "y = add x, 1",
          ],
          [
            "3",
            "rdy",
            "5",
            "4",
            "",
            "z = mov [b].int",
          ],
          [
            "4",
            "",
            "1",
            "1",
            "3 data",
            "w = add z, 1",
          ],
        ],
        "title": "graph (cycle, priority, latency)",
      },
    ]
  `);
  expect(steps.at(-1).words).toContain("takes 6 cycles instead of 10");
});

test.each(["check b, 9", "mov [a + 8].int, y", "mov [a], y", "call @g clobbers caller-saved"])(
  "keeps a load below `%s`",
  (line) => {
    const { order } = scheduled(between(line));
    expect(order.indexOf(4)).toBeGreaterThan(order.indexOf(3));
  },
);

test("lifts a load above a store of another class", () => {
  expect(scheduled(between("mov [a + 8].bool, y")).order.slice(0, 2)).toEqual([1, 4]);
});

test("keeps traps in order", () => {
  const { order } = scheduled(["x = mov [a].int", "check x, 9", "q:rax = check+div a:rax, b:late clobbers rdx"]);
  expect(order).toEqual([1, 2, 3]);
});

test("lets a tied instruction overwrite its operand only after the other readers", () => {
  const { order } = scheduled(["x = mov [a].int", "y = add x, b:any", "z:tied = imul b, a:any", "w = add z, 1"]);
  expect(order.indexOf(3)).toBeGreaterThan(order.indexOf(2));
});

test("reads a result out of its fixed register before the next one is put there", () => {
  const high = (result, factor) => `${result}:rdx = imulh ${factor}:rax, b:any clobbers rax`;
  const { order } = scheduled([high("h", "a"), "x = add h, 1", high("g", "a"), "y = add g, 1"]);
  expect(order).toEqual([1, 2, 3, 4]);
});

test("starts no more loads than there are registers for", () => {
  const copies = [0, 1, 2, 3, 4, 5].flatMap((k) => [
    `x${k} = mov [a + ${k + 1}].int`,
    `mov [b + ${k + 1}].bool, x${k}`,
  ]);
  const [ample, scarce] = [9, 4].map((registers) => scheduled(copies, registers).steps);
  expect(ample.at(-1).event.after.peak).toBeGreaterThan(4);
  expect(scarce.at(-1)).toMatchObject({ kind: "reorder", event: { after: { peak: 4 } } });
  expect(scarce.map(({ kind }) => kind)).toContain("relieve");
});

test("takes a huge block a stretch at a time", () => {
  const pairs = Array.from({ length: 50 }, (_, k) => [`x${k} = mov [a + 8].int`, `y${k} = add x${k}, 1`]);
  const graphs = scheduled(pairs.flat()).steps.filter(({ kind }) => kind === "graph");
  expect(graphs.map(({ tables }) => tables[1].rows.length)).toEqual([48, 48, 4]);
});

test("saves cycles in its example, and adds no instruction", () => {
  const text = example("schedule.xi");
  const steps = stepsOf(text, "schedule", { switched: { schedule: true }, fn: "squares" });
  expect(steps.at(-1).words).toMatchInlineSnapshot(
    `"The new order in entry takes 11 cycles instead of 17, with at most 2 registers in use, so it is kept."`,
  );
  const [off, on] = offAndOn(text, "schedule");
  expect(on).toEqual(off);
});
