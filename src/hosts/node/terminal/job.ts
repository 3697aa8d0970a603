// This process as a job of the user's shell. It keeps the terminal in raw mode only while it is in the foreground, and
// gives it back on every way out. From the background, any change of modes or any read would stop it again.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { type Restorer, startRestorer } from "./restorer.ts";

interface JobOptions {
  /** What undoes all that `onTaken` writes. */
  readonly reset: string;
  onTaken(): void;
}

export const SIGNAL_STATUS = { SIGHUP: 129, SIGINT: 130, SIGQUIT: 131, SIGTERM: 143 } as const;
/** A shell's `fg` sends no signal to a job that is running. */
const POLL_MILLISECONDS = 250;

/** This process's group, and the one that has its terminal. */
function groups(): string[] {
  if (process.platform !== "linux")
    return execFileSync("ps", ["-o", "pgid=", "-o", "tpgid=", "-p", String(process.pid)], { encoding: "utf8" })
      .trim()
      .split(/\s+/);
  const fields = readFileSync("/proc/self/stat", "utf8")
    .replace(/^.*\) /s, "")
    .split(" ");
  return [fields[2], fields[5]];
}

function isInForeground(): boolean {
  if (process.platform === "win32") return true;
  try {
    const [own, foreground] = groups().map(Number);
    return own === foreground || !(foreground > 0);
  } catch {
    return true;
  }
}

export class JobControl {
  static readonly canSuspend = process.platform !== "win32";
  hasTerminal = false;
  private readonly restorer: Restorer;
  private readonly listeners: [string, () => void][] = [
    ["exit", () => this.release()],
    ["SIGCONT", () => this.take()],
    ["SIGTSTP", () => this.suspend(process.pid)],
    ...Object.entries(SIGNAL_STATUS).map(([signal, status]): [string, () => void] => [
      signal,
      () => this.terminate(signal, status),
    ]),
  ];
  private poll: NodeJS.Timeout | undefined;

  constructor(private readonly options: JobOptions) {
    this.restorer = startRestorer(options.reset);
  }

  start(): void {
    this.listen("on");
    this.take();
  }

  end(): void {
    this.release();
    this.listen("off");
    this.restorer.stop();
  }

  /** For Ctrl-Z, which in raw mode the terminal leaves to us. By default it stops the whole job, as the terminal would. */
  suspend(who = 0): void {
    this.release();
    // With nobody listening, the signal stops us right here, and `kill` ends us with no code run.
    this.listen("off");
    process.kill(who, "SIGTSTP");
    // With no shell to return to, the signal is dropped, and we go on at once.
    this.start();
  }

  private listen(how: "on" | "off"): void {
    for (const [event, listener] of this.listeners) process[how](event, listener);
  }

  private take(): void {
    clearTimeout(this.poll);
    if (isInForeground()) {
      // After SIGSTOP the shell has set its own modes, while Node believes that ours still hold.
      process.stdin.setRawMode(false).setRawMode(true).resume();
      this.hasTerminal = true;
      this.restorer.tell("taken");
      this.options.onTaken();
    } else {
      this.release();
      this.poll = setTimeout(() => this.take(), POLL_MILLISECONDS);
    }
  }

  private release(): void {
    clearTimeout(this.poll);
    process.stdin.pause();
    if (!this.hasTerminal) return;
    this.hasTerminal = false;
    process.stdout.write(this.options.reset);
    if (process.stdin.readable && isInForeground()) process.stdin.setRawMode(false);
    this.restorer.tell("released");
  }

  private terminate(signal: string, status: number): void {
    if (isInForeground()) process.exit(status);
    // Node resets the modes as it exits, which would stop us. The signal's own action does not.
    this.end();
    process.kill(process.pid, signal);
  }
}
