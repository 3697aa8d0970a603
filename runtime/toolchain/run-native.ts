import { InterruptedError } from "../errors.ts";
import type { NativeRequest, NativeResult } from "../native.ts";
import { withTemporaryFolder } from "./cleanup.ts";
import { buildIn } from "./link.ts";
import { isHost } from "./platform.ts";
import { findToolchain } from "./probe.ts";
import { supervise } from "./supervise.ts";
import { type CommandLine, findEmulator } from "./tools.ts";

/** Builds in a temporary folder and runs, under an emulator where the host needs one. The limits cover the run only. */
export async function runNative(request: NativeRequest, signal?: AbortSignal): Promise<NativeResult> {
  try {
    return await withTemporaryFolder(async (folder) => {
      const workspace = { folder, signal };
      const toolchain = await findToolchain(request.platform, workspace);
      const emulator = isHost(request.platform) ? undefined : findEmulator(request.platform);
      const run: CommandLine = [await buildIn(toolchain, request, workspace), ...request.args];
      const libraries = toolchain.sysroot === undefined ? [] : ["-L", toolchain.sysroot];
      return supervise(emulator === undefined ? run : [emulator, ...libraries, ...run], request, signal);
    });
  } catch (error) {
    if (error instanceof InterruptedError) return { stdout: new Uint8Array(), end: { kind: "interrupted" } };
    throw error;
  }
}
