// What xi-repl does on each kind of machine. Most of them are stood in for, by telling Node that it runs there.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { packageRoot } from "../../../runtime/toolchain/package-root.ts";
import { BINARY, folderWith, homeIn, jsonLines, pretending, xi } from "../../support/cli.ts";
import { examplePath } from "../../support/examples.ts";
import { needsSystem, skipWithout } from "../../support/tools.ts";

/** Runs xi-repl as if on that machine, with no tools at all. */
function on(platform, arch, ...args) {
  const folder = folderWith();
  return xi(args, { env: { ...homeIn(folder), ...pretending(platform, arch), PATH: folder, TEMP: folder, CC: "" } });
}

test.each([
  ["linux", "x64", /^_Imain_paai:.*\brsp\b/ms],
  ["linux", "arm64", /^_Imain_paai:.*\bx30\b/ms],
  ["darwin", "x64", /^__Imain_paai:.*\brsp\b/ms],
  ["darwin", "arm64", /^__Imain_paai:.*\bx30\b/ms],
  ["win32", "x64", /^_Imain_paai:.*\brsp\b/ms],
])("on %s with %s, the default target is the host's", (platform, arch, code) => {
  expect(on(platform, arch, "build", "-S", examplePath("gcd.xi"), "-o", "-").stdout).toMatch(code);
});

test("on an Arm Mac, a lesson is the same as anywhere, and settings may come in any order", () => {
  const lesson = ["lesson", "linear-scan", "-c", ":lesson page 3"];
  expect(on("darwin", "arm64", ...lesson)).toEqual({ ...on("linux", "x64", ...lesson), status: 0 });
  expect(on("darwin", "arm64", "gcd", "--set", "abi=win64", "--set", "target=x86-64", "-c", ":run").status).toBe(0);
});

test.each([
  ["darwin", "arm64", /xcode-select --install.*lldb.*Library.Caches.xi-repl.*Library.Logs.xi-repl/s],
  ["win32", "x64", /wsl --install.*xi-repl.Cache.*xi-repl.Log/s],
])("on %s, doctor gives that system's advice and folders", (platform, arch, words) => {
  const { status, stdout } = on(platform, arch, "doctor");
  expect([status, stdout]).toEqual([0, expect.stringMatching(words)]);
  expect(stdout).not.toMatch(/\bapt\b|gdb/);
});

test("the simulator stands in under its own name, and the JSON's stage keeps its name and gains a field", () => {
  const commands = ["-c", ":compare", "-c", ":native", "-c", ":bisect"];
  const [compared, native, bisected] = jsonLines(on("darwin", "arm64", "gcd", "--json", ...commands).stdout);
  expect(compared.text).toMatch(/xcode-select.* emit simulator$/s);
  expect(compared.data.stages.at(-1)).toMatchObject({ pass: "native", simulated: true, stdout: "40\n" });
  expect(native).toMatchObject({ ok: true, data: { simulated: true, stdout: "40\n" } });
  expect([native.text, bisected.text]).toEqual(Array(2).fill(expect.stringContaining("the simulator")));
});

test("a relative path in an XDG variable is ignored", (context) => {
  needsSystem(context, "Linux");
  const [cwd, home] = [folderWith(), folderWith()];
  const env = { HOME: home, XDG_STATE_HOME: "state", XDG_CACHE_HOME: "./cache" };
  xi(["lesson", "tour", "-c", ""], { cwd, env });
  expect(existsSync(join(home, ".local/state/xi-repl/progress/tour.json"))).toBe(true);
  expect(xi(["doctor"], { cwd, env: { ...env, PATH: cwd } }).stdout).toContain(join(home, ".cache/xi-repl"));
});

describe("set-up", () => {
  test.for([BINARY, join(packageRoot(), "scripts/setup.mjs")])(
    "%s tells Node 18 which version it needs",
    (script, context) => {
      const node = process.env.XI_TEST_OLD_NODE ?? skipWithout(context, "an old Node, named by XI_TEST_OLD_NODE,");
      const { status, stderr } = spawnSync(node, [script], { encoding: "utf8" });
      expect([status, stderr]).toEqual([2, expect.stringMatching(/needs Node.js 20.20 or later, and this is 18/)]);
    },
  );

  test.for([
    ["is missing", null, "it ended with status 127"],
    ["hides its failure", "exit 0", "it installed nothing"],
  ])("says why when npm %s", ([, script, cause], context) => {
    needsSystem(context, "POSIX");
    const folder = folderWith({ "package-lock.json": "{}" });
    cpSync(join(packageRoot(), "scripts"), join(folder, "scripts"), { recursive: true });
    if (script) writeFileSync(join(folder, "npm"), `#!/bin/sh\n${script}`, { mode: 0o755 });
    const { status, stderr } = spawnSync(process.execPath, [join(folder, "scripts/setup.mjs")], {
      env: { PATH: folder },
      encoding: "utf8",
    });
    expect(status).not.toBe(0);
    expect(stderr).toContain(cause);
  });
});
