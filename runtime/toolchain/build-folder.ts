// The temporary folder of one build. A write that fails there is the machine's fault, and is told as such.
import { mkdtempSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { WriteError } from "../errors.ts";
import { withTemporaryPath } from "./cleanup.ts";
import { reasonOf } from "./system-error.ts";

/** Where one build keeps its files, and what stops it. */
export interface BuildFolder {
  readonly folder: string;
  readonly signal?: AbortSignal;
}

export function temporaryFolderError(reason: string): WriteError {
  return new WriteError(`cannot write to the temporary folder ${tmpdir()}: ${reason}; set TMPDIR to another`);
}

function rethrow(error: unknown): never {
  const reason = reasonOf(error);
  throw reason === undefined ? error : temporaryFolderError(reason);
}

function makeFolder(): string {
  try {
    return mkdtempSync(join(resolve(tmpdir()), "xi-repl-"));
  } catch (error) {
    return rethrow(error);
  }
}

export async function withBuildFolder<T>(
  use: (workspace: BuildFolder) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const folder = makeFolder();
  return withTemporaryPath(folder, () => use({ folder, signal }));
}

/** Returns the file's path. */
export async function writeIn({ folder }: BuildFolder, name: string, data: string | Uint8Array): Promise<string> {
  const path = join(folder, name);
  await writeFile(path, data).catch(rethrow);
  return path;
}
