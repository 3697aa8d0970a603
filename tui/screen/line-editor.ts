// The line being typed, with readline's keys.
import { actionFor, type Key } from "./keys.ts";

export class LineEditor {
  /** The text on each side of the cursor. */
  before = "";
  after = "";
  private killed = "";
  /** While the user looks through the history: the entry in view, and what had been typed. */
  private recalled: { readonly index: number; readonly draft: string } | null = null;

  constructor(private readonly history: readonly string[] = []) {}

  get text(): string {
    return this.before + this.after;
  }

  /** Returns the line, and starts a new one. */
  take(): string {
    const { text } = this;
    this.setText("");
    this.recalled = null;
    return text;
  }

  insert(text: string): void {
    this.before += text;
    this.recalled = null;
  }

  /** Whether the key is Alt and a letter that does something to this line. */
  takesAsAlt({ text }: Key): boolean {
    return this.text !== "" && /^[bfd]$/.test(text);
  }

  press(key: Key): void {
    const at = this.before.length;
    const end = this.text.length;
    // The cursor passes a character and its accents as one.
    const previous = at - (/\P{M}?\p{M}*$/u.exec(this.before.slice(-32))?.[0].length ?? 0);
    const next = at + (/^\P{M}?\p{M}*/u.exec(this.after)?.[0].length ?? 0);
    const wordStart = (): number => this.before.search(/[\p{L}\d]*[^\p{L}\d]*$/u);
    const wordEnd = (): number => at + (/^[^\p{L}\d]*[\p{L}\d]*/u.exec(this.after)?.[0].length ?? 0);
    const action = actionFor(key, {
      "home C-a": () => this.moveTo(0),
      "end C-e": () => this.moveTo(end),
      "left C-b": () => this.moveTo(previous),
      "right C-f": () => this.moveTo(next),
      "C-left M-left M-b": () => this.moveTo(wordStart()),
      "C-right M-right M-f": () => this.moveTo(wordEnd()),
      backspace: () => this.remove(previous, at),
      "delete C-d": () => this.remove(at, next),
      "C-u": () => this.kill(0, at),
      "C-k": () => this.kill(at, end),
      "C-w": () => this.kill(this.before.search(/\S*\s*$/), at),
      "M-backspace": () => this.kill(wordStart(), at),
      "M-d": () => this.kill(at, wordEnd()),
      "C-y": () => this.insert(this.killed),
      "up C-p": () => this.recall(-1, () => true),
      "down C-n": () => this.recall(1, () => true),
      "C-r": () => this.recall(-1, (entry, draft) => entry.includes(draft)),
    });
    if (action) action();
    else if (key.text !== "") this.insert(key.text);
  }

  private setText(text: string): void {
    [this.before, this.after] = [text, ""];
  }

  private moveTo(position: number): void {
    const { text } = this;
    [this.before, this.after] = [text.slice(0, position), text.slice(position)];
  }

  private remove(from: number, to: number): void {
    const { text } = this;
    [this.before, this.after] = [text.slice(0, from), text.slice(to)];
  }

  private kill(from: number, to: number): void {
    if (from < to) this.killed = this.text.slice(from, to);
    this.remove(from, to);
  }

  private recall(direction: 1 | -1, fits: (entry: string, draft: string) => boolean): void {
    const { index: current, draft } = this.recalled ?? { index: this.history.length, draft: this.text };
    let index = current + direction;
    while (index >= 0 && index < this.history.length && !fits(this.history[index], draft)) index += direction;
    if (index < 0 || index > this.history.length) return;
    this.recalled = { index, draft };
    this.setText(this.history[index] ?? draft);
  }
}
