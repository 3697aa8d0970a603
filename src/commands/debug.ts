// Stepping through the running program.
import { UserError } from "../../compiler/core/errors.ts";
import { parseFragment } from "../../compiler/languages/xi/syntax/parser.ts";
import type { Debuggee } from "../session/debuggee.ts";
import { aloneRemark } from "../session/evaluate.ts";
import { compileTyped, lexTyped } from "../session/prompt/compile.ts";
import { PROMPT_PATH } from "../session/prompt/definitions.ts";
import { type Reply, say } from "../session/reply.ts";
import { DebugMode } from "../session/running/debug-mode.ts";
import type { Session } from "../session/session.ts";
import type { Invocation, Work } from "../session/work.ts";
import type { Command } from "./command.ts";
import { functionNamed } from "./load.ts";
import { arrival } from "./move.ts";

/** Before there is any code, the first IR stands in: it is plainer to step through than nested trees. */
function stageToRun({ timeline, lastFinished }: Debuggee): number {
  const hasCode = lastFinished >= timeline.pipeline.firstCodeIndex;
  return hasCode ? lastFinished : timeline.stages.findIndex(({ pass }) => pass.to === "ir");
}

async function runOfMain(session: Session, work: Work): Promise<DebugMode> {
  const { timeline, functions, focus } = session.program;
  if (!functions.includes("main") && aloneRemark(session) === null) {
    throw new UserError(`there is no main to run; give a call instead, as in :debug ${focus}(…)`);
  }
  const stage = stageToRun(session.program);
  return new DebugMode(session, await timeline.reach(stage, work), timeline.stages[stage].name, null);
}

async function runOfCall(session: Session, text: string, work: Work): Promise<DebugMode> {
  const { functions, timeline } = session.program;
  const alone = aloneRemark(session);
  if (alone !== null) throw new UserError(`${alone} :debug alone runs its main`);
  const source = { path: PROMPT_PATH, text };
  const typed = lexTyped(session, source);
  const fragment = parseFragment(source, typed.tokens, typed.dialect);
  if (fragment.kind !== "expression" || fragment.expression.kind !== "call") {
    const example = `${functions.includes(text) ? text : session.program.focus}(…)`;
    throw new UserError(`:debug takes a call with its arguments, as in :debug ${example}, or nothing to run main`);
  }
  if (!fragment.expression.receiver) functionNamed(session, fragment.expression.name);
  const stage = timeline.stages[stageToRun(session.program)].name;
  const { unit, entryArguments, outputs } = await compileTyped(session, source, typed, stage, work);
  const resultTypes = outputs.filter(({ role }) => role === "value").map(({ type }) => type);
  return new DebugMode(session, unit, stage, { entryArguments, resultTypes });
}

async function debug(session: Session, argument: string, work: Invocation): Promise<Reply> {
  if (argument === "off") {
    if (!(session.mode instanceof DebugMode)) return say("No program is being debugged.");
    session.mode = null;
    session.lastMovement = null;
    return arrival(session.program, "Back in the compilation.");
  }
  const mode = await (argument === "" || argument === "main"
    ? runOfMain(session, work)
    : runOfCall(session, argument, work));
  const reply = await mode.begin(work);
  session.mode = mode;
  session.lastMovement = ":step";
  return reply;
}

function running({ mode }: Session, command: string): DebugMode {
  if (mode instanceof DebugMode) return mode;
  throw new UserError(`:${command} looks at a running program: start one with :debug, or :debug CALL`);
}

export const DEBUG_COMMANDS: readonly Command[] = [
  {
    name: "debug",
    group: "Run",
    usage: "[CALL|off]",
    summary: "step through main, or a call, as the code stands at this stage",
    details:
      "Then :step runs one instruction, :next one source line and :finish the rest of the call; :back, :prev, :continue, :reverse-continue and :restart move through the run too. :break LINE and :break FUNCTION stop it. :print, :backtrace, :regs and :frame look at it. :debug off or :goto returns to the compilation.",
    complete: ({ debuggee }, words) => (words.length === 0 ? [...(debuggee?.functions ?? []), "off"] : []),
    run: debug,
  },
  {
    name: "print",
    group: "Run",
    usage: "[NAME]",
    summary: "show a value of the running program, or all",
    details:
      "NAME is a variable (its newest version), a value such as sum.2, a global, a register, a slot such as stack:0, a cell such as a[i], or length(a).",
    complete: ({ mode }) => (mode instanceof DebugMode ? mode.names : []),
    run: (session, argument) => running(session, "print").print(argument),
  },
  {
    name: "backtrace",
    group: "Run",
    summary: "show the calls that the running program is in",
    run: (session) => running(session, "backtrace").backtrace(),
  },
];
