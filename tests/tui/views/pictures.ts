import { explain, noSubjects } from "../../../compiler/core/explanation.ts";
import { toAscii } from "../../../tui/views/text/ascii.ts";
import { allLines, plainText } from "../../../tui/views/view.ts";
import { pipelineFor } from "../../support/compile.ts";

export const GCD = `gcd(a: int, b: int): int {
  while a != 0 {
    if a < b b = b - a
    else a = a - b
  }
  return b
}
`;

export const NESTED = `total(n: int): int {
  s: int = 0
  i: int = 0
  while i < n {
    j: int = 0
    while j < i & s < 99 { s = s + j; j = j + 1 }
    i = i + 1
  }
  return s
}
`;

/** It takes arguments and results on the stack, and has more values than survive a call in registers. */
export const CROWDED = `mix(a: int, b: int, c: int, d: int, e: int, f: int, g: int): int, int, int {
  x: int, y: int, _ = mix(b, c, d, e, f, g, a)
  return x + a + b + c, y * d * e, f / g
}
`;

export const canvas = (width, ascii = false) => ({ width, ascii });

export function touching({ values = [], blocks = [], nodes = [], lines = [] } = {}) {
  return { values: new Set(values), blocks: new Set(blocks), nodes: new Set(nodes), lines: new Set(lines) };
}

export function rowsOf(view, ascii = false) {
  return allLines(view.lines).map((line) => (ascii ? toAscii(plainText(line)) : plainText(line)).trimEnd());
}

/** For an inline snapshot. */
export const picture = (view, ascii = false) => `\n${rowsOf(view, ascii).join("\n")}\n`;

/** A function of bare blocks `b0`, `b1`, …, from each one's successors. */
export function graphOf(successors) {
  const blocks = successors.map((_, id) => ({ id, label: `b${id}`, preds: [], succs: [] }));
  for (const block of blocks) block.succs = successors[block.id].map((id) => blocks[id]);
  for (const block of blocks) for (const succ of block.succs) succ.preds.push(block);
  return { name: "f", blocks, names: { blockCount: blocks.length } };
}

/** Pauses at each step of a stage, and once after it. */
export function* stepping(text, stage, options = {}) {
  const pipeline = pipelineFor(text, options);
  const index = pipeline.indexOf(stage);
  const unit = pipeline.compile(index - 1);
  for (const step of pipeline.stages[index].pass.run(unit, pipeline.context())) yield { unit, ...explain(step) };
  yield { unit, kind: "done", subjects: noSubjects() };
}
