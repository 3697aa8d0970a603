import { expect, test } from "vitest";
import { explain, pseudocodeOf } from "../../compiler/core/explanation.ts";
import { namesOf } from "../../compiler/core/words.ts";
import { inlinePass } from "../../compiler/opt/calls/inline.explain.ts";
import { tailcallPass } from "../../compiler/opt/calls/tailcall.explain.ts";
import { ANALYSES } from "../../compiler/pipeline/analyses.ts";
import { everyPass, LANGUAGES } from "../../compiler/pipeline/languages.ts";
import { LEVELS } from "../../compiler/pipeline/options.ts";
import { brokenRules, ORDERING_RULES } from "../../compiler/pipeline/ordering.ts";
import { isOptionalIr, PASSES, passesAt, TABLE } from "../../compiler/pipeline/passes.ts";
import { CHOICES } from "../../compiler/pipeline/settings.ts";
import { unitOf } from "../../compiler/pipeline/unit.ts";
import { toAscii } from "../../tui/views/text/ascii.ts";
import { pipelineFor } from "../support/compile.ts";
import { example, XI_EXAMPLES } from "../support/examples.ts";

const stageNames = (options) =>
  pipelineFor("", options)
    .stages.map(({ name }) => name)
    .join(" ");

test("each pass has just one row that is not an extra run", () => {
  expect(new Set(PASSES).size).toBe(PASSES.length);
  expect(PASSES).toEqual(expect.arrayContaining(TABLE.map(({ pass }) => pass)));
});

test("every level keeps the ordering rules, and so does the table, which places a pass that is switched on", () => {
  for (const level of LEVELS) expect(brokenRules(passesAt(level))).toEqual([]);
  expect(brokenRules(TABLE.map(({ pass }) => pass))).toEqual([]);
  expect(namesOf(PASSES)).toEqual(
    expect.arrayContaining(ORDERING_RULES.flatMap((rule) => [...rule.first, ...rule.later])),
  );
});

test("a broken ordering rule gives its reason", () => {
  expect(brokenRules([inlinePass, tailcallPass])).toEqual([
    "tailcall must come before inline: a function whose recursion became a loop can be inlined",
  ]);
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
      passes: namesOf(PASSES.filter(isOptionalIr)),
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

test("every pass with steps and a paper says where it departs from it", () => {
  const silent = everyPass([]).filter(
    ({ paper, guides }) => paper && guides.length > 0 && !guides.some((guide) => guide.departures),
  );
  expect(namesOf(silent)).toEqual([]);
});
