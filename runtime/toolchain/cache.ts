// The user's cache of compiled libraries. It is only ever a shortcut: where it cannot be used, work is redone.
// Each entry ends with a checksum, so that one which is cut short or damaged counts as absent.
import { createHash } from "node:crypto";
import { chmod, readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { writeAtomically } from "./atomic-write.ts";
import { makeFolders, userFolders } from "./folders.ts";

/** What is cached ends up in executables, so a folder that anyone else could write to is not used. */
async function privateFolder(): Promise<string> {
  const folder = userFolders().cache;
  makeFolders(folder, 0o700);
  const { uid, mode } = await stat(folder);
  if (uid !== process.getuid?.()) throw new Error(`${folder} belongs to another user`);
  if (mode & 0o077) await chmod(folder, 0o700);
  return folder;
}

export function digest(parts: unknown): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
}

const CHECKSUM_BYTES = 32;

function checksumOf(data: string | Uint8Array): Buffer {
  return createHash("sha256").update(data).digest();
}

export async function readCached(name: string): Promise<Buffer | undefined> {
  try {
    const path = join(await privateFolder(), name);
    if ((await stat(path)).uid !== process.getuid?.()) return undefined;
    const entry = await readFile(path);
    const data = entry.subarray(0, -CHECKSUM_BYTES);
    return checksumOf(data).equals(entry.subarray(-CHECKSUM_BYTES)) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** Two instances may store one entry at once: each renames a whole file into place. */
export async function writeCached(name: string, data: string | Uint8Array): Promise<void> {
  try {
    const entry = Buffer.concat([Buffer.from(data), checksumOf(data)]);
    await writeAtomically(join(await privateFolder(), name), entry, { mode: 0o600 });
  } catch {
    // The caller has its own copy, in its temporary folder.
  }
}
