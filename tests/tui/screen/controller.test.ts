import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { modelOf } from "../../../src/commands/model.ts";
import { every } from "../../../src/hosts/node/app.ts";
import { Controller } from "../../../tui/screen/controller.ts";
import { rowsOf } from "../../../tui/screen/frame.ts";
import { LineEditor } from "../../../tui/screen/line-editor.ts";
import { lineWidth, widthOf } from "../../../tui/views/text/lines.ts";
import { plainText } from "../../../tui/views/view.ts";
import { example } from "../../support/examples.ts";
import { openSession } from "../../support/session.ts";

function keyOf(chord) {
  const [, modifier, name] = /^([CM]-)?(.+)$/.exec(chord);
  return {
    name,
    ctrl: modifier === "C-",
    meta: modifier === "M-",
    shift: false,
    text: modifier !== "C-" && name.length === 1 ? name : "",
  };
}

async function screenOf(text, size = { width: 80, height: 24 }, ascii = false) {
  const { session } = await openSession(text);
  const model = modelOf(session, { entries: [], add() {} });
  let pending = Promise.resolve();
  const enter = (line, task) => {
    pending = model.enter(line, task);
    return pending;
  };
  const controller = new Controller(
    { ...model, enter },
    { size: () => size, invalidate() {}, every, quit() {} },
    ascii,
  );
  const rows = () => rowsOf(controller.frame());
  async function send(...inputs) {
    for (const input of inputs) {
      if (input.length > 1 && input.startsWith(":")) controller.enter(input);
      else if (input.kind) controller.point(input);
      else controller.press(keyOf(input));
      await pending;
      await nextTurn();
      rows();
    }
    return rows().map(plainText).join("\n");
  }
  const lit = () => rows().flatMap(({ segments }) => segments.filter((part) => part.lit).map((part) => part.text));
  return { send, rows, lit };
}

test.each([
  [80, 24, false],
  [80, 24, true],
  [131, 37, false],
  [160, 48, true],
  [41, 12, false],
])("at %ix%i every row is exactly as wide as the screen, all through the pipeline", async (width, height, ascii) => {
  const { send, rows } = await screenOf(`// 漢字\tand a tab\n${example("gcd.xi")}`, { width, height }, ascii);
  await send(":fn gcd");
  for (let text = ""; !text.includes("last pass"); ) {
    for (const move of [":step 2", ":finish"]) {
      text = await send(move);
      expect(text).not.toContain("internal error");
      expect(rows().map(lineWidth)).toEqual(Array(height).fill(width));
      if (ascii) expect(text.replace(/\\x\{(6F22|5B57)\}/g, "")).not.toMatch(/[^ -~\n]|\\x\{[0-9A-F]{3,4}\}/);
    }
    if (/\[emit\].*done/.test(text)) break;
  }
});

test("the cursor lights its source line, then a value, in every pane, and asks why", async () => {
  const { send, lit } = await screenOf(example("gcd.xi"), { width: 160, height: 48 });
  const text = await send(":fn gcd", ":goto ssa", "escape", "/", "b", ".", "3", " ", "=", "return");
  expect(text).toMatch(/▸ 7 {5}if a < b b = b - a/);
  expect(text).toMatch(/▸ {2}br a.2 < b.2/);
  await send("/", "escape", "right", "right");
  expect(lit().filter((name) => name === "b.2").length).toBeGreaterThan(3);
  expect(lit()).toContain("b");
  expect(await send("w")).toContain("why b.2");
});

test("a pane that was asked for goes with the pass, unless it is pinned", async () => {
  const { send } = await screenOf(example("gcd.xi"));
  expect(await send(":goto cfg", ":ast")).toContain(" syntax tree ");
  expect(await send(":next")).not.toContain(" syntax tree ");
  expect(await send(":ast", "escape", "P", "n", "n")).toContain("syntax tree pinned");
});

test("a long answer scrolls, and Escape puts the panes back", async () => {
  const { send } = await screenOf(example("gcd.xi"));
  expect(await send(":help")).toMatch(/↓ 1-15 of/);
  expect(await send("pagedown")).toMatch(/↑↓ 15-29 of/);
  expect(await send("escape")).toContain("╭ source");
});

test.each([
  ["C-a C-d", "|ne two"],
  ["C-w C-a C-y", "two|one "],
  ["M-b C-k", "one |"],
  ["left left C-u", "|wo"],
  ["home M-d", "| two"],
  ["up up down down", "one two|"],
  ["C-u f i C-r", ":first|"],
  ["home delete end backspace", "ne tw|"],
])("the prompt's keys %s", (keys, expected) => {
  const editor = new LineEditor([":first", ":second"]);
  editor.insert("one two");
  for (const chord of keys.split(" ")) editor.press(keyOf(chord));
  expect(`${editor.before}|${editor.after}`).toBe(expected);
});

/** A mouse action at the cell where `text` first stands. */
function at(screen, text, kind = "click") {
  const rows = screen.split("\n");
  const row = rows.findIndex((each) => each.includes(text));
  return { kind, row, column: widthOf(rows[row].slice(0, rows[row].indexOf(text))) };
}

test.each([false, true])("a click picks the value under it, past wide characters (ascii: %s)", async (ascii) => {
  const text = 'f(a: int, second: int): int {\ns: int[] = "漢" return second }';
  const { send, lit } = await screenOf(text, { width: 160, height: 30 }, ascii);
  const screen = await send(":goto ssa");
  await send(at(screen, "second }"));
  expect(new Set(lit().filter((part) => /\w/.test(part)))).toEqual(new Set(["second", "second.1"]));
  await send(at(screen, "return second"));
  expect(lit().filter((part) => /\w/.test(part))).toEqual([]);
});

test("no click or turn of the wheel, anywhere, does harm", async () => {
  const { send, rows } = await screenOf(example("gcd.xi"), { width: 60, height: 14 });
  await send(":goto ssa 3");
  for (let row = 0; row <= 14; row++)
    for (let column = 0; column <= 60; column += 4)
      await send(...["click", "down", "right", "up", "left"].map((kind) => ({ kind, row, column })));
  expect(rows().map(lineWidth)).toEqual(Array(14).fill(60));
});

test("the wheel moves a pane that was following the cursor", async () => {
  const { send } = await screenOf(example("gcd.xi"), { width: 100, height: 18 });
  const sourceOf = (screen) => screen.split("\n")[2].slice(0, 40);
  const pointed = await send(":fn gcd", ":goto ssa", "escape", "j", "j");
  expect(sourceOf(await send(at(pointed, "source", "down")))).not.toBe(sourceOf(pointed));
});

test("text typed after a stray Esc is not lost", async () => {
  const { send } = await screenOf(example("gcd.xi"));
  expect(await send("escape", "1", "+", "escape", "b", "M-n")).toContain("xi› 1+bn");
  expect(await send("escape", "escape")).toContain("s step");
});
