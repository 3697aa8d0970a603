// The debugger without its screen: commands from a list or a pipe, and their answers as text or JSON.
import { endEntry, execute } from "../commands/execute.ts";
import { EXIT } from "../failure.ts";
import { NODE_HOST } from "../hosts/node/host.ts";
import type { Result } from "../session/reply.ts";
import { Session } from "../session/session.ts";
import { positionOf, transcriptOf, transcriptText } from "../session/transcript.ts";
import type { CliContext } from "./flags.ts";
import { paletteFor, printJson, printLines, usesColour } from "./output.ts";

const WIDTH_WITHOUT_TERMINAL = 100;
/** A batch exits with the gravest status of its commands. */
const BY_GRAVITY: readonly number[] = [EXIT.fine, EXIT.undecided, EXIT.failed, EXIT.fault];

export function sessionFor({ config, ascii, json }: CliContext): Session {
  const session = new Session(NODE_HOST, config);
  session.canvas = { width: process.stdout.columns || WIDTH_WITHOUT_TERMINAL, ascii };
  session.isWatched = process.stdout.isTTY === true && !json;
  return session;
}

export class Printer {
  /** What the process should exit with, after all that was printed. */
  status: number = EXIT.fine;

  constructor(
    private readonly session: Session,
    private readonly context: CliContext,
  ) {}

  async print(result: Result): Promise<void> {
    const { command, ok, status = EXIT.fine } = result;
    const transcript = transcriptOf(this.session, result);
    const stream = ok ? process.stdout : process.stderr;
    // A command that fails is a failed command whatever the cause, unless the compiler is at fault.
    const own = ok || status === EXIT.fault ? status : EXIT.failed;
    if (BY_GRAVITY.indexOf(own) > BY_GRAVITY.indexOf(this.status)) this.status = own;
    if (this.context.json) {
      printJson({
        command,
        ok,
        position: positionOf(this.session),
        text: transcriptText(transcript),
        data: transcript.data(),
      });
    } else if (usesColour(stream)) {
      const { paint } = await import("../../tui/paint.ts");
      printLines(
        transcript.lines.map((line) => paint(line, paletteFor(stream))),
        stream,
      );
    } else if (transcript.lines.length > 0) {
      printLines([transcriptText(transcript)], stream);
    }
  }
}

export async function runBatch(
  session: Session,
  lines: Iterable<string> | AsyncIterable<string>,
  printer: Printer,
): Promise<number> {
  async function reportUnfinished(): Promise<void> {
    const failure = await endEntry(session);
    if (failure) await printer.print(failure);
  }
  for await (const text of lines) {
    if (/^\s*(#|\/\/)/.test(text) && session.unfinished === null) continue;
    if (text.trimStart().startsWith(":")) await reportUnfinished();
    const result = await execute(session, text);
    // Neither a blank line with nothing to repeat, nor a line that the next one continues, is a command.
    if (result.command !== "" && !(result.command === "eval" && session.unfinished !== null))
      await printer.print(result);
    if (result.quit) break;
  }
  await reportUnfinished();
  return printer.status;
}
