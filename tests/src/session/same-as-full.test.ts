// Whatever is looked at, in whatever order, after whatever edits and settings and within whatever budget, the debugger
// has the code and the steps of a full compile.
import { expect, test } from "vitest";
import { UserError } from "../../../compiler/core/errors.ts";
import { Random } from "../../../compiler/core/random.ts";
import { named } from "../../../compiler/ir/lazy-module.ts";
import { codeOf, functionsOf } from "../../../compiler/pipeline/code.ts";
import { LEVELS } from "../../../compiler/pipeline/options.ts";
import { Pipeline } from "../../../compiler/pipeline/pipeline.ts";
import { CHOICES } from "../../../compiler/pipeline/settings.ts";
import { unitOf } from "../../../compiler/pipeline/unit.ts";
import { Timeline } from "../../../src/session/timeline.ts";
import { drawCase, pipelineOf } from "../../fuzz/case.ts";
import { pipelineFor } from "../../support/compile.ts";
import { example } from "../../support/examples.ts";

const SEEDS = Number(process.env.XI_TEST_SEEDS ?? 16);
const BUDGETS = [0, 200_000, undefined, undefined];

const spelt = (lines) => lines?.map(({ text, node }) => `${text} #${node?.id} ${Object.values(node?.span ?? {})}`);

function pictureOf(unit, fn, withIntervals) {
  const intervals = withIntervals && named(unit.machine, fn)?.intervals;
  return {
    code: spelt(codeOf(unit, fn)?.lines),
    assembly: spelt(unit.assembly?.functions.get(fn)),
    parts: intervals?.parts?.map(({ value, ranges, location }) => [value.name, ranges, location]),
    lines: intervals?.blocks?.flatMap(({ instrs }) => instrs.map(({ span }) => span.line)),
  };
}

function surroundingsOf(unit) {
  const { externs, data } = unit.machine ?? unit.ir ?? unit.tree;
  return {
    functions: functionsOf(unit).map(({ name, span }) => [name, span]),
    externs,
    data,
    text: unit.assembly?.text,
  };
}

/** Some stages of a compile in one go, each with some of its functions. */
function sample(pipeline, random) {
  const unit = unitOf(pipeline.source);
  return [...pipeline.stages.entries()].flatMap(([index, stage]) => {
    const [context, steps] = [pipeline.context(), []];
    for (const { event } of pipeline.walk(stage, unit, context)) steps.push([context.current, event.kind]);
    const isLast = index === pipeline.stages.length - 1;
    if (index < pipeline.firstCodeIndex || !random.chance(isLast ? 0.8 : 0.15)) return [];
    const isWhole = random.chance(0.4);
    const functions = functionsOf(unit).filter(() => isWhole || random.chance(0.4));
    const pictures = functions.map(({ name }) => ({
      name,
      picture: pictureOf(unit, name, isLast),
      steps: steps.flatMap(([owner, kind]) => (owner === null || owner === name ? kind : [])),
    }));
    return { index, isWhole, isLast, pictures, surroundings: isWhole && surroundingsOf(unit) };
  });
}

function replacing(text, pattern, random, replace) {
  const matches = [...text.matchAll(pattern)];
  const { 0: found, index } = matches.length > 0 ? random.pick(matches) : { 0: "", index: 0 };
  return text.slice(0, index) + replace(found) + text.slice(index + found.length);
}

const EDITS = [
  (text) => text,
  (text, random) => replacing(text, /\n/g, random, () => "\n\n"),
  (text, random) => replacing(text, /\n/g, random, () => "\n "),
  (text, random) => replacing(text, /\b\d+\b/g, random, () => `${random.between(1, 300)}`),
  (text, random) => replacing(text, /\b\d+\b/g, random, (digits) => digits.replace(/\d$/, "7")),
  (text, random) => replacing(text, / [-+] /g, random, () => " * "),
  (text, random) => replacing(text, /^ *println\(/gm, random, (call) => `print("${random.below(99)}");\n${call}`),
];

const OPTION_CHANGES = [
  (_, random) => ({ level: random.pick(LEVELS), passes: null }),
  ({ unsafe }) => ({ unsafe: !unsafe }),
  ({ roots }) => ({ roots: roots ? null : ["main"] }),
  ({ switched }, random) => ({
    switched: { ...switched, [random.pick(["sccp", "inline", "licm", "hssa", "combine"])]: random.chance(0.5) },
  }),
  ...Array(3).fill(({ settings }, random) => {
    const { key, values } = random.pick(CHOICES.filter((choice) => choice.key !== "bug"));
    return { settings: { ...settings, [key]: random.pick(Object.keys(values)) } };
  }),
];

/** Still a valid program, under valid options. */
function changed(pipeline, random) {
  const { source, options } = pipeline;
  try {
    const next = random.chance(0.6)
      ? new Pipeline({ ...source, text: random.pick(EDITS)(source.text, random) }, options)
      : new Pipeline(source, { ...options, ...random.pick(OPTION_CHANGES)(options, random) });
    next.compile(next.acceptedIndex);
    return next;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return changed(pipeline, random);
  }
}

async function expectSameAsFull(first, random) {
  const budget = random.pick(BUDGETS);
  let [pipeline, timeline] = [first, null];
  for (let round = 0; round < 4; round++, pipeline = changed(pipeline, random)) {
    timeline = new Timeline(pipeline, timeline, budget);
    for (const { index, isWhole, isLast, pictures, surroundings } of random.shuffled(sample(pipeline, random))) {
      const unit = isWhole ? await timeline.reach(index) : timeline.after(index);
      const where = `round ${round}, ${pipeline.stages[index].name}`;
      if (isWhole) expect(surroundingsOf(unit), where).toEqual(surroundings);
      for (const { name, picture, steps } of pictures) {
        expect(pictureOf(unit, name, isLast), `${where}, ${name}`).toEqual(picture);
        if (isWhole) continue;
        expect(timeline.tracesOf(index, name).map(({ kind }) => kind)).toEqual(steps);
        expect(Array.from(timeline.replay(index, name).rest(), ({ event }) => event.kind)).toEqual(steps);
      }
    }
  }
}

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))("random program %i", (seed) =>
  expectSameAsFull(pipelineOf(drawCase(seed)), new Random(seed, 1)),
);

test.each(["closures.lam", "celsius.bril", "student.ir", "irreducible.xir", "leaders.tac", "alias.xi"])("%s", (path) =>
  expectSameAsFull(pipelineFor(example(path), { path, level: 2 }), new Random(path.length)),
);

const COUNTING = "total: int\nf(): int { i: int = 0; while i < total { g(); i = i + 1 } return i }\n";
const CONVERTING = "f(n: int) { _ = unparseInt(n) }\n";

test.each([
  ["what a callee writes", `${COUNTING}g() { }`, `${COUNTING}g() { total = 1 }`],
  ["what a name links to", `use conv\n${CONVERTING}`, `\n${CONVERTING}unparseInt(n: int): int[] { return "" }`],
])("a function that is not edited changes with %s", (_, ...texts) => {
  let timeline = null;
  const pipelines = texts.map((text) => pipelineFor(text, { level: 1 }));
  const pictures = pipelines.map((pipeline) => {
    timeline = new Timeline(pipeline, timeline);
    return spelt(codeOf(timeline.after(pipeline.lastIrIndex), "f").lines);
  });
  expect(pictures).toEqual(pipelines.map((each) => spelt(codeOf(each.compile(each.lastIrIndex), "f").lines)));
  expect(pictures[0].map((line) => line.split("#")[0])).not.toEqual(pictures[1].map((line) => line.split("#")[0]));
});

test("functions whose labels read alike get the same ones alone as together", async () => {
  const names = ["f'", "f_p", "alias"];
  const text = names.map((name) => `${name}(n: int): int { while n > 3 { n = n - 2 } return n }\n`).join("");
  const pipeline = pipelineFor(text);
  const [alone, together] = [new Timeline(pipeline).after(pipeline.stages.length - 1), pipeline.compile()];
  const listings = ({ assembly }) => names.map((name) => spelt(assembly.functions.get(name)));
  expect(listings(alone)).toEqual(listings(together));
  const labels = together.assembly.text.match(/^\S+:$/gm);
  expect([...new Set(labels)]).toEqual(labels);
});
