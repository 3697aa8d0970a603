// The lines entered at the prompt, kept between sessions: one JSON string on each line of a file that is only ever
// appended to, so that two instances can share it. A line that cannot be read is skipped.
import type { StateStore } from "../../lessons/progress.ts";

const FILE = "history.jsonl";
const MAX_ENTRIES = 1000;

export class History {
  /** Oldest first. */
  readonly entries: string[];

  constructor(private readonly store: StateStore) {
    this.entries = orElse(() => store.read(FILE) ?? "", "")
      .split("\n")
      .slice(-MAX_ENTRIES - 1)
      .map((text) => orElse<unknown>(() => JSON.parse(text), null))
      .filter((entry) => typeof entry === "string");
  }

  add(entry: string): void {
    if (entry.trim() === "" || entry === this.entries.at(-1)) return;
    this.entries.push(entry);
    // Without a writable home, the history lasts for this session only.
    orElse(() => this.store.append(FILE, `${JSON.stringify(entry)}\n`), undefined);
  }
}

function orElse<T>(attempt: () => T, fallback: T): T {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}
