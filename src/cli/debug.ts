// `xi-repl [FILE]`: the debugger, on the full screen or in batch mode.
import { createInterface } from "node:readline";
import { attempt, execute } from "../commands/execute.ts";
import { loadFile } from "../commands/load.ts";
import { EXIT } from "../failure.ts";
import { decodeText, readSource } from "../files.ts";
import { NODE_FILES } from "../hosts/node/files.ts";
import { holdingConsole } from "../hosts/node/plugins/console.ts";
import type { Result } from "../session/reply.ts";
import type { Session } from "../session/session.ts";
import { Printer, runBatch, runPlainPrompt, sessionFor } from "./batch.ts";
import type { CliContext } from "./flags.ts";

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
  const session = sessionFor(context);
  const printer = new Printer(session, context);
  const script = flags.script === undefined ? [] : linesOf(readSource(NODE_FILES, flags.script).text);
  const isScripted = flags.c !== undefined || flags.script !== undefined;

  if (isScripted || !process.stdin.isTTY) {
    if (path !== undefined) await loadFile(session, path, {});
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
  return holdingConsole(() => runScreen(session, first, context));
}

async function load(session: Session, path: string | undefined): Promise<Result | null> {
  return path === undefined ? null : attempt(session, "load", () => loadFile(session, path, {}));
}

function linesOf(text: string): string[] {
  return text.replace(/\n$/, "").split("\n");
}

/** Line by line, so that another program can hold a conversation; but UTF-16 can only be decoded whole. */
async function* pipedLines(): AsyncGenerator<string> {
  const input = process.stdin;
  await new Promise((resolve) => input.once("readable", resolve).once("end", resolve));
  const start: Buffer | null = input.read();
  if (start === null) return;
  input.unshift(start);
  if (start.includes(0)) {
    yield* linesOf(decodeText(Buffer.concat(await input.toArray()), "standard input"));
    return;
  }
  try {
    for await (const text of createInterface({ input, crlfDelay: Number.POSITIVE_INFINITY }))
      yield text.replace(/^\ufeff/, "");
  } finally {
    input.destroy();
  }
}
