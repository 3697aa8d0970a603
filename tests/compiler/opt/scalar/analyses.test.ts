import { expect, test } from "vitest";
import { findReachingDefinitions } from "../../../../compiler/analysis/dataflow/reaching.ts";
import { explain } from "../../../../compiler/core/explanation.ts";
import { drain } from "../../../../compiler/core/step.ts";
import { ANALYSES } from "../../../../compiler/pipeline/analyses.ts";
import { compile } from "../../../support/compile.ts";
import { example } from "../../../support/examples.ts";

/** The rows of the first table, as the last step of the analysis shows it. */
function finalTable(name, text, at) {
  const module = compile(text, { at }).ir;
  const analysis = ANALYSES.find((row) => row.name === name);
  const steps = Array.from(analysis.run(module.functions[0], module, String), (step) => explain(step));
  return steps.at(-1).tables[0].rows.map((row) => row.join(" | "));
}

test("a definition reaches until its variable is assigned again", () => {
  const [fn] = compile("f(a: int): int { x: int = 1  x = 2  if a > 0 { x = 3  a = 4 } return x }", { at: "cfg" }).ir
    .functions;
  const reaching = drain(findReachingDefinitions(fn))(fn.blocks.find((block) => block.terminator.op === "return"));
  expect(reaching.map(({ value, instr }) => `${value.name}=${instr?.args[0].value ?? "?"}`)).toEqual([
    "a=?",
    "x=2",
    "x=3",
    "a=4",
  ]);
});

test("reaching definitions go round a loop", () => {
  expect(finalTable("reaching", example("gcd.xi"), "cfg")).toMatchInlineSnapshot(`
    [
      "entry | a@param, b@param | a@param, b@param",
      "while.1 | a@param, b@param, b@then.2, a@else.2 | a@param, b@param, b@then.2, a@else.2",
      "body.1 | a@param, b@param, b@then.2, a@else.2 | a@param, b@param, b@then.2, a@else.2",
      "then.2 | a@param, b@param, b@then.2, a@else.2 | a@param, b@then.2, a@else.2",
      "else.2 | a@param, b@param, b@then.2, a@else.2 | b@param, b@then.2, a@else.2",
      "end.2 | a@param, b@param, b@then.2, a@else.2 | a@param, b@param, b@then.2, a@else.2",
      "done.1 | a@param, b@param, b@then.2, a@else.2 | a@param, b@param, b@then.2, a@else.2",
    ]
  `);
});

test("a counter that feeds only itself is faint everywhere, before SSA form too", () => {
  expect(finalTable("faint", example("dce.xi"), "cfg")).toMatchInlineSnapshot(`
    [
      "entry | i, odds, sum | odds",
      "while.1 | odds | odds",
      "body.1 | odds | odds",
      "then.2 | odds | odds",
      "end.2 | odds | odds",
      "done.1 | i, odds | i, n, odds, sum",
    ]
  `);
});

test("control dependence", () => {
  expect(finalTable("control", example("gcd.xi"), "ssa")).toMatchInlineSnapshot(`
    [
      "entry | while.1 | ",
      "while.1 | done.1 | while.1",
      "body.1 | end.2 | while.1",
      "then.2 | end.2 | body.1",
      "else.2 | end.2 | body.1",
      "end.2 | while.1 | while.1",
      "done.1 | (end) | ",
    ]
  `);
});

test("the call graph", () => {
  expect(finalTable("calls", example("deadfn.xi"), "ssa")).toEqual([
    "ping | pong",
    "pong | ping",
    "double | ",
    "main | double",
  ]);
});
