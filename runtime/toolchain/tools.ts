// Finds tools by looking along PATH, without starting any.
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import type { Platform } from "../../compiler/machine/target/target.ts";
import { MissingToolError } from "../errors.ts";
import { adviceOn } from "./advice.ts";
import { defaultPlatform, hostOs, isHost } from "./platform.ts";

/** A program's path, then its arguments. */
export type CommandLine = readonly [string, ...string[]];

export interface Toolchain {
  readonly platform: Platform;
  readonly compiler: CommandLine;
  /** Changes when the compiler does. */
  readonly identity: string;
  /** Whether programs get Boehm's collector. */
  readonly collector: boolean;
}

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

function missing(purpose: string, name: string, advice: string): never {
  throw new MissingToolError(`${purpose} needs ${name}, which was not found (${advice})`);
}

/** $CC is a path, or words that quotes may group. */
function splitCommand(text: string): string[] {
  if (findExecutable(text) !== undefined) return [text];
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** On Arm, Homebrew installs where Apple's compiler does not look. */
function homebrewOptions(): string[] {
  const prefix = process.env.HOMEBREW_PREFIX ?? "/opt/homebrew";
  return hostOs() === "macos" && existsSync(prefix) ? [`-I${prefix}/include`, `-L${prefix}/lib`] : [];
}

/** The compiler of this system, which the user may name. */
function ownCompiler(platform: Platform): CommandLine {
  const [name, ...options] = splitCommand(process.env.CC ?? "");
  if (name === undefined)
    return [findExecutable("cc") ?? missing("building native code", "cc", adviceOn("compiler", platform))];
  return [
    findExecutable(name) ?? missing("building native code with $CC", name, "install it, or unset CC"),
    ...options,
  ];
}

/** Best first. A clang for another system has no C library, so it makes object files only. */
function crossCompilers({ os, architecture, triple }: Platform): CommandLine[] {
  if (os === "macos")
    return [
      ["zig", "cc", "-target", `${architecture}-macos.11.0`],
      ["clang", "-target", triple],
    ];
  // Under an emulator, zig's own static musl needs no shared libraries.
  return [[`${architecture}-linux-gnu-gcc`], ["zig", "cc", "-target", `${architecture}-linux-musl`]];
}

function requireKnownSystem(platform: Platform): void {
  if (hostOs() !== undefined) return;
  throw new MissingToolError(`native code needs Linux or macOS (${adviceOn("compiler", platform)})`);
}

/** No tool makes one system run another's code. */
export function requireOwnSystem(platform: Platform): void {
  requireKnownSystem(platform);
  if (platform.os !== hostOs()) throw new MissingToolError(`code for os=${platform.os} does not run on this system`);
}

export function findCompiler(platform: Platform): CommandLine {
  requireKnownSystem(platform);
  if (isHost(platform)) return [...ownCompiler(platform), ...homebrewOptions()];
  // Apple's compiler builds for both of its processors.
  if (platform.os === "macos" && hostOs() === "macos") return [...ownCompiler(platform), "-target", platform.triple];
  const candidates = crossCompilers(platform);
  for (const [name, ...options] of candidates) {
    const path = findExecutable(name);
    if (path !== undefined) return [path, ...options];
  }
  return missing(`building for ${nameOf(platform)}`, candidates[0][0], adviceOn("compiler", platform));
}

/** Null if none is needed: a Mac starts its own, where it has one. */
export function findEmulator(platform: Platform): string | null {
  requireOwnSystem(platform);
  if (isHost(platform) || platform.os === "macos") return null;
  const name = `qemu-${platform.architecture}`;
  return findExecutable(name) ?? missing(`running ${platform.name} code`, name, adviceOn("emulator", platform));
}

export function findClang(): string {
  return findExecutable("clang") ?? missing("compiling LLVM IR", "clang", adviceOn("clang", defaultPlatform()));
}

export function debuggerName(): "gdb" | "lldb" {
  return hostOs() === "macos" ? "lldb" : "gdb";
}

export function findDebugger(): string {
  const name = debuggerName();
  return findExecutable(name) ?? missing("debugging a binary", name, adviceOn("debugger", defaultPlatform()));
}

function nameOf({ name, os }: Platform): string {
  return os === hostOs() ? name : `${name} with os=${os}`;
}
