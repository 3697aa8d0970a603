// Takes one line from the user, wherever it came from, and carries it out.
import { UserError } from "../../compiler/errors.ts";
import type { Completion } from "../../tui/model.ts";
import { line, styled } from "../../tui/views/view.ts";
import type { Command, Invocation, Reply } from "../commands/command.ts";
import { COMMANDS, commandNamed } from "../commands/table.ts";
import { failureOf } from "../failure.ts";
import { evaluate } from "./evaluate.ts";
import type { Session } from "./session.ts";

export interface Result extends Reply {
  /** The command's full name. */
  readonly command: string;
  readonly ok: boolean;
}

/** Never throws: a failure is a result too, and leaves the session as it was. */
export async function execute(session: Session, text: string, work: Invocation = {}): Promise<Result> {
  let name = "";
  try {
    const typed = text.trim();
    if (!typed.startsWith(":")) {
      const heard = session.unfinished === null ? await session.companion?.hear(typed, work) : null;
      if (heard) return { command: "answer", ok: true, ...heard };
      if (typed === "" && session.unfinished === null) {
        return session.lastMovement === null
          ? { command: "", ok: true }
          : await execute(session, session.lastMovement, work);
      }
      name = "eval";
      return { command: name, ok: true, ...(await evaluate(session, text, work)) };
    }
    const [, word, argument] = /^:\s*(\S*)\s*(.*)$/s.exec(typed) ?? [];
    name = word;
    const command = commandNamed(word);
    name = command.name;
    return { command: name, ok: true, ...(await run(session, command, argument, work)) };
  } catch (error) {
    return { command: name, ok: false, ...(await failed(session, error)) };
  }
}

async function run(session: Session, command: Command, argument: string, work: Invocation): Promise<Reply> {
  if (argument !== "" && command.usage === undefined) throw new UserError(`:${command.name} takes no argument`);
  const reply =
    (await session.detour?.handle(command.name, argument, work)) ?? (await command.run(session, argument, work));
  if (command.repeats) session.lastMovement = `:${command.name} ${argument}`.trim();
  return reply;
}

export async function failed(session: Session, error: unknown): Promise<Reply> {
  const attempt = session.path === null ? null : { path: session.path, config: session.config };
  const { status, lines } = await failureOf(error, attempt, Math.min(session.canvas.width, 100));
  return {
    status,
    message: lines.map((text) => line(/(^|: )(\S+ )?error: /.test(text) ? styled("bad", text) : text)),
    data: null,
  };
}

export function complete(session: Session, textBeforeCursor: string): Completion {
  const isCommand = textBeforeCursor.trimStart().startsWith(":");
  const start = textBeforeCursor.search(isCommand ? /\S*$/ : /[\w']*$/);
  const partial = textBeforeCursor.slice(start);
  const [first, ...words] = textBeforeCursor
    .slice(0, start)
    .split(/\s+/)
    .filter((word) => word !== "");
  function offers(): readonly string[] {
    if (!isCommand)
      return partial === ""
        ? []
        : [...(session.debuggee?.timeline.after(session.debuggee.runnableStage).checked?.signatures.keys() ?? [])];
    if (first === undefined) return COMMANDS.map(({ name }) => `:${name}`);
    try {
      return commandNamed(first.slice(1)).complete?.(session, words, partial) ?? [];
    } catch (error) {
      if (error instanceof UserError) return [];
      throw error;
    }
  }
  return { start, candidates: [...new Set(offers().filter((offer) => offer.startsWith(partial)))] };
}
