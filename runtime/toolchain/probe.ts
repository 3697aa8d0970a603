// Asks a C compiler what it can do, once. The answer is cached together with the state of every file that could
// change it, so a later start notices the collector coming or going without starting a process.
import { realpathSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, isAbsolute, join } from "node:path";
import type { Platform } from "../../compiler/machine/target/target.ts";
import { digest, readCached, writeCached } from "./cache.ts";
import { isHost } from "./platform.ts";
import { type BuildFolder, runTool } from "./run-tool.ts";
import { type CommandLine, findCompiler } from "./tools.ts";

export interface Toolchain {
  readonly platform: Platform;
  readonly compiler: CommandLine;
  /** Changes when the compiler does. */
  readonly identity: string;
  /** Whether programs get Boehm's collector. */
  readonly collector: boolean;
  /** Where an emulator finds the target's shared libraries. */
  readonly sysroot: string | undefined;
}

interface Findings {
  readonly collector: boolean;
  readonly sysroot: string | undefined;
  readonly watched: readonly string[];
  readonly fingerprint: string;
}

const SEARCH_VARIABLES = ["CPATH", "C_INCLUDE_PATH", "LIBRARY_PATH"];

const COLLECTOR_TEST = `#include <gc/gc.h>
#include <gc/gc_inline.h>
int main(void) { GC_INIT(); GC_set_stackbottom(0, 0); return 0; }
`;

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

/** Everywhere the collector's files could be, going by the compiler's account of where it searches. */
function collectorPaths(compiler: CommandLine, verboseLog: string, searchDirs: string): string[] {
  const includes = [...verboseLog.matchAll(/^(?: (\/.*)|ignoring nonexistent directory "(.*)")$/gm)]
    .map((match) => match[1] ?? match[2] ?? "")
    .filter((folder) => !folder.includes(" -")); // The log's command lines are indented too.
  const libraries = [
    ...(/^libraries: =?(.*)$/m.exec(searchDirs)?.[1].split(":") ?? []),
    ...(process.env.LIBRARY_PATH?.split(":") ?? []),
    ...compiler.flatMap((word, i) => (word.startsWith("-L") ? [word.slice(2) || (compiler[i + 1] ?? "")] : [])),
    "/usr/local/lib",
  ];
  return [
    ...includes.map((folder) => `${folder}/gc/gc.h`),
    ...libraries.flatMap((folder) => [`${folder}/libgc.so`, `${folder}/libgc.a`]),
  ];
}

async function findSysroot(compiler: CommandLine, workspace: BuildFolder): Promise<string | undefined> {
  const libc = (await runTool([...compiler, "-print-file-name=libc.so.6"], workspace)).text.trim();
  return isAbsolute(libc) ? dirname(realpathSync(dirname(libc))) : undefined;
}

async function probe(platform: Platform, compiler: CommandLine, workspace: BuildFolder): Promise<Findings> {
  const source = join(workspace.folder, "probe.c");
  await writeFile(source, COLLECTOR_TEST);
  const test = await runTool([...compiler, "-v", source, "-lgc", "-o", join(workspace.folder, "probe")], workspace);
  const search = await runTool([...compiler, "-print-search-dirs"], workspace);
  const watched = collectorPaths(compiler, test.text, search.text);
  const sysroot = isHost(platform) ? undefined : await findSysroot(compiler, workspace);
  return { collector: test.ok, sysroot, watched, fingerprint: fingerprintOf(watched) };
}

async function recall(entry: string): Promise<Findings | undefined> {
  try {
    const findings: Findings = JSON.parse(String(await readCached(entry)));
    return findings.fingerprint === fingerprintOf(findings.watched) ? findings : undefined;
  } catch {
    return undefined;
  }
}

export function collectorIsOff(): boolean {
  return process.env.XI_GC === "off";
}

export async function findToolchain(platform: Platform, workspace: BuildFolder): Promise<Toolchain> {
  const compiler = findCompiler(platform);
  const environment = SEARCH_VARIABLES.map((name) => process.env[name]);
  const identity = digest([compiler, fingerprintOf([compiler[0]]), environment]);
  const entry = `compiler-${digest([identity, COLLECTOR_TEST])}.json`;
  let findings = await recall(entry);
  if (findings === undefined) {
    findings = await probe(platform, compiler, workspace);
    await writeCached(entry, JSON.stringify(findings));
  }
  const collector = findings.collector && !collectorIsOff();
  return { platform, compiler, identity, collector, sysroot: findings.sysroot };
}
