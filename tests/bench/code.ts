// The speed of programs, compiled and interpreted, against gcc's code for the same program with the same checks.
import { join } from "node:path";
import { type Bench, execute, race, xi } from "./measure.ts";
import { PROGRAMS, type Program } from "./programs.ts";
import { showRatio, showSummary } from "./report.ts";

/** None of our optimizations helps gcc. `build` runs `$CC -O2`, and links the same library as for our own code. */
function baseline({ folder }: Bench, { name, path }: Program): string {
  const [source, binary] = [join(folder, `${name}.c`), join(folder, `${name}-gcc`)];
  execute(xi("build", path, "-O0", "--emit", "c", "-o", source));
  execute(xi("build", source, "-o", binary), { CC: "gcc" });
  return binary;
}

export function measureCode(bench: Bench): void {
  const figures = PROGRAMS.map((program) => {
    const ours = join(bench.folder, program.name);
    execute(xi("build", program.path, "-O2", "-o", ours), { CC: "gcc" });
    const size = bench.quick ? program.small : program.full;
    const commands = [ours, baseline(bench, program)].map((binary) => [binary, size]);
    return showRatio(program.name, race(bench, 7, commands));
  });
  showSummary(figures, { mean: 1.05, worst: 1.5 });
}

export function measureInterpreter(bench: Bench): void {
  const figures = PROGRAMS.map((program) => {
    const size = bench.quick ? program.small : program.full;
    const interpreted = xi("run", program.path, "--set", "max-instructions=none", "--", size);
    return showRatio(program.name, race(bench, 3, [interpreted, [baseline(bench, program), size]]));
  });
  showSummary(figures, { worst: 100 });
}
