import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { packageRoot } from "../../runtime/toolchain/package-root.ts";

/** `npm test` builds it first. */
export const BINARY = join(packageRoot(), "dist", "xi-repl.js");

/** A folder with these files in it, which goes when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "xi-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** The variables that put the user's folders inside `folder`, on every system. */
export function homeIn(folder) {
  const names = ["HOME", "USERPROFILE", "LOCALAPPDATA", "XDG_STATE_HOME", "XDG_CACHE_HOME"];
  return Object.fromEntries(names.map((name) => [name, folder]));
}

export function xi(args, { cwd = packageRoot(), input = "", env = {}, nodeFlags = [] } = {}) {
  const options = {
    cwd,
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
  };
  const { status, stdout, stderr } = spawnSync(process.execPath, [...nodeFlags, BINARY, ...args], options);
  return { status, stdout, stderr };
}

export function jsonLines(stdout) {
  return stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** The variables that tell Node that it runs on that machine. */
export function pretending(platform, arch) {
  const facts = JSON.stringify({ platform: { value: platform }, arch: { value: arch } });
  return {
    NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(`Object.defineProperties(process,${facts})`)}`,
  };
}

/** Moves the user's folders into `folder` until the test ends, and returns it. */
export function ownHome(folder = folderWith()) {
  for (const [name, value] of Object.entries(homeIn(folder))) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  return folder;
}
