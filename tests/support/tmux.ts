// The real binary on a real pseudo-terminal, with tmux as the terminal emulator.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { BINARY, folderWith } from "./cli.ts";

const PATIENCE_MILLISECONDS = 60_000;

export function launch(args = [], { width = 80, height = 24, env = {}, folder = folderWith() } = {}) {
  const environment = { ...process.env, LC_ALL: "C.UTF-8", XDG_STATE_HOME: folder, TMUX: "", NO_COLOR: "", ...env };
  const tmux = (...words) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", join(folder, "tmux"), ...words], {
      encoding: "utf8",
      env: environment,
    });
  const script = 'echo before; "$@"; echo "status $? $(stty -a | grep -o -- "-\\?icanon")"; exec sleep 600';
  tmux("new-session", "-d", "-c", folder, "sh", "-c", script, "sh", process.execPath, BINARY, ...args);
  tmux("set", "status", "off", ";", "resize-window", "-x", String(width), "-y", String(height));
  onTestFinished(() => void tmux("kill-server"));

  const screen = (...flags) => tmux("capture-pane", "-p", ...flags);
  async function sees(wanted) {
    const holds =
      typeof wanted === "function" ? wanted : (text) => (wanted.test ? wanted.test(text) : text.includes(wanted));
    for (const deadline = Date.now() + PATIENCE_MILLISECONDS; Date.now() < deadline; await sleep(50)) {
      const text = screen();
      if (holds(text)) return text;
    }
    throw new Error(`the screen never showed ${wanted}:\n${screen()}`);
  }
  return {
    folder,
    tmux,
    screen,
    sees,
    press: (...keys) => tmux("send-keys", ...keys),
    type: (...lines) => tmux("send-keys", "-l", lines.map((line) => `${line}\r`).join("")),
    paste: (text) => tmux("set-buffer", "--", text, ";", "paste-buffer", "-p"),
    state: (name) => tmux("display", "-p", `#{${name}}`).trim(),
  };
}
