// `xi-repl [FILE]`: the debugger, on the full screen or in batch mode.
import { CompileError } from "../../compiler/core/source.ts";
import { attempt, execute } from "../commands/execute.ts";
import { loadFile } from "../commands/load.ts";
import { requireBrilForFilters } from "../config.ts";
import { EXIT, failureOf, warningLines } from "../failure.ts";
import { linesOf, readSource } from "../files.ts";
import { NODE_FILES } from "../hosts/node/files.ts";
import { pipedLines } from "../hosts/node/standard-input.ts";
import type { Result } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import { Printer, runBatch, sessionFor } from "./batch.ts";
import type { CliContext } from "./flags.ts";
import { complain, printLines } from "./output.ts";
import { runPlainPrompt } from "./plain-prompt.ts";

interface DebugFlags {
  readonly c?: readonly string[];
  readonly script?: string;
}

/** `opening` is a command to start with, such as `:lesson ssa`. */
export async function debug(
  path: string | undefined,
  flags: DebugFlags,
  context: CliContext,
  opening?: string,
): Promise<number> {
  if (path !== undefined) requireBrilForFilters(path, context.config);
  const session = sessionFor(context);
  const printer = new Printer(session, context);
  const script = flags.script === undefined ? [] : linesOf(readSource(NODE_FILES, flags.script).text);
  const isScripted = flags.c !== undefined || flags.script !== undefined;

  if (isScripted || !process.stdin.isTTY) {
    if (path !== undefined) printer.status = await loadForBatch(session, path, context);
    if (opening !== undefined) await printer.print(await execute(session, opening));
    return runBatch(session, isScripted ? [...script, ...(flags.c ?? []).flatMap(linesOf)] : pipedLines(), printer);
  }

  const first = opening === undefined ? await load(session, path) : await execute(session, opening);
  // A file with errors can be put right while the debugger watches it. Anything else is a mistake in the command.
  const cannotContinue = first?.ok === false && session.path === null;
  if (cannotContinue || context.plain || context.json || !process.stdout.isTTY || process.env.TERM === "dumb") {
    if (first) await printer.print(first);
    return cannotContinue ? EXIT.failed : runPlainPrompt(session, printer);
  }
  const { runScreen } = await import("./screen.ts");
  return runScreen(session, first, context);
}

/** A program with errors is a failed command like any other: those after it still run. */
async function loadForBatch(session: Session, path: string, { json }: CliContext): Promise<number> {
  try {
    await loadFile(session, path, {}, true);
    printLines(warningLines(session.loaded.loadedUnit.own), process.stderr);
    return EXIT.fine;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return complain("load", json, await failureOf(session.host, error));
  }
}

async function load(session: Session, path: string | undefined): Promise<Result | null> {
  return path === undefined ? null : attempt(session, "load", () => loadFile(session, path, {}));
}
