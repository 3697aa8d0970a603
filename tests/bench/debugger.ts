// What it costs to look at one function of a large program, and to edit it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { UserError } from "../../compiler/core/errors.ts";
import { MAX_FILE_BYTES } from "../../src/files.ts";
import { manyFunctions } from "./big-program.ts";
import { type Bench, ENVIRONMENT, median, peakMebibytes, timed, xi } from "./measure.ts";
import { show, showRatio } from "./report.ts";

const ROUNDS = 5;

/** The milliseconds from the start to the intervals of `main`, and from there to the same after an edit above it. */
async function lookAndReload(path: string, text: string): Promise<[look: number, reload: number]> {
  writeFileSync(path, text);
  const start = performance.now();
  const [node, ...args] = xi(path, "-O1", "--json");
  const child = spawn(node, args, { env: ENVIRONMENT, stdio: ["pipe", "pipe", "inherit"] });
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function intervalsAfter(command: string): Promise<number> {
    child.stdin.write(`${command}\n:intervals\n`);
    for (;;) {
      const { done, value } = await answers.next();
      const answer = done ? { text: "the debugger has ended" } : JSON.parse(value);
      if (!answer.ok) throw new UserError(answer.text);
      if (answer.command === "intervals") return performance.now();
    }
  }
  try {
    const looked = await intervalsAfter(":goto regalloc");
    writeFileSync(path, text.replace("  if p < q { return", "  p = p + 1\n$&"));
    const edited = performance.now();
    return [looked - start, (await intervalsAfter(":reload")) - edited];
  } finally {
    child.stdin.end();
    await once(child, "close");
  }
}

function largestProgram(bytes: number): string {
  const sample = 5000;
  return manyFunctions(Math.floor((0.97 * bytes * sample) / manyFunctions(sample).length));
}

export async function measureDebugger({ folder, quick }: Bench): Promise<void> {
  const [path, text] = [join(folder, "looked-at.xi"), manyFunctions(quick ? 500 : 10_000)];
  const [builds, looks, reloads]: number[][] = [[], [], []];
  for (let round = 0; round < (quick ? 1 : ROUNDS); round++) {
    const [look, reload] = await lookAndReload(path, text);
    looks.push(look);
    reloads.push(reload);
    builds.push(timed(xi("build", path, "-O1", "-S", "-o", join(folder, "looked-at.s"))).milliseconds);
  }
  showRatio("from the start to :intervals", [median(looks), median(builds)], 0.25);
  showRatio(":reload after an edit", [median(reloads), median(builds)], 0.15);

  writeFileSync(path, largestProgram(quick ? 20_000 : MAX_FILE_BYTES));
  for (const level of ["-O1", "-O2"]) {
    const value = peakMebibytes(xi(path, level, "-c", ":goto emit"));
    show({ label: `peak memory, to emit in the largest file, ${level}`, value, unit: "MiB", target: 1536 });
  }
}
