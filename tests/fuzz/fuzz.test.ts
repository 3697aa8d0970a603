import { expect, test } from "vitest";
import { DIALECTS, OXI } from "../../compiler/languages/xi/dialects.ts";
import { PASSES } from "../../compiler/pipeline/passes.ts";
import { CHOICES } from "../../compiler/pipeline/settings.ts";
import { sourceText } from "../../compiler/shrink/phrase.ts";
import { needs, skipWithout } from "../support/tools.ts";
import { drawCase, flagsOf, pipelineOf } from "./case.ts";
import { behaviourOf, check } from "./check.ts";
import { fuzz, shrunk, Tally } from "./fuzz.ts";
import { hostPlatform, runTogether } from "./native.ts";

const BUGS = PASSES.flatMap(({ name, bugs = {} }) => Object.keys(bugs).map((bug) => [bug, name]));

async function firstFinding(campaign, tally = new Tally()) {
  for await (const [finding] of fuzz(campaign, tally)) if (finding) return finding;
  return null;
}

test("random programs of each dialect behave alike at every stage, and most run to their end", async () => {
  const tally = new Tally();
  const finding = await firstFinding({ seed: 1, count: 20, native: true }, tally);
  expect(finding && { seed: finding.tested.seed, ...finding.failure }).toBeNull();
  expect(new Set([1, 2, 3, 4].map((seed) => drawCase(seed).dialect))).toEqual(new Set(DIALECTS));
  expect(tally.trapped + tally.abandoned).toBeLessThan(7);
});

test("a seed gives the same case each time, and the seeds between them draw every choice", () => {
  expect(sourceText(drawCase(7).program)).toBe(sourceText(drawCase(7).program));
  const drawn = new Set(Array.from({ length: 150 }, (_, seed) => flagsOf(drawCase(seed))).flat());
  for (const { key, values } of CHOICES.filter(({ key }) => key !== "bug" && key !== "lftr")) {
    for (const value of Object.keys(values)) expect(drawn).toContain(`--set ${key}=${value}`);
  }
  expect(drawn).toContain("--set registers=3");
  expect(drawn).not.toContain("--set lftr=force");
});

test.for(BUGS)("bug=%s is caught in %s within 300 programs", ([bug, owner]) => {
  // To save time, a case stops after the pass that has the bug, and is not run if it lacks that pass.
  const isCaught = (tested) =>
    pipelineOf(tested).stages.some(({ pass }) => pass.name === owner) && check(tested, owner).kind === "failed";
  const settings = { dialect: "xi" };
  const withBug = (seed) => drawCase(seed, { settings: { ...settings, bug } });
  let seed = 1;
  while (seed <= 300 && !isCaught(withBug(seed))) seed++;
  expect(seed).toBeLessThanOrEqual(300);
  expect(check(withBug(seed)).failure).toMatchObject({ culprit: owner, kind: "difference" });
  expect(check(drawCase(seed, { settings })).kind).toBe("agreed");
});

test("a failure shrinks to a few lines and the one pass that matters", async () => {
  const passes = ["sccp", "simplify", "dce"];
  const settings = { dialect: "oxi", bug: "fold-overflow" };
  const found = await firstFinding({ seed: 1, count: 300, native: false, passes, settings });
  const { tested, failure } = await shrunk(found);
  expect(failure.culprit).toBe("simplify");
  expect(flagsOf(tested)).toEqual(["-O0", "--passes simplify", "--set bug=fold-overflow"]);
  expect(sourceText(tested.program).split("\n").length).toBeLessThan(25);
});

test("programs that share a binary each have their own output and end", async (context) => {
  needs(context, "cc");
  const settings = { target: (hostPlatform() ?? skipWithout(context, "a target for this host")).name };
  const texts = [
    'main(args:int[][]) { println("one") assert(false) }',
    'main(args:int[][]) { println("one") println("two") }',
    'g:int = 1 / f()  f():int { println("one") return 0 }  main(args:int[][]) { println("two") }',
  ];
  const runs = texts.map((text) => {
    const program = { sort: "statement", parts: [`use io use assert ${text}`] };
    return check({ seed: 0, dialect: OXI, program, level: 0, passes: null, settings, format: null });
  });
  expect((await runTogether(runs.map(({ builds }) => builds[0]))).map(behaviourOf)).toEqual([
    { stdout: "one\n", end: "assertion failed" },
    { stdout: "one\ntwo\n", end: "exit" },
    { stdout: "one\n", end: "division by zero" },
  ]);
});
