import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { TARGET_CHOICES } from "../compiler/targets/index.ts";
import { packageRoot } from "../runtime/toolchain/package-root.ts";
import { slashed } from "../src/files.ts";

/** From the top down. A file may import from its own folder and from lower rows, but not from a folder beside it. */
const ROWS = [
  ["src/main.ts"],
  ["src/cli/"],
  ["src/hosts/"],
  ["src/commands/"],
  ["src/session/"],
  ["src/", "package.json"],
  ["tui/", "lessons/", "runtime/"],
  ["compiler/pipeline/"],
  readdirSync(join(packageRoot(), "compiler/languages"), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => `compiler/languages/${name}/`),
  ["compiler/languages/"],
  ["compiler/output/"],
  ["compiler/targets/"],
  ["compiler/back/"],
  ["compiler/opt/"],
  ["compiler/ssa/"],
  ["compiler/machine/"],
  ["compiler/analysis/"],
  ["compiler/tree/"],
  ["compiler/ir/"],
  ["compiler/graph/", "compiler/shrink/"],
  ["compiler/core/"],
];

/** These run only under Node. All else must run on any host. */
const NODE_ONLY = /^(src\/(main\.ts|cli\/|hosts\/node\/)|runtime\/toolchain\/)/;

const FILES = ["src", "tui", "lessons", "runtime", "compiler"].flatMap((folder) =>
  readdirSync(join(packageRoot(), folder), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => {
      const path = slashed(join(folder, name));
      const text = readFileSync(join(packageRoot(), path), "utf8");
      const names = Array.from(text.matchAll(/(?:from |import\()"([^"\s]+)"/g), ([, name]) => name);
      const imports = names.map((name) => (name.startsWith(".") ? posix.join(posix.dirname(path), name) : name));
      const own = imports.filter((_, k) => names[k].startsWith("."));
      return { path, imports, own, code: text.replace(/\/\*\*.*?\*\/|^\s*\/\/[^\n]*/gms, "") };
    }),
);

const folderOf = (path) => ROWS.flat().find((folder) => path.startsWith(folder));
const rowOf = (path) => ROWS.findIndex((row) => row.includes(folderOf(path)));
const pathsWhere = (holds) => FILES.filter(holds).map(({ path }) => path);

test("every file is in a row", () => {
  expect(pathsWhere(({ path }) => rowOf(path) < 0)).toEqual([]);
});

test("imports go one way", () => {
  const wrong = FILES.flatMap(({ path, own }) =>
    own
      .filter((other) => folderOf(other) !== folderOf(path) && rowOf(other) <= rowOf(path))
      .map((other) => `${path} imports ${other}`),
  );
  expect(wrong).toEqual([]);
});

test("only the Node host and the command line touch files, processes, signals and the clock", () => {
  const touches =
    /\b(process|Buffer|console|performance)\.\w|\bDate\.now|new Date\b|\bset(Timeout|Interval|Immediate)\(/;
  // node:path works on strings, and Ink renders to a stream in memory.
  const isAllowed = (path, name) =>
    name === "node:path" || (name === "node:stream" && path === "tui/screen/renderer.tsx");
  const needsNode = ({ path, imports, code }) =>
    touches.test(code) ||
    imports.some((name) => NODE_ONLY.test(name) || (name.startsWith("node:") && !isAllowed(path, name)));
  expect(pathsWhere((file) => !NODE_ONLY.test(file.path) && needsNode(file))).toEqual([]);
});

test("the compiler and the views are pure", () => {
  const impure = /from "node:|^(export )?let |Math\.random/m;
  expect(pathsWhere(({ path, code }) => /^(compiler|tui\/views)\//.test(path) && impure.test(code))).toEqual([]);
});

test("no cast goes by way of unknown in the compiler", () => {
  expect(pathsWhere(({ path, code }) => path.startsWith("compiler/") && code.includes("as unknown as"))).toEqual([]);
});

test("no code outside compiler/targets names a target", () => {
  const names = Object.keys(TARGET_CHOICES.find(({ key }) => key === "target").values);
  const namesTarget = ({ code }) => names.some((name) => code.includes(`"${name}"`));
  expect(pathsWhere((file) => !file.path.startsWith("compiler/targets/") && namesTarget(file))).toEqual([]);
});
