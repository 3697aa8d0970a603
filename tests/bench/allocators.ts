// The register allocators side by side, at -O2: totals over all the programs, and the geometric mean of their times.

import { join } from "node:path";
import { ALLOCATORS } from "../../compiler/back/regalloc/allocators.ts";
import { UserError } from "../../compiler/core/errors.ts";
import { runToEnd } from "../../runtime/run.ts";
import { link } from "../../runtime/toolchain/link.ts";
import { pipelineAt } from "../../src/cli/source.ts";
import { DEFAULT_CONFIG, withOptions } from "../../src/config.ts";
import { NODE_HOST } from "../../src/hosts/node/host.ts";
import { buildOf } from "../../src/running.ts";
import { programFiguresOf } from "../../src/session/meter.ts";
import { type Bench, geometricMean, race } from "./measure.ts";
import { PROGRAMS, type Program } from "./programs.ts";
import { markdownTable } from "./report.ts";

const SETTINGS: Record<string, Record<string, string>> = {
  ...Object.fromEntries(Object.keys(ALLOCATORS).map((regalloc) => [regalloc, { regalloc }])),
  "linear=paper": { regalloc: "linear", linear: "paper" },
};
const NAMES = Object.keys(SETTINGS);
const REFERENCE = "linear";
const COUNTS = ["moves", "spills", "reloads", "size", "executed"] as const;

type Counts = Partial<Record<(typeof COUNTS)[number], number>>;
type Result = Counts & { readonly time: number };

async function build(program: Program, settings: Record<string, string>, output: string): Promise<Counts> {
  const unit = (await pipelineAt(program.path, withOptions(DEFAULT_CONFIG, { level: 2, settings }))).compile();
  const { end, counts } = runToEnd(unit, {
    host: NODE_HOST,
    args: [program.name, program.small],
    input: new Uint8Array(),
  });
  if (end.kind !== "exit") throw new UserError(`${program.name} ends in a ${end.kind} under ${settings.regalloc}`);
  await link({ ...buildOf(unit), output });
  return { ...programFiguresOf(unit), executed: counts.instructions };
}

/** One result for each allocator. */
async function compare(bench: Bench, program: Program, registers: string): Promise<Result[]> {
  const binaries = NAMES.map((name) => join(bench.folder, `${program.name}-${name}`));
  const counts: Counts[] = [];
  for (const [k, name] of NAMES.entries())
    counts.push(await build(program, { ...SETTINGS[name], registers }, binaries[k]));
  const commands = binaries.map((binary) => [binary, bench.quick ? program.small : program.full]);
  const times = race(bench, 3, commands);
  return counts.map((count, k) => ({ ...count, time: times[k] / times[NAMES.indexOf(REFERENCE)] }));
}

export async function measureAllocators(bench: Bench): Promise<void> {
  for (const registers of ["all", "5"]) {
    const byProgram: Result[][] = [];
    for (const program of PROGRAMS.slice(0, bench.quick ? 2 : undefined))
      byProgram.push(await compare(bench, program, registers));
    const rows = NAMES.map((name, k) => {
      const results = byProgram.map((byAllocator) => byAllocator[k]);
      const totals = COUNTS.map((key) => results.reduce((sum, result) => sum + (result[key] ?? 0), 0));
      const time = geometricMean(results.map((result) => result.time));
      return [`\`${name}\``, ...totals.map((total) => total.toLocaleString("en-US")), time.toFixed(2)];
    });
    console.log(`\n${markdownTable([[`${registers} registers`, ...COUNTS, "time"], ...rows])}`);
  }
}
