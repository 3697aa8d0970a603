import { type ChildProcess, spawn } from "node:child_process";
import { InterruptedError, MissingToolError } from "../errors.ts";
import { onTermination } from "./cleanup.ts";
import type { CommandLine } from "./tools.ts";

/** Where one build keeps its files, and what stops it. */
export interface BuildFolder {
  readonly folder: string;
  readonly signal?: AbortSignal;
}

interface ToolResult {
  readonly ok: boolean;
  /** Standard output and standard error together. */
  readonly text: string;
}

/** A compiler driver has children of its own: the compiler proper, the assembler and the linker. */
function killGroup(child: ChildProcess): void {
  try {
    if (child.pid !== undefined) process.kill(-child.pid, "SIGKILL");
  } catch {
    // They have all ended already.
  }
}

/** Runs a tool without a shell, with its messages in English and its scratch files in the workspace. */
export async function runTool([program, ...args]: CommandLine, { folder, signal }: BuildFolder): Promise<ToolResult> {
  if (signal?.aborted) throw new InterruptedError();
  const env = { ...process.env, LC_ALL: "C", TMPDIR: folder };
  const child = spawn(program, args, { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const chunks: Buffer[] = [];
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk: Buffer) => chunks.push(chunk));

  let interrupted = false;
  const interrupt = (): void => {
    interrupted = true;
    killGroup(child);
  };
  const forget = onTermination(interrupt);
  signal?.addEventListener("abort", interrupt);
  try {
    const status = await new Promise<number | null>((resolve, reject) => {
      child.on("close", resolve);
      child.on("error", (error) => reject(new MissingToolError(`cannot start ${program}: ${error.message}`)));
    });
    if (interrupted) throw new InterruptedError();
    return { ok: status === 0, text: Buffer.concat(chunks).toString() };
  } finally {
    forget();
    signal?.removeEventListener("abort", interrupt);
  }
}
