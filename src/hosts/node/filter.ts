// Runs the user's filter: a shell command, with a program on its standard input.
import { execFile, spawn } from "node:child_process";
import type { FilterEnd, FilterRun } from "../../../compiler/languages/bril/filter/run.ts";
import { InterruptedError, MissingToolError } from "../../../runtime/errors.ts";
import { onTermination } from "../../../runtime/toolchain/cleanup.ts";
import { killGroup } from "../../../runtime/toolchain/run-tool.ts";
import { countDown, KEPT_ERROR_BYTES } from "../../../runtime/toolchain/supervise.ts";

/** JSON is about ten times as long as the same program in text. */
const MAX_OUTPUT_BYTES = 2 ** 26;

export async function runFilter(
  command: string,
  input: string,
  seconds: number,
  signal?: AbortSignal,
): Promise<FilterRun> {
  if (signal?.aborted) throw new InterruptedError();
  // Windows has no process groups, and would give a detached child a console window.
  const isWindows = process.platform === "win32";
  const child = spawn(command, { shell: true, detached: !isWindows });
  let forcedEnd: FilterEnd | "interrupted" | undefined;
  function stop(end: typeof forcedEnd): void {
    if (forcedEnd) return;
    forcedEnd = end;
    if (isWindows) execFile("taskkill", ["/pid", String(child.pid), "/t", "/f"], () => child.kill());
    else killGroup(child);
    // A process that has left the group may still hold the pipes.
    child.stdout.destroy();
    child.stderr.destroy();
  }
  const interrupt = (): void => stop("interrupted");
  const forget = onTermination(interrupt);
  signal?.addEventListener("abort", interrupt);
  const timer = countDown(1000 * seconds, () => stop({ kind: "time", seconds }));

  const output: Buffer[] = [];
  let [bytes, errors] = [0, Buffer.alloc(0)];
  child.stdout.on("data", (chunk: Buffer) => {
    bytes += chunk.length;
    if (bytes > MAX_OUTPUT_BYTES) stop({ kind: "output", bytes: MAX_OUTPUT_BYTES });
    else output.push(chunk);
  });
  child.stderr.on("data", (chunk: Buffer) => {
    errors = Buffer.concat([errors, chunk]).subarray(-KEPT_ERROR_BYTES);
  });
  // A filter need not read all of its input.
  child.stdin.on("error", () => {}).end(input);

  try {
    const end = await new Promise<FilterEnd>((resolve, reject) => {
      child.on("error", (error) =>
        reject(new MissingToolError(`cannot start a shell for the filter: ${error.message}`)),
      );
      child.on("close", (status, killedBy) =>
        resolve(status === null ? { kind: "signal", signal: String(killedBy) } : { kind: "exit", status }),
      );
    });
    if (forcedEnd === "interrupted") throw new InterruptedError();
    return {
      stdout: forcedEnd ? "" : Buffer.concat(output).toString(),
      stderr: errors.toString(),
      end: forcedEnd ?? end,
    };
  } finally {
    forget();
    clearInterval(timer);
    signal?.removeEventListener("abort", interrupt);
  }
}
