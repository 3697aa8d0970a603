// Tries a toolchain on one tiny program, which goes the whole way that a user's would.

import { present } from "../../compiler/core/invariant.ts";
import type { Platform } from "../../compiler/machine/target/target.ts";
import { DEFAULT_OPTIONS } from "../../compiler/pipeline/options.ts";
import { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import { settingsFor } from "../../compiler/targets/index.ts";
import { InterruptedError, LinkError, MissingToolError } from "../errors.ts";
import type { BuildRequest } from "../native.ts";
import { buildExecutable } from "./build.ts";
import type { BuildFolder } from "./build-folder.ts";
import { supervise } from "./supervise.ts";
import type { Toolchain } from "./tools.ts";

/** It makes enough garbage for a collection, which must spare the one array that is kept. */
const PROGRAM = `use io
main(args: int[][]) {
  kept: int[] = args[0] + "!"
  i: int = 0
  while (i < 40000) { args[0] = kept + kept  i = i + 1 }
  print(kept)
}`;
const NAME = "works";
const LIMITS = { milliseconds: 30_000, outputBytes: 1000 };

/** The step that failed, and in the tool's or the system's words, why. */
export interface ToolchainFailure {
  readonly step: "build" | "run";
  readonly reason: string;
}

function requestFor(platform: Platform): BuildRequest {
  const options = { ...DEFAULT_OPTIONS, level: 0, settings: settingsFor(platform) } as const;
  const { assembly } = new Pipeline({ path: "trial.xi", text: PROGRAM }, options).compile();
  return { platform, abi: "2011", inputs: [{ text: present(assembly, "assembly").text, extension: ".s" }] };
}

/** Null if all went well. `launcher` gives what goes before a binary to run it, or throws `MissingToolError`. */
export async function tryToolchain(
  toolchain: Toolchain,
  launcher: () => string[],
  workspace: BuildFolder,
): Promise<ToolchainFailure | null> {
  let step: ToolchainFailure["step"] = "build";
  try {
    const binary = await buildExecutable(toolchain, requestFor(toolchain.platform), workspace);
    step = "run";
    const options = { programName: NAME, io: { stdin: new Uint8Array() }, limits: LIMITS };
    const { stdout, end } = await supervise([...launcher(), binary], options, workspace.signal);
    if (end.kind === "interrupted") throw new InterruptedError();
    if (end.kind === "exit" && String(stdout) === `${NAME}!`) return null;
    const how = "detail" in end ? end.detail : "words" in end ? end.words : "its output is wrong";
    return { step, reason: `a test program does not run: ${how}` };
  } catch (error) {
    if (error instanceof LinkError || error instanceof MissingToolError) return { step, reason: error.message };
    throw error;
  }
}
