// The lines entered at the prompt, kept between sessions: one JSON string on each line of a file that is only ever
// appended to, so that two instances can share it. A line that cannot be read is skipped.
import { appendFileSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import envPaths from "env-paths";
import { makeFolders } from "../../runtime/toolchain/folders.ts";

const MOST_ENTRIES = 1000;

/** The XDG state folder, or what stands for it on this system. */
export function stateFolder(): string {
  return envPaths("xi-repl", { suffix: "" }).log;
}

export class History {
  /** Oldest first. */
  readonly entries: string[];

  constructor(private readonly path: string = join(stateFolder(), "history.jsonl")) {
    this.entries = orElse(() => readFileSync(path, "utf8"), "")
      .split("\n")
      .slice(-MOST_ENTRIES - 1)
      .map((text) => orElse<unknown>(() => JSON.parse(text), null))
      .filter((entry) => typeof entry === "string");
  }

  add(entry: string): void {
    if (entry.trim() === "" || entry === this.entries.at(-1)) return;
    this.entries.push(entry);
    // Without a writable home, the history lasts for this session only.
    orElse(() => {
      makeFolders(dirname(this.path), 0o700);
      appendFileSync(this.path, `${JSON.stringify(entry)}\n`, { mode: 0o600 });
    }, undefined);
  }
}

function orElse<T>(attempt: () => T, fallback: T): T {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}
