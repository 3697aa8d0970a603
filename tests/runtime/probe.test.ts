// Finding out whether native code works, and what is said when it does not.
import fs from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { MissingToolError, WriteError } from "../../runtime/errors.ts";
import { adviceOn } from "../../runtime/toolchain/advice.ts";
import { diagnose } from "../../runtime/toolchain/diagnose.ts";
import { userFolders } from "../../runtime/toolchain/folders.ts";
import { link } from "../../runtime/toolchain/link.ts";
import { ownHome } from "../support/cli.ts";
import { needsPlatform, needsSystem } from "../support/tools.ts";
import { FOREIGN, HOST, main, printed, request, run } from "./c-programs.ts";

let folder = "";
const at = (name) => join(folder, name);
const hello = main("(void)args; show(1);");

/** Makes $CC a script that notes each time it is run, does `first`, and goes on as cc. */
function compilerThat(first = "", options = "") {
  fs.writeFileSync(at("my cc"), `#!/bin/sh\necho >> '${at("log")}'\n${first}\nexec cc "$@"\n`, { mode: 0o755 });
  vi.stubEnv("CC", `"${at("my cc")}" ${options}`);
}

async function compilerRuns(action = () => run(hello)) {
  fs.writeFileSync(at("log"), "");
  await action().catch((error) => expect(error).toBeInstanceOf(MissingToolError));
  return fs.readFileSync(at("log")).length;
}

beforeEach((context) => {
  needsSystem(context, "Linux");
  needsPlatform(context, HOST);
  folder = ownHome();
});
afterEach(() => {
  vi.useRealTimers();
});

describe("the toolchain is tried", () => {
  test("once, with no warnings, and again when a collector appears", async () => {
    compilerThat("", `-L${folder} -Wall -Wextra -Werror`);
    expect(await compilerRuns()).toBeGreaterThan(1);
    expect([await run(hello), await compilerRuns()]).toEqual([printed(1), 1]);
    expect(fs.statSync(userFolders().cache).mode & 0o777).toBe(0o700);
    fs.writeFileSync(at("libgc.a"), "!<arch>\n");
    expect(await compilerRuns()).toBeGreaterThan(1);
  });

  test.for([
    ["compiles but cannot link", 'case "$*" in *-pie*) echo "no crt1.o"; exit 1; esac', "cannot build a test program"],
    ["makes binaries that crash", `case "$*" in *-pie*) set -- "$@" -Wl,-e,0; esac`, "killed by SIGSEGV"],
    ["makes binaries that may not run", 'case "$*" in *-pie*) umask 177; esac', "set TMPDIR"],
  ])("and found wanting if it %s", async ([, first, words]) => {
    compilerThat(first);
    await expect(run(hello)).rejects.toThrow(MissingToolError);
    await expect(run(hello)).rejects.toThrow(words);
    expect(await compilerRuns()).toBe(0);
    const findings = await diagnose([HOST]);
    expect(findings.find(({ tool }) => tool === "native runs").found).toBe(false);
    expect(JSON.stringify(findings)).toContain(words);
  });

  test.for(["doctor", "a wait"])("again after %s, since a fault may have been put right", async (cure) => {
    compilerThat(`[ -e '${at("cured")}' ] || exit 1`);
    await expect(run(hello)).rejects.toThrow("unset CC");
    fs.writeFileSync(at("cured"), "");
    if (cure === "doctor") await diagnose([HOST]);
    else vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 600_000 });
    expect(await run(hello)).toEqual(printed(1));
  });

  test("again before a failure to link is blamed on the program", async () => {
    compilerThat(`[ -e '${at("broken")}' ] && exit 1`);
    expect(await run(hello)).toEqual(printed(1));
    fs.writeFileSync(at("broken"), "");
    await expect(run(hello)).rejects.toThrow(MissingToolError);
  });

  test("by doctor, which reports what it found", async () => {
    expect((await diagnose([HOST]))[0]).toMatchObject({ tool: "compiler", platform: HOST.name, found: true });
  });

  test("not at all for an object file", async () => {
    compilerThat();
    expect(await compilerRuns(() => link({ ...request(hello), output: at("a.o"), objectOnly: true }))).toBe(1);
  });
});

describe("the cache", () => {
  test.for([
    ["cut short", (bytes) => bytes.subarray(0, bytes.length >> 1)],
    ["emptied", () => ""],
    ["changed in one byte", (bytes) => bytes.fill(bytes[1] ^ 1, 1, 2)],
  ])("is rebuilt when its files are %s", async ([, damage]) => {
    compilerThat();
    await run(hello);
    for (const name of fs.readdirSync(userFolders().cache)) {
      const path = join(userFolders().cache, name);
      fs.writeFileSync(path, damage(fs.readFileSync(path)));
    }
    expect([await run(hello), await compilerRuns()]).toEqual([printed(1), 1]);
  });

  test("is not needed", async () => {
    fs.writeFileSync(at("file"), "");
    vi.stubEnv("XDG_CACHE_HOME", at("file"));
    expect(await run(hello)).toEqual(printed(1));
  });

  test("does not remember a full disk, which is no fault of the toolchain", async () => {
    compilerThat(`[ -e '${at("room")}' ] || { echo "as: cannot write: No space left on device"; exit 1; }`);
    await expect(run(hello)).rejects.toThrow(WriteError);
    fs.writeFileSync(at("room"), "");
    expect(await run(hello)).toEqual(printed(1));
  });
});

describe("advice", () => {
  test("comes with everything that is missing", async () => {
    vi.stubEnv("PATH", folder);
    vi.stubEnv("CC", undefined);
    await expect(run(hello, { platform: FOREIGN })).rejects.toThrow(adviceOn("compiler", FOREIGN));
    const findings = (await diagnose([HOST, FOREIGN])).filter(({ tool }) => tool !== "native runs");
    expect(findings.map(({ tool }) => tool)).toEqual(["compiler", "compiler", "emulator", "clang", "gdb"]);
    for (const finding of findings)
      expect(finding).toMatchObject({ found: false, detail: expect.stringMatching(/\(.+\)$/) });
  });

  test.for([
    ["ID=ubuntu\nID_LIKE=debian", "sudo apt install gcc libc6-dev", "-linux-gnu libc6-dev-"],
    ['ID="rocky"\nID_LIKE="rhel centos fedora"', "sudo dnf install gcc glibc-devel", "zig"],
    ["ID=manjaro\nID_LIKE=arch", "sudo pacman -S gcc", "zig"],
    ['ID="opensuse-leap"\nID_LIKE="suse opensuse"', "sudo zypper install gcc glibc-devel", "zig"],
    ["ID=alpine", "apk add gcc musl-dev", "zig"],
    ["ID=nixos\nVARIANT_ID=debian", "install gcc and the C library's headers", "zig"],
  ])("fits the distribution: %j", ([release, own, cross]) => {
    expect(adviceOn("compiler", HOST, release)).toBe(own);
    expect(adviceOn("compiler", FOREIGN, release)).toContain(cross);
  });
});
