// Finds out whether native code works here, once. The answer is cached together with the state of the files that could
// change it, so a later start notices the collector coming or going without starting a process.
import { realpathSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, isAbsolute } from "node:path";
import type { Platform } from "../../compiler/machine/target/target.ts";
import { LinkError, MissingToolError } from "../errors.ts";
import type { BuildRequest } from "../native.ts";
import { adviceOn, isChosenByCc } from "./advice.ts";
import { buildExecutable } from "./build.ts";
import type { BuildFolder } from "./build-folder.ts";
import { digest, readCached, writeCached } from "./cache.ts";
import { isHost } from "./platform.ts";
import { runTool } from "./run-tool.ts";
import { type CommandLine, findCompiler, findEmulator, type Toolchain } from "./tools.ts";
import { type ToolchainFailure, tryToolchain } from "./trial.ts";

/** One that can build. */
export interface TriedToolchain extends Toolchain {
  /** What goes before a binary, to run it. Throws `MissingToolError` if binaries do not run here. */
  launcher(): string[];
}

interface ProbeResult {
  readonly fault: ToolchainFailure | null;
  readonly collector: boolean;
  /** Where an emulator finds the target's shared libraries. */
  readonly sysroot: string | null;
  readonly watched: readonly string[];
  readonly fingerprint: string;
  readonly time: number;
}

const SEARCH_VARIABLES = ["CPATH", "C_INCLUDE_PATH", "LIBRARY_PATH", "SDKROOT"];
/** What put a fault right may be nothing that is watched, so a fault is believed only this long. */
const FAULT_MILLISECONDS = 120_000;

function fingerprintOf(paths: readonly string[]): string {
  const stateOf = (path: string): number[] => {
    try {
      const { size, mtimeMs } = statSync(path);
      return [size, mtimeMs];
    } catch {
      return [];
    }
  };
  return digest(paths.map(stateOf));
}

/** The temporary folder may forbid running what is in it. */
function circumstancesOf(platform: Platform, watched: readonly string[]): string {
  return digest([fingerprintOf(watched), tmpdir(), canEmulate(platform)]);
}

function canEmulate(platform: Platform): boolean {
  try {
    findEmulator(platform);
    return true;
  } catch {
    return false;
  }
}

/** Everywhere that the C library's and the collector's files could be, by the compiler's account of its search. */
async function pathsToWatch(compiler: CommandLine, workspace: BuildFolder): Promise<string[]> {
  const log = (await runTool([...compiler, "-v", "-E", "-x", "c", "/dev/null"], workspace)).text;
  const searchDirs = (await runTool([...compiler, "-print-search-dirs"], workspace)).text;
  const includes = [...log.matchAll(/^(?: (\/.*)|ignoring nonexistent directory "(.*)")$/gm)]
    .map((match) => match[1] ?? match[2] ?? "")
    .filter((folder) => !folder.includes(" -")); // The log's command lines are indented too.
  const libraries = [
    ...(/^libraries: =?(.*)$/m.exec(searchDirs)?.[1].split(":") ?? []),
    ...(process.env.LIBRARY_PATH?.split(":") ?? []),
    ...compiler.flatMap((word, i) => (word.startsWith("-L") ? [word.slice(2) || (compiler[i + 1] ?? "")] : [])),
    "/usr/local/lib",
  ];
  return [
    ...includes.flatMap((folder) => [`${folder}/stdio.h`, `${folder}/gc/gc.h`]),
    ...libraries.flatMap((folder) => ["so", "a", "dylib"].map((ending) => `${folder}/libgc.${ending}`)),
  ];
}

async function findSysroot(compiler: CommandLine, workspace: BuildFolder): Promise<string | null> {
  const libc = (await runTool([...compiler, "-print-file-name=libc.so.6"], workspace)).text.trim();
  return isAbsolute(libc) ? dirname(realpathSync(dirname(libc))) : null;
}

function launcherFor(platform: Platform, sysroot: string | null): string[] {
  const emulator = findEmulator(platform);
  return emulator === null ? [] : [emulator, ...(sysroot === null ? [] : ["-L", sysroot])];
}

async function probe(toolchain: Omit<Toolchain, "collector">, workspace: BuildFolder): Promise<ProbeResult> {
  const { platform, compiler } = toolchain;
  const watched = await pathsToWatch(compiler, workspace);
  const sysroot = isHost(platform) ? null : await findSysroot(compiler, workspace);
  const attempt = (collector: boolean): Promise<ToolchainFailure | null> =>
    tryToolchain({ ...toolchain, collector }, () => launcherFor(platform, sysroot), workspace);
  const first = await attempt(true);
  const fault = first && (await attempt(false));
  // If neither binary runs, the collector is not to blame.
  const collector = first === null || (first.step === "run" && fault !== null);
  return { fault, collector, sysroot, watched, fingerprint: circumstancesOf(platform, watched), time: Date.now() };
}

async function recall(entry: string, platform: Platform): Promise<ProbeResult | undefined> {
  const cached = await readCached(entry);
  if (cached === undefined) return undefined;
  const result: ProbeResult = JSON.parse(String(cached));
  const isStale =
    result.fault !== null && canEmulate(platform) && Math.abs(Date.now() - result.time) > FAULT_MILLISECONDS;
  return result.fingerprint === circumstancesOf(platform, result.watched) && !isStale ? result : undefined;
}

function errorFor({ step, reason }: ToolchainFailure, { platform, compiler }: Toolchain): MissingToolError {
  const forCompiler = isChosenByCc(platform)
    ? "unset CC, or set it to another compiler"
    : adviceOn("compiler", platform);
  if (step === "build")
    return new MissingToolError(`${compiler.join(" ")} cannot build a test program (${forCompiler})\n${reason.trim()}`);
  if (!isHost(platform)) return new MissingToolError(`${reason} (${adviceOn("emulator", platform)})`);
  const isForbidden = reason.includes("permission denied");
  return new MissingToolError(
    `${reason} (${isForbidden ? "set TMPDIR to a folder where programs may run" : forCompiler})`,
  );
}

export function collectorIsOff(): boolean {
  return process.env.XI_GC === "off";
}

/** Throws `MissingToolError` if programs cannot be built. With `afresh`, the cached answer is replaced. */
export async function findToolchain(
  platform: Platform,
  workspace: BuildFolder,
  afresh = false,
): Promise<TriedToolchain> {
  const compiler = findCompiler(platform);
  const environment = SEARCH_VARIABLES.map((name) => process.env[name]);
  const identity = digest([compiler, fingerprintOf([compiler[0]]), environment]);
  const entry = `toolchain-${digest([identity, platform])}.json`;
  let result = afresh ? undefined : await recall(entry, platform);
  if (result === undefined) {
    result = await probe({ platform, compiler, identity }, workspace);
    await writeCached(entry, JSON.stringify(result));
  }
  const { fault, sysroot } = result;
  const toolchain = { platform, compiler, identity, collector: result.collector && !collectorIsOff() };
  if (fault?.step === "build") throw errorFor(fault, toolchain);
  function launcher(): string[] {
    const words = launcherFor(platform, sysroot);
    if (fault) throw errorFor(fault, toolchain);
    return words;
  }
  return { ...toolchain, launcher };
}

/** Before the inputs are blamed for a failure, the toolchain is tried again: it may have broken since. */
export async function buildWith(toolchain: Toolchain, request: BuildRequest, workspace: BuildFolder): Promise<string> {
  try {
    return await buildExecutable(toolchain, request, workspace);
  } catch (error) {
    if (error instanceof LinkError) await findToolchain(request.platform, workspace, true);
    throw error;
  }
}
