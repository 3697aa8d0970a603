import { expect, test } from "vitest";
import { explain, pseudocodeOf } from "../../../../compiler/core/explanation.ts";
import { textOf } from "../../../../compiler/core/listing.ts";
import { LAM_PASSES } from "../../../../compiler/languages/lam/passes.ts";
import { forkUnit } from "../../../../compiler/pipeline/unit.ts";
import { ir, stepsOf } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";
import { evaluate, lamPipeline, lamUnit, termAfter } from "../../../support/lam.ts";
import { randomProgram } from "../../../support/lam-programs.ts";

const LAM = { path: "test.lam" };
const kindsOf = (text, pass) => stepsOf(text, pass, LAM).map(({ kind }) => kind);

test("the paper's worked example converts and reduces as it does there", () => {
  expect(termAfter(example("cps.lam"), "cps").replace(/\s+/g, " ").replaceAll("\u0332", "").trim()).toBe(
    "(λf. (λx1. (λx2. let x3 = (x1, x2) in (λv. f halt v) x3) 4) 3) (λk a. (λt. let y = #1 t in k y) a)",
  );
  expect(termAfter(example("cps.lam"), "reduce").replace(/\s+/g, " ").trim()).toBe(
    "let f = λk a. let y = #1 a in k y in let x1 = 3 in let x2 = 4 in let x3 = (x1, x2) in f halt x3",
  );
});

test("η-reduction makes the paper's tail call, and no other call is one", () => {
  expect(termAfter(example("tail.lam"), "cps")).toMatch(/\(λ\u0332(y\d*)\. k1 \1\)/u);
  expect(termAfter(example("tail.lam"), "reduce")).toContain("g k1 x");
  expect(ir(example("tail.lam"), { ...LAM, fn: "f" })).toContain("tailcall @g(");
  expect(kindsOf("λg. let r = (if g 1 then g 2 else 3) in r", "reduce")).toContain("tail-call");
  expect(kindsOf("λg. g 1 + 1", "reduce")).not.toContain("tail-call");
});

test("only a function that escapes with free variables gets an environment", () => {
  const decisions = kindsOf(example("closures.lam"), "closure").filter((kind) => /closed|lift|capture/.test(kind));
  expect(decisions).toEqual(["closed", "capture", "closed", "lift"]);
  expect(termAfter("let adder n = let add x = x + n in add in adder 1 2", "hoist")).toMatchInlineSnapshot(`
    "
    let rec adder = λk n.
      let env = [n] in
      k ⟨add, env⟩
    and add = λk1 env x.
      let [n] = env in
      let z = x + n in
      k1 z in
    let v1 = 1 in
    adder κ v1 where κ = λ̲f.
    let v = 2 in
    f.code halt f.env v
    "
  `);
});

test("a loop's parameters and a join point's become φs, with no tags and no heap", () => {
  expect(ir(example("loop.lam"), { ...LAM, fn: "sum", passes: ["copyprop"] })).toMatchInlineSnapshot(`
    "
    func sum(i.1, total.1) -> 2 {
    entry:
      jump again.1
    again.1:
      i.2 = φ(entry: i.1, j.1: z1.1)
      total.2 = φ(entry: total.1, j.1: z2.1)
      br i.2 == 0, then.1, else.1
    then.1:
      return 0, total.2
    else.1:
      z1.1 = i.2 - 1
      z4.1 = i.2 % 2
      br z4.1 == 0, then.2, else.2
    then.2:
      jump j.1
    else.2:
      jump j.1
    j.1:
      x8.3 = φ(then.2: i.2, else.2: 1)
      z2.1 = total.2 + x8.3
      jump again.1
    }
    "
  `);
});

test("each step shows a whole term, and leaves the last pass's alone", () => {
  const pipeline = lamPipeline(example("closures.lam"));
  for (const name of ["cps", "reduce", "closure", "hoist"]) {
    const index = pipeline.indexOf(name);
    const before = pipeline.compile(index - 1);
    const original = textOf(before.own.print());
    const [unit, context, seen] = [forkUnit(before), pipeline.context(), new Set()];
    for (const _ of pipeline.walk(pipeline.stages[index], unit, context)) {
      expect(context.current).toBeNull();
      seen.add(textOf(unit.own.print()));
    }
    expect(seen.size, name).toBeGreaterThan(2);
    expect(textOf(before.own.print()), name).toBe(original);
  }
});

test("every kind of step is met, and has a sentence and a line of pseudocode", () => {
  const texts = [example("closures.lam"), ...Array.from({ length: 25 }, (_, seed) => randomProgram(seed))];
  const met = new Map(LAM_PASSES.map((pass) => [pass, new Set()]));
  for (const text of texts) {
    const pipeline = lamPipeline(text);
    const unit = pipeline.compile(-1);
    for (const stage of pipeline.stages.slice(0, LAM_PASSES.length)) {
      for (const step of pipeline.walk(stage, unit, pipeline.context())) {
        if (!met.get(stage.pass).has(step.event.kind)) expect(explain(step).words).not.toMatch(/undefined|\[object/);
        met.get(stage.pass).add(step.event.kind);
      }
    }
  }
  for (const [{ guides }, kinds] of met) {
    const lines = pseudocodeOf(guides[0]);
    expect(kinds).toEqual(new Set(Object.keys(guides[0].words)));
    expect(new Set(lines.flatMap((line) => line.kinds))).toEqual(kinds);
    expect(Math.max(...lines.map(({ text }) => text.length))).toBeLessThanOrEqual(56);
  }
});

test.each([
  ["lets", `let f x = x + 1 in let a = 0 in ${"let a = f a in\n".repeat(4000)}a`, "4000"],
  ["operators", `0${" + 1".repeat(6000)}`, "6000"],
  ["applications", `let rec f x = f in f${" 1".repeat(4000)}`, "<function>"],
  ["nested functions", `(${"λx. ".repeat(998)}x)${" 7".repeat(998)}`, "7"],
])(
  "a long program of %s overflows no stack",
  (_, text, value) => {
    const pipeline = lamPipeline(text);
    const unit = pipeline.compile(-1);
    for (const stage of pipeline.stages.slice(0, LAM_PASSES.length)) {
      pipeline.run(stage, unit);
      expect(unit.own.print().length).toBeGreaterThan(0);
      expect(evaluate(unit)).toBe(value);
    }
  },
  60_000,
);

test("the program can run from its first stage, but has functions only after irgen", () => {
  const { stages, firstRunnableIndex, firstCodeIndex } = lamPipeline("1");
  expect([stages[firstRunnableIndex].name, stages[firstCodeIndex].name]).toEqual(["parse", "irgen"]);
  expect(evaluate(lamUnit("1", "parse"))).toBe("1");
});
