import { expect, test } from "vitest";
import { explain, pseudocodeOf } from "../../compiler/explanation.ts";
import { LANGUAGES } from "../../compiler/passes/languages.ts";
import { ANALYSES, PASSES } from "../../compiler/passes/table.ts";
import { IR_ORDER, IR_SCHEDULE, MACHINE_SCHEDULE } from "../../compiler/schedule.ts";
import { CHOICES } from "../../compiler/settings.ts";
import { unitOf } from "../../compiler/unit.ts";
import { toAscii } from "../../tui/views/ascii.ts";
import { pipelineFor } from "../support/compile.ts";
import { example, XI_EXAMPLES } from "../support/examples.ts";

const stageNames = (options) =>
  pipelineFor("", options)
    .stages.map(({ name }) => name)
    .join(" ");

test("the schedule and the table name the same passes", () => {
  const optional = PASSES.filter((pass) => pass.optional && pass.to === "ir").map(({ name }) => name);
  expect([...IR_ORDER].sort()).toEqual(optional.sort());
  expect(optional).toEqual(expect.arrayContaining(Object.values(IR_SCHEDULE).flat()));
  expect(MACHINE_SCHEDULE.map(([name]) => name).sort()).toEqual(
    PASSES.filter(({ to }) => to !== "ir")
      .map(({ name }) => name)
      .sort(),
  );
});

test("options choose the passes", () => {
  expect(stageNames({})).toBe(
    "lex parse check irgen lower traces cfg dominators ssa isel intervals regalloc frame emit",
  );
  expect(stageNames({ passes: ["gvn", "dce", "gvn"] })).toContain("ssa gvn dce gvn#2 isel");
  expect(stageNames({ passes: ["sccp", "dce"], switched: { gvn: true, sccp: false } })).toContain("ssa gvn dce isel");
});

test("a required pass cannot be listed, and a bug brings the choice that commits it", () => {
  expect(() => stageNames({ passes: ["ssa"] })).toThrow("ssa always runs");
  expect(pipelineFor("", { settings: { bug: "ignore-alias" } }).setting("gvn")).toBe("memory");
  expect(pipelineFor("", { settings: { bug: "ignore-alias", gvn: "local" } }).setting("gvn")).toBe("local");
});

test("every kind of step has its line of pseudocode", () => {
  for (const { guides } of [...LANGUAGES.flatMap(({ passes }) => passes), ...PASSES, ...ANALYSES]) {
    for (const guide of guides) {
      const marked = new Set(pseudocodeOf(guide).flatMap(({ kinds }) => kinds));
      expect([...marked].sort(), guide.title).toEqual(Object.keys(guide.words).sort());
    }
  }
});

const EVERY_CHOICE = CHOICES.filter(({ key }) => key !== "bug").flatMap(({ key, values }) =>
  Object.keys(values)
    .slice(1)
    .map((value) => ({ [key]: value })),
);

test("every step of every example can be explained, in words that ASCII can spell", () => {
  for (let index = 0; index < Math.max(XI_EXAMPLES.length, EVERY_CHOICE.length); index++) {
    const settings = { registers: "4", ...EVERY_CHOICE[index % EVERY_CHOICE.length] };
    const pipeline = pipelineFor(example(XI_EXAMPLES[index % XI_EXAMPLES.length]), {
      level: 1,
      passes: IR_ORDER,
      settings,
    });
    const unit = unitOf(pipeline.source);
    for (const stage of pipeline.stages) {
      for (const step of pipeline.walk(stage, unit, pipeline.context())) {
        const { words, tables } = explain(step);
        const text = toAscii(words + JSON.stringify(tables.map((table) => table.items ?? table.rows)));
        if (!stage.pass.guides.includes(step.guide) || /undefined|\[object|NaN|\\x\{/.test(text))
          expect.fail(`${stage.name}: ${text}`);
      }
    }
  }
});
