import { execFileSync } from "node:child_process";
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { folderWith } from "../../support/cli.ts";
import { example } from "../../support/examples.ts";
import { launch } from "../../support/tmux.ts";
import { needs } from "../../support/tools.ts";

beforeEach((context) => needs(context, "tmux"));

async function expectRestored(ui, status) {
  expect(await ui.sees(`status ${status} icanon`)).toContain("before");
  expect([ui.state("alternate_on"), ui.state("cursor_flag"), ui.state("wrap_flag")]).toEqual(["0", "1", "1"]);
}

test("the main job, at 80x24 and with CI set", async (context) => {
  needs(context, "cc");
  const ui = launch([], { env: { CI: "true" } });
  await ui.sees("is a debugger for a compiler");
  ui.type(":load examples/gcd.xi", ":break regalloc", ":continue", ":intervals");
  expect(await ui.sees("pressure, at most")).toContain("[●regalloc]");
  ui.type(":next", ":regs");
  await ui.sees(/rax │/);
  ui.type(":compare");
  await ui.sees("the native binary agree");
  ui.type(":quit");
  await expectRestored(ui, 0);
});

test("one key reaches a φ; single keys step, point and zoom; the screen follows a resize", async () => {
  const ui = launch();
  await ui.sees("first φ");
  ui.press("Enter");
  await ui.sees("a = φ(then.2: a, else.2: a)");
  ui.press("Escape");
  const atFirstPhi = await ui.sees("s step");
  ui.press("s", "s");
  await ui.sees("step 5/");
  ui.press("b", "b");
  const again = await ui.sees("step 3/");
  expect(again.split("\n").slice(0, 18)).toEqual(atFirstPhi.split("\n").slice(0, 18));
  ui.press("z");
  await ui.sees((text) => !text.includes("╭ source"));
  ui.press("z");
  ui.tmux("resize-window", "-x", "160", "-y", "48");
  await ui.sees(/^╭ source.{140,}╮$/m);
  ui.press("q");
  await expectRestored(ui, 0);
});

test("a paste runs its whole lines, odd keys do no harm, and the history outlives the session", async () => {
  const folder = folderWith();
  const ui = launch(["gcd"], { folder });
  await ui.sees("Loaded gcd.xi");
  ui.paste(":fn gcd\n:goto ssa\n:do");
  expect(await ui.sees(/\[ssa\].*done/)).toContain("xi› :do\n");
  ui.press("C-F5", "C-u", ":xgo", "Home", "Right", "DC", "End", "Tab", "irg", "Tab", "Enter");
  await ui.sees("[irgen]");
  ui.press("C-d");
  await expectRestored(ui, 0);

  const next = launch([], { env: { XDG_STATE_HOME: folder } });
  await next.sees("welcome");
  next.press("Up", "Up");
  await next.sees("xi› :goto ssa");
});

test("Ctrl-C stops the work and not the program; a signal restores the terminal", async () => {
  const folder = folderWith({ "spin.xi": "main(args: int[][]) { i: int = 0; while true i = i + 1 }" });
  const ui = launch(["spin.xi", "--set", "max-instructions=none"], { folder });
  await ui.sees("Loaded spin.xi");
  ui.type(":run");
  await ui.sees("Ctrl-C stops it");
  ui.press("C-c");
  await ui.sees("was interrupted");
  ui.type(":next");
  await ui.sees("tokens");
  execFileSync("pkill", ["-TERM", "-P", ui.state("pane_pid")]);
  await expectRestored(ui, 143);
});

test("a saved file reloads at the same place, and a broken one leaves the last good program", async () => {
  const folder = folderWith({ "p.xi": example("gcd.xi") });
  function save(text) {
    writeFileSync(join(folder, "p.tmp"), text);
    renameSync(join(folder, "p.tmp"), join(folder, "p.xi"));
  }
  const ui = launch(["p.xi"], { folder });
  await ui.sees("Loaded p.xi");
  ui.type(":goto ssa");
  await ui.sees("<= 12");
  save(example("gcd.xi").replace("<= 12", "<= 77"));
  expect(await ui.sees("br n.2 <= 77")).toContain("[ssa]");
  save("main(args: int[][]) { x = }");
  expect(await ui.sees("p.xi:1:27: error")).toContain("br n.2 <= 77");
});

test("with --ascii and NO_COLOR there is neither, and a program's escapes stay text", async () => {
  const program = 'use io\nmain(args: int[][]) { println("\\x1b]2;owned\\x07") } // \u001b[31m é';
  const ui = launch(["e.xi", "--ascii"], { folder: folderWith({ "e.xi": program }), env: { NO_COLOR: "1" } });
  await ui.sees("Loaded e.xi");
  ui.type(":goto ssa", ":run");
  expect(await ui.sees("\\x{1B}]2;owned")).toMatch(/^[ -~\n]*$/);
  expect(ui.screen("-e")).not.toMatch(/\[[\d;]*(38;|3[0-7]m)/);
  expect(ui.state("pane_title")).not.toContain("owned");
});
