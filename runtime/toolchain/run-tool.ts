import { type ChildProcess, spawn } from "node:child_process";
import { InterruptedError, MissingToolError } from "../errors.ts";
import { type BuildFolder, temporaryFolderError } from "./build-folder.ts";
import { onTermination } from "./cleanup.ts";
import type { CommandLine } from "./tools.ts";

interface ToolResult {
  readonly ok: boolean;
  /** Standard output and standard error together. */
  readonly text: string;
}

const NO_ROOM = /No space left on device|Dis[ck] quota exceeded|File size limit exceeded|File too large/;

/** For a detached child, which may have children of its own, as a compiler driver and a shell do. */
export function killGroup(child: ChildProcess): void {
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
    const end = await new Promise<number | string | null>((resolve, reject) => {
      child.on("close", (status, killedBy) => resolve(status ?? killedBy));
      child.on("error", (error) => reject(new MissingToolError(`cannot start ${program}: ${error.message}`)));
    });
    if (interrupted) throw new InterruptedError();
    const text = Buffer.concat(chunks).toString();
    const noRoom = end === "SIGXFSZ" ? "file too large" : NO_ROOM.exec(text)?.[0].toLowerCase();
    if (end !== 0 && noRoom !== undefined) throw temporaryFolderError(noRoom);
    return { ok: end === 0, text };
  } finally {
    forget();
    signal?.removeEventListener("abort", interrupt);
  }
}
