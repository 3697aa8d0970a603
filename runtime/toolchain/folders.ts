import { existsSync, mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join, resolve } from "node:path";
import envPaths from "env-paths";

const NAME = "xi-repl";

/** Where this system keeps a program's files. A relative path in an XDG variable is ignored, as that standard says. */
export function userFolders(): { cache: string; state: string } {
  const { cache, log } = envPaths(NAME, { suffix: "" });
  return {
    cache: isAbsolute(cache) ? cache : join(homedir(), ".cache", NAME),
    state: isAbsolute(log) ? log : join(homedir(), ".local", "state", NAME),
  };
}

/** Like `mkdir -p`. Node's own `recursive` retries for ever where a file system refuses with ENOENT, as /proc does. */
export function makeFolders(path: string, mode?: number): void {
  const missing: string[] = [];
  for (let folder = resolve(path); !existsSync(folder); folder = dirname(folder)) missing.unshift(folder);
  for (const folder of missing) {
    try {
      mkdirSync(folder, { mode });
    } catch (error) {
      // Another instance may have been quicker.
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}
