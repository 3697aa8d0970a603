import { UserError } from "../../compiler/core/errors.ts";
import type { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import { type Config, pipelineFor, requireBrilForFilters } from "../config.ts";
import { readSource } from "../files.ts";
import { NODE_FILES } from "../hosts/node/files.ts";
import { NODE_HOST } from "../hosts/node/host.ts";

/** The pipeline for a file that the command line names. */
export function pipelineAt(path: string, config: Config): Promise<Pipeline> {
  requireBrilForFilters(path, config);
  return pipelineFor(readSource(NODE_FILES, path), config, NODE_HOST).prepare();
}

/** For commands that need code. */
export async function programPipelineAt(path: string, config: Config): Promise<Pipeline> {
  const pipeline = await pipelineAt(path, config);
  const { isProblem, name } = pipeline.language;
  if (isProblem) throw new UserError(`${path} is ${name}, and no program. To step through it, use: xi-repl ${path}`);
  return pipeline;
}
