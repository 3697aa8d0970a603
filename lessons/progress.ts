const VERSION = 1;
const FOLDER = "progress";

/** Texts that outlast the session, by names such as `progress/tour.json`. A failure throws an error with a `code`. */
export interface StateStore {
  /** Where a user would look for it. */
  locate(name: string): string;
  /** Null if there is none. */
  read(name: string): string | null;
  /** A reader sees the old text or the new one, never a part. */
  write(name: string, text: string): Promise<void>;
  /** It starts a line of its own, even after a last line that a crash left unfinished. */
  appendLine(name: string, line: string): void;
  rename(name: string, to: string): void;
}

interface Standing {
  /** Counts from 0. */
  readonly page: number;
  /** The page's title, which still finds it after the lesson has been edited. */
  readonly title: string;
  readonly done: boolean;
  /** The titles of the pages whose questions were answered. Older files have none, and do not tell. */
  readonly solved?: readonly string[];
}

const UNSTARTED: Standing = { page: 0, title: "", done: false, solved: [] };

export class Progress {
  private readonly told = new Set<string>();
  private untold: string[] = [];
  /** By lesson, the page that was stored when this window last read or wrote it. */
  private readonly known = new Map<string, number>();

  constructor(
    private readonly store: StateStore,
    private readonly now: () => number,
  ) {}

  /** What the student should hear of, once each. */
  takeNotices(): string[] {
    const notices = this.untold;
    this.untold = [];
    return notices;
  }

  standing(key: string): Standing {
    const standing = this.read(key) ?? UNSTARTED;
    this.known.set(key, standing.page);
    return { ...standing, done: standing.done || this.isMarked(key) };
  }

  /** A lesson that was once done stays done. Short of that, a further page that another window stored stays too. */
  async save(key: string, standing: Standing): Promise<void> {
    const old = this.read(key);
    if (!old) return;
    const isBehind = old.page > standing.page && old.page !== this.known.get(key);
    const place = isBehind && !standing.done ? old : standing;
    const solved = [...new Set([...(old.solved ?? []), ...(standing.solved ?? [])])];
    const record = { version: VERSION, ...place, done: standing.done || old.done, solved };
    try {
      if (record.done && !this.isMarked(key)) await this.store.write(`${FOLDER}/${key}.done`, "");
      await this.store.write(`${FOLDER}/${key}.json`, `${JSON.stringify(record)}\n`);
      if (place === standing) this.known.set(key, standing.page);
    } catch {
      this.notify(`Progress cannot be saved in ${this.store.locate(FOLDER)}; the lesson goes on without.`);
    }
  }

  private isMarked(key: string): boolean {
    try {
      return this.store.read(`${FOLDER}/${key}.done`) !== null;
    } catch {
      return false;
    }
  }

  /** Null for a file that must be left as it is. */
  private read(key: string): Standing | null {
    const name = `${FOLDER}/${key}.json`;
    const path = this.store.locate(name);
    let record: Record<string, unknown>;
    try {
      const text = this.store.read(name);
      if (text === null) return UNSTARTED;
      record = { ...JSON.parse(text) };
    } catch (error) {
      if (error instanceof SyntaxError) return this.setAside(name);
      return this.notify(`The progress in ${path} cannot be read (${Object(error).code}), so none is saved.`);
    }
    const { version, page, title, done, solved } = record;
    if (typeof version === "number" && version > VERSION)
      return this.notify(`${path} is from a newer xi-repl. It is left as it is, so progress is not saved.`);
    const isPage = typeof page === "number" && Number.isInteger(page) && page >= 0;
    const isSound = version === VERSION && isPage && typeof title === "string" && typeof done === "boolean";
    const titles = Array.isArray(solved) ? solved.map(String) : undefined;
    return isSound ? { page, title, done, solved: titles } : this.setAside(name);
  }

  private setAside(name: string): Standing | null {
    const aside = `${name}.damaged-${Math.floor(this.now())}`;
    try {
      this.store.rename(name, aside);
    } catch {
      return this.notify(`The progress file ${this.store.locate(name)} is damaged, and cannot be set aside.`);
    }
    this.notify(`A damaged progress file was set aside as ${this.store.locate(aside)}.`);
    return UNSTARTED;
  }

  private notify(notice: string): null {
    if (!this.told.has(notice)) this.untold.push(notice);
    this.told.add(notice);
    return null;
  }
}
