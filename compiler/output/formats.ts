// What `build --emit` can write instead of machine code.
import { quoted } from "../back/emit/text.ts";
import { OptionError } from "../core/errors.ts";
import type { Source } from "../core/source.ts";
import type { IrModule } from "../ir/ir.ts";
import { printModule } from "../ir/print.ts";
import type { Target } from "../machine/target/target.ts";
import { printC } from "./c/module.ts";
import { LlvmModule } from "./llvm/module.ts";

interface OutputFormat {
  readonly name: string;
  readonly extension: string;
  /** Takes the IR after its last pass. Throws `OptionError` for a target that it cannot serve. */
  print(module: IrModule, source: Source, target: Target): string;
}

/** The ABI whose calls are those of the platform's own C compiler, with nothing to adjust. */
export const C_ABI = "2011";

function forAnotherCompiler(
  name: string,
  extension: string,
  commentSign: string,
  print: (module: IrModule, target: Target) => string,
): OutputFormat {
  return {
    name,
    extension,
    print(module: IrModule, { path }: Source, target: Target): string {
      const abi = target.convention.name;
      if (abi !== C_ABI)
        throw new OptionError(`--emit ${name} follows only abi=${C_ABI}, not abi=${abi}; -S and -c follow any ABI`);
      const origin = `${commentSign} From ${quoted(path)}. To make a program of it: xi-repl build FILE${extension}`;
      return `${origin}\n\n${print(module, target)}`;
    },
  };
}

export const OUTPUT_FORMATS: readonly OutputFormat[] = [
  { name: "ir", extension: ".xir", print: printModule },
  forAnotherCompiler("llvm", ".ll", ";", (module, target) => new LlvmModule(module, target).print()),
  forAnotherCompiler("c", ".c", "//", printC),
];
