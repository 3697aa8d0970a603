import { execFileSync } from "node:child_process";
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { appearanceOf } from "../../../tui/theme.ts";
import { folderWith, homeIn } from "../../support/cli.ts";
import { example } from "../../support/examples.ts";
import { expectRestored, launch } from "../../support/tmux.ts";
import { needs } from "../../support/tools.ts";

beforeEach((context) => needs(context, "tmux"));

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

  const next = launch([], { env: homeIn(folder) });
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

const ESC = "\u001b";

test("a paste whose end is lost or split still ends, and Ctrl-C works inside one", async () => {
  const ui = launch(["gcd"]);
  await ui.sees("Loaded gcd.xi");
  ui.send(`${ESC}[200~:goto ssa`);
  await ui.sees("xi› :goto ssa");
  ui.press("Enter");
  await ui.sees("[ssa]");

  ui.send(`${ESC}[200~:goto gvn${ESC}`);
  await ui.sees("xi› :goto gvn");
  ui.send("[201~");
  ui.press("Enter");
  expect(await ui.sees("[gvn]")).not.toContain("201");

  ui.send(`${ESC}[200~lost`);
  ui.press("C-c");
  ui.press("C-c", "C-c");
  await expectRestored(ui, 0);
});

/** Sends a mouse report for the cell where `text` first stands. */
function pointAt(ui, text, button) {
  const rows = ui.screen().split("\n");
  const row = rows.findIndex((each) => each.includes(text));
  const place = `${button};${rows[row].indexOf(text) + 1};${row + 1}`;
  ui.send(`${ESC}[<${place}M${button === 0 ? `${ESC}[<${place}m` : ""}`);
}

test("the mouse picks a pass and a value, scrolls the pane under it, and can be turned off", async () => {
  const [CLICK, WHEEL_DOWN] = [0, 65];
  const ui = launch(["gcd"], { width: 120 });
  await ui.sees("Loaded gcd.xi");
  expect(ui.state("mouse_sgr_flag")).toBe("1");
  ui.type(":fn gcd");
  pointAt(ui, "ssa ", CLICK);
  await ui.sees(/\[ssa\].*done/);
  pointAt(ui, "b.2 = φ", CLICK);
  await ui.sees(/║›\s+b\.2 = φ/);
  pointAt(ui, "b.2 = φ", CLICK);
  await ui.sees(/[╭╔] why b\.2/);

  ui.type(":goto ssa");
  const top = Number(/(\d+)-\d+ of/.exec(await ui.sees("╭ source"))[1]);
  pointAt(ui, "source", WHEEL_DOWN);
  await ui.sees(new RegExp(`^╰─+ ↑↓? ${top + 3}-`, "m"));

  ui.type(":set mouse off", ":lesson tour", "");
  await ui.sees("2/");
  expect(ui.state("mouse_any_flag")).toBe("0");
});

test("a stray Esc does not swallow the answer typed next", async () => {
  const ui = launch();
  await ui.sees("welcome");
  ui.type(":practice dominators");
  await ui.sees("or :hint, :skip");
  ui.press("Escape");
  await ui.sees("again for single keys");
  ui.press("q", "b");
  await ui.sees("xi› qb\n");
  ui.press("C-u");
  ui.send(`${ESC}bs`);
  await ui.sees("xi› bs\n");
});

test("colours suit a light background, until the terminal says that its own is dark", async () => {
  const ui = launch();
  await ui.sees("welcome");
  const uses = (background) => ui.screen("-e").includes(`38;5;${appearanceOf("accent").colour[background]}m`);
  expect([uses("light"), uses("dark")]).toEqual([true, false]);
  ui.send(`${ESC}]11;rgb:1e1e/1e1e/1e1e${ESC}\\`);
  expect(await ui.sees(() => uses("dark"))).toMatch(/xi› press Enter/);
});

test("a plug-in's stray rejection is shown, and the screen stays", async () => {
  const plugin = 'export default { name: "p", *run() { Promise.reject(new Error("oops")); } };';
  const ui = launch(["gcd", "--plugin", "p.mjs"], { folder: folderWith({ "p.mjs": plugin }) });
  await ui.sees("Loaded gcd.xi");
  ui.type(":goto dce");
  await ui.sees("left a promise rejected: p.mjs:1");
  ui.type(":quit");
  await expectRestored(ui, 0);
});
