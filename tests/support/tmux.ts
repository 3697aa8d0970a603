// The real binary on a real pseudo-terminal, with tmux as the terminal emulator.
import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import { userFolders } from "../../runtime/toolchain/folders.ts";
import { BINARY, folderWith, homeIn } from "./cli.ts";

const PATIENCE_MILLISECONDS = 60_000;

/** Without `shell`, it runs xi-repl, and then says how that left things. With it, `$XI` in a bash starts xi-repl. */
export function launch(args = [], { width = 80, height = 24, env = {}, folder = folderWith(), shell = false } = {}) {
  const own = { LC_ALL: "C.UTF-8", TMUX: "", NO_COLOR: "", COLORFGBG: "", XI: `${process.execPath} ${BINARY}` };
  const environment = {
    ...process.env,
    ...own,
    ...homeIn(folder),
    XDG_CACHE_HOME: dirname(userFolders().cache),
    ...env,
  };
  const tmux = (...words) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", join(folder, "tmux"), ...words], {
      encoding: "utf8",
      env: environment,
    });
  const script = 'echo before; "$@"; echo "status $? $(stty -a | grep -o -- "-\\?icanon")"; exec sleep 600';
  // Not `-b`: with it, bash reports jobs from a signal handler, and now and then crashes there.
  const bash = ["env", "PS1=shell> ", "HISTFILE=", "bash", "--norc", "--noprofile", "-i"];
  tmux(
    "new-session",
    "-d",
    "-c",
    folder,
    ...(shell ? bash : ["sh", "-c", script, "sh", process.execPath, BINARY, ...args]),
  );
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
    send: (bytes) => tmux("send-keys", "-H", ...Buffer.from(bytes).toString("hex").match(/../g)),
    /** Of xi-repl. */
    pid: () => Number(execFileSync("pgrep", ["-P", tmux("display", "-p", "#{pane_pid}").trim()])),
    paste: (text) => tmux("set-buffer", "--", text, ";", "paste-buffer", "-p"),
    state: (name) => tmux("display", "-p", `#{${name}}`).trim(),
  };
}

export async function expectRestored(ui, status) {
  expect(await ui.sees(`status ${status} icanon`)).toContain("before");
  expectPlainModes(ui);
}

export function expectPlainModes(ui) {
  const modes = ["alternate_on", "cursor_flag", "wrap_flag", "mouse_any_flag"].map(ui.state);
  expect(modes).toEqual(["0", "1", "1", "0"]);
}
