// `xi-repl lesson [NAME | PATH]`: the list of lessons, or the debugger with one under way.
import { courseLines } from "../../tui/views/help/lesson.ts";
import { sanitize } from "../../tui/views/text/lines.ts";
import { printable } from "../../tui/views/text/printable.ts";
import { plainText } from "../../tui/views/view.ts";
import { adviceOn, courseRows, openProgress } from "../commands/lesson/course.ts";
import { EXIT } from "../failure.ts";
import { NODE_FILES } from "../hosts/node/files.ts";
import { NODE_HOST } from "../hosts/node/host.ts";
import { quotedWord } from "../session/arguments.ts";
import { debug } from "./debug.ts";
import type { CliContext } from "./flags.ts";
import { printJsonLine, printLines } from "./output.ts";

export async function lessonCommand(
  nameOrPath: string | undefined,
  flags: { c?: string[]; script?: string },
  context: CliContext,
): Promise<number> {
  if (nameOrPath !== undefined) return debug(undefined, flags, context, `:lesson ${quotedWord(nameOrPath)}`);
  if (flags.c !== undefined || flags.script !== undefined) return debug(undefined, flags, context);

  const progress = openProgress(NODE_HOST);
  const rows = courseRows(NODE_FILES, progress);
  printLines(progress.takeNotices().map(printable), process.stderr);
  const canvas = { width: process.stdout.columns || Number.POSITIVE_INFINITY, ascii: context.ascii };
  const lines = courseLines(rows, adviceOn(rows, "xi-repl lesson"), canvas);
  if (context.json) printJsonLine(rows.map(({ name, title, done }) => ({ name, title, done })));
  else printLines(lines.map((each) => plainText(sanitize(each, context.ascii)).trimEnd()));
  return EXIT.fine;
}
