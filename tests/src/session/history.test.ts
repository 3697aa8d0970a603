import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { NODE_STORE } from "../../../src/hosts/node/store.ts";
import { History } from "../../../src/session/history.ts";
import { ownState } from "../../lessons/support.ts";

const FILE = "history.jsonl";

test.each(['"torn', '"torn \\', "\0\0\0"])("a last line of %j does not swallow the next entry", async (torn) => {
  ownState();
  await NODE_STORE.write(FILE, `":step"\n${torn}`);
  (await History.open(NODE_STORE)).add(":next");
  expect((await History.open(NODE_STORE)).entries).toEqual([":step", ":next"]);
});

test("a long file is cut back to what can be recalled, and two windows go on sharing it", async () => {
  ownState();
  const entries = Array.from({ length: 5000 }, (_, k) => `:step ${k}`);
  const early = await History.open(NODE_STORE);
  await NODE_STORE.write(FILE, entries.map((entry) => `"${entry}"\n`).join(""));
  const late = await History.open(NODE_STORE);
  expect(late.entries).toEqual(entries.slice(-1000));
  early.add("one");
  late.add("two");
  const kept = readFileSync(NODE_STORE.locate(FILE), "utf8").trimEnd().split("\n");
  expect([kept.length, ...kept.slice(-3)]).toEqual([1002, '":step 4999"', '"one"', '"two"']);
});
