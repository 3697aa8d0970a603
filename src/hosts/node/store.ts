// Stored state: files in the XDG state folder, or in what stands for it on this system.
import { appendFileSync, closeSync, fstatSync, openSync, readFileSync, readSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import type { StateStore } from "../../../lessons/progress.ts";
import { writeAtomically } from "../../../runtime/toolchain/atomic-write.ts";
import { makeFolders, userFolders } from "../../../runtime/toolchain/folders.ts";

function locate(name: string): string {
  return join(userFolders().state, name);
}

function prepare(name: string): string {
  makeFolders(dirname(locate(name)), 0o700);
  return locate(name);
}

function endsInNewline(file: number): boolean {
  const [{ size }, last] = [fstatSync(file), Buffer.from("\n")];
  if (size > 0) readSync(file, last, 0, 1, size - 1);
  return String(last) === "\n";
}

export const NODE_STORE: StateStore = {
  locate,
  read(name) {
    try {
      return readFileSync(locate(name), "utf8");
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "ENOENT" || code === "ENOTDIR") return null;
      throw error;
    }
  },
  write: async (name, text) => writeAtomically(prepare(name), text),
  appendLine(name, line) {
    const file = openSync(prepare(name), "a+", 0o600);
    try {
      appendFileSync(file, `${endsInNewline(file) ? "" : "\n"}${line}\n`);
    } finally {
      closeSync(file);
    }
  },
  rename: (name, to) => renameSync(locate(name), locate(to)),
};
