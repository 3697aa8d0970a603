// Builds a file for the user to keep.
import { readFile, stat } from "node:fs/promises";
import { InterruptedError, LinkError } from "../errors.ts";
import type { BuildRequest } from "../native.ts";
import { writeAtomically } from "./atomic-write.ts";
import { buildObject } from "./build.ts";
import { withBuildFolder } from "./build-folder.ts";
import { buildWith, findToolchain } from "./probe.ts";

interface LinkRequest extends BuildRequest {
  readonly output: string;
  /** Make an object file of the one input, without the library. */
  readonly objectOnly?: boolean;
}

async function refuseToOverwriteInput({ inputs, output }: LinkRequest): Promise<void> {
  const target = await stat(output).catch(() => undefined);
  if (target === undefined) return;
  for (const input of inputs) {
    const file = "path" in input ? await stat(input.path).catch(() => undefined) : undefined;
    if (file?.dev === target.dev && file.ino === target.ino) {
      throw new LinkError(`the output would overwrite the input ${output}`);
    }
  }
}

/** An existing output is replaced only by a complete new one. */
export async function link(request: LinkRequest, signal?: AbortSignal): Promise<void> {
  const { objectOnly, inputs, platform, output } = request;
  await refuseToOverwriteInput(request);
  await withBuildFolder(async (workspace) => {
    const path = objectOnly
      ? await buildObject(inputs[0], platform, workspace)
      : await buildWith(await findToolchain(platform, workspace), request, workspace);
    const product = await readFile(path);
    if (signal?.aborted) throw new InterruptedError();
    await writeAtomically(output, product, { mode: objectOnly ? 0o666 : 0o777 });
  }, signal);
}
