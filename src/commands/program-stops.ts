// Breakpoints of the running program, as opposed to the compiler's.
import { UserError } from "../../compiler/core/errors.ts";
import { type Reply, say } from "../session/reply.ts";
import { describeProgramBreakpoint, type ProgramBreakpoint } from "../session/running/breakpoints.ts";
import { DebugMode } from "../session/running/debug-mode.ts";
import type { Session } from "../session/session.ts";

export function lineNumbered(session: Session, digits: string): number {
  const count = session.program.timeline.pipeline.source.text.replace(/\n$/, "").split("\n").length;
  const number = Number(digits);
  if (number < 1 || number > count) throw new UserError(`there is no line ${digits}: the lines are 1 to ${count}`);
  return number;
}

export function addProgramBreakpoint(session: Session, wanted: Omit<ProgramBreakpoint, "id">): Reply {
  const breakpoint = session.addProgramBreakpoint(wanted);
  const { mode } = session;
  const placed = mode instanceof DebugMode ? mode.places.lineOf(breakpoint) : undefined;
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
