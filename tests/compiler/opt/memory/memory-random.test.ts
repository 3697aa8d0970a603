import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../../../support/compile.ts";
import { run } from "../../../support/run.ts";
import { memoryProgram } from "../memory-programs.ts";

const passes = fc.array(fc.constantFrom("gvn", "dse", "promote", "escape", "rotate", "licm", "inline"), {
  minLength: 3,
});

function keepsOutput(bug) {
  return fc.property(memoryProgram, passes, (text, order) => {
    const optimized = compile(text, { passes: [...order, "gvn"], settings: { gvn: "memory", bug } });
    return run(optimized).stdout === run(compile(text)).stdout;
  });
}

test("the memory passes, in any order, keep the output of programs whose arrays overlap", () => {
  fc.assert(keepsOutput("none"), { seed: 1, numRuns: 40 });
});

test("the same programs expose ignore-alias", () => {
  const { failed, errorInstance } = fc.check(keepsOutput("ignore-alias"), {
    seed: 1,
    numRuns: 200,
    endOnFailure: true,
  });
  expect(failed).toBe(true);
  expect(String(errorInstance)).toContain("returning false");
});
