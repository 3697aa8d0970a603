// Compiles runtime/c on first use.
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { MissingToolError } from "../errors.ts";
import type { Abi } from "../native.ts";
import { digest, readCached, writeCached } from "./cache.ts";
import { packageRoot } from "./package-root.ts";
import type { Toolchain } from "./probe.ts";
import { type BuildFolder, runTool } from "./run-tool.ts";
import { compilerPackages, installHint } from "./tools.ts";

function optionsFor(toolchain: Toolchain, abi: Abi): string[] {
  return [
    ...["-std=gnu11", "-O2", "-fPIE", `-DXI_ABI_${abi.toUpperCase()}`],
    ...(toolchain.collector ? ["-DXI_COLLECTOR"] : []),
    // A section for each function lets the linker drop the library's `main` where a C file brings its own.
    "-ffunction-sections",
    // One object, not an archive: a linker would not search an archive for what is already weakly defined.
    ...["-r", "-nostdlib"],
  ];
}

/** Puts the library in the workspace, and returns what a link needs in order to use it. */
export async function libraryArguments(toolchain: Toolchain, abi: Abi, workspace: BuildFolder): Promise<string[]> {
  const folder = join(packageRoot(), "runtime", "c");
  const files = (await readdir(folder)).filter((name) => /^\w.*\.[ch]$/.test(name)).sort();
  const texts = await Promise.all(files.map((name) => readFile(join(folder, name), "utf8")));
  const options = optionsFor(toolchain, abi);
  const entry = `library-${digest([toolchain.identity, options, texts])}.o`;

  const object = join(workspace.folder, "xi-library.o");
  const cached = await readCached(entry);
  if (cached) {
    await writeFile(object, cached);
  } else {
    const sources = files.filter((name) => name.endsWith(".c")).map((name) => join(folder, name));
    const { ok, text } = await runTool([...toolchain.compiler, ...options, ...sources, "-o", object], workspace);
    if (!ok) {
      const hint = installHint(compilerPackages(toolchain.platform));
      const problem = `${toolchain.compiler.join(" ")} cannot compile the run-time library (${hint})`;
      throw new MissingToolError(`${problem}\n${text}`.trim());
    }
    await writeCached(entry, await readFile(object));
  }
  return [object, "-Wl,--gc-sections", ...(toolchain.collector ? ["-lgc"] : [])];
}
