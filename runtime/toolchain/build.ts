// The compiler's command lines: from generated text and the user's files to an object file or an executable.
import { stat } from "node:fs/promises";
import { extname, join, resolve } from "node:path";
import type { Os, Platform } from "../../compiler/machine/target/target.ts";
import { LinkError } from "../errors.ts";
import type { BuildRequest, LinkInput } from "../native.ts";
import { type BuildFolder, writeIn } from "./build-folder.ts";
import { libraryFor } from "./library.ts";
import { linkMessage } from "./link-message.ts";
import { isHost } from "./platform.ts";
import { runTool } from "./run-tool.ts";
import { type CommandLine, findClang, findCompiler, type Toolchain } from "./tools.ts";

const USER_EXTENSIONS = [".o", ".c", ".s", ".S", ".a"];
const COMPILING = ["-O2", "-fwrapv", "-fPIE"];

const LINKING: Readonly<Record<Os, (files: readonly string[], library: string, pie: boolean) => string[]>> = {
  linux: (files, library, pie) => [
    ...files,
    library,
    pie ? "-pie" : "-no-pie",
    "-Wl,-z,noexecstack",
    "-Wl,--gc-sections",
  ],
  // Initializers run in the order of their files, and the library's must come first.
  macos: (files, library) => [library, ...files, "-Wl,-dead_strip"],
};

async function runBuildStep(command: CommandLine, { os }: Platform, workspace: BuildFolder): Promise<void> {
  const { ok, text } = await runTool(command, workspace);
  if (!ok) throw new LinkError(linkMessage(text, workspace.folder, os));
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
  const source = await writeIn(workspace, name + input.extension, input.text);
  if (input.extension !== ".ll") return source;
  const object = join(workspace.folder, `${name}.o`);
  const target = isHost(platform) ? [] : [`--target=${platform.triple}`];
  await runBuildStep([findClang(), ...target, "-O2", "-fPIE", "-w", "-c", source, "-o", object], platform, workspace);
  return object;
}

/** Returns the object's path. Only the compiler is needed: no C library, and no way to run the code. */
export async function buildObject(input: LinkInput, platform: Platform, workspace: BuildFolder): Promise<string> {
  const [file, object] = [await stage(input, "generated", platform, workspace), join(workspace.folder, "product.o")];
  await runBuildStep([...findCompiler(platform), ...COMPILING, "-c", file, "-o", object], platform, workspace);
  return object;
}

/** Returns the path of the executable. */
export async function buildExecutable(
  toolchain: Toolchain,
  { abi, inputs, platform, positionDependent }: BuildRequest,
  workspace: BuildFolder,
): Promise<string> {
  const files: string[] = [];
  for (const [i, input] of inputs.entries()) files.push(await stage(input, `generated-${i + 1}`, platform, workspace));
  const linking = LINKING[platform.os](files, await libraryFor(toolchain, abi, workspace), !positionDependent);
  const [collector, program] = [toolchain.collector ? ["-lgc"] : [], join(workspace.folder, "program")];
  await runBuildStep(
    [...toolchain.compiler, ...COMPILING, ...linking, ...collector, "-o", program],
    platform,
    workspace,
  );
  return program;
}
