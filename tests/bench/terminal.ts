// xi-repl on a pseudo-terminal, which util-linux's `script` provides, with the time at which each frame arrives.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import { UserError } from "../../compiler/core/errors.ts";
import { findExecutable } from "../../runtime/toolchain/tools.ts";
import { type Bench, type Command, ENVIRONMENT } from "./measure.ts";

const CSI = "\u001b[";
const END_OF_FRAME = `${CSI}?2026l`;
/** What follows a CSI to move to the start of a row. */
const ROW_START = /^(\d+);1H/;
const PATIENCE_MILLISECONDS = 120_000;

export class Terminal {
  /** The text on the screen. */
  readonly rows: string[] = [];
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly closed: Promise<unknown>;
  private unread = "";
  private onFrame: (arrival: number) => void = () => {};

  constructor({ folder }: Bench, command: Command) {
    if (!findExecutable("script")) throw new UserError("this part needs `script`, from util-linux (Debian: bsdutils)");
    // The words travel in the environment, so the shell never reads them as code.
    const words = Object.fromEntries(command.map((word, k) => [`WORD${k}`, word]));
    const line = `stty cols 160 rows 48; exec ${command.map((_, k) => `"$WORD${k}"`).join(" ")}`;
    const terminal = { SHELL: "/bin/sh", TERM: "xterm-256color", LC_ALL: "C.UTF-8", NO_COLOR: undefined };
    const env = { ...ENVIRONMENT, ...words, ...terminal, XDG_STATE_HOME: folder };
    this.child = spawn("script", ["--quiet", "--return", "--command", line, "/dev/null"], { env });
    this.closed = once(this.child, "close");
    this.child.stdin.on("error", () => {});
    this.child.stdout.setEncoding("utf8").on("data", (text: string) => this.receive(text));
  }

  /** Types the keys, and returns the milliseconds until a whole frame has come that satisfies `isAwaited`. */
  async press(keys: string, isAwaited: () => boolean): Promise<number> {
    const start = performance.now();
    const arrived = new Promise<number>((resolve) => {
      this.onFrame = (arrival) => isAwaited() && resolve(arrival - start);
    });
    if (keys !== "") this.child.stdin.write(keys);
    const timer = setTimeout(() => this.child.kill(), PATIENCE_MILLISECONDS);
    const milliseconds = await Promise.race([arrived, this.closed.then(() => null)]);
    clearTimeout(timer);
    if (milliseconds !== null) return milliseconds;
    throw new UserError(`no frame answered ${JSON.stringify(keys)}:\n${this.rows.join("\n") || this.unread}`);
  }

  /** Leaves as a user would. */
  async close(): Promise<void> {
    this.child.stdin.write("\u0003\u0004");
    const timer = setTimeout(() => this.child.kill(), PATIENCE_MILLISECONDS);
    await this.closed;
    clearTimeout(timer);
  }

  private receive(text: string): void {
    const arrival = performance.now();
    const frames = (this.unread + text).split(END_OF_FRAME);
    this.unread = frames.pop() ?? "";
    for (const frame of frames) this.draw(frame);
    if (frames.length > 0) this.onFrame(arrival);
  }

  /** The screen is drawn a whole row at a time. */
  private draw(frame: string): void {
    let row: number | null = null;
    for (const piece of frame.split(CSI).slice(1)) {
      const start = ROW_START.exec(piece);
      if (start) {
        row = Number(start[1]) - 1;
        this.rows[row] = "";
      }
      if (row !== null) this.rows[row] += stripVTControlCharacters(CSI + piece);
    }
  }
}
