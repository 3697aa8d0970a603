import { describe, expect, test } from "vitest";
import { pseudocodeOf } from "../../../../compiler/core/explanation.ts";
import { ANALYSES } from "../../../../compiler/pipeline/analyses.ts";
import { PASSES } from "../../../../compiler/pipeline/passes.ts";
import { compile, ir, stepsOf } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { runSame, SCALAR_PASSES } from "./support.ts";

describe.each(SCALAR_PASSES)("%s", (name) => {
  const text = example(`${name}.xi`);

  test("changes its example, and explains each step in a sentence", () => {
    expect(ir(text, { passes: [name] })).not.toBe(ir(text));
    runSame(text, [name]);
    for (const { words } of stepsOf(text, name, { passes: [name] })) {
      expect(words).not.toMatch(/undefined|\[object/);
      expect(words.length).toBeLessThanOrEqual(210);
    }
  });
});

test.each(SCALAR_PASSES.filter((name) => name !== "deadfn"))("%s makes its example execute less", (name) => {
  // The jumps that take the place of calls, returns and branches are left for cleancfg.
  const tidy = ["inline", "tailcall", "splitbranch"].includes(name) ? ["cleancfg"] : [];
  const executed = (passes) => runSame(example(`${name}.xi`), [...passes, ...tidy]).counts.instructions;
  expect(executed([name])).toBeLessThan(executed([]));
});

test("the pseudocode fits its pane and marks every kind of step", () => {
  for (const guide of [...PASSES.filter(({ name }) => SCALAR_PASSES.includes(name)), ...ANALYSES].flatMap(
    (row) => row.guides,
  )) {
    const lines = pseudocodeOf(guide);
    expect(lines.filter((line) => line.text.length > 56)).toEqual([]);
    expect(lines.flatMap((line) => line.kinds).sort()).toEqual(Object.keys(guide.words).sort());
  }
});

test("inlining leaves only the function that is too big for its calls", () => {
  const { functions } = compile(example("inline.xi"), { passes: ["inline", "deadfn"] }).ir;
  expect(functions.map((fn) => fn.name)).toEqual(["report", "main"]);
});
