// The real terminal: the alternate screen, keys coming in, and rows going out.
import { emitKeypressEvents, type Interface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import type { Key } from "../../../tui/screen/keys.ts";
import type { Size } from "../../../tui/screen/layout.ts";
import { widthOf } from "../../../tui/views/text/lines.ts";

interface Caret {
  readonly row: number;
  readonly column: number;
}

interface Listener {
  key(key: Key): void;
  paste(text: string): void;
  resize(): void;
}

const CSI = "\u001b[";
// The alternate screen, bracketed paste, and no wrapping at the margin, which would scroll from the last cell.
const ENTER = `${CSI}?1049h${CSI}?2004h${CSI}?7l`;
const LEAVE = `${CSI}0m${CSI}?7h${CSI}?2004l${CSI}?25h${CSI}?1049l`;
/** Terminals that know it show all that stands between these two at once. */
const [BEGIN_UPDATE, END_UPDATE] = [`${CSI}?2026h`, `${CSI}?2026l`];
/** How long to wait for the rest of a key after an Escape byte. */
const ESCAPE_MILLISECONDS = 30;
const SIGNAL_STATUS = { SIGHUP: 129, SIGINT: 130, SIGQUIT: 131, SIGTERM: 143 } as const;

export class Terminal {
  private shown: readonly string[] = [];
  private isOpen = false;
  private readonly undo: (() => void)[] = [];

  get size(): Size {
    return { width: process.stdout.columns || 80, height: process.stdout.rows || 24 };
  }

  /** From here on, every way out of the process restores the terminal. */
  open(listener: Listener): void {
    emitKeypressEvents(process.stdin, { escapeCodeTimeout: ESCAPE_MILLISECONDS } as unknown as Interface);
    let pasted: string | null = null;
    this.listen(process.stdin, "keypress", (_: unknown, key: Partial<Key> & { sequence: string }) => {
      const { name = "", ctrl = false, meta = false, shift = false, sequence } = key;
      if (name === "paste-start") {
        pasted = "";
      } else if (name === "paste-end") {
        listener.paste(pasted ?? "");
        pasted = null;
      } else if (pasted !== null) {
        pasted += sequence;
      } else {
        listener.key({ name, ctrl, meta, shift, text: /\p{Cc}/u.test(sequence) ? "" : sequence });
      }
    });
    const redraw = (): void => {
      this.forget();
      listener.resize();
    };
    this.listen(process.stdout, "resize", redraw);
    this.listen(process, "SIGCONT", () => {
      this.enter();
      redraw();
    });
    this.listen(process, "exit", () => this.leave());
    this.listen(process.stdin, "end", () => process.exit(SIGNAL_STATUS.SIGHUP));
    for (const [signal, status] of Object.entries(SIGNAL_STATUS))
      this.listen(process, signal, () => process.exit(status));
    this.enter();
  }

  close(): void {
    this.leave();
    for (const undo of this.undo.splice(0)) undo();
    process.stdin.pause();
  }

  /** Ctrl-Z. In raw mode the terminal does not do this for us. */
  suspend(): void {
    this.leave();
    process.kill(0, "SIGTSTP");
    // With no shell to return to, the signal is dropped and no SIGCONT ever comes.
    setImmediate(() => process.emit("SIGCONT"));
  }

  /** The next `show` draws every row. */
  forget(): void {
    this.shown = [];
  }

  /** Overwrites only the rows that changed, and never clears first, so nothing flickers. */
  show(rows: readonly string[], cursor: Caret | null): void {
    if (!this.isOpen) return;
    const { width } = this.size;
    // Erasing the rest of a full row would take its last cell along.
    const whole = (row: string): string => (widthOf(stripVTControlCharacters(row)) < width ? `${row}${CSI}K` : row);
    const changes = rows.map((row, index) => (row === this.shown[index] ? "" : `${CSI}${index + 1};1H${whole(row)}`));
    const caret = cursor ? `${CSI}${cursor.row + 1};${cursor.column + 1}H${CSI}?25h` : "";
    process.stdout.write(`${BEGIN_UPDATE}${CSI}?25l${changes.join("")}${caret}${END_UPDATE}`);
    this.shown = rows;
  }

  private listen(emitter: NodeJS.EventEmitter, event: string, handler: (...args: never[]) => void): void {
    const listener = handler as (...args: unknown[]) => void;
    emitter.on(event, listener);
    this.undo.push(() => emitter.off(event, listener));
  }

  private enter(): void {
    if (this.isOpen) return;
    this.isOpen = true;
    process.stdin.setRawMode(true).resume();
    process.stdout.write(ENTER);
  }

  private leave(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    process.stdout.write(LEAVE);
    if (process.stdin.readable) process.stdin.setRawMode(false);
  }
}
