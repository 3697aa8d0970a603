// The plug-ins that come with xi-repl. A lesson may come from anyone, so these are the only ones that it can load.

import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { unknownOption } from "../../compiler/core/errors.ts";
import { packageRoot } from "../../runtime/package-root.ts";

const EXTENSION = ".mjs";

export function shippedPlugins(): string[] {
  const files = readdirSync(join(packageRoot(), "examples"));
  return files.filter((file) => file.endsWith(EXTENSION)).map((file) => basename(file, EXTENSION));
}

/** The file of the example `my-pass`, whatever the current folder holds. Throws for a path, and for any other name. */
export function shippedPlugin(name: string): string {
  const names = shippedPlugins();
  if (!names.includes(name)) throw unknownOption("plug-in among the examples", name, names);
  return join(packageRoot(), "examples", name + EXTENSION);
}
