// `--plain` on a terminal, which suits screen readers and dumb terminals.
import { createInterface } from "node:readline";
import { toAscii } from "../../tui/views/text/ascii.ts";
import { complete, execute } from "../commands/execute.ts";
import { EXIT } from "../failure.ts";
import { JobControl } from "../hosts/node/terminal/job.ts";
import { History } from "../session/history.ts";
import type { Session } from "../session/session.ts";
import type { Printer } from "./batch.ts";
import { printLines } from "./output.ts";

export async function runPlainPrompt(session: Session, printer: Printer): Promise<number> {
  const history = await History.open(session.host.store);
  function completer(text: string): [string[], string] {
    const { start, candidates } = complete(session, text);
    return [[...candidates], text.slice(start)];
  }
  const terminal = createInterface({
    input: process.stdin,
    output: process.stdout,
    completer,
    history: history.entries.toReversed(),
  });
  let work: AbortController | null = null;
  function prompt(keepsCursor = false): void {
    terminal.setPrompt(`${session.canvas.ascii ? toAscii(session.prompt) : session.prompt} `);
    terminal.prompt(keepsCursor);
  }
  terminal.on("SIGINT", () => {
    if (work) return work.abort();
    session.unfinished = null;
    terminal.write(null, { ctrl: true, name: "e" });
    terminal.write(null, { ctrl: true, name: "u" });
    printLines(["", "Use :quit or Ctrl-D to leave."]);
    prompt();
  });

  let isOpen = true;
  terminal.on("close", () => {
    isOpen = false;
  });
  // Where the output is no terminal, readline leaves the input in line mode, and there is nothing to give back.
  const job = terminal.terminal ? new JobControl({ reset: "", onTaken: () => work || prompt(true) }) : null;
  terminal.on("SIGTSTP", () => JobControl.canSuspend && job?.suspend());
  if (job) job.start();
  else prompt();
  for await (const text of terminal) {
    history.add(text);
    session.canvas = { ...session.canvas, width: process.stdout.columns || session.canvas.width };
    work = new AbortController();
    const result = await execute(session, text, { signal: work.signal });
    work = null;
    await printer.print(result);
    if (result.quit) break;
    if (isOpen) prompt();
  }
  job?.end();
  terminal.close();
  return EXIT.fine;
}
