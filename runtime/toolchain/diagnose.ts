// The facts behind `xi-repl doctor`.
import type { Platform } from "../../compiler/machine/target/target.ts";
import { MissingToolError, WriteError } from "../errors.ts";
import { adviceOn, isChosenByCc } from "./advice.ts";
import { withBuildFolder } from "./build-folder.ts";
import { hostOs, isHost } from "./platform.ts";
import { collectorIsOff, findToolchain } from "./probe.ts";
import { runTool } from "./run-tool.ts";
import { type CommandLine, debuggerName, findClang, findDebugger, findEmulator, type Toolchain } from "./tools.ts";

export interface Finding {
  readonly tool: "compiler" | "collector" | "emulator" | "native runs" | "clang" | "gdb" | "lldb";
  /** The name of the platform that it serves, if it serves only one. */
  readonly platform?: string;
  readonly found: boolean;
  /** What was found, or what its absence means and how to get it. */
  readonly detail: string;
}

type Status = Pick<Finding, "found" | "detail">;

async function examine(look: () => Promise<Status>): Promise<Status> {
  try {
    return await look();
  } catch (error) {
    if (error instanceof MissingToolError || error instanceof WriteError)
      return { found: false, detail: error.message };
    throw error;
  }
}

async function versionOf(command: CommandLine): Promise<Status> {
  const { ok, text } = await withBuildFolder((workspace) => runTool([...command, "--version"], workspace));
  return { found: ok, detail: `${command.join(" ")}: ${ok ? text.split("\n")[0] : "does not run"}` };
}

function collectorStatus({ collector, platform }: Toolchain): Status {
  if (collector) return { found: true, detail: "Boehm's collector (libgc)" };
  const advice = isChosenByCc(platform) ? "install libgc for $CC, or unset CC" : adviceOn("collector", platform);
  const cause = collectorIsOff() ? "XI_GC is off" : `libgc was not found (${advice})`;
  return { found: false, detail: `memory is never freed, as ${cause}` };
}

/** The toolchain is always tried afresh, so that what the user has just put right counts from now on. */
async function diagnosePlatform(platform: Platform): Promise<Finding[]> {
  const tried = withBuildFolder((workspace) => findToolchain(platform, workspace, true));
  const compiler = await examine(async () => ({ ...(await versionOf((await tried).compiler)), found: true }));
  const findings: Finding[] = [{ tool: "compiler", ...compiler }];
  if (compiler.found) findings.push({ tool: "collector", ...collectorStatus(await tried) });
  if (!isHost(platform) && platform.os === "linux" && hostOs() === "linux")
    findings.push({ tool: "emulator", ...(await examine(() => versionOf([String(findEmulator(platform))]))) });

  const runs = await examine(async () => {
    (await tried).launcher();
    return { found: true, detail: "a test program was built, and ran" };
  });
  const isTold = findings.some(({ detail }) => detail === runs.detail);
  const detail = runs.found ? runs.detail : `the simulator stands in${isTold ? "" : `: ${runs.detail}`}`;
  findings.push({ tool: "native runs", found: runs.found, detail });
  return findings.map((finding) => ({ ...finding, platform: platform.name }));
}

export async function diagnose(platforms: readonly Platform[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const platform of platforms) findings.push(...(await diagnosePlatform(platform)));
  if (hostOs() === undefined) return findings;
  findings.push({ tool: "clang", ...(await examine(() => versionOf([findClang()]))) });
  findings.push({ tool: debuggerName(), ...(await examine(() => versionOf([findDebugger()]))) });
  return findings;
}
