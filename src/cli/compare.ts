// `xi-repl compare`
import { execute } from "../commands/execute.ts";
import { conditionsOf } from "../commands/run.ts";
import { requireBrilForFilters } from "../config.ts";
import { MAX_INPUT_BYTES, readSource } from "../files.ts";
import { NODE_FILES } from "../hosts/node/files.ts";
import { Printer, sessionFor } from "./batch.ts";
import type { CliContext } from "./flags.ts";

export async function compareFile(
  path: string,
  args: readonly string[],
  flags: { input?: string; against?: string },
  context: CliContext,
): Promise<number> {
  requireBrilForFilters(path, context.config);
  const session = sessionFor(context);
  session.args = args;
  if (flags.input !== undefined) session.input = NODE_FILES.read(flags.input, MAX_INPUT_BYTES);
  if (flags.against !== undefined) {
    const { compareAgainst } = await import("./against/compare.ts");
    return compareAgainst(path, flags.against, conditionsOf(session), context);
  }
  await session.open(readSource(NODE_FILES, path), {});
  session.path = path;
  const result = await execute(session, ":compare");
  await new Printer(session, context).print(result);
  return result.status ?? 0;
}
