// Node can die with no chance to clean up, as at its heap limit or by SIGKILL. A shell that waits beside it sees the
// pipe between them close, and then puts the terminal right.
import { spawn } from "node:child_process";
import type { Socket } from "node:net";

// The terminal is descriptor 3. If its modes have changed meanwhile, the user's shell has already set its own.
const SCRIPT = `
while read -r line; do state=$line; modes=$(stty -g <&3); done
[ "$state" = taken ] || exit
[ "$(stty -g <&3)" = "$modes" ] && stty icanon echo isig iexten icrnl ixon brkint <&3
printf '%s\\r\\n%s\\r\\n' "$1" "$2" >&3`;

const WORDS = "xi-repl was killed, or ran out of memory. The terminal has been put back as it was.";

export interface Restorer {
  tell(state: "taken" | "released"): void;
  stop(): void;
}

/** `reset` is what to write to the terminal in that event. Where there is no shell, the restorer does nothing. */
export function startRestorer(reset: string): Restorer {
  if (process.platform === "win32") return { tell() {}, stop() {} };
  // In a session of its own, it gets none of the job's signals, and may set the modes whoever has the terminal.
  const child = spawn("/bin/sh", ["-c", SCRIPT, "xi-repl-restorer", reset, WORDS], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore", process.stdout.fd],
  });
  const pipe = child.stdin as Socket | null;
  for (const part of [child, pipe]) part?.on("error", () => {}).unref();
  return { tell: (state) => pipe?.write(`${state}\n`), stop: () => pipe?.end() };
}
