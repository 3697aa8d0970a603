// Finds tools by looking along PATH, without starting any.
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import type { Platform } from "../../compiler/machine/target/target.ts";
import { MissingToolError } from "../errors.ts";
import { isHost } from "./platform.ts";

/** A program's path, then its arguments. */
export type CommandLine = readonly [string, ...string[]];

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findExecutable(name: string): string | undefined {
  const folders = name.includes("/") ? ["."] : (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, name)).find(isExecutable);
}

export function installHint(debianPackages: readonly string[]): string {
  return `on Debian or Ubuntu: sudo apt install ${debianPackages.join(" ")}`;
}

function requireTool(name: string, purpose: string, debianPackages: readonly string[]): string {
  const path = findExecutable(name);
  if (path !== undefined) return path;
  throw new MissingToolError(`${purpose} needs ${name}, which was not found (${installHint(debianPackages)})`);
}

/** $CC is a path, or words that quotes may group. */
function splitCommand(text: string): string[] {
  if (findExecutable(text) !== undefined) return [text];
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

export function compilerPackages(platform: Platform): readonly string[] {
  return isHost(platform) ? ["gcc", "libc6-dev"] : platform.debianPackages;
}

export function findCompiler(platform: Platform): CommandLine {
  const packages = compilerPackages(platform);
  if (!isHost(platform)) return [requireTool(platform.crossCompiler, `building for ${platform.name}`, packages)];
  const [name, ...options] = splitCommand(process.env.CC ?? "");
  if (name === undefined) return [requireTool("cc", "building native code", packages)];
  return [requireTool(name, "building native code with $CC", packages), ...options];
}

export function findEmulator(platform: Platform): string {
  return requireTool(platform.emulator, `running ${platform.name} code`, platform.debianPackages);
}

export function findClang(): string {
  return requireTool("clang", "compiling LLVM IR", ["clang"]);
}

export function findDebugger(): string {
  return requireTool("gdb", "debugging a binary", ["gdb"]);
}
