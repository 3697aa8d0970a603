// The lines entered at the prompt, kept between sessions: one JSON string on each line of a file. A session only appends
// to it, so that two can share it. A line that cannot be read is skipped.
import type { StateStore } from "../../lessons/progress.ts";

const FILE = "history.jsonl";
const MAX_ENTRIES = 1000;

export class History {
  /** `entries` has the oldest first. */
  private constructor(
    private readonly store: StateStore,
    readonly entries: string[],
  ) {}

  /** Cuts the file back once half of it is too old to be recalled. */
  static async open(store: StateStore): Promise<History> {
    const lines = orElse(() => store.read(FILE) ?? "", "").split("\n");
    const entries = lines
      .map((text) => orElse<unknown>(() => JSON.parse(text), null))
      .filter((entry) => typeof entry === "string")
      .slice(-MAX_ENTRIES);
    if (lines.length > 2 * MAX_ENTRIES)
      await store.write(FILE, entries.map((entry) => `${JSON.stringify(entry)}\n`).join("")).catch(() => {});
    return new History(store, entries);
  }

  add(entry: string): void {
    if (entry.trim() === "" || entry === this.entries.at(-1)) return;
    this.entries.push(entry);
    // Without a writable home, the history lasts for this session only.
    orElse(() => this.store.appendLine(FILE, JSON.stringify(entry)), undefined);
  }
}

function orElse<T>(attempt: () => T, fallback: T): T {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}
