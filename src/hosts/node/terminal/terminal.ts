// The real terminal: the alternate screen, input coming in, and rows going out.
import { stripVTControlCharacters } from "node:util";
import type { ScreenCell } from "../../../../tui/screen/keys.ts";
import type { Size } from "../../../../tui/screen/layout.ts";
import { widthOf } from "../../../../tui/views/text/lines.ts";
import { InputDecoder, type InputListener } from "./input.ts";
import { JobControl, SIGNAL_STATUS } from "./job.ts";

interface Listener extends InputListener {
  /** The whole screen must be drawn again. */
  redraw(): void;
}

const CSI = "\u001b[";
// The alternate screen, bracketed paste, and no wrapping at the margin, which would scroll from the last cell.
const ENTER = `${CSI}?1049h${CSI}?2004h${CSI}?7l`;
/** Reports of buttons and the wheel, with no limit on their coordinates. */
const [MOUSE_ON, MOUSE_OFF] = [`${CSI}?1000h${CSI}?1006h`, `${CSI}?1006l${CSI}?1000l`];
const LEAVE = `${MOUSE_OFF}${CSI}0m${CSI}?7h${CSI}?2004l${CSI}?25h${CSI}?1049l`;
/** Terminals that know it show all that stands between these two at once. */
const [BEGIN_UPDATE, END_UPDATE] = [`${CSI}?2026h`, `${CSI}?2026l`];
const ASK_BACKGROUND = "\u001b]11;?\u001b\\";

export class Terminal {
  private shown: readonly string[] = [];
  private reportsMouse = false;
  private readonly decoder: InputDecoder;
  private readonly job: JobControl;
  private readonly undo: (() => void)[] = [];

  constructor(private readonly listener: Listener) {
    this.decoder = new InputDecoder(listener);
    this.job = new JobControl({ reset: LEAVE, onTaken: () => this.enter() });
  }

  get size(): Size {
    return { width: process.stdout.columns || 80, height: process.stdout.rows || 24 };
  }

  /** From here on, every way out of the process restores the terminal. */
  open(): void {
    this.listen(process.stdin.setEncoding("utf8"), "data", (text: string) => this.decoder.feed(text));
    this.listen(process.stdin, "end", () => process.exit(SIGNAL_STATUS.SIGHUP));
    this.listen(process.stdout, "resize", () => this.redraw());
    this.job.start();
  }

  close(): void {
    this.job.end();
    this.decoder.stop();
    for (const undo of this.undo.splice(0)) undo();
  }

  /** A terminal that knows the question answers among the keys, and others ignore it. */
  askBackground(): void {
    if (this.job.hasTerminal) process.stdout.write(ASK_BACKGROUND);
  }

  /** Returns whether this system can do it. */
  suspend(): boolean {
    if (JobControl.canSuspend) this.job.suspend();
    return JobControl.canSuspend;
  }

  reportMouse(wanted: boolean): void {
    if (!this.job.hasTerminal || wanted === this.reportsMouse) return;
    this.reportsMouse = wanted;
    process.stdout.write(wanted ? MOUSE_ON : MOUSE_OFF);
  }

  redraw(): void {
    this.shown = [];
    this.listener.redraw();
  }

  /** Overwrites only the rows that changed, and never clears first, so nothing flickers. */
  show(rows: readonly string[], cursor: ScreenCell | null): void {
    if (!this.job.hasTerminal) return;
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
    process.stdout.write(ENTER);
    this.reportsMouse = false;
    this.redraw();
  }
}
