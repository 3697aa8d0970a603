import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packageRoot } from "../../../runtime/toolchain/package-root.ts";
import * as plugin from "../../../src/plugin.ts";
import { folderWith } from "../../support/cli.ts";

const CACHE = `compiler-${process.version}.cache`;
const DIST = join(packageRoot(), "dist");

function node(...args) {
  const env = { ...process.env, NODE_OPTIONS: undefined };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", env });
  return { status, stdout, stderr };
}

function printed(path, expression, ...args) {
  const code = `import(${JSON.stringify(pathToFileURL(path).href)}).then((it) => console.log(${expression}))`;
  return node("-e", code, "-", ...args).stdout.trim();
}

function edit(path, change) {
  writeFileSync(path, change(readFileSync(path)));
}

/** The `dist` of a package of its own, with a program beside it. */
function copyOfBuild() {
  const dist = join(folderWith({ "package.json": '{"type": "module"}', "a.xi": "f(): int { return 6 * 7 }" }), "dist");
  cpSync(DIST, dist, { recursive: true, filter: (path) => !/(types|\.mjs)$/.test(path) });
  return dist;
}

const build = (dist, ...flags) => node(join(dist, "xi-repl.js"), "build", "-S", ...flags, join(dist, "../a.xi"));

test.for(["build", "check", "run"])("%s starts from cached bytecode, wherever the package is moved", (command) => {
  expect(printed(join(copyOfBuild(), "load.js"), "it.isCached", command)).toBe("true");
});

test.for([
  ["missing", (path) => rmSync(path)],
  ["empty", (path) => writeFileSync(path, "")],
  ["cut short", (path) => edit(path, (bytes) => bytes.subarray(0, bytes.length / 2))],
  ["damaged", (path) => edit(path, (bytes) => bytes.fill(7, 1000, 100_000))],
  ["the other script's", (path) => cpSync(join(DIST, `program-${process.version}.cache`), path)],
  ["unreadable", (path) => [rmSync(path), mkdirSync(path)]],
])("a cache that is %s is ignored", ([, spoil]) => {
  const dist = copyOfBuild();
  spoil(join(dist, CACHE));
  expect(printed(join(dist, "load.js"), "it.isCached", "build")).toBe("false");
  expect(build(dist, "-o", "-")).toEqual({ status: 0, stdout: expect.stringContaining("42"), stderr: "" });
});

test("a script that changed and kept its length runs as it now is", () => {
  const dist = copyOfBuild();
  edit(join(dist, "compiler.js"), (bytes) => String(bytes).replace("write an object file", "WRITE AN OBJECT FILE"));
  expect(build(dist, "--help").stdout).toContain("WRITE AN OBJECT FILE");
});

test("the package exports all of the plug-in interface", () => {
  expect(printed(join(DIST, "plugin.js"), "Object.keys(it).join()")).toBe(Object.keys(plugin).sort().join());
});
