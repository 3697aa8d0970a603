// `xi-repl check`
import { lex } from "../../compiler/languages/xi/syntax/lexer.ts";
import { parseInterface } from "../../compiler/languages/xi/syntax/parser.ts";
import type { Config } from "../config.ts";
import { EXIT, failureOf } from "../failure.ts";
import { readSource } from "../files.ts";
import { NODE_FILES } from "../hosts/node/files.ts";
import { NODE_HOST } from "../hosts/node/host.ts";
import type { CliContext } from "./flags.ts";
import { answer, complain } from "./output.ts";
import { pipelineAt } from "./source.ts";

function checkFile(path: string, config: Config): void {
  if (path.endsWith(".ixi")) {
    const source = readSource(NODE_FILES, path);
    parseInterface(source, lex(source));
    return;
  }
  const pipeline = pipelineAt(path, config);
  const checker = pipeline.stages.findIndex(({ pass }) => pass.to === "checked");
  pipeline.compile(checker >= 0 ? checker : pipeline.firstCodeIndex);
}

export async function checkCommand(paths: readonly string[], { config, json }: CliContext): Promise<number> {
  const lines: string[] = [];
  let status: number = EXIT.fine;
  for (const path of paths) {
    try {
      checkFile(path, config);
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
