import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { LinkError, MissingToolError } from "../../runtime/errors.ts";
import { writeAtomically } from "../../runtime/toolchain/atomic-write.ts";
import { diagnose } from "../../runtime/toolchain/diagnose.ts";
import { link } from "../../runtime/toolchain/link.ts";
import { showSymbol } from "../../runtime/toolchain/link-message.ts";
import { packageRoot } from "../../runtime/toolchain/package-root.ts";
import { needs, needsPlatform } from "../support/tools.ts";
import { c, FOREIGN, HOST, main, printed, request, run, stdin } from "./c-programs.ts";

let folder: string;
const at = (name: string) => join(folder, name);
const read = (name: string) => fs.readFileSync(at(name), "utf8");
const hello = main("show(1);");

beforeEach((context) => {
  folder = fs.mkdtempSync(join(tmpdir(), "xi-test-"));
  needsPlatform(context, HOST);
});
afterEach(() => {
  vi.unstubAllEnvs();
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
});

describe("a binary", () => {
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

describe("the toolchain", () => {
  test("probes and compiles without warnings once, and again when a collector appears", async () => {
    fs.writeFileSync(at("my cc"), `#!/bin/sh\necho >> '${at("log")}'\nexec cc "$@"\n`, { mode: 0o755 });
    vi.stubEnv("CC", `"${at("my cc")}" -L${folder} -Wall -Wextra -Werror`);
    vi.stubEnv("XDG_CACHE_HOME", at("cache"));
    const compilerRuns = async () => {
      fs.writeFileSync(at("log"), "");
      await link({ ...request(main("(void)args;")), output: at("a") });
      return read("log").length;
    };
    expect([await compilerRuns(), await compilerRuns()]).toEqual([4, 1]);
    expect(fs.statSync(at("cache/xi-repl")).mode & 0o777).toBe(0o700);
    fs.writeFileSync(at("libgc.a"), "!<arch>\n");
    expect(await compilerRuns()).toBeGreaterThan(1);
  });

  test("works without a cache", async () => {
    fs.writeFileSync(at("file"), "");
    vi.stubEnv("XDG_CACHE_HOME", at("file"));
    expect(await run(hello)).toEqual(printed(1));
  });

  test("names what to install", async () => {
    vi.stubEnv("PATH", folder);
    vi.stubEnv("CC", undefined);
    await expect(run(hello)).rejects.toThrow(MissingToolError);
    await expect(run(hello, { platform: FOREIGN })).rejects.toThrow(FOREIGN.debianPackages.join(" "));
    const findings = await diagnose([HOST, FOREIGN]);
    expect(findings.map(({ tool }) => tool)).toEqual(["compiler", "compiler", "emulator", "clang", "gdb"]);
    for (const finding of findings)
      expect(finding).toMatchObject({ found: false, detail: expect.stringContaining("apt install") });
  });

  test("reports what it found", async () => {
    expect((await diagnose([HOST]))[0]).toMatchObject({ tool: "compiler", platform: HOST.name, found: true });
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
