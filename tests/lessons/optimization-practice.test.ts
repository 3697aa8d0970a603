import { expect, test } from "vitest";
import { Random } from "../../compiler/core/random.ts";
import { BOTTOM } from "../../compiler/opt/scalar/lattice.ts";
import { drillsAbout } from "../../lessons/practice/exercises.ts";
import { TOPICS } from "../../lessons/practice/topics.ts";
import { SettledConstants } from "../../lessons/questions/ssa/constants.ts";
import { ValueNumbers } from "../../lessons/questions/ssa/value-numbers.ts";
import { compilerFor } from "../../src/commands/lesson/baseline.ts";
import { openSession } from "../support/session.ts";

const compile = compilerFor((await openSession()).session);

function invented(topic, level) {
  const { invent, pass, settings, fits } = TOPICS[topic];
  return Array.from({ length: 30 }, (_, seed) => {
    const unit = compile(invent(new Random(seed, 0), level), pass, settings);
    expect(fits(unit, "f")).toBe(true);
    return unit.ir.functions[0];
  });
}

test.each([1, 2, 3])("at level %i of constants, a φ may be cut off, agree or differ", (level) => {
  const cases = invented("constants", level).flatMap((fn) => {
    const settled = new SettledConstants(fn);
    const phis = fn.blocks.flatMap((block) => block.phis).filter(({ results }) => results[0].variable === "x");
    return phis.map(({ results, from }) => {
      if (settled.cellNamed(results[0].name) === BOTTOM) return "differs";
      return from.every((pred) => settled.reached.has(pred)) ? "agrees" : "cut off";
    });
  });
  expect(new Set(cases)).toEqual(new Set(["differs", "agrees", "cut off"]));
});

test.each([
  [1, ["copy", "number", "redundant"]],
  [2, ["copy", "number", "redundant", "out-of-scope"]],
  [3, ["number", "redundant", "out-of-scope", "same-arguments"]],
])("level %i of value-numbering calls for %s, and for no algebra", (level, kinds) => {
  const found = invented("value-numbering", level).flatMap((fn) => [...new ValueNumbers(fn).numbered.values()]);
  expect(new Set(found.map(({ kind }) => kind))).toEqual(new Set(kinds));
});

test("a teacher's problem may be in SSA form already", () => {
  const text = "func f(a) -> 1 {\nentry:\n  x = a + 1\n  jump next\nnext:\n  y = φ(entry: x)\n  return y\n}\n";
  const drills = drillsAbout("value-numbering", { path: "own.xir", text }, 2, compile);
  expect(drills.map(({ drill }) => drill.question).sort()).toEqual(["redundant", "same-number x", "value-number y"]);
});
