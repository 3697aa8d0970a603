import { expect, test } from "vitest";
import { Random } from "../../../compiler/core/random.ts";
import { drain } from "../../../compiler/core/step.ts";
import { pipelineHtml } from "../../../tui/export/page.ts";
import { listing } from "../../../tui/export/page-listing.ts";
import { cfgDiagram } from "../../../tui/views/graphs/flow-diagrams.ts";
import { line } from "../../../tui/views/view.ts";
import { graphOf, touching } from "../views/pictures.ts";

const range = (length, make) => Array.from({ length }, (_, k) => make(k));
const FIGURE = {
  name: "cfg",
  title: "graph",
  isMain: true,
  make: () => cfgDiagram(graphOf([[1], []]), () => [], touching()),
};

function chapter(name, length) {
  const code = range(length, (k) => line(`${name} φφφφ<<<< ${k}`));
  const steps = range(Math.min(length, 300), () => ({ kind: "look", words: "It looks at something." }));
  const column = { summary: "", outcome: "", tally: "", code, steps, stepCount: steps.length, figures: [] };
  const columns = range(20, (k) => ({ ...column, pass: `pass${k}`, figures: k === 0 ? [FIGURE] : [] }));
  return { name, sourceLine: 1, columns };
}

function pageOf(chapters, source = []) {
  const page = drain(
    pipelineHtml({ file: "f.xi", flags: "", source, chapters }, { style: "", script: "", scriptDigest: "" }),
  );
  expect(Buffer.byteLength(page)).toBeLessThan(1_950_000);
  return page;
}

test("a small page is whole", () => {
  expect(pageOf([chapter("f", 100), chapter("g", 100)])).not.toMatch(/left out|not listed|notice/);
});

test("a long function is cut to fit, keeps every pass and its figures, and leaves a short one whole", () => {
  const source = range(20_000, () => line("x".repeat(100)));
  const [head, long, short] = pageOf([chapter("long", 5000), chapter("short", 10)], source).split("<section");
  expect(head).toMatch(/kept under 2 MB. Some lines.*lines left out/s);
  expect(long.match(/ lines left out/g)).toHaveLength(20);
  expect(long).toContain("<svg");
  expect(short).not.toContain("left out");
});

test("of many functions, the first gets most room, and the absent ones are named", () => {
  const page = pageOf(range(60, (k) => chapter(`f${k}`, 1000)));
  const [, first, ...others] = page.split("<section");
  expect(page.match(/<option>/g)).toHaveLength(others.length + 1);
  expect(page).toContain(`${59 - others.length} functions are left out: f${others.length + 1}, `);
  expect(first.length).toBeGreaterThan(2 * others[0].length);
});

test("a listing stays within its room, accounts for every line, and keeps changes first", () => {
  const random = new Random(2);
  for (let round = 0; round < 60; round++) {
    const lines = random.several(1, 300, (k) => ({ ...line(`é${k}`), mark: random.chance(0.1) ? "+" : undefined }));
    const room = random.between(160, 6000);
    const { markup } = listing(lines, room, random.below(lines.length));
    expect(Buffer.byteLength(markup)).toBeLessThanOrEqual(room);
    const absent = Array.from(markup.matchAll(/… (\d+) line/g), ([, count]) => Number(count));
    expect(absent.reduce((sum, count) => sum + count, markup.split("é").length - 1)).toBe(lines.length);
  }
  const lines = range(1000, (k) => ({ ...line(`x${k}`), mark: k === 900 ? "~" : undefined }));
  expect(listing(lines, 1000).markup).toMatch(/>x0<.*left out.*>x898<.*"changed">x900<.*>x902<.*97 lines left out/s);
});
