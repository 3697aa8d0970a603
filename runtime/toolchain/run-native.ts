import { InterruptedError } from "../errors.ts";
import type { NativeRequest, NativeResult } from "../native.ts";
import { withBuildFolder } from "./build-folder.ts";
import { buildWith, findToolchain } from "./probe.ts";
import { supervise } from "./supervise.ts";
import { requireOwnSystem } from "./tools.ts";

/** Builds in a temporary folder and runs, under an emulator where the host needs one. The limits cover the run only. */
export async function runNative(request: NativeRequest, signal?: AbortSignal): Promise<NativeResult> {
  requireOwnSystem(request.platform);
  try {
    return await withBuildFolder(async (workspace) => {
      const toolchain = await findToolchain(request.platform, workspace);
      const launcher = toolchain.launcher();
      const binary = await buildWith(toolchain, request, workspace);
      return supervise([...launcher, binary, ...request.args], request, signal);
    }, signal);
  } catch (error) {
    if (error instanceof InterruptedError) return { stdout: new Uint8Array(), end: { kind: "interrupted" } };
    throw error;
  }
}
