// Stored state: files in the XDG state folder, or in what stands for it on this system.
import { appendFileSync, readFileSync, renameSync } from "node:fs";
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
  append: (name, text) => appendFileSync(prepare(name), text, { mode: 0o600 }),
  rename: (name, to) => renameSync(locate(name), locate(to)),
};
