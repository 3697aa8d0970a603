// The speed of programs, compiled and interpreted, against a C compiler's code for the same program with the same checks.
import { join } from "node:path";
import { type Bench, type Command, execute, race, xi } from "./measure.ts";
import { PROGRAMS, type Program } from "./programs.ts";
import { showRatio, showSummary } from "./report.ts";

/** None of our optimizations helps the peer. `build` links its code with the same library as our own. */
function baseline({ folder }: Bench, { name, path }: Program, peer: Command): string {
  const binary = join(folder, `${name}-${peer[0]}`);
  const [source, object] = [`${binary}.c`, `${binary}.o`];
  execute(xi("build", path, "-O0", "--emit", "c", "-o", source));
  execute([...peer, "-fwrapv", "-fPIE", "-c", source, "-o", object]);
  execute(xi("build", object, "-o", binary), { CC: "gcc" });
  return binary;
}

export function measureCode(bench: Bench): void {
  const figures = PROGRAMS.map((program) => {
    const ours = join(bench.folder, program.name);
    execute(xi("build", program.path, "-O2", "-o", ours), { CC: "gcc" });
    const size = bench.quick ? program.small : program.full;
    const commands = [ours, baseline(bench, program, ["clang", "-O3"])].map((binary) => [binary, size]);
    return showRatio(program.name, race(bench, 7, commands));
  });
  showSummary(figures, { mean: 0.85, worst: 1.25 });
}

export function measureInterpreter(bench: Bench): void {
  const figures = PROGRAMS.map((program) => {
    const size = bench.quick ? program.small : program.full;
    const interpreted = xi("run", program.path, "--set", "max-instructions=none", "--", size);
    return showRatio(program.name, race(bench, 3, [interpreted, [baseline(bench, program, ["gcc", "-O2"]), size]]));
  });
  showSummary(figures, { worst: 100 });
}
