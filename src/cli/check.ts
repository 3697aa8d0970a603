// `xi-repl check`

import { fixedDialect, isInterfacePath } from "../../compiler/languages/xi/dialects.ts";
import { checkFile, xiOrOxi } from "../../compiler/languages/xi/xi-or-oxi.ts";
import type { Config } from "../config.ts";
import { EXIT, failureOf, warningLines } from "../failure.ts";
import { NODE_HOST } from "../hosts/node/host.ts";
import type { CliContext } from "./flags.ts";
import { answer, complain, printLines } from "./output.ts";
import { pipelineAt } from "./source.ts";

/** Gives the warnings. */
async function check(path: string, config: Config): Promise<string[]> {
  const pipeline = await pipelineAt(path, config);
  if (isInterfacePath(path)) {
    const { source, setting, options } = pipeline;
    const dialect = fixedDialect(path, setting("dialect")) ?? xiOrOxi(source, options.findInterface);
    checkFile(source, dialect, options.findInterface);
    return [];
  }
  const checker = pipeline.stages.findIndex(({ pass }) => pass.to === "checked");
  return warningLines(pipeline.compile(checker >= 0 ? checker : pipeline.acceptedIndex).own);
}

export async function checkCommand(paths: readonly string[], { config, json }: CliContext): Promise<number> {
  const lines: string[] = [];
  let status: number = EXIT.fine;
  for (const path of paths) {
    try {
      printLines(await check(path, config), process.stderr);
    } catch (error) {
      const failure = await failureOf(NODE_HOST, error, { path, config });
      lines.push(...failure.lines);
      status = Math.max(status, failure.status);
    }
  }
  if (status !== EXIT.fine) return complain("check", json, { lines, status });
  answer("check", json, [], { files: paths });
  return status;
}
