// `xi-repl build`
import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, extname } from "node:path";
import { UserError, unknownOption } from "../../compiler/core/errors.ts";
import { present } from "../../compiler/core/invariant.ts";
import { namesOf } from "../../compiler/core/words.ts";
import { DIALECTS } from "../../compiler/languages/xi/dialects.ts";
import type { Target } from "../../compiler/machine/target/target.ts";
import { C_ABI, OUTPUT_FORMATS } from "../../compiler/output/formats.ts";
import { BRIL_FORMATS, brilOf, withDefaultsForBril } from "../../compiler/pipeline/bril-output.ts";
import { withDefaultsFor } from "../../compiler/pipeline/languages.ts";
import type { Options } from "../../compiler/pipeline/options.ts";
import { settingsOf } from "../../compiler/pipeline/settings.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { targetFor } from "../../compiler/targets/index.ts";
import type { Abi, LinkInput } from "../../runtime/native.ts";
import { writeAtomically } from "../../runtime/toolchain/atomic-write.ts";
import { link } from "../../runtime/toolchain/link.ts";
import { type Config, withOptions } from "../config.ts";
import { EXIT, UsageError } from "../failure.ts";
import { MAX_FILE_BYTES, readSource } from "../files.ts";
import { NODE_FILES } from "../hosts/node/files.ts";
import { tuneV8ForBuild } from "../hosts/node/v8-flags.ts";
import { buildOf, requireMain } from "../running.ts";
import type { CliContext } from "./flags.ts";
import { answer } from "./output.ts";
import { programPipelineAt } from "./source.ts";

interface BuildFlags {
  readonly o?: string;
  readonly S?: boolean;
  readonly c?: boolean;
  readonly emit?: string;
}

const FOR_THE_LINKER = [".o", ".c", ".s", ".a", ".ll"];
const SOURCE_EXTENSIONS = [
  ...DIALECTS.flatMap(({ sourceEnding, interfaceEndings }) => [sourceEnding, ...interfaceEndings]),
  ".lam",
];

interface Format {
  readonly name: string;
  readonly extension: string;
  withDefaults(options: Options): Options;
  write(unit: Unit, config: Config): string;
}

const FORMATS: readonly Format[] = [
  ...OUTPUT_FORMATS.map(
    (format): Format => ({
      ...format,
      withDefaults: (options) => options,
      write: ({ ir, source }, config) => format.print(present(ir, "IR"), source, targetOf(config)),
    }),
  ),
  ...BRIL_FORMATS.map(
    (format): Format => ({
      ...format,
      withDefaults: withDefaultsForBril,
      write: (unit, { options }) => format.print(brilOf(unit, options)),
    }),
  ),
];

function isForTheLinker(path: string): boolean {
  return FOR_THE_LINKER.includes(extname(path));
}

/** Of a pipe, or of what cannot be read, nothing is known. */
function bytesIn(path: string): number {
  const stats = existsSync(path) ? statSync(path) : null;
  return stats?.isFile() ? stats.size : Number.POSITIVE_INFINITY;
}

function stemOf(path: string): string {
  return basename(path, extname(path));
}

export async function buildCommand(
  paths: readonly string[],
  flags: BuildFlags,
  { config: given, json }: CliContext,
): Promise<number> {
  const config = withOneAbi(paths, flags, given);
  tuneV8ForBuild(paths.reduce((bytes, path) => bytes + (isForTheLinker(path) ? 0 : bytesIn(path)), 0));
  const outputs =
    flags.S || flags.c || flags.emit !== undefined
      ? await buildEach(paths, flags, config)
      : [await buildProgram(paths, flags.o, config)];
  if (flags.o !== "-") answer("build", json, [], { outputs });
  return EXIT.fine;
}

/** All files follow one ABI: the user's, else that of C where LLVM or C text is made or read, else their language's. */
function withOneAbi(paths: readonly string[], { emit }: BuildFlags, config: Config): Config {
  const defaults = paths.map((path) => withDefaultsFor(path, config.options).settings.abi);
  const followsC = emit !== undefined || paths.some((path) => extname(path) === ".ll");
  const abi = followsC ? C_ABI : defaults.find((each) => each !== undefined);
  return abi ? withOptions(config, { settings: { abi, ...config.options.settings } }) : config;
}

/** LLVM text is many times as long as its source, so the limit on a source's size does not apply. */
function readLlvm(path: string): string {
  const isLarge = existsSync(path) && statSync(path).size > MAX_FILE_BYTES;
  return isLarge ? readFileSync(path, "utf8") : readSource(NODE_FILES, path).text;
}

function targetOf(config: Config): Target {
  return targetFor(settingsOf(config.options));
}

/** Other files may call any function, unless this is the whole program. */
async function compile(path: string, config: Config, isWhole: boolean, upTo: "ir" | "assembly"): Promise<Unit> {
  const pipeline = await programPipelineAt(path, isWhole ? config : withOptions(config, { roots: null }));
  return pipeline.compile(upTo === "ir" ? pipeline.lastIrIndex : undefined);
}

async function linkInputsOf(path: string, config: Config, isWhole: boolean): Promise<readonly LinkInput[]> {
  if (extname(path) === ".ll") return [{ text: readLlvm(path), extension: ".ll" }];
  if (isForTheLinker(path)) return [{ path }];
  const unit = await compile(path, config, isWhole, "assembly");
  if (isWhole) requireMain(unit);
  return buildOf(unit).inputs;
}

async function buildProgram(paths: readonly string[], wanted: string | undefined, config: Config): Promise<string> {
  if (wanted === "-") throw new UsageError("a binary cannot go to standard output; name a file with -o");
  const output = checkedOutput(wanted ?? (extname(paths[0]) === "" ? "a.out" : stemOf(paths[0])), paths);
  const inputs: LinkInput[] = [];
  for (const path of paths) inputs.push(...(await linkInputsOf(path, config, paths.length === 1)));
  const { platform, convention } = targetOf(config);
  await link({ platform, abi: convention.name as Abi, inputs, output });
  return output;
}

/** One output for each file. */
async function buildEach(paths: readonly string[], flags: BuildFlags, given: Config): Promise<string[]> {
  const format = FORMATS.find(({ name }) => name === flags.emit);
  if (flags.emit !== undefined && !format) throw unknownOption("form to emit", flags.emit, namesOf(FORMATS));
  const config = { ...given, options: format?.withDefaults(given.options) ?? given.options };
  if (flags.o !== undefined && paths.length > 1)
    throw new UsageError("with -S, -c or --emit, -o names the output of just one file");
  if (flags.o === "-" && flags.c)
    throw new UsageError("an object file cannot go to standard output; name a file with -o");
  const outputs: string[] = [];
  for (const path of paths) {
    if (isForTheLinker(path))
      throw new UsageError(`${path} can only be linked, so it does not go with -S, -c or --emit`);
    const output = checkedOutput(flags.o ?? stemOf(path) + (format?.extension ?? (flags.S ? ".s" : ".o")), paths);
    if (outputs.includes(output)) throw new UsageError(`two files would both be written to ${output}`);
    const unit = await compile(path, config, format !== undefined && paths.length === 1, format ? "ir" : "assembly");
    if (flags.c) {
      await link({ ...buildOf(unit), output, objectOnly: true });
    } else {
      const text = format ? format.write(unit, config) : present(unit.assembly, "assembly").text;
      if (output === "-") process.stdout.write(text);
      else await writeAtomically(output, text);
    }
    outputs.push(output);
  }
  return outputs;
}

/** Throws if it would overwrite an input, or any file with one of these endings. */
export function checkedOutput(output: string, inputs: readonly string[], endings = SOURCE_EXTENSIONS): string {
  const identity = (path: string): string | undefined => {
    const file = statSync(path, { throwIfNoEntry: false });
    return file?.isFile() ? `${file.dev}:${file.ino}` : undefined;
  };
  const existing = identity(output);
  const isSource = endings.includes(extname(output)) || inputs.some((input) => identity(input) === existing);
  if (existing !== undefined && isSource)
    throw new UserError(`the output would overwrite the source ${output}; choose another with -o`);
  return output;
}
