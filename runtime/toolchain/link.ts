import { readFile, stat, writeFile } from "node:fs/promises";
import { extname, join, resolve } from "node:path";
import type { Platform } from "../../compiler/machine/target/target.ts";
import { InterruptedError, LinkError } from "../errors.ts";
import type { BuildRequest, LinkInput } from "../native.ts";
import { writeAtomically } from "./atomic-write.ts";
import { withTemporaryFolder } from "./cleanup.ts";
import { libraryArguments } from "./library.ts";
import { linkMessage } from "./link-message.ts";
import { isHost, tripleOf } from "./platform.ts";
import { findToolchain, type Toolchain } from "./probe.ts";
import { type BuildFolder, runTool } from "./run-tool.ts";
import { type CommandLine, findClang } from "./tools.ts";

interface LinkRequest extends BuildRequest {
  readonly output: string;
  /** Make one object file, without the library. */
  readonly objectOnly?: boolean;
}

const USER_EXTENSIONS = [".o", ".c", ".s", ".S", ".a"];

async function runBuildStep(command: CommandLine, workspace: BuildFolder): Promise<void> {
  const { ok, text } = await runTool(command, workspace);
  if (!ok) throw new LinkError(linkMessage(text, workspace.folder));
}

/** An absolute path cannot be mistaken for an option. */
async function userFile(path: string): Promise<string> {
  const file = await stat(path).catch(() => undefined);
  if (!file?.isFile()) throw new LinkError(`cannot read ${path}: ${file ? "it is not a file" : "no such file"}`);
  if (USER_EXTENSIONS.includes(extname(path))) return resolve(path);
  throw new LinkError(`cannot link ${path}: expected one of ${USER_EXTENSIONS.join(" ")}`);
}

/** The input as a file that the C compiler accepts. */
async function stage(input: LinkInput, name: string, platform: Platform, workspace: BuildFolder): Promise<string> {
  if ("path" in input) return userFile(input.path);
  const source = join(workspace.folder, name + input.extension);
  await writeFile(source, input.text);
  if (input.extension !== ".ll") return source;
  const object = join(workspace.folder, `${name}.o`);
  const target = isHost(platform) ? [] : [`--target=${tripleOf(platform)}`];
  await runBuildStep([findClang(), ...target, "-O2", "-fPIE", "-w", "-c", source, "-o", object], workspace);
  return object;
}

/** Builds inside the workspace, and returns the path of the product. */
export async function buildIn(
  toolchain: Toolchain,
  { abi, inputs, objectOnly }: Omit<LinkRequest, "output">,
  workspace: BuildFolder,
): Promise<string> {
  const files: string[] = [];
  for (const [i, input] of inputs.entries()) {
    files.push(await stage(input, `generated-${i + 1}`, toolchain.platform, workspace));
  }
  const product = join(workspace.folder, "program");
  const linking = objectOnly ? ["-r", "-nostdlib"] : ["-pie", ...(await libraryArguments(toolchain, abi, workspace))];
  const options = ["-O2", "-fwrapv", "-fPIE", "-Wl,-z,noexecstack"];
  await runBuildStep([...toolchain.compiler, ...options, ...files, ...linking, "-o", product], workspace);
  return product;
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

/** Makes a position-independent executable. An existing output is replaced only by a complete new one. */
export async function link(request: LinkRequest, signal?: AbortSignal): Promise<void> {
  await refuseToOverwriteInput(request);
  await withTemporaryFolder(async (folder) => {
    const workspace = { folder, signal };
    const product = await readFile(await buildIn(await findToolchain(request.platform, workspace), request, workspace));
    if (signal?.aborted) throw new InterruptedError();
    await writeAtomically(request.output, product, { mode: request.objectOnly ? 0o666 : 0o777 });
  });
}
