// How long the user waits: for the start, and for a step.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Level } from "../../compiler/pipeline/options.ts";
import { packageRoot } from "../../runtime/toolchain/package-root.ts";
import { pipelineAt } from "../../src/cli/source.ts";
import { type Config, DEFAULT_CONFIG, withOptions } from "../../src/config.ts";
import { Debuggee } from "../../src/session/debuggee.ts";
import { oneFunction } from "./big-program.ts";
import { type Bench, median, percentile, timed, xi } from "./measure.ts";
import { show, showRatio } from "./report.ts";
import { Terminal } from "./terminal.ts";

/** As between the repeats of a key that is held down. */
const PAUSE_MILLISECONDS = 30;
const KEYS = { step: "s", back: "b" } as const;
const STEPS_AT_A_PLACE = 2;

interface Sample {
  readonly pass: string;
  readonly move: "enter" | keyof typeof KEYS;
  readonly milliseconds: number;
}

export async function measureStartup(bench: Bench): Promise<void> {
  const example = join(packageRoot(), "examples", "gcd.xi");
  const [node, check, frame]: number[][] = [[], [], []];
  for (let round = 0; round < (bench.quick ? 1 : 11); round++) {
    node.push(timed([process.execPath, "-e", "0"]).milliseconds);
    check.push(timed(xi("check", example)).milliseconds);
    const start = performance.now();
    const terminal = new Terminal(bench, xi(example));
    await terminal.press("", () => true);
    frame.push(performance.now() - start);
    await terminal.close();
  }
  showRatio("check", [median(check), median(node)], 4);
  showRatio("first frame", [median(frame), median(node)], 12);
}

export async function measureStepping(bench: Bench): Promise<void> {
  const path = join(bench.folder, "long.xi");
  writeFileSync(path, oneFunction(bench.quick ? 40 : 1000));
  const samples: Sample[] = [];
  for (const level of [1, 2] as const) samples.push(...(await sampleLevel(bench, path, level)));
  showLatencies(samples);
  for (const regalloc of ["irc", "chordal"]) {
    const steps = (await sampleLevel(bench, path, 1, regalloc)).filter(({ move }) => move !== "back");
    showLatency(`a step of ${regalloc}, the first too`, steps, 50);
  }
}

export async function measureSteppingIn(bench: Bench, path: string): Promise<void> {
  showLatencies(await sampleLevel(bench, path, 1));
}

function showLatencies(samples: readonly Sample[]): void {
  const of = (move: Sample["move"]): Sample[] => samples.filter((sample) => sample.move === move);
  showLatency("a step", of("step"), 50);
  showLatency("a step back", of("back"), 150);
  showLatency("the first step into a pass", of("enter"), 50);
}

/** With an allocator, only that is sampled, and at more places. */
async function sampleLevel(bench: Bench, path: string, level: Level, regalloc?: string): Promise<Sample[]> {
  const counts = await stepCounts(path, withOptions(DEFAULT_CONFIG, { level, settings: regalloc ? { regalloc } : {} }));
  const passes = counts.filter(([pass]) => !regalloc || pass === "regalloc");
  const places = bench.quick ? 1 : regalloc ? 30 : 5;
  const terminal = new Terminal(bench, xi(path, `-O${level}`, ...(regalloc ? ["--set", `regalloc=${regalloc}`] : [])));
  const samples: Sample[] = [];
  try {
    await terminal.press("", () => true);
    for (const [pass, steps] of passes) samples.push(...(await samplePass(terminal, pass, steps, places)));
  } finally {
    await terminal.close();
  }
  return samples;
}

async function stepCounts(path: string, config: Config): Promise<[string, number][]> {
  const work = { signal: new AbortController().signal, report: (): void => {} };
  const pipeline = await pipelineAt(path, config);
  const { timeline, focus } = await Debuggee.load(pipeline, work);
  await timeline.reachFor(timeline.lastStage, focus, work);
  return timeline.stages.map(({ name }, index) => [name, timeline.endOf(index, focus).step]);
}

/** Enters the pass, and then steps forwards and back at places spread evenly through it. */
async function samplePass(terminal: Terminal, pass: string, steps: number, places: number): Promise<Sample[]> {
  const samples: Sample[] = [];
  // The top row names the pass and the step, so every move changes it.
  async function move(name: Sample["move"], key: string): Promise<void> {
    await sleep(PAUSE_MILLISECONDS);
    const [before] = terminal.rows;
    samples.push({ pass, move: name, milliseconds: await terminal.press(key, () => terminal.rows[0] !== before) });
  }
  await goTo(terminal, pass, 0);
  await move("enter", KEYS.step);
  const room = steps - STEPS_AT_A_PLACE;
  const starts = Array.from({ length: places }, (_, k) => Math.ceil((room * (k + 0.5)) / places));
  for (const start of new Set(room > 0 ? starts : [])) {
    await goTo(terminal, pass, start);
    for (const name of ["step", "back"] as const)
      for (let k = 0; k < STEPS_AT_A_PLACE; k++) await move(name, KEYS[name]);
  }
  return samples;
}

/** Ends in single-key mode. */
async function goTo(terminal: Terminal, pass: string, step: number): Promise<void> {
  const { rows } = terminal;
  const inKeyMode = (): boolean => !rows.some((row) => row.includes("xi›"));
  const progress = step === 0 ? "ready" : `step ${step}/`;
  const hasArrived = (): boolean => !inKeyMode() && rows[0].includes(`[${pass}]`) && rows[0].includes(progress);
  await terminal.press(`:goto ${pass} ${step}\r`, hasArrived);
  await terminal.press("\u001b", inKeyMode);
}

function showLatency(label: string, samples: readonly Sample[], target?: number): void {
  const worst = samples.reduce((a, b) => (b.milliseconds > a.milliseconds ? b : a));
  const times = samples.map(({ milliseconds }) => milliseconds);
  const note = `${times.length} samples, median ${median(times).toFixed(0)} ms; worst ${worst.milliseconds.toFixed(0)} ms, in ${worst.pass}`;
  show({ label, value: percentile(times, 0.95), unit: "ms", target, note });
}
