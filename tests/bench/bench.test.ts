import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { runToEnd } from "../../runtime/run.ts";
import { runNative } from "../../runtime/toolchain/run-native.ts";
import { buildOf } from "../../src/running.ts";
import { compile } from "../support/compile.ts";
import { run } from "../support/run.ts";
import { needsPlatform, needsSystem } from "../support/tools.ts";
import { manyFunctions, oneFunction } from "./big-program.ts";
import { geometricMean, median, percentile, race, timedWithProcessor } from "./measure.ts";
import { PROGRAMS } from "./programs.ts";

test("every program has its sizes", () => {
  expect(PROGRAMS.map(({ name }) => `${name}.xi`)).toEqual(readdirSync(dirname(PROGRAMS[0].path)).sort());
});

test.for(PROGRAMS)("$name prints the same natively at -O2 as interpreted at -O0", async (program, context) => {
  const [text, input] = [readFileSync(program.path, "utf8"), new Uint8Array()];
  const expected = runToEnd(compile(text), { args: ["test", program.small], input });
  expect(Buffer.from(expected.stdout).toString()).toMatch(/^-?[1-9]/);
  const build = buildOf(compile(text, { level: 2, at: "emit", verify: false }));
  needsPlatform(context, build.platform);
  const { stdout, end } = await runNative({
    ...build,
    programName: "test",
    args: [program.small],
    io: { stdin: input },
  });
  expect([Buffer.from(stdout), end, expected.end.kind]).toEqual([
    Buffer.from(expected.stdout),
    { kind: "exit" },
    "exit",
  ]);
});

test.each([manyFunctions, oneFunction])("a generated program has about the lines asked for, and runs", (generate) => {
  const text = generate(300);
  expect(Math.abs(text.split("\n").length - 300)).toBeLessThan(30);
  expect(run(compile(text))).toMatchObject({ stdout: expect.stringMatching(/^-?\d+\n$/), trap: null });
});

test("a race fails if the runners print different things", () => {
  const runners = ["1", "2"].map((word) => [process.execPath, "-p", word]);
  expect(() => race({ quick: true }, 1, runners)).toThrow(/-p 2 and .* -p 1 print different things/);
});

test("processor time counts a command's work", (context) => {
  needsSystem(context, "POSIX");
  const work = "const used = () => process.cpuUsage().user + process.cpuUsage().system; while (used() < 200_000);";
  expect(timedWithProcessor([process.execPath, "-e", work]).processor).toBeGreaterThan(170);
});

test("the statistics", () => {
  const hundred = Array.from({ length: 100 }, (_, k) => 100 - k);
  expect([median([10, 9, 200]), percentile(hundred, 0.95)]).toEqual([10, 95]);
  expect(geometricMean([0.5, 8])).toBeCloseTo(2);
});
