// `xi-repl compare`
import { conditionsOf, readInput } from "../commands/run.ts";
import { readSource } from "../files.ts";
import { execute } from "../session/execute.ts";
import { Printer, sessionFor } from "./batch.ts";
import type { CliContext } from "./flags.ts";

export async function compareFile(
  path: string,
  args: readonly string[],
  flags: { input?: string; against?: string },
  context: CliContext,
): Promise<number> {
  const session = sessionFor(context);
  session.args = args;
  if (flags.input !== undefined) session.input = readInput(flags.input);
  if (flags.against !== undefined) {
    const { compareAgainst } = await import("./against.ts");
    return compareAgainst(path, flags.against, conditionsOf(session), context);
  }
  await session.open(readSource(path), {});
  session.path = path;
  const result = await execute(session, ":compare");
  await new Printer(session, context).print(result);
  return result.status ?? 0;
}
