// The random programs test only what they contain, and only the passes that find work in them.
import { expect, test } from "vitest";
import { unitOf } from "../../compiler/pipeline/unit.ts";
import { sourceText } from "../../compiler/shrink/phrase.ts";
import { drawCase, pipelineOf } from "./case.ts";
import { check } from "./check.ts";

const ASSIGNMENTS = {
  swap: /^ *(\w+), (\w+) = \2, \1$/m,
  "a call in a destination": /\[\(f\d+\(.*\], .* = |, \w+\[\(f\d+\(.*\] = /,
  "a value for `_`": /\b_(, \S+)* = [^fp]/,
};
const REFERENCES = {
  group: /^ +(\w+, )+\w+:\w+$/m,
  break: /\bbreak\b/,
  "a recursive type": /^\w+ (T\d+) \{\n( {2}\w+[,:].*\n)* {2}\w+:\1$/m,
  "a walk along a list": /(at\d+) = \1\.q\d+/,
  "an array of references": /cells\d+:T\d+\[/,
  "a global reference": /^g\d+:T\d+/m,
  "a loop that null skips": /== null \{ n\d+ = 0 \}/,
};
const CONSTRUCTS = {
  eta: ASSIGNMENTS,
  rho: {
    ...ASSIGNMENTS,
    ...REFERENCES,
    "an empty record": /record \w+ \{\n\}/,
    "a field as a destination": /, \w+\.x\d+ = /,
    "a null array joined": /length\((q\d+) \+ \1\)/,
    "a null array for the library": /parseInt\(q\d+\)/,
  },
  oxi: {
    ...REFERENCES,
    override: /^ {2}(f\d+)\(.*\{$[\s\S]*^ {2}\1\(.*\{$/m,
    "a hidden field": /^ {2}(x\d+):\w+$[\s\S]*^ {2}\1:\w+$/m,
    "a local that hides a field": /(x\d+):int = this\.\1/,
    "a receiver that changes": /(o\d+)\.f\d+\(.*\n.*\n *\1 = new/,
    "a method with several results": /^ {2}f\d+\(.*\): int, /m,
    "a method with arguments on the stack": /^ {2}f\d+\(([^,\n]*, ){8}.*\{$/m,
    "a global that a call computes": /^g\d+:int = f\d+\(/m,
  },
};

test.for(Object.keys(CONSTRUCTS))("the programs in %s use what it adds", (dialect) => {
  const texts = Array.from({ length: 100 }, (_, seed) => sourceText(drawCase(seed, { settings: { dialect } }).program));
  const missing = Object.entries(CONSTRUCTS[dialect]).filter(([, shape]) => !texts.some((text) => shape.test(text)));
  expect(missing.map(([name]) => name)).toEqual([]);
});

/** The kinds of decision that the passes for objects make. Arrays that `escape` takes apart do not count. */
function decisionsIn(tested): string[] {
  const pipeline = pipelineOf(tested);
  const unit = unitOf(pipeline.source);
  return pipeline.stages
    .slice(0, pipeline.indexOf("escape") + 1)
    .flatMap((stage) =>
      Array.from(pipeline.walk(stage, unit, pipeline.context()), ({ event }) =>
        event.allocation?.op === "newarray" ? "" : `${stage.name} ${event.kind}`,
      ),
    );
}

test.for([
  ["rho", ["nullcheck non-null", "nullcheck null-check-kept", "escape scalarize"]],
  ["oxi", ["devirtualize devirtualize", "devirtualize polymorphic", "nullcheck non-null", "escape scalarize"]],
])("in %s, the passes for objects find work and keep the behaviour", ([dialect, wanted]) => {
  const missing = new Set(wanted);
  for (let seed = 1; seed <= 20 && missing.size > 0; seed++) {
    const tested = drawCase(seed, { level: 2, settings: { dialect } });
    if (decisionsIn(tested).filter((decision) => missing.delete(decision)).length > 0)
      expect(check(tested).kind).toBe("agreed");
  }
  expect([...missing]).toEqual([]);
});

test.for(["rho", "oxi"])("some programs in %s meet null after some output", (dialect) => {
  const meetsNull = (seed) => {
    const { expected } = check(drawCase(seed, { settings: { dialect } }), "lower");
    return expected.end === "null dereference" && expected.stdout !== "";
  };
  expect(Array.from({ length: 100 }, (_, seed) => seed).some(meetsNull)).toBe(true);
});
