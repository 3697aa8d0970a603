// Takes one line from the user, wherever it came from, and carries it out.
import { UserError } from "../../compiler/core/errors.ts";
import { CompileError } from "../../compiler/core/source.ts";
import { counted } from "../../compiler/core/words.ts";
import type { Completion } from "../../tui/model.ts";
import { line, styled } from "../../tui/views/view.ts";
import { failureOf } from "../failure.ts";
import { aloneRemark, evaluate } from "../session/evaluate.ts";
import { namesAtPrompt } from "../session/prompt/compile.ts";
import type { Reply, Result } from "../session/reply.ts";
import { DebugMode } from "../session/running/debug-mode.ts";
import type { Session } from "../session/session.ts";
import type { Invocation } from "../session/work.ts";
import type { Command } from "./command.ts";
import { addToDraft, closeDraft, noteStray } from "./draft.ts";
import { COMMANDS, commandNamed } from "./table.ts";

/** Never throws: a failure is a result too, and leaves the session as it was. */
export async function execute(session: Session, text: string, invocation: Invocation = {}): Promise<Result> {
  const result = await executeLine(session, text, invocation);
  const { lostChoices } = session;
  if (lostChoices === 0) return result;
  session.lostChoices = 0;
  const notice = `Dropped your ${counted(lostChoices, "choice")} for regalloc: the program or its settings have changed.`;
  return { ...result, message: [...(result.message ?? []), line(styled("warning", notice))] };
}

async function executeLine(session: Session, text: string, invocation: Invocation): Promise<Result> {
  const work = { ...invocation, clock: session.host.clock };
  const typed = text.trim();
  if (!typed.startsWith(":")) return executeText(session, text, work);
  const abandoned = await endEntry(session);
  const result = await executeCommand(session, typed, work);
  if (!abandoned) return result;
  const message = [...(abandoned.message ?? []), ...(result.message ?? [])];
  return { ...result, message, status: result.status || abandoned.status };
}

/** Gives the error of typed text that is still unfinished when no more of it will come. Null if there is none. */
export async function endEntry(session: Session): Promise<Result | null> {
  if (session.unfinished !== null) return attempt(session, "eval", () => evaluate(session, "", {}, true));
  const closed = await attempt(session, "eval", async () => {
    closeDraft(session);
    return {};
  });
  return closed.ok ? null : closed;
}

export async function attempt(session: Session, command: string, action: () => Promise<Reply>): Promise<Result> {
  try {
    return { command, ok: true, ...(await action()) };
  } catch (error) {
    return { command, ok: false, ...(await failed(session, error)) };
  }
}

async function executeText(session: Session, text: string, work: Invocation): Promise<Result> {
  const typed = text.trim();
  const isContinued = session.unfinished !== null;
  try {
    const heard = isContinued ? null : await session.lesson?.handleLine(typed, work);
    if (heard) return { command: "answer", ok: true, ...heard };
  } catch (error) {
    return { command: "answer", ok: false, ...(await failed(session, error)) };
  }
  try {
    const added = isContinued ? null : await addToDraft(session, typed, work);
    if (added) return { command: typed === "" ? "" : "eval", ok: true, ...added };
  } catch (error) {
    return { command: "eval", ok: false, ...(await failed(session, error)) };
  }
  if (typed === "" && !isContinued) {
    return session.lastMovement === null ? { command: "", ok: true } : execute(session, session.lastMovement, work);
  }
  const result = await attempt(session, "eval", () => evaluate(session, text, work));
  noteStray(session, typed, !result.ok && !isContinued);
  const advice = result.ok || isContinued ? null : adviceOn(session, typed);
  return advice === null ? result : { ...result, message: [...(result.message ?? []), line(advice)] };
}

/** What was perhaps meant by a line that failed as Xi. */
function adviceOn(session: Session, typed: string): string | null {
  const [, word] = /^([a-z-]+)(?:$|\s+\w)/.exec(typed) ?? [];
  if (COMMANDS.some(({ name }) => name === word)) return `A command starts with a colon: :${typed}`;
  if (session.mode instanceof DebugMode) return "The running program's values are shown by :print NAME.";
  if (session.strayLines !== "" && !session.debuggee) return "For three-address code, go on, or start with :new tac.";
  return aloneRemark(session);
}

async function executeCommand(session: Session, typed: string, work: Invocation): Promise<Result> {
  const [, word, argument] = /^:\s*(\S*)\s*(.*)$/s.exec(typed) ?? [];
  let name = word;
  const result = await attempt(session, word, () => {
    const command = commandNamed(word);
    name = command.name;
    return run(session, command, argument, work);
  });
  return { ...result, command: name };
}

async function run(session: Session, command: Command, argument: string, work: Invocation): Promise<Reply> {
  if (argument !== "" && command.usage === undefined) throw new UserError(`:${command.name} takes no argument`);
  const reply =
    (await session.mode?.handle(command.name, argument, work)) ?? (await command.run(session, argument, work));
  if (command.repeats) session.lastMovement = `:${command.name} ${argument}`.trim();
  return reply;
}

async function failed(session: Session, error: unknown): Promise<Reply> {
  const compiling = { path: session.path, config: session.config };
  const { status, lines } = await failureOf(session.host, error, compiling, Math.min(session.canvas.width, 100));
  const message = lines.map((text) => line(/(^|: )(\S+ )?error: /.test(text) ? styled("bad", text) : text));
  const canBeStepped = error instanceof CompileError && error.message === session.rejected?.debuggee.error?.message;
  const offer = canBeStepped ? [line(styled("dim", ":error goes to the step that finds it."))] : [];
  return { status, message: [...message, ...offer], data: null };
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
    if (!isCommand) return partial === "" ? [] : namesAtPrompt(session);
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
