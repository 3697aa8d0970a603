// What each side printed where the two outputs part, from where, and how it ended.
import type { Span } from "../../../compiler/core/source.ts";
import { shortened } from "../../../compiler/core/words.ts";
import type { Pipeline } from "../../../compiler/pipeline/pipeline.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import type { TracedCall } from "../../../runtime/calls/trace.ts";
import { Debugger } from "../../../runtime/debug/debugger.ts";
import { LINE_FEED, utf8Text } from "../../bytes.ts";
import { describeEnd } from "../../running.ts";
import { type Conditions, type Outcome, requestFor } from "../../session/compare.ts";
import type { TheirRun } from "./their-run.ts";

const LONGEST_QUOTE = 120;
const CALLERS_SHOWN = 3;

/** A file to quote lines from. An object file or a binary has no text. */
export interface Listing {
  readonly path: string;
  readonly text: string;
}

/** A program is told its own name, which must be the same on both sides. */
export function namedAs(path: string, unit: Unit): Unit {
  return { ...unit, source: { ...unit.source, path } };
}

export async function describeInterpreted(
  path: string,
  pipeline: Pipeline,
  outcome: Outcome,
  offset: number | null,
  conditions: Conditions,
  program: string,
): Promise<string[]> {
  const { stdout, end } = outcome;
  const placeOf = ({ start, end, line, column }: Span): string =>
    `${path}:${line}:${column}: ${quoted(pipeline.source.text.slice(start, end))}`;
  // Once the trees are lowered, each call is a moment of its own.
  const lowered = Math.max(
    pipeline.stages.findIndex(({ pass }) => pass.name === "lower"),
    pipeline.firstCodeIndex,
  );
  const printers =
    offset !== null && offset < stdout.length
      ? await callsThatPrinted(offset, namedAs(program, pipeline.compile(lowered)), conditions)
      : [];
  const stop = "span" in end && end.span.line > 0 ? placeOf(end.span) : null;
  return describeSide(path, outcome, offset, printers.map(placeOf), stop, conditions);
}

export function describeNative(
  listing: Listing,
  run: TheirRun,
  offset: number | null,
  conditions: Conditions,
): string[] {
  const { outcome, recording, stoppedAt } = run;
  const calls = recording?.calls ?? [];
  const hasPrinted = (call: TracedCall): boolean =>
    offset !== null && call.printedBefore <= offset && offset < call.printedAfter;
  const printers = calls.filter((call) => hasPrinted(call) && call.site > 0).reverse();
  const places = printers[0]?.probe.isLibrary
    ? printers.slice(0, CALLERS_SHOWN).map(({ site }) => lineIn(listing, site))
    : [];
  return describeSide(
    listing.path,
    outcome,
    offset,
    places,
    stoppedAt > 0 ? lineIn(listing, stoppedAt) : null,
    conditions,
  );
}

export function lineIn({ path, text }: Listing, line: number): string {
  return `${path}:${line}: ${quoted(text.split("\n", line)[line - 1].trim())}`;
}

function quoted(code: string): string {
  return shortened(code.replace(/\s+/g, " "), LONGEST_QUOTE);
}

function describeSide(
  path: string,
  { stdout, end }: Outcome,
  offset: number | null,
  printers: readonly string[],
  stop: string | null,
  { limits }: Conditions,
): string[] {
  return [
    path,
    ...(offset === null ? [] : [`  ${describeOutput(stdout, offset)}`]),
    ...printers.map((place, k) => `    ${k === 0 ? "at" : "called from"} ${place}`),
    `  ${describeEnd(end, limits)}`,
    ...(stop === null ? [] : [`    at ${stop}`]),
  ];
}

export function describeOutput(stdout: Uint8Array, offset: number): string {
  const start = offset === 0 ? 0 : stdout.lastIndexOf(LINE_FEED, offset - 1) + 1;
  if (start === stdout.length) return "printed no such line";
  const end = stdout.indexOf(LINE_FEED, offset);
  const from = Math.max(start, offset - LONGEST_QUOTE / 2);
  const text = shortened(utf8Text(stdout.subarray(from, end < 0 ? stdout.length : end)), LONGEST_QUOTE);
  return `printed "${from > start ? "…" : ""}${text}"${end < 0 ? ", with no line end" : ""}`;
}

/** The statement that printed the byte at `offset`, and its callers. It bisects the run's time. */
async function callsThatPrinted(offset: number, unit: Unit, conditions: Conditions): Promise<Span[]> {
  const run = new Debugger(unit, requestFor(unit, conditions));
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
