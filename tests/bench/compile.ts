// The speed of the compiler itself: against gcc, and as its input grows.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { manyFunctions, oneFunction } from "./big-program.ts";
import { type Bench, type Command, execute, race, xi } from "./measure.ts";
import { show, showRatio } from "./report.ts";

const ROUNDS = 3;
const REPORT_PEAK = `process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;

function peakMebibytes([node, ...args]: Command): number {
  const { stderr } = execute([node, "--import", `data:text/javascript,${REPORT_PEAK}`, ...args]);
  return Number(stderr.trim().split("\n").at(-1)) / 1024;
}

export function measureCompiler(bench: Bench): void {
  const [many, one] = bench.quick ? [1000, 500] : [10_000, 5000];
  const assembly = join(bench.folder, "big.s");
  const compile = (path: string): Command => xi("build", path, "-O2", "-S", "-o", assembly);
  function written(generate: (lines: number) => string, lines: number): string {
    const path = join(bench.folder, `${generate.name}-${lines}.xi`);
    writeFileSync(path, generate(lines));
    return path;
  }

  const [big, inC] = [written(manyFunctions, many), join(bench.folder, "big.c")];
  execute(xi("build", big, "-O0", "--emit", "c", "-o", inC));
  const gcc = ["gcc", "-O2", "-S", inC, "-o", assembly];
  const [ours, theirs, tenth] = race(bench, ROUNDS, [compile(big), gcc, compile(written(manyFunctions, many / 10))]);
  showRatio(`${many} lines, over gcc -O2 -S`, [ours, theirs], 0.25);
  show({ label: "peak memory", value: peakMebibytes(compile(big)), unit: "MiB", target: 1024 });
  showRatio(`many functions: ${many} lines over ${many / 10}`, [ours, tenth], 15);
  const growing = [one, one / 10].map((lines) => compile(written(oneFunction, lines)));
  showRatio(`one function: ${one} lines over ${one / 10}`, race(bench, ROUNDS, growing), 15);
}
