// Tells what kind of file `--against` names, by its content, and which ABI its code follows.
import { accessSync, constants } from "node:fs";
import { CompileError } from "../../../compiler/core/source.ts";
import {
  ALLOCATE,
  ALLOCATE_2019,
  ALLOCATE_2023,
  OUT_OF_BOUNDS,
  OUT_OF_BOUNDS_2019,
  OUT_OF_BOUNDS_2023,
} from "../../../compiler/ir/library.ts";
import type { Platform } from "../../../compiler/machine/target/target.ts";
import { COURSE_IR } from "../../../compiler/pipeline/languages.ts";
import type { Pipeline } from "../../../compiler/pipeline/pipeline.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { PLATFORMS } from "../../../compiler/targets/index.ts";
import type { Abi } from "../../../runtime/native.ts";
import { isElf, readElf } from "../../../runtime/toolchain/elf.ts";
import type { NativeCode } from "../../../runtime/toolchain/their-binary.ts";
import { type Config, pipelineFor } from "../../config.ts";
import { decodeText, FileError, MAX_INPUT_BYTES } from "../../files.ts";
import { NODE_FILES } from "../../hosts/node/files.ts";
import { NODE_HOST } from "../../hosts/node/host.ts";

export interface Interpreted {
  readonly kind: "interpreted";
  readonly pipeline: Pipeline;
  readonly unit: Unit;
}

const DIRECTIVE = /^[ \t]*\.(?:text|globl|global|section|intel_syntax|att_syntax)\b(?![ \t]*[=(.[])/m;
const COMPUNIT = /^(?:\s|;.*\n)*\(\s*COMPUNIT\b/;

/** By their first bytes. */
const OTHER_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^(?:\xcf\xfa\xed\xfe|\xca\xfe\xba\xbe)/, "a Mach-O file"],
  [/^(?:MZ[^\n ]\0|\x64\x86)/, "a Windows binary"],
  [/^!<arch>\n/, "an archive"],
];

export function readTheirs(path: string, config: Config, platform: Platform): NativeCode | Interpreted {
  const bytes = NODE_FILES.read(path, MAX_INPUT_BYTES);
  if (isElf(bytes)) return elfCode(path, bytes, platform);
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  if (start.startsWith("#!")) return executable(path, bytes);
  const format = OTHER_FORMATS.find(([magic]) => magic.test(start));
  if (format) throw new FileError(path, `this is ${format[1]}; give the assembly, or an ELF object file or executable`);

  const text = decodeText(bytes, path);
  if (text.trim() === "") throw new FileError(path, "the file is empty");
  const isIr = COMPUNIT.test(text);
  if (!isIr && (DIRECTIVE.test(text) || /\.(?:s|asm)$/i.test(path))) return { kind: "assembly", path, text };
  // A pipeline takes its language from the ending.
  const pipeline = pipelineFor({ path: isIr ? path + COURSE_IR.extension : path, text }, config, NODE_HOST);
  try {
    return { kind: "interpreted", pipeline, unit: pipeline.compile(pipeline.firstCodeIndex) };
  } catch (error) {
    if (!(error instanceof CompileError && isIr)) throw error;
    throw new CompileError(error.diagnostics.map((diagnostic) => ({ ...diagnostic, source: { path, text } })));
  }
}

function elfCode(path: string, bytes: Uint8Array, platform: Platform): NativeCode {
  const elf = readElf(bytes);
  if (!elf) throw new FileError(path, "this ELF file is damaged or cut short");
  if (elf.nodeArch !== platform.nodeArch) {
    const other = PLATFORMS.find(({ nodeArch }) => nodeArch === elf.nodeArch)?.name;
    const advice = other ? `; try --set target=${other}` : "";
    throw new FileError(path, `this is code for ${other ?? elf.nodeArch}, but the target is ${platform.name}${advice}`);
  }
  if (platform.os !== "linux") throw new FileError(path, `this is code for Linux, but os is ${platform.os}`);
  if (elf.kind === "other")
    throw new FileError(path, "this ELF file is neither a 64-bit object file nor an executable");
  return elf.kind === "object" ? { kind: "object", path, bytes } : executable(path, bytes);
}

function executable(path: string, bytes: Uint8Array): NativeCode {
  try {
    accessSync(path, constants.X_OK);
  } catch {
    throw new FileError(path, "no permission to run the file; chmod +x gives it");
  }
  return { kind: "executable", path, bytes };
}

const RUN_TIME_NAMES: readonly (readonly [Abi, ...string[]])[] = [
  ["2023", ALLOCATE_2023, OUT_OF_BOUNDS_2023],
  ["2019", ALLOCATE_2019, OUT_OF_BOUNDS_2019],
  ["2011", ALLOCATE.linkName, OUT_OF_BOUNDS],
];

/** Null if the code uses none of the names that tell. */
export function abiOf(code: NativeCode): Abi | null {
  const names = new Set(
    code.kind === "assembly"
      ? code.text.replace(/#.*/g, "").match(/\b_\w+/g)
      : readElf(code.bytes)?.symbols.map(({ name }) => name),
  );
  return RUN_TIME_NAMES.find(([, ...own]) => own.some((name) => names.has(name)))?.[0] ?? null;
}
