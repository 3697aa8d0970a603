import { expect, test } from "vitest";
import { wordsOf } from "../../../compiler/core/explanation.ts";
import { ir, pipelineFor } from "../../support/compile.ts";
import { example } from "../../support/examples.ts";
import { decisions, kindsOf } from "../opt/memory-support.ts";

test("a global that calls may write, after the paper's Figure 2: only the versions that accesses name keep a number", () => {
  const text = `global a = [0]
    extern func
    func f(c) -> 1 {
    entry:
      store.global [@a], 1
      br c != 0, then, join
    then:
      call @func()
      jump join
    join:
      call @func()
      x = load.global [@a]
      return x
    }`;
  expect(ir(text, { passes: ["hssa"] })).toMatchInlineSnapshot(`
    "
    func f(c) -> 1 {
    entry:
      store.global [@a], 1  ; @a.2 = χ(@a.1)
      br c != 0, then, join
    then:
      call @func()  ; μ(@a.2), @a.0 = χ(@a.2)
      jump join
    join:
      ; @a.0 = φ(@a.2, @a.0)
      call @func()  ; μ(@a.0), @a.5 = χ(@a.0)
      x = load.global [@a]  ; μ(@a.5)
      return x  ; μ(@a.5)
    }
    "
  `);
});

test("a store has a χ for each variable that it overlaps, and for no other", () => {
  const text = `func f(c) -> 1 {
    entry:
      a = newarray.int 1
      b = newarray.int 1
      either = select c, a, b
      store.int [a], 1
      store.int [either], 2
      x = load.int [b]
      return x
    }`;
  expect(ir(text, { passes: ["hssa"] })).toMatchInlineSnapshot(`
    "
    func f(c) -> 1 {
    entry:
      ; vA stands for f:a
      ; vB stands for f:a and f:b
      ; vC stands for f:b
      a = newarray.int 1
      b = newarray.int 1
      either = select c, a, b
      store.int [a], 1  ; vA.2 = χ(vA.1), vB.0 = χ(vB.1)
      store.int [either], 2  ; vB.3 = χ(vB.0), vA.0 = χ(vA.2), vC.2 = χ(vC.1)
      x = load.int [b]  ; μ(vC.2)
      return x
    }
    "
  `);
});

test("the example has φs and zero versions, which the next edit takes off the listing", () => {
  expect(kindsOf(decisions(example("hssa.xi"), ["hssa"], "clamp"))).toEqual(expect.arrayContaining(["phi", "zero"]));
  expect(ir(example("hssa.xi"), { passes: ["hssa"], fn: "clamp" })).toContain("@calls.0 = χ(@calls.0)");
  expect(ir(example("hssa.xi"), { passes: ["hssa", "copyprop"], fn: "clamp" })).not.toContain("χ");
});

test("too many variables are merged by class, and say so", () => {
  const arrays = Array.from({ length: 650 }, (_, k) => `a${k} = newarray.int 1\n store.int [a${k}], ${k}`);
  const text = `func f() -> 1 {\n entry:\n ${arrays.join("\n")}\n x = load.int [a649]\n return x\n}`;
  const pipeline = pipelineFor(text, { passes: ["hssa"] });
  const at = pipeline.indexOf("hssa");
  const [first] = pipeline.stages[at].pass.run(pipeline.compile(at - 1), pipeline.context());
  expect(wordsOf(first)).toContain("650 virtual variables are over the budget");
  expect(ir(text, { passes: ["dse"] })).toContain("store.int [a649], 649");
});
