// `xi-repl bril`: the optimizer as a filter in a Bril pipeline.
import { brilJson } from "../../compiler/languages/bril/print.ts";
import { brilOf, withDefaultsForBril } from "../../compiler/pipeline/bril-output.ts";
import { BRIL_JSON } from "../../compiler/pipeline/languages.ts";
import { pipelineFor } from "../config.ts";
import { EXIT, UsageError } from "../failure.ts";
import { decodeText } from "../files.ts";
import { NODE_HOST } from "../hosts/node/host.ts";
import { readStandardInput } from "../hosts/node/standard-input.ts";
import type { CliContext } from "./flags.ts";

/** JSON is about ten times as long as the same program in text. */
const MAX_JSON_BYTES = 2 ** 25;

export async function brilCommand({ config }: CliContext): Promise<number> {
  const usage = "bril reads a program from standard input, as in: bril2json < p.bril | xi-repl bril -O2 | brili -p";
  const text = process.stdin.isTTY ? "" : decodeText(await readStandardInput(MAX_JSON_BYTES), "standard input");
  if (text.trim() === "") throw new UsageError(usage);
  const options = withDefaultsForBril(config.options);
  const pipeline = await pipelineFor(
    { path: `stdin${BRIL_JSON.extension}`, text },
    { ...config, options },
    NODE_HOST,
  ).prepare();
  process.stdout.write(brilJson(brilOf(pipeline.compile(pipeline.lastIrIndex), options)));
  return EXIT.fine;
}
