// Makes a binary of another compiler's work, and runs it: as it is, and under the tracer.
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { MAIN } from "../../compiler/ir/module.ts";
import type { Target } from "../../compiler/machine/target/target.ts";
import type { TracePlan } from "../calls/plan.ts";
import { Symbols } from "../calls/symbols.ts";
import { LinkError, MissingToolError } from "../errors.ts";
import type { Abi, LinkInput, NativeResult, RunOptions } from "../native.ts";
import { type BuildFolder, writeIn } from "./build-folder.ts";
import { type Elf, readElf } from "./elf.ts";
import { LineTable, withLineLabels, withoutLineLabels } from "./line-labels.ts";
import { isHost } from "./platform.ts";
import { buildWith, findToolchain } from "./probe.ts";
import { supervise } from "./supervise.ts";
import { requireOwnSystem } from "./tools.ts";
import { type NativeTrace, runTraced } from "./tracer.ts";

export type NativeCode = { readonly path: string } & (
  | { readonly kind: "assembly"; readonly text: string }
  | { readonly kind: "object" | "executable"; readonly bytes: Uint8Array }
);

export class TheirBinary {
  private constructor(
    private readonly path: string,
    private readonly launcher: readonly string[],
    private readonly elf: Elf | null,
    private readonly assembly: string,
    private readonly target: Target,
    private readonly workspace: BuildFolder,
  ) {}

  /** Assembly and objects are linked with our library, for the target's ABI. */
  static async of(code: NativeCode, target: Target, workspace: BuildFolder): Promise<TheirBinary> {
    const { platform, convention } = target;
    requireOwnSystem(platform);
    if (code.kind === "executable") {
      const launcher = isHost(platform) ? [] : (await findToolchain(platform, workspace)).launcher();
      return new TheirBinary(resolve(code.path), launcher, readElf(code.bytes), "", target, workspace);
    }
    const toolchain = await findToolchain(platform, workspace);
    const assembly = code.kind === "assembly" ? code.text : "";
    // The library must see main, even if the file exports nothing.
    const forLinux = `${withLineLabels(assembly)}\n.globl ${MAIN}\n`;
    const [name, content] =
      code.kind === "assembly" ? ["theirs.s", platform.os === "linux" ? forLinux : assembly] : ["theirs.o", code.bytes];
    const inputs: LinkInput[] = [{ path: await writeIn(workspace, name, content) }];
    const request = { platform, abi: convention.name as Abi, inputs, positionDependent: true };
    const path = await buildWith(toolchain, request, workspace).catch((error) => {
      if (!(error instanceof LinkError)) throw error;
      const message = withoutLineLabels(error.message).replace(/^cannot \w+/, `$& ${name}`);
      throw new LinkError(message.replace(/^.*: Assembler messages:\n/m, "").replaceAll(name, () => code.path));
    });
    return new TheirBinary(path, toolchain.launcher(), readElf(await readFile(path)), assembly, target, workspace);
  }

  get symbols(): Symbols {
    const named = (kind: string): string[] =>
      this.elf?.symbols.flatMap((each) => (each.kind === kind ? [each.name] : [])) ?? [];
    return new Symbols(named("code"), named("data"));
  }

  run(args: readonly string[], options: RunOptions): Promise<NativeResult> {
    return supervise([...this.launcher, this.path, ...args], options, this.workspace.signal);
  }

  /** Or else the reason why it cannot be traced. */
  async trace(plan: TracePlan, args: readonly string[], options: RunOptions): Promise<NativeTrace | string> {
    const { path, elf, target } = this;
    const { platform } = target;
    if (!isHost(platform) || platform.os !== "linux" || platform.nodeArch !== "x64")
      return "native calls are traced only on Linux on x86-64";
    if (!elf) return "it is a script";
    if (!elf.isDynamic) return "it is linked statically";
    if (!this.symbols.function(MAIN)) return `it is stripped, or has no symbol ${MAIN}`;
    const binary = { path, elf, target, lines: new LineTable(elf.symbols, this.assembly) };
    try {
      return (await runTraced(binary, plan, args, options, this.workspace)) ?? "the tracer saw no call";
    } catch (error) {
      if (error instanceof MissingToolError) return error.message;
      throw error;
    }
  }
}
