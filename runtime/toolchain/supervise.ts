// Runs a Xi binary within limits, and tells how it ended.
import { type ChildProcess, spawn } from "node:child_process";
import { MissingToolError } from "../errors.ts";
import type { NativeEnd, NativeResult, RunOptions } from "../native.ts";
import { onTermination } from "./cleanup.ts";
import { reasonOf } from "./system-error.ts";

const TRAP_STATUS = 3;
export const KEPT_ERROR_BYTES = 1 << 16;
/** How long a program that is told to stop has for flushing its output. */
const GRACE_MILLISECONDS = 250;
const TICK_MILLISECONDS = 25;
/** A longer gap between ticks means that this process was suspended, and the program with it. */
const LONGEST_TICK_MILLISECONDS = 250;

function endOf(status: number | null, signal: NodeJS.Signals | null, errors: string): NativeEnd {
  if (status === 0 || signal === "SIGPIPE") return { kind: "exit" };
  if (status === TRAP_STATUS) return { kind: "trap", words: errors };
  if (signal === "SIGINT" || signal === "SIGTERM" || signal === "SIGHUP") return { kind: "interrupted" };
  const cause = signal ? `killed by ${signal}` : `exit status ${status}`;
  return { kind: "crash", detail: errors ? `${cause}: ${errors}` : cause };
}

function cannotStart(error: unknown): unknown {
  const reason = reasonOf(error);
  return reason === undefined ? error : new MissingToolError(`a binary cannot be started: ${reason}`);
}

function environment({ programName, limits, variables }: RunOptions): NodeJS.ProcessEnv {
  const memory = limits?.memoryBytes ?? Infinity;
  const cap = Number.isFinite(memory) ? { XI_MAX_MEMORY: memory.toFixed(0) } : {};
  return { ...process.env, ...cap, ...variables, XI_PROGRAM_NAME: programName };
}

/** Calls `onExpiry` once that much time has passed, not counting any that was spent suspended. */
export function countDown(milliseconds: number, onExpiry: () => void): NodeJS.Timeout {
  let [left, last] = [milliseconds, performance.now()];
  return setInterval(() => {
    const gap = performance.now() - last;
    last += gap;
    left -= gap > LONGEST_TICK_MILLISECONDS ? TICK_MILLISECONDS : gap;
    if (left <= 0) onExpiry();
  }, TICK_MILLISECONDS);
}

/** Throws `MissingToolError` if the program cannot be started. */
export async function supervise(
  [program, ...args]: readonly string[],
  options: RunOptions,
  signal?: AbortSignal,
): Promise<NativeResult> {
  const { io, limits: { milliseconds = Infinity, outputBytes = Infinity } = {} } = options;
  const streams = io === "inherit" ? "inherit" : "pipe";
  let child: ChildProcess;
  try {
    // Our library takes the program's name from the environment, and any other from argv[0].
    child = spawn(program, args, {
      argv0: options.programName,
      env: environment(options),
      stdio: [streams, streams, "pipe"],
    });
  } catch (error) {
    // Node throws for some causes, such as a Mac's refusal of another processor's code, and emits the others.
    throw cannotStart(error);
  }

  let forcedEnd: NativeEnd | undefined;
  const timers: NodeJS.Timeout[] = [];
  const stop = (end: NativeEnd): void => {
    if (forcedEnd) return;
    forcedEnd = end;
    child.kill("SIGTERM");
    timers.push(setTimeout(() => child.kill("SIGKILL"), GRACE_MILLISECONDS));
  };
  const interrupt = (): void => stop({ kind: "interrupted" });
  const forget = onTermination(() => {
    interrupt();
    child.kill("SIGKILL");
  });
  signal?.addEventListener("abort", interrupt);
  if (signal?.aborted) interrupt();
  if (Number.isFinite(milliseconds)) timers.push(countDown(milliseconds, () => stop({ kind: "limit", limit: "time" })));

  const output: Buffer[] = [];
  let room = outputBytes;
  child.stdout?.on("data", (chunk: Buffer) => {
    if (room > 0) output.push(chunk.subarray(0, room));
    room -= chunk.length;
    if (room < 0) stop({ kind: "limit", limit: "output" });
  });
  let errors = Buffer.alloc(0);
  child.stderr?.on("data", (chunk: Buffer) => {
    if (io === "inherit") process.stderr.write(chunk);
    errors = Buffer.concat([errors, chunk]).subarray(-KEPT_ERROR_BYTES);
  });
  // A program need not read all of its input.
  if (io !== "inherit") child.stdin?.on("error", () => {}).end(io.stdin);

  return new Promise((resolve, reject) => {
    child.on("error", (error) => reject(cannotStart(error)));
    child.on("close", (status, killedBy) => {
      forget();
      signal?.removeEventListener("abort", interrupt);
      for (const timer of timers) clearTimeout(timer);
      resolve({
        stdout: Buffer.concat(output),
        end: forcedEnd ?? endOf(status, killedBy, errors.toString().trimEnd()),
      });
    });
  });
}
