import {
  closeSync,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  statSync,
  unwatchFile,
  watchFile,
} from "node:fs";
import { homedir } from "node:os";
import { writeAtomically } from "../../../runtime/toolchain/atomic-write.ts";
import { packageRoot } from "../../../runtime/toolchain/package-root.ts";
import { FileError } from "../../files.ts";
import type { Files } from "../../host.ts";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "no permission to read the file",
  EPERM: "no permission to read the file",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ERR_INVALID_ARG_VALUE: "this is not a valid file name",
};

const CHUNK_BYTES = 1 << 16;
/** Polling, unlike a watch on the file, survives editors that save by renaming. */
const POLL_MILLISECONDS = 250;

export const NODE_FILES: Files = {
  get home(): string {
    return homedir();
  },
  packageRoot: packageRoot(),
  read,
  write: (path, text, signal) => writeAtomically(path, text, { signal }),
  realPath: (path) => realpathSync(path),
  list: (folder) =>
    readdirSync(folder, { withFileTypes: true }).map((entry) => entry.name + (entry.isDirectory() ? "/" : "")),
  kindOf(path) {
    try {
      return statSync(path).isDirectory() ? "folder" : "file";
    } catch {
      return null;
    }
  },
  watch(path, onSave) {
    // An editor that saves by renaming leaves a moment with no file.
    watchFile(path, { interval: POLL_MILLISECONDS, persistent: false }, (file) => file.size > 0 && onSave());
    return () => unwatchFile(path);
  },
};

function read(path: string, limit: number): Uint8Array {
  const tooLarge = (): FileError => new FileError(path, `the file is larger than the limit of ${limit / 2 ** 20} MiB`);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    if (fstatSync(descriptor).size > limit) throw tooLarge();
    // A pipe or device tells no size and may never end, so reading stops past the limit.
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    const chunks: Buffer[] = [];
    for (let length = 0; length <= limit; ) {
      const added = readSync(descriptor, buffer);
      if (added === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(buffer.subarray(0, added)));
      length += added;
    }
    throw tooLarge();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code === undefined ? error : new FileError(path, REASONS[code] ?? `the file cannot be read (${code})`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
