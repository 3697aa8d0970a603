// `xi-repl run`. The program has the real standard streams, and only those limits that the user set.
import { readSync, writeSync } from "node:fs";
import type { Span } from "../../compiler/core/source.ts";
import { isBril } from "../../compiler/pipeline/languages.ts";
import type { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { MissingToolError, WriteError } from "../../runtime/errors.ts";
import type { UnsetCopy } from "../../runtime/vm/bytecode.ts";
import { printable } from "../../tui/views/text/printable.ts";
import { type Config, limitsOf } from "../config.ts";
import { EXIT, UsageError } from "../failure.ts";
import { MAX_INPUT_BYTES } from "../files.ts";
import { NODE_HOST } from "../hosts/node/host.ts";
import { readStandardInput } from "../hosts/node/standard-input.ts";
import { describeEnd, type End, nativeRequestFor, programNameOf, requireMain, trapOf } from "../running.ts";
import type { CliContext } from "./flags.ts";
import { printJson, printLines } from "./output.ts";
import { programPipelineAt } from "./source.ts";

interface RunFlags {
  readonly at?: string;
  readonly native?: boolean;
  readonly choosesPasses?: boolean;
}

interface Ran {
  /** Empty unless it was captured. */
  readonly stdout: Uint8Array;
  readonly end: End;
  readonly counts?: object;
  readonly unsetCopies?: readonly UnsetCopy[];
}

const STATUS = {
  exit: EXIT.fine,
  trap: EXIT.trapped,
  limit: EXIT.undecided,
  crash: EXIT.failed,
  interrupted: EXIT.interrupted,
} as const;

export async function run(
  path: string,
  args: readonly string[],
  how: RunFlags,
  { config, json }: CliContext,
): Promise<number> {
  const pipeline = await programPipelineAt(path, config);
  const stage = how.native ? pipeline.stages.length - 1 : stageAt(pipeline, how);
  const unit = pipeline.compile(stage);
  const {
    stdout,
    end,
    counts,
    unsetCopies = [],
  } = await (how.native ? runBinary : runInterpreted)(unit, args, config, json);

  if (json) {
    const text = Buffer.from(stdout).toString();
    printJson({
      command: "run",
      ok: end.kind === "exit" || end.kind === "trap",
      text,
      data: { stdout: text, trap: trapOf(end), end: end.kind, ...counts },
    });
  }
  for (const { source, span } of unsetCopies) {
    const words = `${source} is copied before it is set${end.kind === "crash" ? "" : ", and the copy is never used"}`;
    printLines([printable(`${placeIn(path, span)}warning: the temporary ${words}`)], process.stderr);
  }
  // A binary that has our streams has printed its own trap.
  const isTold = end.kind === "exit" || end.kind === "interrupted" || (end.kind === "trap" && how.native && !json);
  // A trap of Xi is told in the binary's own words. One of Bril is an error, as it is for brili, and has its place.
  const trap = isBril(pipeline.language) && "span" in end ? null : trapOf(end);
  if (!isTold) printLines([printable(trap ?? complaintAbout(end, path, config))], process.stderr);
  return STATUS[end.kind];
}

function stageAt(pipeline: Pipeline, { at: name, choosesPasses }: RunFlags): number {
  const { stages, lastIrIndex, firstRunnableIndex, language } = pipeline;
  // The `parse` of such a language does the work of `irgen`, and answers to that name too.
  if (language.runsAsWritten && (name === "irgen" || (name === undefined && !choosesPasses)))
    return pipeline.asWrittenIndex;
  const stage = name === undefined ? lastIrIndex : pipeline.indexOf(name);
  if (stage < firstRunnableIndex)
    throw new UsageError(`there is no code to run before ${stages[firstRunnableIndex].name}`);
  return stage;
}

function complaintAbout(end: End, path: string, config: Config): string {
  return `${"span" in end ? placeIn(path, end.span) : ""}error: the program ${describeEnd(end, limitsOf(config))}`;
}

function placeIn(path: string, { line, column }: Span): string {
  return line > 0 ? `${path}:${line}:${column}: ` : "";
}

async function runInterpreted(unit: Unit, args: readonly string[], config: Config, captured: boolean): Promise<Ran> {
  const { runToEnd } = await import("../../runtime/run.ts");
  const limits = { instructions: Number.POSITIVE_INFINITY, ...config.limits };
  return runToEnd(unit, {
    host: NODE_HOST,
    args: [programNameOf(unit), ...args],
    input: readInput,
    onOutput: captured ? undefined : writeOutput,
    limits,
  });
}

async function runBinary(unit: Unit, args: readonly string[], { limits }: Config, captured: boolean): Promise<Ran> {
  requireMain(unit);
  const io = captured
    ? { stdin: process.stdin.isTTY ? new Uint8Array() : await readStandardInput(MAX_INPUT_BYTES) }
    : "inherit";
  try {
    return await NODE_HOST.runNative(nativeRequestFor(unit, args, io, limits));
  } catch (error) {
    // Standard output is the program's own, so nothing there could say that the simulator stood in.
    if (!(error instanceof MissingToolError)) throw error;
    throw new MissingToolError(
      `${error.message}\nWith --at emit in place of --native, the simulator runs the same code.`,
    );
  }
}

const CHUNK_BYTES = 1 << 16;
const RETRY_MILLISECONDS = 5;

/** The interpreter cannot wait for an event, so a stream that is not ready is tried again. */
function blocking(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE") process.exit(EXIT.fine);
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

function readInput(): Uint8Array | null {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  try {
    return buffer.subarray(
      0,
      blocking(() => readSync(0, buffer)),
    );
  } catch {
    // Input that is closed or unreadable has ended, as it has for a binary.
    return null;
  }
}

function writeOutput(bytes: Uint8Array): void {
  try {
    for (let written = 0; written < bytes.length; ) written += blocking(() => writeSync(1, bytes, written));
  } catch (cause) {
    throw new WriteError(`cannot write to standard output (${(cause as NodeJS.ErrnoException).code})`, { cause });
  }
}
