// Paths as people type them at a prompt, where no shell helps.
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { packageRoot } from "../../runtime/package-root.ts";
import { unquoted } from "./command.ts";

export function pathIn(argument: string): string {
  return unquoted(argument).replace(/^~(?=\/|$)/, () => homedir());
}

function examplesFolder(): string {
  return join(packageRoot(), "examples");
}

export function exampleFiles(): string[] {
  return readdirSync(examplesFolder()).filter((name) => /\.(xi|xir|ir|lam)$/.test(name));
}

/**
 * Where there is no such file, `gcd` and `examples/gcd.xi` mean the example that comes with us. A bare `gcd.xi` does
 * not: that is the user's own file, in the wrong folder.
 */
export function orExample(path: string): string {
  const name = /^(?:\.\/)?examples\/([^/]+)$/.exec(path)?.[1];
  const candidates = name === undefined ? [`${path}.xi`, `${path}.lam`, `${path}.xir`, `${path}.ir`] : [name];
  const example = existsSync(path) ? undefined : candidates.find((candidate) => exampleFiles().includes(candidate));
  return example ? join(examplesFolder(), example) : path;
}

/** The entries of the folder that `partial` is in. Folders end in a slash. */
export function pathsNear(partial: string): string[] {
  const folder = partial.slice(0, partial.lastIndexOf("/") + 1);
  try {
    return readdirSync(pathIn(folder) || ".", { withFileTypes: true })
      .filter(({ name }) => !name.startsWith(".") || partial.startsWith(`${folder}.`))
      .map((entry) => folder + entry.name + (entry.isDirectory() ? "/" : ""));
  } catch {
    return [];
  }
}
