import { expect, test } from "vitest";
import { showType } from "../../../../compiler/ir/source-type.ts";
import {
  courseErrorLine,
  lexedFile,
  parsedFile,
  typedFile,
} from "../../../../compiler/languages/xi/course/course-formats.ts";
import { outline } from "../../../../compiler/languages/xi/syntax/outline.ts";
import { nodesIn } from "../../../../compiler/languages/xi/syntax/walk.ts";
import { checked, checkedUnit, sourceOf } from "./front-end.ts";

test("a .lexed file lists the tokens before an error", () => {
  expect(lexedFile(sourceOf(`if x' 12 '\\n'\n"\\x41\\"é" ''`)).text.split("\n")).toEqual([
    "1:1 if",
    "1:4 id x'",
    "1:7 integer 12",
    "1:10 character \\n",
    '2:1 string A\\"\\x{e9}',
    "2:11 error:empty character literal",
    "",
  ]);
});

test("a .parsed file holds a program or an interface", () => {
  expect(parsedFile(sourceOf("use io n: int = -1 f(): int { return n }")).text).toBe(
    "(((use io)) ((:global n int (- 1)) (f () (int) ((return n)))))\n",
  );
  expect(parsedFile(sourceOf("f(a: int[]): int, bool; g()", "m.ixi")).text).toBe(
    "(((f ((a ([] int))) (int bool)) (g () ())))\n",
  );
});

test("a .parsed file names the earliest error", () => {
  expect(parsedFile(sourceOf("+ $")).text).toMatch(/^1:1 error:expected/);
  expect(parsedFile(sourceOf("f() { $")).text).toMatch(/^1:7 error:unexpected character/);
});

test("a .typed file holds the verdict", () => {
  const typed = (text, path) => typedFile(sourceOf(text, path), () => null);
  expect(typed("f() {}")).toEqual({ text: "Valid Xi Program\n", error: null });
  expect(typed("f() f()", "m.ixi").error).toBeNull();
  expect(typed("f() f(): int", "m.ixi").text).toMatch(/^1:5 error:/);
  const { text, error } = typed("f() { g() h() }");
  expect(text).toBe("1:7 error:there is no function `g`\n");
  expect(courseErrorLine(error)).toBe("Semantic error at test.xi:1:7: there is no function `g`");
});

test("an outline shows the tree, with types if they are given", () => {
  const { program, types } = checked("use io f(n: int): bool { println({'a'}) return n < 1 }");
  const flat = ({ label, children }) => (children.length > 0 ? `${label} (${children.map(flat).join(", ")})` : label);
  expect(outline(program).map(flat)).toEqual([
    "use io",
    "function f: bool (n: int, block (call println (array ('a')), return (< (n, 1))))",
  ]);
  expect(flat(outline(program, types)[1])).toContain("return (< : bool (n : int, 1 : int))");
});

test("every expression has its type, and sizes that declarations share count once", () => {
  const { program, types } = checkedUnit({
    "a.xi": "class P {} f(n: int): bool { a, b: int[n + 1] return a[0] < n }",
  }).checked;
  const typed = nodesIn(program.definitions).filter((node) => types.get(node));
  const shown = [...new Set(typed)].map((node) => `${node.kind} ${showType(types.get(node))}`);
  expect(shown.sort().join(", ")).toBe(
    "binary bool, binary int, index int, int int, int int, name int, name int, name int[]",
  );
  expect(types.countIn(program)).toBe(8);
});
