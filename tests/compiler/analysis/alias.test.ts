import { describe, expect, test } from "vitest";
import { aliasesOf, ModuleAliases } from "../../../compiler/analysis/alias/alias.ts";
import { Constraints } from "../../../compiler/analysis/alias/constraints.ts";
import { modRefOf } from "../../../compiler/analysis/alias/mod-ref.ts";
import { findPointsTo } from "../../../compiler/analysis/alias/points-to.ts";
import { Regions } from "../../../compiler/analysis/alias/regions.ts";
import { explain } from "../../../compiler/core/explanation.ts";
import { drain } from "../../../compiler/core/step.ts";
import { Editor } from "../../../compiler/ir/editor.ts";
import { instrsOf } from "../../../compiler/ir/ir.ts";
import { constant } from "../../../compiler/ir/operand.ts";
import { ANALYSES } from "../../../compiler/pipeline/analyses.ts";
import { compile } from "../../support/compile.ts";
import { example } from "../../support/examples.ts";
import { program } from "../opt/memory-support.ts";

/** The last store and the last load of function f. */
function inF(text, analyse = aliasesOf, options = {}) {
  const module = compile(text, options).ir;
  const fn = module.functions.find(({ name }) => name === "f");
  const edit = new Editor(fn);
  const last = (op) => instrsOf(fn).findLast((instr) => instr.op === op);
  return { aliases: analyse(module).within(edit), edit, store: last("store"), load: last("load"), call: last("call") };
}

function overlaps(text, ...rest) {
  const { aliases, store, load } = inF(text, ...rest);
  return aliases.mayWrite(store, load);
}

const F = "f(p: int[], q: int[]): int { p[0] = 1 return q[0] }";
const calling = (body, rest = "") => program(`a: int[2] b: int[2] ${body}`, `${F} ${rest}`);

describe("points-to sets", () => {
  test.each([
    ["two sites", "show(f(a, b))", "", false],
    ["one site", "show(f(a, a))", "", true],
    ["a φ", "if length(args) > 1 { b = a } show(f(a, b))", "", true],
    ["a result", "show(f(a, id(a)))", "id(x: int[]): int[] { return x }", true],
    ["a global", "g = a show(f(a, g))", "g: int[]", true],
    ["globals that share only the empty array", "g = a h = b show(f(g, h))", "g: int[] h: int[]", false],
    ["a cell", "m: int[][] = {a} show(f(a, m[0]))", "", true],
    ["another's cell", "m: int[][] = {b} show(f(a, m[0]))", "", false],
    ["a concatenation", "m: int[][] = {b} + {a} show(f(a, m[1]))", "", true],
    ["main's arguments", "show(f(args[0], args[1]))", "", true],
    ["an argument and a local", "show(f(args[0], a))", "", false],
    ["a local that escapes", "args[0] = a show(f(args[0], a))", "", true],
    ["a row of an array that escapes", "args[0] = a m: int[][] = args show(f(m[1], a))", "", true],
  ])("%s", (_, body, rest, expected) => {
    expect(overlaps(calling(body, rest))).toBe(expected);
  });

  test("another file may pass one array twice", () => {
    expect(overlaps(calling("show(f(a, b))"), aliasesOf, { roots: null })).toBe(true);
  });

  const around = (middle) => `extern stranger
    func f(k) -> 1 {
    entry:
      a = newarray.int 1
      ${middle}
      store.int [b], 1
      x = load.int [a]
      return x
    }`;
  test.each([
    ["an unknown function may hand an array back", "b = call @stranger(a)", true],
    ["but not one that it never saw", "b = call @stranger(0)", false],
    ["an indirect call is unknown too", "b = call k(a)", true],
    ["an untyped load may give any address", "b = load.any [k]", true],
    ["a select passes addresses on", "c = newarray.int 1\n b = select k, a, c", true],
  ])("%s", (_, middle, expected) => {
    expect(overlaps(around(middle))).toBe(expected);
  });

  test("over its budget, it says so and leaves only classes", () => {
    const kinds = [];
    function starved(module) {
      for (const event of findPointsTo(new Constraints(module), 3)) kinds.push(event.kind);
      const constraints = new Constraints(module);
      const regions = new Regions(constraints, drain(findPointsTo(constraints, 3)));
      return new ModuleAliases(() => ({ regions, modRef: modRefOf(regions) }));
    }
    expect(overlaps(calling("show(f(a, b))"), starved)).toBe(true);
    expect(kinds.at(-1)).toBe("give-up");
    const mixed = program("show(f({true}, {1}))", "f(p: bool[], q: int[]): int { p[0] = true return q[0] }");
    expect(overlaps(mixed, starved)).toBe(false);
  });

  test("a value made after the analysis may point anywhere", () => {
    const { aliases, edit, store, load } = inF(calling("show(f(a, b))"));
    edit.setArg(store, 0, edit.compute(store, "xor", store.args[0], constant(0)));
    expect(aliases.mayWrite(store, load)).toBe(true);
  });
});

test.each([
  ["p[0] = 1 return p[1]", false],
  ["p[i] = 1 return p[i + 1]", false],
  ["p[i + 1] = 1 return p[1 + i]", true],
  ["p[i] = 1 return p[2 * i]", true],
  ["p[i] = 1 return p[1]", true],
  ["p[i] = 1 return p[i + 2305843009213693952]", true],
])("distances: %s", (body, expected) => {
  expect(overlaps(program("show(f({1, 2}, 0))", `f(p: int[], i: int): int { ${body} }`))).toBe(expected);
});

test.each([
  ["ping(p, 3)", true],
  ["ping({0}, 3)", false],
  ["println(p)", false],
])("write sets follow recursion: %s", (call, expected) => {
  const rest = `f(p: int[]): int { ${call} return p[0] }
    ping(x: int[], n: int) { if n > 0 { pong(x, n) } }
    pong(x: int[], n: int) { ping(x, n - 1) poke(x) }
    poke(x: int[]) { x[0] = 65 }`;
  const found = inF(program("show(f({1}))", rest));
  expect(found.aliases.mayWrite(found.call, found.load)).toBe(expected);
});

test(":explain alias ends with what each function reads and writes", () => {
  const module = compile(example("alias.xi")).ir;
  const steps = Array.from(ANALYSES.find(({ name }) => name === "alias").run(module.functions[0], module), explain);
  for (const { kind, pseudocode } of steps) expect(pseudocode.flatMap((line) => line.kinds)).toContain(kind);
  expect(steps.filter(({ kind }) => kind === "mod-ref")[0].words).toMatchInlineSnapshot(
    `"A call of scale may read main:t1, and may write main:doubled.1 and main:tripled.1."`,
  );
});
