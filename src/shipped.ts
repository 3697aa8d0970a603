// The examples and lessons that come with xi-repl.
import { basename, extname, join } from "node:path";
import { unknownOption } from "../compiler/core/errors.ts";
import type { Source } from "../compiler/core/source.ts";
import { type CourseEntry, lessonsIn } from "../lessons/course.ts";
import { readSource } from "./files.ts";
import type { Files } from "./host.ts";

const PLUGIN_EXTENSION = ".mjs";
/** Tried in this order for a bare name. */
export const EXAMPLE_ENDINGS = [
  ".xi",
  ".eta",
  ".rh",
  ".lam",
  ".xir",
  ".ir",
  ".tac",
  ".bril",
  ".graph",
  ".dot",
  ".regex",
  ".grammar",
  ".y",
];

export function examplePath({ packageRoot }: Files, name = ""): string {
  return join(packageRoot, "examples", name);
}

export function exampleFiles(files: Files): string[] {
  return files.list(examplePath(files)).filter((name) => EXAMPLE_ENDINGS.includes(extname(name)));
}

/** By its text, since there are many paths to one file. */
export function isShippedExample(files: Files, { path, text }: Source): boolean {
  const name = basename(path);
  return exampleFiles(files).includes(name) && readSource(files, examplePath(files, name)).text === text;
}

/** A lesson may come from anyone, so these are the only plug-ins that it can load. */
export function shippedPlugins(files: Files): string[] {
  const plugins = files.list(examplePath(files)).filter((name) => name.endsWith(PLUGIN_EXTENSION));
  return plugins.map((name) => basename(name, PLUGIN_EXTENSION));
}

/** The file of the example `my-pass`, whatever the current folder holds. Throws for a path, and for any other name. */
export function shippedPlugin(files: Files, name: string): string {
  const names = shippedPlugins(files);
  if (!names.includes(name)) throw unknownOption("plug-in among the examples", name, names);
  return examplePath(files, name + PLUGIN_EXTENSION);
}

export function course(files: Files): CourseEntry[] {
  return lessonsIn(files, join(files.packageRoot, "lessons", "course"));
}
