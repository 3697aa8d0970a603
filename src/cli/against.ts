// `xi-repl compare prog.xi --against prog.ir`: where another compiler's work departs from ours.
import type { Span } from "../../compiler/core/source.ts";
import { shortened } from "../../compiler/core/words.ts";
import type { Pipeline } from "../../compiler/pipeline/pipeline.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { Debugger } from "../../runtime/debug/debugger.ts";
import { printable } from "../../tui/views/text/printable.ts";
import { sameBytes, utf8Text } from "../bytes.ts";
import { EXIT } from "../failure.ts";
import { describeEnd, programNameOf, trapOf } from "../running.ts";
import { type Conditions, interpret, type Outcome, ReferenceRun } from "../session/compare.ts";
import type { CliContext } from "./flags.ts";
import { printJson, printLines } from "./output.ts";
import { pipelineAt } from "./source.ts";

const LINE_FEED = 10;
const LONGEST_QUOTE = 120;
const CALLERS_SHOWN = 3;

interface Side {
  readonly path: string;
  readonly pipeline: Pipeline;
  readonly outcome: Outcome;
}

export async function compareAgainst(
  ourPath: string,
  theirPath: string,
  conditions: Conditions,
  { config, json }: CliContext,
): Promise<number> {
  const [ours, theirs] = [ourPath, theirPath].map((path) => pipelineAt(path, config));
  const [ourUnit, theirUnit] = [ours, theirs].map((pipeline) => unitAt(pipeline, pipeline.firstCodeIndex, ourPath));
  const reference = new ReferenceRun(await interpret(ourUnit, conditions, {}), conditions);
  const { outcome, verdict } = await reference.try(theirPath, theirUnit, {});
  const sides: Side[] = [
    { path: ourPath, pipeline: ours, outcome: reference.outcome },
    { path: theirPath, pipeline: theirs, outcome },
  ];
  const offset = verdict === "differ" ? firstDifference(reference.outcome.stdout, outcome.stdout) : null;
  const line =
    offset === null ? null : outcome.stdout.subarray(0, offset).filter((byte) => byte === LINE_FEED).length + 1;
  const headline = {
    agree: `${theirPath} and ${ourPath} agree: the program ${describeEnd(reference.outcome.end, conditions.limits)}.`,
    differ: `${theirPath} and ${ourPath} differ${line === null ? " in how they end" : `, first in line ${line} of the output`}.`,
    undecided: "Undecided: the two agree until a limit stops one of them.",
  }[verdict];
  const lines = [headline];
  if (verdict !== "agree")
    for (const side of sides) lines.push("", ...(await describeSide(side, offset, conditions, ourPath)));

  const stages = sides.map(({ path, outcome: { stdout, end } }) => ({
    pass: path,
    stdout: utf8Text(stdout),
    trap: trapOf(end),
    end: end.kind,
  }));
  const data = { agree: verdict === "agree", verdict, line, stages };
  if (json) printJson({ command: "compare", ok: verdict === "agree", text: lines.map(printable).join("\n"), data });
  else printLines(lines.map(printable));
  return { agree: EXIT.fine, differ: EXIT.failed, undecided: EXIT.undecided }[verdict];
}

/** A program is told its own name, which must be the same on both sides. */
function unitAt(pipeline: Pipeline, stage: number, path: string): Unit {
  return { ...pipeline.compile(stage), source: { ...pipeline.source, path } };
}

function firstDifference(a: Uint8Array, b: Uint8Array): number | null {
  if (sameBytes(a, b)) return null;
  const at = a.findIndex((byte, k) => byte !== b[k]);
  return at < 0 ? a.length : at;
}

/** What one side printed where the two part, from where, and how it ended. */
async function describeSide(
  side: Side,
  offset: number | null,
  conditions: Conditions,
  program: string,
): Promise<string[]> {
  const { stdout, end } = side.outcome;
  const lines = [side.path];
  if (offset !== null) lines.push(`  ${describeOutput(stdout, offset)}`);
  if (offset !== null && offset < stdout.length) {
    // Once the trees are lowered, each call is a moment of its own.
    const lowered = side.pipeline.stages.findIndex(({ pass }) => pass.name === "lower");
    const unit = unitAt(side.pipeline, Math.max(lowered, side.pipeline.firstCodeIndex), program);
    const calls = await callsThatPrinted(offset, unit, conditions);
    lines.push(...calls.map((span, k) => `    ${k === 0 ? "at" : "called from"} ${placeIn(side, span)}`));
  }
  lines.push(`  ${describeEnd(end, conditions.limits)}`);
  if ("span" in end && end.span.line > 0) lines.push(`    at ${placeIn(side, end.span)}`);
  return lines;
}

function describeOutput(stdout: Uint8Array, offset: number): string {
  const start = offset === 0 ? 0 : stdout.lastIndexOf(LINE_FEED, offset - 1) + 1;
  if (start === stdout.length) return "printed no such line";
  const end = stdout.indexOf(LINE_FEED, offset);
  const from = Math.max(start, offset - LONGEST_QUOTE / 2);
  const text = shortened(utf8Text(stdout.subarray(from, end < 0 ? stdout.length : end)), LONGEST_QUOTE);
  return `printed "${from > start ? "…" : ""}${text}"${end < 0 ? ", with no line end" : ""}`;
}

/** The statement that printed the byte at `offset`, and its callers. It bisects the run's time. */
async function callsThatPrinted(offset: number, unit: Unit, conditions: Conditions): Promise<Span[]> {
  const run = new Debugger(unit, { ...conditions, args: [programNameOf(unit), ...conditions.args] });
  async function isPrintedBy(time: number): Promise<boolean> {
    await run.goTo(time);
    return run.output().length > offset || run.end !== null;
  }
  let [before, after] = [0, 1];
  while (!(await isPrintedBy(after))) [before, after] = [after, 2 * after];
  while (after - before > 1) {
    const middle = Math.floor((before + after) / 2);
    if (await isPrintedBy(middle)) after = middle;
    else before = middle;
  }
  await run.goTo(before);
  return run.inspector.backtrace(CALLERS_SHOWN).flatMap(({ span }) => (span.line > 0 ? [span] : []));
}

function placeIn({ path, pipeline }: Side, { start, end, line, column }: Span): string {
  return `${path}:${line}:${column}: ${shortened(pipeline.source.text.slice(start, end).replace(/\s+/g, " "), LONGEST_QUOTE)}`;
}
