// `:break`, `:breaks` and `:delete` serve the running program as well as the compiler. This is the program's half.
import { UserError } from "../../compiler/errors.ts";
import { line } from "../../tui/views/view.ts";
import { describeBreakpoint } from "../session/breakpoints.ts";
import { describeProgramBreakpoint, type ProgramBreakpoint } from "../session/running/breakpoints.ts";
import { ProgramDetour } from "../session/running/detour.ts";
import type { Session } from "../session/session.ts";
import { type Command, type Invocation, type Reply, reportOf, say, wordsIn } from "./command.ts";

/** Runs any command, and takes over what is about the program's breakpoints. */
export async function runWithProgramStops(
  command: Command,
  session: Session,
  argument: string,
  work: Invocation,
): Promise<Reply> {
  const usual = async (text: string): Promise<Reply> => command.run(session, text, work);
  if (command.name === "break") return setBreakpoint(session, argument, usual);
  if (session.programBreakpoints.length === 0) return usual(argument);
  if (command.name === "breaks") return listAll(session);
  return command.name === "delete" ? deleteAny(session, argument, usual) : usual(argument);
}

type Usual = (argument: string) => Promise<Reply>;

async function setBreakpoint(session: Session, argument: string, usual: Usual): Promise<Reply> {
  const [, digits] = /^(?:line\s+)?(\d+)$/.exec(argument) ?? [];
  if (digits !== undefined) return added(session, { on: "line", name: String(lineNumbered(session, digits)) });
  if (!session.debuggee?.functions.includes(argument)) return usual(argument);
  // A function may share its name with a pass or a kind of step. What is being stepped through decides.
  const onFunction = (): Reply => added(session, { on: "function", name: argument });
  if (session.detour instanceof ProgramDetour) return onFunction();
  return usual(argument).catch((error: unknown) => {
    if (error instanceof UserError) return onFunction();
    throw error;
  });
}

function lineNumbered(session: Session, digits: string): number {
  const count = session.loaded.timeline.pipeline.source.text.replace(/\n$/, "").split("\n").length;
  const number = Number(digits);
  if (number < 1 || number > count) throw new UserError(`there is no line ${digits}: the lines are 1 to ${count}`);
  return number;
}

function added(session: Session, wanted: Omit<ProgramBreakpoint, "id">): Reply {
  const breakpoint = session.addProgramBreakpoint(wanted);
  const { detour } = session;
  const placed = detour instanceof ProgramDetour ? detour.places.lineOf(breakpoint) : undefined;
  let remark = "";
  if (placed === undefined) remark = " :debug starts a run.";
  else if (placed === null) remark = " This run has no code there.";
  else if (wanted.on === "line" && placed !== Number(wanted.name))
    remark = ` That line has no code at this stage, so the run stops at line ${placed}.`;
  return {
    ...say(`Breakpoint ${breakpoint.id}: stop ${describeProgramBreakpoint(breakpoint)}.${remark}`),
    data: { ...breakpoint, line: placed ?? null },
  };
}

function listAll({ breakpoints, programBreakpoints }: Session): Reply {
  const rows = [
    ...breakpoints.map((breakpoint) => ({ breakpoint, words: describeBreakpoint(breakpoint) })),
    ...programBreakpoints.map((breakpoint) => ({ breakpoint, words: describeProgramBreakpoint(breakpoint) })),
  ].sort((a, b) => a.breakpoint.id - b.breakpoint.id);
  const lines = rows.map(({ breakpoint, words }) => line(`${breakpoint.id}  ${words}`));
  return {
    report: reportOf(() => ({ title: "breakpoints", lines })),
    data: { breakpoints: rows.map(({ breakpoint }) => breakpoint) },
  };
}

async function deleteAny(session: Session, argument: string, usual: Usual): Promise<Reply> {
  const own = session.programBreakpoints.map(({ id }) => String(id));
  const doomed = argument === "all" ? [...session.breakpoints.map(({ id }) => String(id)), ...own] : wordsIn(argument);
  const others = doomed.filter((id) => !own.includes(id));
  if (others.length > 0 || doomed.length === 0) await usual(others.join(" "));
  session.programBreakpoints = session.programBreakpoints.filter(({ id }) => !doomed.includes(String(id)));
  return say(`Deleted ${doomed.join(", ")}.`);
}
