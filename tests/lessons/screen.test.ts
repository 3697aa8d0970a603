import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { modelOf } from "../../src/commands/model.ts";
import { every } from "../../src/hosts/node/app.ts";
import { Controller } from "../../tui/screen/controller.ts";
import { rowsOf } from "../../tui/screen/frame.ts";
import { plainText } from "../../tui/views/view.ts";
import { folderWith } from "../support/cli.ts";
import { openSession } from "../support/session.ts";
import { ownState } from "./support.ts";

test("in a lesson, a save loads the file again only if its text has changed", async () => {
  ownState();
  const path = join(folderWith({ "own.xi": "f() { }" }), "own.xi");
  const { session, type } = await openSession();
  await type(":lesson tour", `:load ${path}`);
  const watch = vi.spyOn(session.host.files, "watch").mockReturnValue(() => {});
  const entered = [];
  modelOf(session, { entries: [], add() {} }).watch((command) => entered.push(command));
  const [[, onSave]] = watch.mock.calls;
  watch.mockRestore();
  onSave();
  expect(entered).toEqual([]);
  writeFileSync(path, "g() { }");
  onSave();
  expect(entered).toEqual([":reload"]);
});

async function onScreen(...lines) {
  ownState();
  const { session, type } = await openSession();
  await type(...lines);
  const host = { size: () => ({ width: 80, height: 23 }), invalidate() {}, every, quit() {} };
  const controller = new Controller(modelOf(session, { entries: [], add() {} }), host, false);
  return { controller, screen: () => rowsOf(controller.frame()).map(plainText).join("\n") };
}

test("the panes stand still until the next page is reached", async () => {
  const { controller, screen } = await onScreen(":lesson dominators");
  controller.enter(":lesson page 8");
  for (let text = screen(); !text.includes("8/14"); text = screen()) {
    expect(text).toContain("gcd(a: int, b: int)");
    await new Promise((resolve) => setImmediate(resolve));
  }
  expect(screen()).toContain("immediate dominators");
});

test("a pane that the student asked for goes when the page turns", async () => {
  const { controller, screen } = await onScreen(":lesson tour");
  controller.enter(":tokens");
  await expect.poll(screen, { timeout: 60_000 }).toContain("keyword");
  controller.enter("");
  await expect.poll(screen, { timeout: 60_000 }).toContain("2/15");
  expect(screen()).not.toContain("keyword");
});
