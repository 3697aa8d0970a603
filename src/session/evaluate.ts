// Xi at the prompt: an expression is evaluated, statements are run, and functions are defined.
import { basename } from "node:path";
import { CompileError, type Source } from "../../compiler/core/source.ts";
import { showType } from "../../compiler/ir/source-type.ts";
import { IncompleteInput } from "../../compiler/languages/token-cursor.ts";
import { type Fragment, parseFragment } from "../../compiler/languages/xi/syntax/parser.ts";
import type { Token } from "../../compiler/languages/xi/syntax/token.ts";
import { InterruptedError } from "../../runtime/errors.ts";
import { type RunResult, runInSlices } from "../../runtime/run.ts";
import { outputLines } from "../../tui/views/runs/runs.ts";
import { wrap } from "../../tui/views/text/lines.ts";
import { type Line, line, styled } from "../../tui/views/view.ts";
import { utf8Text } from "../bytes.ts";
import { limitsOf } from "../config.ts";
import { describeEnd, statusOf, trapOf } from "../running.ts";
import { type Compiled, compileTyped, isForeign, lexTyped } from "./prompt/compile.ts";
import { define } from "./prompt/define.ts";
import { PROMPT_PATH } from "./prompt/definitions.ts";
import { continueIf, ENTRY } from "./prompt/entry.ts";
import type { PromptMemory } from "./prompt/memory.ts";
import { type Reply, reportOf } from "./reply.ts";
import type { Session } from "./session.ts";
import type { Work } from "./work.ts";
import { sliceOptionsFor } from "./work.ts";

/** A value was asked for; a declaration is only echoed. */
const MAX_CELLS = { value: 1000, variable: 20 };

/** Takes one more line. With `isLast`, an entry that is still unfinished is an error. */
export async function evaluate(session: Session, text: string, work: Work, isLast = false): Promise<Reply> {
  const earlier = session.unfinished;
  session.unfinished = null;
  const whole = earlier === null ? text : `${earlier}\n${text}`;
  const source = { path: PROMPT_PATH, text: whole.trimEnd() };
  const { tokens: lexed, dialect } = lexTyped(session, source);
  const tokens = withIfForElse(source, lexed, session.memory);
  let fragment: Fragment;
  try {
    fragment = parseFragment(source, tokens, dialect);
  } catch (error) {
    if (!(error instanceof IncompleteInput) || isLast || isGivenUp(whole, tokens)) throw error;
    session.unfinished = whole;
    return {};
  }
  if (fragment.kind === "definitions") return define(session, source, fragment.program, work);
  if (tokens.length === 1) return {};
  const { debuggee } = session;
  const stage = debuggee?.hasCode ? debuggee.timeline.stages[debuggee.runnableStage].name : null;
  return run(session, await compileTyped(session, source, { tokens, dialect }, stage, work), work);
}

function withIfForElse(source: Source, tokens: Token[], { noArmRan }: PromptMemory): Token[] {
  const [{ kind, span }] = tokens;
  if (kind !== "else") return tokens;
  if (noArmRan !== null) return continueIf(tokens, noArmRan);
  const hint = "it must come right after its `if`; inside a loop, put braces around both";
  throw new CompileError([{ phase: "syntax", source, span, message: "this `else` has no `if`", hint }]);
}

/** An empty line ends an entry. Between braces it takes two, since pasted functions have empty lines. */
function isGivenUp(text: string, tokens: readonly Token[]): boolean {
  const count = (kind: Token["kind"]): number => tokens.filter((token) => token.kind === kind).length;
  const emptyLines = text.slice(text.trimEnd().length).split("\n").length - 1;
  return emptyLines >= (count("{") > count("}") ? 2 : 1);
}

async function run(session: Session, compiled: Compiled, work: Work): Promise<Reply> {
  const { unit, entryArguments } = compiled;
  const { host, input, config } = session;
  const request = { host, args: [], input, limits: limitsOf(config), entry: ENTRY, entryArguments };
  const result = await runInSlices(unit, request, sliceOptionsFor(work));
  if (result.end.kind === "interrupted") throw new InterruptedError();
  session.memory = result.end.kind === "exit" ? memoryAfter(compiled, result) : { ...session.memory, noArmRan: null };
  return replyTo(session, compiled, result);
}

function memoryAfter({ outputs, declarations }: Compiled, result: RunResult): PromptMemory {
  const values = result.exportResults(outputs.map(({ type }) => type));
  const flag = outputs.findIndex(({ role }) => role === "else");
  const kept = outputs.flatMap(({ role, name, type }, k) =>
    role === "variable" || role === "global"
      ? [{ name, type, value: values[k], declaration: declarations.get(name) ?? null }]
      : [],
  );
  return { kept, noArmRan: flag < 0 ? null : values[flag] === 1n };
}

function replyTo(session: Session, { outputs, declared, stage }: Compiled, result: RunResult): Reply {
  const { end, counts } = result;
  const shown = (end.kind === "exit" ? outputs : []).flatMap(({ role, name, type }, k) =>
    role === "value" || (role === "variable" && declared.includes(name))
      ? [{ role, name, type: showType(type), text: result.showValue(result.results[k], type, MAX_CELLS[role]) }]
      : [],
  );
  const values = shown.filter(({ role }) => role === "value");
  const value = values.length > 0 ? values.map(({ text }) => text).join(", ") : null;
  const ending: Line[] = shown
    .filter(({ role }) => role === "variable")
    .map(({ name, type, text }) => line(styled("dim", `${name}: ${type} = `), text));
  if (value !== null) ending.push(line(styled("strong", value)));
  if (end.kind !== "exit") {
    const kept = session.memory.kept.length > 0 ? " The variables are as they were before it." : "";
    ending.push(line(styled("bad", `It ${describeEnd(end, limitsOf(session.config))}.`), kept));
  }
  const stdout = utf8Text(result.stdout);
  const report = reportOf(({ width }) => {
    const lines = outputLines(
      stdout,
      ending.flatMap((each) => wrap(each, width)),
    );
    return { title: "output", lines, anchor: lines.length - 1 };
  });
  return {
    ...(stdout === "" ? { message: ending } : { report }),
    data: { value, types: values.map(({ type }) => type), stdout, trap: trapOf(end), end: end.kind, stage, ...counts },
    status: statusOf(end),
  };
}

/** For a program that typed text cannot see. */
export function aloneRemark(session: Session): string | null {
  if (!isForeign(session)) return null;
  const file = basename(session.loaded.timeline.pipeline.source.path);
  return `${file} is not Xi, so the prompt's Xi stands alone: it cannot use that file's functions.`;
}
