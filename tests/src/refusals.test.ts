import { spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolders } from "../../runtime/toolchain/folders.ts";
import { BINARY, folderWith, jsonLines, xi } from "../support/cli.ts";
import { examplePath } from "../support/examples.ts";
import { openSession } from "../support/session.ts";
import { needs, needsSystem } from "../support/tools.ts";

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

test.each([
  ["a line", "x".repeat(5 << 20), /lex/, "a line is longer than the limit of 4 MiB"],
  ["UTF-16", "x\0".repeat(3 << 20), /^$/, "it is longer than the limit of 4 MiB"],
])("%s past the limit on a pipe is refused", (what, text, before, words) => {
  const { status, stdout, stderr } = xi(["gcd"], { input: what === "a line" ? `:next\n${text}\n:next` : text });
  expect([status, stdout, stderr]).toEqual([1, expect.stringMatching(before), `error: standard input: ${words}\n`]);
});

test.each(["\n", "\r\n", "\r"])("piped lines may end in %j, wherever the pipe cuts them", (end) => {
  const { stdout } = xi([], { input: `\ufeff${`// ${"é".repeat(3)}${end}`.repeat(30_000)}6 *${end}7${end}1` });
  expect(stdout).toBe("42\n1\n");
});

test.each([
  [["big.xi", "-c", ":goto emit", "-c", ":stats", "-c", ":fn"], /The focus is on/],
  [["build", "-S", "big.xi"], /^$/],
  [["xic", "big.xi"], /^$/],
])("xi-repl %j stops short of Node's heap limit", (args, stdout) => {
  const sum = Array(12).fill("a[1]").join(" + ");
  const cwd = folderWith({
    "big.xi": Array.from({ length: 1500 }, (_, k) => `f${k}(a: int[]): int { return ${sum} }`).join("\n"),
  });
  expect(xi(args, { cwd, env: { NODE_OPTIONS: "--max-old-space-size=96" } })).toEqual({
    status: 1,
    stdout: expect.stringMatching(stdout),
    stderr: expect.stringMatching(/^error: this program needs more memory than Node's limit of 96 MiB.*=192\n$/),
  });
});

test("a large array at the prompt lives outside JavaScript's heap, and a failed line leaves it as it was", () => {
  const lines = ["a: int[120000000]", "a[119999999] = 7", "a[0] = 1; a[-1] = 1", "a[0] + a[119999999]"];
  const env = { NODE_OPTIONS: "--max-old-space-size=80" };
  const { status, stdout } = xi(["--json", ...lines.flatMap((line) => ["-c", line])], { env });
  expect([status, jsonLines(stdout).at(-1).data.value]).toEqual([0, "7"]);
});

test.for([
  ["is missing", 'TMPDIR=/no/such/folder exec "$@"', "no such file or directory"],
  ["takes no large file", 'ulimit -f 1; exec "$@"', "file too large"],
])("a temporary folder that %s is named, and the simulator stands in", ([, script, reason], context) => {
  needsSystem(context, "POSIX");
  needs(context, "cc");
  const limited = (...args) =>
    spawnSync("sh", ["-c", script, "sh", process.execPath, BINARY, ...args], { encoding: "utf8" });
  const { status, stderr } = limited("run", "--native", examplePath("gcd.xi"));
  expect([status, stderr]).toEqual([1, expect.stringContaining(`: ${reason}; set TMPDIR to another`)]);
  expect(limited("gcd", "-c", ":native")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("In the simulator"),
  });
});

test.each([
  [[":run"], 5],
  [[":native"], 5],
  [["while true {}"], 5],
  [[":debug", ":continue"], 5],
  [[":nonsense", ":run"], 1],
])("with a limit that stops it, %j exits with %i", (commands, status) => {
  const args = [
    "p.xi",
    "--set",
    "max-instructions=1k",
    "--set",
    "max-seconds=0.1",
    ...commands.flatMap((line) => ["-c", line]),
  ];
  expect(xi(args, { cwd: folderWith({ "p.xi": PROGRAM }) }).status).toBe(status);
});

test("commands still run after a program with errors, though not after a file that cannot be read", () => {
  const cwd = folderWith({ "bad.xi": "main(args: int[][]) { x = }" });
  const { status, stdout, stderr } = xi(["bad.xi", "--json", "-c", ":run", "-c", "6 * 7"], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining("bad.xi:1:27: error")]);
  expect(jsonLines(stdout)).toMatchObject([
    { command: "load", ok: false },
    { command: "run", ok: false, text: expect.stringContaining("Put bad.xi right, and :reload") },
    { command: "eval", data: { value: "42" } },
  ]);
  expect(xi(["none.xi", "-c", "6 * 7"], { cwd })).toMatchObject({ status: 1, stdout: "" });
});

test("a grammar can be checked, with its warnings, but not run or built", () => {
  const cwd = folderWith({ "g.grammar": "S -> a\nU -> b\n" });
  expect(xi(["check", "g.grammar"], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^g.grammar:2:1: warning: .*U/),
  });
  for (const command of ["run", "build", "compare"])
    expect(xi([command, "g.grammar"], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("g.grammar is a grammar"),
    });
});
