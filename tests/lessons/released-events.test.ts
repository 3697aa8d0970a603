// Instructors' lessons name kinds of event and their fields, so those that were released must stay.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { unitOf } from "../../compiler/pipeline/unit.ts";
import { pipelineFor } from "../support/compile.ts";
import { example, examplePath } from "../support/examples.ts";

/** Each line is `PASS KIND: FIELD…`. */
const RELEASED = readFileSync(new URL("released-events.txt", import.meta.url), "utf8")
  .trim()
  .split("\n");

const OPTIONS = [
  { level: 1 },
  { level: 2 },
  {
    level: 2,
    settings: {
      regalloc: "irc",
      registers: "4",
      gvn: "partition",
      dce: "faint",
      isel: "expand",
      licm: "pressure",
      ssa: "maximal",
    },
  },
  {
    level: 1,
    switched: { hssa: true, schedule: true },
    settings: { regalloc: "chordal", registers: "3", gvn: "scc", pre: "vdcm", dominators: "iterative" },
  },
  { level: 0, settings: { regalloc: "local" } },
  { level: 0, settings: { regalloc: "poletto", registers: "3" } },
  { level: 1, settings: { registers: "3" } },
];

test("the examples still yield every released event, with all its fields", () => {
  const seen = new Set();
  for (const path of readdirSync(examplePath("")).filter((name) => /\.(xi|lam|xir)$/.test(name))) {
    for (const options of OPTIONS) {
      const pipeline = pipelineFor(example(path), { ...options, path, verify: false });
      const unit = unitOf(pipeline.source);
      for (const stage of pipeline.stages) {
        for (const { event } of pipeline.walk(stage, unit, pipeline.context()))
          for (const field of Object.keys(event)) seen.add(`${stage.pass.name} ${event.kind}: ${field}`);
      }
    }
  }
  const missing = RELEASED.flatMap((line) => {
    const [event, fields] = line.split(":");
    return `kind${fields}`.split(" ").map((field) => `${event}: ${field}`);
  }).filter((field) => !seen.has(field));
  expect(missing).toEqual([]);
});
