import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findLesson } from "../../lessons/course.ts";
import { NODE_FILES } from "../../src/hosts/node/files.ts";
import { NODE_HOST } from "../../src/hosts/node/host.ts";
import { course } from "../../src/shipped.ts";
import { openSession } from "../support/session.ts";
import { ownState } from "./support.ts";

// Each line is a released lesson's name, and then the titles of its pages.
const RELEASED = readFileSync(new URL("released-pages.txt", import.meta.url), "utf8")
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split("|"))
  .map(([name, ...titles]) => ({ name, titles }));

/** These gave their answers away. A title that is gone is found by its number, so they have kept theirs. */
const RENAMED = { "No way out": "The first block", "Breaking the cycle": "Which copy goes first?" };

test.each(RELEASED)("progress in $name opens at the page that it was saved on", async ({ name, titles }) => {
  const folder = ownState();
  mkdirSync(folder, { recursive: true });
  const { session, type } = await openSession();
  for (const [page, title] of titles.entries()) {
    writeFileSync(join(folder, `${name}.json`), JSON.stringify({ version: 1, page, title, done: false }));
    expect((await type(`:lesson ${name}`)).ok).toBe(true);
    expect(session.lesson.player.page.title).toBe(RENAMED[title] ?? title);
  }
});

test("a released lesson keeps its number, and every abbreviation that meant it", () => {
  const nameOf = (wanted) =>
    findLesson({ ...NODE_HOST, files: { kindOf: () => null } }, course(NODE_FILES), wanted).name;
  for (const [index, { name }] of RELEASED.entries()) {
    const starts = Array.from(name, (_, length) => name.slice(0, length + 1));
    const own = starts.filter((start) => RELEASED.filter((other) => other.name.startsWith(start)).length === 1);
    for (const wanted of [String(index + 1), ...own]) expect(nameOf(wanted), wanted).toBe(name);
  }
});
