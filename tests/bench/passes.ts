// What each default pass does to the time of the programs, and on how many of them the narrower rules of -O2 fire.
import { join } from "node:path";
import type { Event } from "../../compiler/core/step.ts";
import { counted } from "../../compiler/core/words.ts";
import type { Level } from "../../compiler/pipeline/options.ts";
import { passesAt } from "../../compiler/pipeline/passes.ts";
import type { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import { unitOf } from "../../compiler/pipeline/unit.ts";
import { link } from "../../runtime/toolchain/link.ts";
import { pipelineAt } from "../../src/cli/source.ts";
import { DEFAULT_CONFIG, withOptions } from "../../src/config.ts";
import { buildOf } from "../../src/running.ts";
import { type Bench, geometricMean, race } from "./measure.ts";
import { PROGRAMS, type Program } from "./programs.ts";
import { markdownTable } from "./report.ts";

/** A pass that seems to cost more than this is timed again, in more rounds and at the full size. */
const SUSPECT = 1.1;

/** Each rule's pass, and the steps that show it at work. */
const RULES: Readonly<Record<string, readonly [pass: string, fires: (event: Event) => boolean]>> = {
  "`carry`": ["carry", ({ kind }) => kind === "carry" || kind === "reuse"],
  "peeling, in `unswitch`": ["unswitch", ({ kind }) => kind === "peel"],
  "`escape`": ["escape", ({ kind }) => kind === "scalarize"],
  "branch patterns, in `select`": ["select", (event) => "reason" in event && event.reason === "pattern"],
  "`wraps-once`, in `ranges`": ["ranges", ({ kind }) => kind === "wraps-once"],
  "modular sums, in `ranges`": ["ranges", ({ kind }) => kind === "modular-sum" || kind === "ring-index"],
  "rare stores and best indexes, in `select`": [
    "select",
    (event) => event.kind === "rare-store" || ("reason" in event && event.reason === "best-index"),
  ],
  "flags as exits, in `splitbranch`": ["splitbranch", ({ kind }) => kind === "flag-exit"],
  "lengths of rows, in `gvn`": ["gvn", ({ kind }) => kind === "row-length"],
  "base cases, in `inline`": ["inline", ({ kind }) => kind === "inline-base"],
};

function pipelineOf({ path }: Program, level: Level, without?: string): Promise<Pipeline> {
  const switched = without ? { [without]: false } : {};
  return pipelineAt(path, withOptions(DEFAULT_CONFIG, { level, switched, verify: false }));
}

/** Assembly without its comments, and with its local labels numbered in order. */
export function instructionsIn(assembly: string): string {
  const labels = new Map<string, number>();
  return assembly.replace(/\s+(#|\/\/) .*/g, "").replace(/\.L[\w.$]+/g, (label) => {
    labels.set(label, labels.get(label) ?? labels.size);
    return `.L${labels.get(label)}`;
  });
}

/** There are hundreds of binaries to time, so each runs for about a fifth of the usual time. */
function sizeOf({ quick }: Bench, { small, full }: Program): string {
  return quick ? small : String(Math.round(Number(full) ** 0.7 * Number(small) ** 0.3));
}

/** The time with a pass over the time without it, for each pass that changes the program's code. */
async function ratiosOf(bench: Bench, program: Program, level: Level, passes: string[]): Promise<Map<string, number>> {
  const binaries = new Map<string, string>();
  async function commandWithout(pass?: string): Promise<string[]> {
    const build = buildOf((await pipelineOf(program, level, pass)).compile());
    const code = instructionsIn(build.inputs.map((input) => ("text" in input ? input.text : "")).join(""));
    const output = binaries.get(code) ?? join(bench.folder, `without-${pass ?? "nothing"}`);
    if (!binaries.has(code)) await link({ ...build, output });
    binaries.set(code, output);
    return [output, sizeOf(bench, program)];
  }
  const atFullSize = ([binary, size]: string[]): string[] => [binary, bench.quick ? size : program.full];
  const usual = await commandWithout();
  const others = new Map<string, string[]>();
  for (const pass of passes) {
    const command = await commandWithout(pass);
    if (command[0] !== usual[0]) others.set(pass, command);
  }
  const [time, ...times] = race(bench, 3, [usual, ...others.values()]);
  return new Map(
    [...others].map(([pass, command], k) => {
      const [withIt, without] =
        time / times[k] > SUSPECT ? race(bench, 9, [usual, command].map(atFullSize)) : [time, times[k]];
      return [pass, withIt / without];
    }),
  );
}

async function showLevel(bench: Bench, programs: readonly Program[], level: Level): Promise<void> {
  const passes = [...new Set(passesAt(level).flatMap(({ name, optional }) => (optional ? name : [])))];
  const results: { name: string; ratios: Map<string, number> }[] = [];
  for (const program of programs)
    results.push({ name: program.name, ratios: await ratiosOf(bench, program, level, passes) });
  const rows = passes.map((pass) => {
    const changed = results.flatMap(({ name, ratios }) =>
      ratios.has(pass) ? { name, ratio: ratios.get(pass) ?? 1 } : [],
    );
    if (changed.length === 0) return [`\`${pass}\``, "0", "", "", ""];
    const worst = changed.reduce((a, b) => (b.ratio > a.ratio ? b : a));
    const mean = geometricMean(changed.map(({ ratio }) => ratio));
    return [`\`${pass}\``, String(changed.length), mean.toFixed(2), worst.ratio.toFixed(2), worst.name];
  });
  console.log(`\n${markdownTable([[`-O${level}`, `changes, of ${programs.length}`, "mean", "worst", "in"], ...rows])}`);
}

/** The names of the rules that fire in a compilation. */
export function rulesFiredBy(pipeline: Pipeline): string[] {
  const unit = unitOf(pipeline.source);
  const fired = new Set<string>();
  for (const stage of pipeline.stages.slice(0, pipeline.lastIrIndex + 1)) {
    const rules = Object.entries(RULES).filter(([, [pass]]) => pass === stage.pass.name);
    for (const { event } of pipeline.walk(stage, unit, pipeline.unwatchedContext())) {
      for (const [name, [, fires]] of rules) if (fires(event)) fired.add(name);
    }
  }
  return [...fired];
}

export async function measurePasses(bench: Bench): Promise<void> {
  for (const level of [1, 2] as const) await showLevel(bench, PROGRAMS.slice(0, bench.quick ? 2 : undefined), level);
  const fired: string[] = [];
  for (const program of PROGRAMS) fired.push(...rulesFiredBy(await pipelineOf(program, 2)));
  const rows = Object.keys(RULES).map((rule) => [rule, String(fired.filter((each) => each === rule).length)]);
  console.log(`\n${markdownTable([["rule", `fires, of ${counted(PROGRAMS.length, "program")}`], ...rows])}`);
}
