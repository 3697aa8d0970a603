// Paths as people type them at a prompt, where no shell helps.
import { slashed } from "../files.ts";
import type { Files } from "../host.ts";
import { unquoted } from "../session/arguments.ts";
import type { Session } from "../session/session.ts";
import { EXAMPLE_ENDINGS, exampleFiles, examplePath } from "../shipped.ts";

export function pathIn(session: Session, argument: string): string {
  return expandedPath(session, unquoted(argument));
}

export function expandedPath({ host }: Session, path: string): string {
  return /^~(\/|$)/.test(slashed(path)) ? host.files.home + path.slice(1) : path;
}

/**
 * Where there is no such file, `gcd` and `examples/gcd.xi` mean the example that comes with us. A bare `gcd.xi` does
 * not: that is the user's own file, in the wrong folder.
 */
export function orExample(files: Files, path: string): string {
  const name = /^(?:\.\/)?examples\/([^/]+)$/.exec(slashed(path))?.[1];
  const candidates = name === undefined ? EXAMPLE_ENDINGS.map((ending) => path + ending) : [name];
  const example = files.kindOf(path)
    ? undefined
    : candidates.find((candidate) => exampleFiles(files).includes(candidate));
  return example ? examplePath(files, example) : path;
}

/** The entries of the folder that `partial` is in. Folders end in a slash. */
export function pathsNear(session: Session, partial: string): string[] {
  const folder = partial.slice(0, slashed(partial).lastIndexOf("/") + 1);
  try {
    return session.host.files
      .list(pathIn(session, folder) || ".")
      .filter((name) => !name.startsWith(".") || partial.startsWith(`${folder}.`))
      .map((name) => folder + name);
  } catch {
    return [];
  }
}
