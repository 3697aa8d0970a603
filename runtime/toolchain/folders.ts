import { existsSync, mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";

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
