// Breakpoints and watches.
import { UserError } from "../../compiler/core/errors.ts";
import { nearest } from "../../compiler/core/nearest.ts";
import { codeOf, definedBy } from "../../compiler/pipeline/code.ts";
import { everyPass, PROBLEM_PASSES } from "../../compiler/pipeline/languages.ts";
import type { Pass } from "../../compiler/pipeline/unit.ts";
import { line } from "../../tui/views/view.ts";
import { stagesOf } from "../config.ts";
import { wordsIn } from "../session/arguments.ts";
import { type Breakpoint, describeBreakpoint } from "../session/breakpoints.ts";
import { type Reply, reportOf, say } from "../session/reply.ts";
import { describeProgramBreakpoint } from "../session/running/breakpoints.ts";
import { DebugMode } from "../session/running/debug-mode.ts";
import type { Session } from "../session/session.ts";
import type { Command } from "./command.ts";
import { functionNamed } from "./load.ts";
import { stageNames } from "./move.ts";
import { addProgramBreakpoint, lineNumbered } from "./program-stops.ts";
import { valueNamed } from "./why.ts";

function passesInUse({ debuggee, config }: Session): Pass[] {
  return (debuggee?.timeline.stages ?? stagesOf(config)).map((stage) => stage.pass);
}

function eventKinds(passes: readonly Pass[]): string[] {
  return [...new Set(passes.flatMap((pass) => pass.guides.flatMap((guide) => Object.keys(guide.words))))];
}

/** The values of the function in focus, as it now stands. */
export function valueNames({ debuggee }: Session): string[] {
  const lines = (debuggee && codeOf(debuggee.moment.unit, debuggee.focus)?.lines) ?? [];
  const params = /\((.+)\)/.exec(lines[0]?.text ?? "")?.[1].split(", ") ?? [];
  return [
    ...new Set([...params, ...lines.flatMap(({ node }) => (node ? definedBy(node).map((value) => value.name) : []))]),
  ];
}

function added(session: Session, wanted: Omit<Breakpoint, "id">, remark = ""): Reply {
  const breakpoint = session.addBreakpoint(wanted);
  const noun = wanted.on === "value" ? "Watch" : "Breakpoint";
  return { ...say(`${noun} ${breakpoint.id}: stop ${describeBreakpoint(breakpoint)}.${remark}`), data: breakpoint };
}

function setBreakpoint(session: Session, argument: string): Reply {
  const [, digits] = /^(?:line\s+)?(\d+)$/.exec(argument) ?? [];
  if (digits !== undefined)
    return addProgramBreakpoint(session, { on: "line", name: String(lineNumbered(session, digits)) });
  // A function may share its name with a pass or a kind of step. What is being stepped through decides.
  // The front end's steps have names that are common in programs, such as `node`; `:break on node` means the step.
  const passes = everyPass(session.config.options.plugins);
  const kinds = eventKinds(passes.filter(({ recorded }) => !recorded));
  const isOfCompiler = passes.some((pass) => pass.name === argument) || kinds.includes(argument);
  const isFunction =
    session.debuggee?.functions.includes(argument) && (!isOfCompiler || session.mode instanceof DebugMode);
  return isFunction
    ? addProgramBreakpoint(session, { on: "function", name: argument })
    : breakInCompiler(session, argument);
}

function listed(session: Session): { breakpoint: { readonly id: number }; words: string }[] {
  const { breakpoints, programBreakpoints } = session;
  return [
    ...breakpoints.map((breakpoint) => ({ breakpoint, words: describeBreakpoint(breakpoint) })),
    ...programBreakpoints.map((breakpoint) => ({ breakpoint, words: describeProgramBreakpoint(breakpoint) })),
  ].sort((a, b) => a.breakpoint.id - b.breakpoint.id);
}

function breakpointIds(session: Session): string[] {
  return listed(session).map(({ breakpoint }) => String(breakpoint.id));
}

function breakInCompiler(session: Session, argument: string): Reply {
  const words = wordsIn(argument);
  const wantsEvent = words[0] === "on" && words.length > 1;
  const [name, preposition, fnName, ...rest] = words.slice(wantsEvent ? 1 : 0);
  const hasBadEnding = rest.length > 0 || (preposition !== undefined && (preposition !== "in" || fnName === undefined));
  if (name === undefined || hasBadEnding) {
    throw new UserError(
      ":break needs a pass or a kind of step, as in :break regalloc, :break ssa in gcd or :break phi",
    );
  }
  const fn = fnName === undefined ? null : functionNamed(session, fnName);
  const passes = [...everyPass(session.config.options.plugins), ...PROBLEM_PASSES];
  const running = passesInUse(session);
  const isRun = stageNames(session).includes(name) || running.some((pass) => pass.name === name);
  // `hoist` is a pass of one language, and a kind of step in all. What this pipeline has comes first.
  const isIdle = passes.some((pass) => pass.name === name) && !eventKinds(running).includes(name);
  if (!wantsEvent && (isRun || isIdle)) {
    return added(session, { on: "pass", name, fn }, isRun ? "" : " That pass is not in the pipeline now.");
  }
  if (eventKinds(passes).includes(name)) {
    const remark = eventKinds(running).includes(name) ? "" : " No pass now in the pipeline takes such a step.";
    return added(session, { on: "event", name, fn }, remark);
  }
  const near = nearest(name, [...stageNames(session), ...passes.map((pass) => pass.name), ...eventKinds(passes)]);
  throw new UserError(
    `"${name}" is no pass and no kind of step. ${near ? `Did you mean ${near}?` : ":passes lists both."}`,
  );
}

export const STOP_COMMANDS: readonly Command[] = [
  {
    name: "break",
    group: "Stop",
    usage: "PASS|EVENT [in FN] | LINE",
    summary: "stop before a pass, at a kind of step (phi, hoist, spill), or on a line under :debug",
    details:
      "Without `in`, it is about the function in focus; if that function never takes such a step, about the first one that does. Where a pass and a kind of step share a name, `:break on NAME` means the step. `:doc PASS` lists a pass's kinds of step. A line's number or a function's name stops the running program: see :debug.",
    complete(session, words) {
      if (words.at(-1) === "in") return session.debuggee?.functions ?? [];
      const running = passesInUse(session);
      return words.length === 0 || words.at(-1) === "on" ? [...stageNames(session), ...eventKinds(running)] : ["in"];
    },
    run: setBreakpoint,
  },
  {
    name: "watch",
    group: "Stop",
    usage: "VALUE",
    summary: "stop when a value is made, changed, moved, deleted or allocated",
    details: "A variable's name, such as `sum`, watches all its versions.",
    complete: valueNames,
    async run(session, argument, work) {
      const name = await valueNamed(session.program, argument, work);
      return added(session, { on: "value", name, fn: session.loaded.focus });
    },
  },
  {
    name: "breaks",
    group: "Stop",
    summary: "list the breakpoints and watches",
    run(session) {
      const rows = listed(session);
      const data = { breakpoints: rows.map(({ breakpoint }) => breakpoint) };
      if (rows.length === 0) return { ...say("There are no breakpoints."), data };
      const lines = rows.map(({ breakpoint, words }) => line(`${breakpoint.id}  ${words}`));
      return { report: reportOf(() => ({ title: "breakpoints", lines })), data };
    },
  },
  {
    name: "delete",
    group: "Stop",
    usage: "N…|all",
    summary: "delete breakpoints by their numbers",
    complete: (session) => [...breakpointIds(session), "all"],
    run(session, argument) {
      const ids = breakpointIds(session);
      const chosen = argument === "all" ? ids : wordsIn(argument);
      if (argument === "") throw new UserError(":delete needs a breakpoint's number, or `all`; :breaks lists them");
      const unknown = chosen.find((id) => !ids.includes(id));
      if (unknown !== undefined) throw new UserError(`there is no breakpoint ${unknown}; :breaks lists them`);
      const stays = ({ id }: { readonly id: number }): boolean => !chosen.includes(String(id));
      session.breakpoints = session.breakpoints.filter(stays);
      session.programBreakpoints = session.programBreakpoints.filter(stays);
      return say(`Deleted ${chosen.join(", ") || "nothing"}.`);
    },
  },
];
