// Compiles runtime/c on first use.
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { MissingToolError } from "../errors.ts";
import type { Abi } from "../native.ts";
import { type BuildFolder, writeIn } from "./build-folder.ts";
import { digest, readCached, writeCached } from "./cache.ts";
import { packageRoot } from "./package-root.ts";
import { runTool } from "./run-tool.ts";
import type { Toolchain } from "./tools.ts";

const OBJECT = "xi-library.o";

function optionsFor(toolchain: Toolchain, abi: Abi): string[] {
  return [
    ...["-std=gnu11", "-O2", "-fPIE", `-DXI_ABI_${abi.toUpperCase()}`],
    ...(toolchain.collector ? ["-DXI_COLLECTOR"] : []),
    // A section for each function lets the linker drop the library's `main` where a C file brings its own.
    "-ffunction-sections",
  ];
}

/**
 * Puts the library in the workspace, and returns its path. It is one object, not an archive: a linker would not search
 * an archive for what is already weakly defined. Not every linker can join objects, so its files are compiled as one.
 */
export async function libraryFor(toolchain: Toolchain, abi: Abi, workspace: BuildFolder): Promise<string> {
  const folder = join(packageRoot(), "runtime", "c");
  const files = (await readdir(folder)).filter((name) => /^\w.*\.[ch]$/.test(name)).sort();
  const texts = await Promise.all(files.map((name) => readFile(join(folder, name), "utf8")));
  const options = optionsFor(toolchain, abi);
  const entry = `library-${digest([toolchain.identity, options, texts])}.o`;
  const cached = await readCached(entry);
  if (cached) return writeIn(workspace, OBJECT, cached);

  const includes = files.filter((name) => name.endsWith(".c")).map((name) => `#include "${name}"\n`);
  const [source, object] = [
    await writeIn(workspace, "xi-library.c", includes.join("")),
    join(workspace.folder, OBJECT),
  ];
  const { ok, text } = await runTool(
    [...toolchain.compiler, ...options, `-I${folder}`, "-c", source, "-o", object],
    workspace,
  );
  if (!ok) throw new MissingToolError(`the run-time library does not compile:\n${text.replaceAll(`${folder}/`, "")}`);
  await writeCached(entry, await readFile(object));
  return object;
}
