// The facts behind `xi-repl doctor`.
import type { Platform } from "../../compiler/machine/target/target.ts";
import { MissingToolError } from "../errors.ts";
import { withTemporaryFolder } from "./cleanup.ts";
import { libraryArguments } from "./library.ts";
import { isHost } from "./platform.ts";
import { collectorIsOff, findToolchain, type Toolchain } from "./probe.ts";
import { type BuildFolder, runTool } from "./run-tool.ts";
import { type CommandLine, findClang, findCompiler, findDebugger, findEmulator, installHint } from "./tools.ts";

export interface Finding {
  readonly tool: "compiler" | "collector" | "emulator" | "clang" | "gdb";
  /** The name of the platform that it serves, if it serves only one. */
  readonly platform?: string;
  readonly found: boolean;
  /** What was found, or what its absence means and how to get it. */
  readonly detail: string;
}

type Status = Pick<Finding, "found" | "detail">;

async function examine(find: () => CommandLine | Promise<CommandLine>, workspace: BuildFolder): Promise<Status> {
  try {
    const command = await find();
    const { ok, text } = await runTool([...command, "--version"], workspace);
    return { found: ok, detail: `${command.join(" ")}: ${ok ? text.split("\n")[0] : "does not run"}` };
  } catch (error) {
    if (error instanceof MissingToolError) return { found: false, detail: error.message };
    throw error;
  }
}

/** A compiler may be installed without the C library's headers, so being there is not enough. */
async function workingCompiler(platform: Platform, workspace: BuildFolder): Promise<CommandLine> {
  await libraryArguments(await findToolchain(platform, workspace), "2011", workspace);
  return findCompiler(platform);
}

function collectorStatus({ collector, platform }: Toolchain): Status {
  if (collector) return { found: true, detail: "Boehm's collector (libgc)" };
  const remedy = isHost(platform) ? installHint(["libgc-dev"]) : `install libgc built for ${platform.name}`;
  const cause = collectorIsOff() ? "XI_GC is off" : `libgc was not found (${remedy})`;
  return { found: false, detail: `memory is never freed, as ${cause}` };
}

async function diagnosePlatform(platform: Platform, workspace: BuildFolder): Promise<Finding[]> {
  const compiler = await examine(() => workingCompiler(platform, workspace), workspace);
  const findings: Finding[] = [{ tool: "compiler", ...compiler }];
  if (compiler.found)
    findings.push({ tool: "collector", ...collectorStatus(await findToolchain(platform, workspace)) });
  if (!isHost(platform)) {
    findings.push({ tool: "emulator", ...(await examine(() => [findEmulator(platform)], workspace)) });
  }
  return findings.map((finding) => ({ ...finding, platform: platform.name }));
}

export function diagnose(platforms: readonly Platform[], signal?: AbortSignal): Promise<Finding[]> {
  return withTemporaryFolder(async (folder) => {
    const workspace = { folder, signal };
    const findings: Finding[] = [];
    for (const platform of platforms) findings.push(...(await diagnosePlatform(platform, workspace)));
    findings.push({ tool: "clang", ...(await examine(() => [findClang()], workspace)) });
    findings.push({ tool: "gdb", ...(await examine(() => [findDebugger()], workspace)) });
    return findings;
  });
}
