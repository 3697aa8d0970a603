import { chmod, readlink, realpath, rename, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { WriteError } from "../errors.ts";
import { withTemporaryPath } from "./cleanup.ts";
import { reasonOf } from "./system-error.ts";

interface WriteOptions {
  /** Permissions, before the umask. Without them a replaced file keeps its own. */
  readonly mode?: number;
  readonly signal?: AbortSignal;
}

/** Where a write to `path` would land. Unlike `realpath`, this follows a link to a file that does not exist yet. */
async function followLinks(path: string): Promise<string> {
  const target = await readlink(path).catch(() => undefined);
  return target === undefined ? path : followLinks(resolve(await realpath(dirname(path)), target));
}

/** These name an open stream, which may be a socket or be appending to a file: it must not be opened afresh. */
function standardStream(path: string): NodeJS.WriteStream | undefined {
  const descriptor = /^\/(?:dev\/(?:fd\/)?|proc\/self\/fd\/)(stdout|stderr|1|2)$/.exec(resolve(path))?.[1];
  if (descriptor === undefined) return undefined;
  return descriptor === "stdout" || descriptor === "1" ? process.stdout : process.stderr;
}

function ignoreAbsence(error: NodeJS.ErrnoException): undefined {
  if (error.code !== "ENOENT") throw error;
  return undefined;
}

async function replace(path: string, data: string | Uint8Array, { mode, signal }: WriteOptions): Promise<void> {
  const stream = standardStream(path);
  if (stream) return new Promise((done) => stream.write(data, () => done()));
  const existing = await stat(path).catch(ignoreAbsence);
  // A device or a pipe has no contents to keep whole, and renaming over it would destroy it.
  if (existing && !existing.isFile()) return writeFile(path, data, { signal });

  const target = await followLinks(path);
  // Loading `crypto` for a name would be a twentieth of a small build. "wx" refuses a name that is taken.
  const draft = join(await realpath(dirname(target)), `.xi-repl-${process.pid}-${Math.random().toString(36).slice(2)}`);
  await withTemporaryPath(draft, async () => {
    await writeFile(draft, data, { flag: "wx", mode, signal });
    if (existing && mode === undefined) await chmod(draft, existing.mode & 0o777);
    await rename(draft, target);
  });
}

/** Readers see the old file or the new one, never a part of either. A failure throws `WriteError`. */
export async function writeAtomically(
  path: string,
  data: string | Uint8Array,
  options: WriteOptions = {},
): Promise<void> {
  try {
    await replace(path, data, options);
  } catch (cause) {
    const reason = reasonOf(cause);
    throw reason === undefined ? cause : new WriteError(`cannot write ${path}: ${reason}`, { cause });
  }
}
