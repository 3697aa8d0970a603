import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { LinkError } from "../../runtime/errors.ts";
import { writeAtomically } from "../../runtime/toolchain/atomic-write.ts";
import { link } from "../../runtime/toolchain/link.ts";
import { linkMessage, showSymbol } from "../../runtime/toolchain/link-message.ts";
import { packageRoot } from "../../runtime/toolchain/package-root.ts";
import { needs, needsPlatform, needsSystem } from "../support/tools.ts";
import { c, HOST, main, request, run, stdin } from "./c-programs.ts";

let folder: string;
const at = (name: string) => join(folder, name);
const read = (name: string) => fs.readFileSync(at(name), "utf8");
const hello = main("show(1);");

beforeEach((context) => {
  folder = fs.mkdtempSync(join(tmpdir(), "xi-test-"));
  needsPlatform(context, HOST);
});
afterEach(() => {
  fs.rmSync(folder, { recursive: true });
});

describe("link", () => {
  test("joins objects and oddly named files into a position-independent executable", async () => {
    const odd = at(`-it's "odd" $(x).c`);
    fs.writeFileSync(odd, "long two(void) { return 2; }");
    await link({ ...request(main("show(two());", "I two(void);")), output: at("a.o"), objectOnly: true });
    await link({ ...request({ path: at("a.o") }, { path: odd }), output: at("a") });
    expect(execFileSync(at("a")).toString()).toBe("2\n");
    const ET_DYN = 3;
    expect(fs.readFileSync(at("a")).readUInt16LE(16)).toBe(ET_DYN);
    await expect(link({ ...request({ path: odd }), output: odd })).rejects.toThrow("overwrite");
  });

  test("a failure names the symbols, and leaves the old output whole", async () => {
    fs.writeFileSync(at("a"), "old");
    await expect(link({ ...request(c("int x;")), output: at("a") })).rejects.toEqual(
      new LinkError("cannot link: main(int[][]) (symbol _Imain_paai) is used but never defined"),
    );
    await expect(link({ ...request(hello, hello), output: at("a") })).rejects.toThrow("defined more than once");
    await expect(link({ ...request(hello), output: at("a") }, AbortSignal.abort())).rejects.toThrow("interrupted");
    expect([fs.readdirSync(folder), read("a")]).toEqual([["a"], "old"]);
  });

  test("LLVM IR goes through clang", async (context) => {
    needs(context, "clang");
    const text =
      "declare void @_Iassert_pb(i64)\ndefine void @_Imain_paai(i64) { call void @_Iassert_pb(i64 0) ret void }";
    expect((await run({ text, extension: ".ll" })).end).toEqual({ kind: "trap", words: "assertion failed" });
  });

  test.for([
    ["_IparseInt_t2ibai", "parseInt(int[]): int, bool"],
    ["_Ia__b_p_pi", "a_b'(int)"],
    ["_Ieof_b", "eof(): bool"],
    ["_I_alloc_i", "_I_alloc_i"],
  ])("%s reads as %s", ([symbol, signature]) => expect(showSymbol(symbol)).toBe(signature));

  test("Apple's linker is understood too", () => {
    const log = `Undefined symbols for architecture arm64:\n  "__If_ii", referenced from:\nduplicate symbol '_twice' in:`;
    expect(linkMessage(log, "/tmp", "macos")).toBe(
      "cannot link: f(int): int (symbol _If_ii) is used but never defined\n  and twice is defined more than once",
    );
  });
});

describe("a binary", () => {
  test.for(["for (;;) show(1);", "for (;;) { show(1); _Igetchar_i(); }", "show(1);"])(
    "stops when its output cannot be written: %s",
    async (body, context) => {
      needsSystem(context, "Linux");
      await link({ ...request(main(body)), output: at("a") });
      const ended = spawnSync("sh", ["-c", "./a < /dev/zero > /dev/full"], { cwd: folder, encoding: "utf8" });
      expect(ended).toMatchObject({ status: 1, stderr: "cannot write to standard output\n" });
    },
  );

  test("shows its prompt before it waits, and ends quietly when its pipe closes", async () => {
    await link({ ...request(main("show(1); _Igetchar_i(); for (;;) show(2);")), output: at("a") });
    const child = spawn(at("a"));
    expect(String(await once(child.stdout, "data"))).toBe("1\n");
    child.stdout.destroy();
    child.stdin.end();
    expect(await Promise.all([child.stderr.toArray(), once(child, "close")])).toEqual([[], [null, "SIGPIPE"]]);
  });

  test("is stopped at its limits, with its output so far", async () => {
    const talker = await run(main("for (;;) show(1);"), { limits: { outputBytes: 5 }, ...stdin("x".repeat(1 << 20)) });
    expect(talker).toEqual({ stdout: "1\n1\n1", end: { kind: "limit", limit: "output" } });
    const spinner = await run(main("for (;;);"), { limits: { milliseconds: 50 } });
    expect(spinner.end).toEqual({ kind: "limit", limit: "time" });
    expect(await run(main("show(1); raise(SIGTERM);", "#include <signal.h>"))).toEqual({
      stdout: "1\n",
      end: { kind: "interrupted" },
    });
  });

  test("can be interrupted", async () => {
    expect((await run(main("for (;;);"), {}, AbortSignal.timeout(300))).end).toEqual({ kind: "interrupted" });
  });

  test("that follows a wild pointer crashes, and does not trap", async () => {
    const end = { kind: "crash", detail: "killed by SIGSEGV" };
    expect(await run(main("show(1); *(volatile I *)8 = 0;"))).toEqual({ stdout: "1\n", end });
  });

  test("does not outlive a signal to xi-repl, nor does its folder", async () => {
    const waiter = main("show(1); fflush(stdout); for (;;);", "#include <stdio.h>");
    const contents = `import { runNative } from "./runtime/toolchain/run-native.ts";
      await runNative(${JSON.stringify({ ...request(waiter), io: "inherit" })});`;
    const source = { contents, resolveDir: packageRoot() };
    buildSync({ stdin: source, bundle: true, platform: "node", format: "esm", outfile: at("dist/run.js") });
    fs.writeFileSync(at("package.json"), '{"type": "module"}');
    fs.symlinkSync(join(packageRoot(), "runtime"), at("runtime"));
    fs.mkdirSync(at("tmp"));
    const node = spawn(process.execPath, [at("dist/run.js")], { env: { ...process.env, TMPDIR: at("tmp") } });
    await once(node.stdout, "data");
    node.kill("SIGHUP");
    // The binary shares the pipe, so "close" comes only when it is gone too.
    expect(await once(node, "close")).toEqual([null, "SIGHUP"]);
    expect(fs.readdirSync(at("tmp"))).toEqual([]);
  });
});

describe("writeAtomically", () => {
  test("writes through links, even dangling ones, and keeps permissions", async () => {
    fs.symlinkSync("real", at("link"));
    await writeAtomically(at("link"), "one");
    fs.chmodSync(at("real"), 0o640);
    await writeAtomically(at("link"), "two");
    expect([read("real"), fs.statSync(at("real")).mode & 0o777]).toEqual(["two", 0o640]);
    expect(fs.readlinkSync(at("link"))).toBe("real");
  });

  test("writes into a pipe instead of replacing it", async () => {
    execFileSync("mkfifo", [at("pipe")]);
    const [text] = await Promise.all([fs.promises.readFile(at("pipe"), "utf8"), writeAtomically(at("pipe"), "hi")]);
    expect([text, fs.statSync(at("pipe")).isFIFO()]).toEqual(["hi", true]);
  });

  test("names the cause of a failure", async () => {
    await expect(writeAtomically(at("no/file"), "")).rejects.toThrow(`${at("no/file")}: no such file or directory`);
  });
});
