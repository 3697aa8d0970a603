import { describe, expect, test } from "vitest";
import { checkLesson } from "../../src/commands/lesson/check.ts";
import { readLesson } from "../../src/commands/lesson/course.ts";
import { DEFAULT_CONFIG } from "../../src/config.ts";
import { NODE_FILES } from "../../src/hosts/node/files.ts";
import { NODE_HOST } from "../../src/hosts/node/host.ts";
import { course } from "../../src/shipped.ts";

test("lessons have names of their own, which are not the verbs of :lesson", () => {
  const names = [
    ...course(NODE_FILES).map(({ name }) => name),
    "back",
    "page",
    "restart",
    "list",
    "off",
    "check",
    "preview",
  ];
  expect(new Set(names).size).toBe(names.length);
});

// What the check itself catches is tested in check.test.ts.
describe.each(course(NODE_FILES))("$name", (entry) => {
  test("plays to its end, has a reply to each likely mistake, fits 80x24, and names only what is in view", async () => {
    const { problems, advice } = await checkLesson(
      readLesson(NODE_FILES, entry),
      { host: NODE_HOST, config: DEFAULT_CONFIG },
      {},
    );
    expect([...problems, ...advice].map(({ message }) => message)).toEqual([]);
  });

  test("asks on at least a third of its pages", () => {
    const lesson = readLesson(NODE_FILES, entry);
    const pages = Array.from({ length: lesson.length }, (_, index) => lesson.page(index));
    expect(3 * pages.filter(({ exercise }) => exercise).length).toBeGreaterThanOrEqual(pages.length);
  });
});
