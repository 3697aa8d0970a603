// The speed of the compiler itself: against gcc, and as its input grows.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { manyFunctions, oneFunction } from "./big-program.ts";
import { type Bench, type Command, execute, median, peakMebibytes, race, timedWithProcessor, xi } from "./measure.ts";
import { show, showRatio } from "./report.ts";

const ROUNDS = 3;
const [SMALL_LINES, SMALL_ROUNDS] = [100, 11];

export function measureCompiler(bench: Bench): void {
  const [many, one] = bench.quick ? [1000, 500] : [10_000, 5000];
  const assembly = join(bench.folder, "big.s");
  const compile = (path: string): Command => xi("build", path, "-O2", "-S", "-o", assembly);
  function written(generate: (lines: number) => string, lines: number): string {
    const path = join(bench.folder, `${generate.name}-${lines}.xi`);
    writeFileSync(path, generate(lines));
    return path;
  }

  function gccOn(path: string): Command {
    execute(xi("build", path, "-O0", "--emit", "c", "-o", `${path}.c`));
    return ["gcc", "-O2", "-S", `${path}.c`, "-o", assembly];
  }

  const small = written(manyFunctions, SMALL_LINES);
  const inSmall = race(bench, SMALL_ROUNDS, [compile(small), gccOn(small)]);
  showRatio(`${SMALL_LINES} lines, over gcc -O2 -S: elapsed`, inSmall, 1.5);

  const big = written(manyFunctions, many);
  const commands = [compile(big), gccOn(big), compile(written(manyFunctions, many / 10))];
  const rounds = Array.from({ length: bench.quick ? 1 : ROUNDS }, () => commands.map(timedWithProcessor));
  const medians = (clock: "milliseconds" | "processor"): number[] =>
    commands.map((_, k) => median(rounds.map((round) => round[k][clock])));
  const [ours, theirs, tenth] = medians("milliseconds");
  showRatio(`${many} lines, over gcc -O2 -S: elapsed`, [ours, theirs], 0.45);
  showRatio(`${many} lines, over gcc -O2 -S: processor`, medians("processor"), 0.6);
  show({ label: "peak memory", value: peakMebibytes(compile(big)), unit: "MiB", target: 1024 });
  showRatio(`many functions: ${many} lines over ${many / 10}`, [ours, tenth], 15);
  const growing = [one, one / 10].map((lines) => compile(written(oneFunction, lines)));
  showRatio(`one function: ${one} lines over ${one / 10}`, race(bench, ROUNDS, growing), 15);
}
