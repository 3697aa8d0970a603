// xi-repl as a job of an interactive shell, on a real terminal.
import { execFileSync, spawnSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeEach, describe, expect, test } from "vitest";
import { folderWith, pretending } from "../../support/cli.ts";
import { expectPlainModes, launch } from "../../support/tmux.ts";
import { needs } from "../../support/tools.ts";

beforeEach((context) => needs(context, "tmux", "bash", "pgrep"));

const modesOf = (ui) => String(execFileSync("sh", ["-c", 'stty -a < "$0"', ui.state("pane_tty")]));
const isRaw = (ui) => modesOf(ui).includes("-isig");
const isGone = (pid) => spawnSync("kill", ["-0", String(pid)]).status !== 0;

async function started(command, options = {}) {
  const ui = launch([], { shell: true, ...options });
  await ui.sees("shell>");
  ui.type(`$XI ${command}`);
  await ui.sees((text) => text.includes("Loaded") && isRaw(ui));
  return ui;
}

function stopper(how) {
  return (ui) => (how === "Ctrl-Z" ? ui.press("C-z") : process.kill(ui.pid(), how));
}

describe.each([
  ["the full screen", "gcd", /\[ssa\]/],
  ["the plain prompt", "gcd --plain", /after ssa/],
])("%s", (_, command, atSsa) => {
  async function expectWorking(ui) {
    await ui.sees(() => isRaw(ui));
    ui.press(":goto ssa", "Enter");
    await ui.sees(atSsa);
  }

  test.for(["Ctrl-Z", "SIGTSTP", "SIGSTOP"])("works again after %s and fg", async (how) => {
    const ui = await started(command);
    stopper(how)(ui);
    await ui.sees("Stopped");
    if (how !== "SIGSTOP") expectPlainModes(ui);
    ui.type("fg");
    await expectWorking(ui);
  });

  test.for(["Ctrl-Z", "SIGTSTP", "SIGSTOP"])("is ended by kill after %s", async (how) => {
    const ui = await started(command);
    const pid = ui.pid();
    stopper(how)(ui);
    await ui.sees("Stopped");
    ui.type("kill %1");
    await ui.sees(() => isGone(pid));
    expectPlainModes(ui);
  });

  test("leaves the terminal to the shell after bg, and takes it after fg", async () => {
    const ui = await started(command);
    ui.press("C-z");
    await ui.sees("Stopped");
    ui.type("bg", "sleep 0.6; jobs");
    await ui.sees("Running");
    expectPlainModes(ui);
    ui.type("fg");
    await expectWorking(ui);
  });
});

test.for([
  ["gcd", "SIGKILL"],
  ["gcd", "SIGABRT"],
  ["gcd --plain", "SIGKILL"],
])("when xi-repl %s dies by %s, the terminal is put back, with no shell's help", async ([command, signal]) => {
  const ui = launch(command.split(" "));
  await ui.sees((text) => text.includes("Loaded") && isRaw(ui));
  process.kill(ui.pid(), signal);
  await ui.sees("The terminal has been put back");
  expect(isRaw(ui)).toBe(false);
  expectPlainModes(ui);
});

test("on Windows, Ctrl-Z says that it cannot suspend, and the session goes on", async () => {
  const ui = await started("gcd", { env: pretending("win32", "x64") });
  ui.press("C-z");
  await ui.sees("cannot suspend");
  ui.press(":goto ssa", "Enter");
  await ui.sees("[ssa]");
});

test("time spent suspended does not count against max-seconds", async (context) => {
  needs(context, "cc");
  // It ends a little after it notices that it was stopped for longer than the limit.
  const waiter = `use timer use io
    main(args: int[][]) {
      last: int[] = getTimestamp()
      while true {
        now: int[] = getTimestamp()
        if timestampDifference(now, last) > 3000 { i: int = 0 while timestampDifference(getTimestamp(), now) < 200 i = i + 1 return }
        last = now
      }
    }`;
  const ui = await started("w.xi --set max-seconds=3", { folder: folderWith({ "w.xi": waiter }) });
  ui.type(":native");
  await ui.sees(() => spawnSync("pgrep", ["-P", String(ui.pid()), "-x", "program"]).status === 0);
  ui.press("C-z");
  await ui.sees("Stopped");
  await sleep(3500);
  ui.type("fg");
  expect(await ui.sees("The native binary")).toContain("ended normally");
});
