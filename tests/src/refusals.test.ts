import { spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolders } from "../../runtime/toolchain/folders.ts";
import { BINARY, folderWith } from "../support/cli.ts";
import { examplePath } from "../support/examples.ts";
import { openSession } from "../support/session.ts";

const PROGRAM =
  "g: int sq(n: int): int { return n * n }\nmain(args: int[][]) { g = 1 a: int[sq(length(args))] while true {} }";
const onLinux = test.runIf(process.platform === "linux");

test("folders are made with their parents, and may be there already", () => {
  const path = join(folderWith(), "a", "b");
  makeFolders(path);
  makeFolders(path);
  expect(existsSync(path)).toBe(true);
});

onLinux("a folder that cannot be made is an error, not an endless wait", () => {
  expect(() => makeFolders("/proc/none/xi-repl")).toThrow(/ENOENT/);
});

onLinux("a full disk is no fault of the compiler", () => {
  const full = openSync("/dev/full", "w");
  const { status, stderr } = spawnSync(process.execPath, [BINARY, "run", examplePath("gcd.xi")], {
    stdio: ["ignore", full, "pipe"],
    encoding: "utf8",
  });
  closeSync(full);
  expect([status, stderr]).toEqual([1, "error: cannot write to standard output (ENOSPC)\n"]);
});

test.each([
  [[":disable ssa"], "ssa is a required pass"],
  [[":set level 2", ":fn sq", ":intervals"], "sq does not get as far as intervals"],
  [[":why g"], "g is a global"],
  [[":input"], "input is now empty"],
  [[":set max-instructions 1", ":run"], "the limit of 1 instruction;"],
])("%j gives the cause", async (lines, words) => {
  const { type } = await openSession(PROGRAM);
  expect((await type(...lines)).text).toContain(words);
});
