// Makes a checkout ready to run: installs the locked packages and builds, each if it is missing or stale.
// Plain JavaScript, because it runs before anything is installed.
import "./require-node.mjs";
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);
const changedAt = (path) => statSync(new URL(path, root), { throwIfNoEntry: false })?.mtimeMs ?? 0;

const INSTALLED = "node_modules/.package-lock.json";
if (changedAt(INSTALLED) < changedAt("package-lock.json")) {
  console.error("Installing packages…");
  // On Windows npm is a batch file, which only a shell can start.
  const command = "npm ci --include=dev --ignore-scripts --no-audit --no-fund";
  // Standard input and output belong to the command that follows.
  const { status, signal, error } = spawnSync(command, {
    shell: true,
    cwd: fileURLToPath(root),
    stdio: ["ignore", 2, 2],
  });
  // A batch file can lose the status of what it ran.
  if (status !== 0 || changedAt(INSTALLED) === 0) {
    const cause =
      error?.message ??
      (signal ? `it was killed by ${signal}` : status ? `it ended with status ${status}` : "it installed nothing");
    console.error(`error: cannot install the packages with "${command}": ${cause}`);
    process.exit(status || 1);
  }
}

// A folder's own time tells of files that were deleted from it.
const sources = ["src", "tui", "lessons", "runtime", "compiler", "scripts"].flatMap((folder) => [
  folder,
  ...readdirSync(new URL(folder, root), { recursive: true }).map((name) => `${folder}/${name}`),
]);
// Each version of Node needs bytecode of its own.
const builtAt = Math.min(changedAt("dist/types/src/plugin.d.ts"), changedAt(`dist/program-${process.version}.cache`));
if ([...sources, "package.json", "package-lock.json"].some((path) => changedAt(path) >= builtAt))
  await import("./build.mjs");
