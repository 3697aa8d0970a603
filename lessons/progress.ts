// How far the student has come. Each lesson has a file of its own, so a damaged one costs one lesson at most.
// That it is done is a second file, which nothing rewrites or removes: instances that save at once need no lock,
// since the last to write decides only the page. Nothing that goes wrong here stops a lesson.
import { existsSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";

const VERSION = 1;

interface Standing {
  /** Counts from 0. */
  readonly page: number;
  /** The page's title, which still finds it after the lesson has been edited. */
  readonly title: string;
  readonly done: boolean;
}

const UNSTARTED: Standing = { page: 0, title: "", done: false };

export class Progress {
  private readonly told = new Set<string>();
  private untold: string[] = [];

  constructor(
    private readonly folder: string,
    /** It makes the folder too. */
    private readonly writeAtomically: (path: string, text: string) => Promise<void>,
  ) {}

  /** What the student should hear of, once each. */
  takeNotices(): string[] {
    const notices = this.untold;
    this.untold = [];
    return notices;
  }

  standing(key: string): Standing {
    const standing = this.read(key) ?? UNSTARTED;
    return { ...standing, done: standing.done || existsSync(this.markOf(key)) };
  }

  /** A lesson that was once done stays done. */
  async save(key: string, standing: Standing): Promise<void> {
    const old = this.read(key);
    if (!old) return;
    const record = { version: VERSION, ...standing, done: standing.done || old.done };
    try {
      if (record.done && !existsSync(this.markOf(key))) await this.writeAtomically(this.markOf(key), "");
      await this.writeAtomically(this.pathOf(key), `${JSON.stringify(record)}\n`);
    } catch {
      this.notify(`Progress cannot be saved in ${this.folder}; the lesson goes on without.`);
    }
  }

  private pathOf(key: string): string {
    return join(this.folder, `${key}.json`);
  }

  private markOf(key: string): string {
    return join(this.folder, `${key}.done`);
  }

  /** Null for a file that must be left as it is. */
  private read(key: string): Standing | null {
    const path = this.pathOf(key);
    let record: Record<string, unknown>;
    try {
      record = { ...JSON.parse(readFileSync(path, "utf8")) };
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "ENOENT" || code === "ENOTDIR") return UNSTARTED;
      if (error instanceof SyntaxError) return this.setAside(path);
      return this.notify(`The progress in ${path} cannot be read (${code}), so none is saved.`);
    }
    const { version, page, title, done } = record;
    if (typeof version === "number" && version > VERSION)
      return this.notify(`${path} is from a newer xi-repl. It is left as it is, so progress is not saved.`);
    const isPage = typeof page === "number" && Number.isInteger(page) && page >= 0;
    const isSound = version === VERSION && isPage && typeof title === "string" && typeof done === "boolean";
    return isSound ? { page, title, done } : this.setAside(path);
  }

  private setAside(path: string): Standing | null {
    const aside = `${path}.damaged-${Date.now()}`;
    try {
      renameSync(path, aside);
    } catch {
      return this.notify(`The progress file ${path} is damaged, and cannot be set aside.`);
    }
    this.notify(`A damaged progress file was set aside as ${aside}.`);
    return UNSTARTED;
  }

  private notify(notice: string): null {
    if (!this.told.has(notice)) this.untold.push(notice);
    this.told.add(notice);
    return null;
  }
}
