// Reads what a filter has written, or says what is wrong with it.
import { UserError } from "../../../core/errors.ts";
import { CompileError } from "../../../core/source.ts";
import { counted, shortened } from "../../../core/words.ts";
import { Places } from "../../places.ts";
import { type BrilProgram, type Located, mainOf } from "../bril.ts";
import { checkBril, IllFormed } from "../read/check.ts";
import { readBrilJson } from "../read/json.ts";
import { withPlacesOf } from "./positions.ts";
import type { FilterEnd, FilterRun } from "./run.ts";

const STDERR_LINES = 10;
const LONGEST_QUOTE = 160;

/** The user's filter has failed. */
export class FilterError extends UserError {
  constructor(
    /** The same for two failures of one kind, whatever the program. */
    readonly symptom: string,
    message: string,
  ) {
    super(message);
  }
}

interface FilterFailure {
  readonly symptom: string;
  /** The first completes "The filter …". */
  readonly lines: readonly string[];
}

interface FilterOutput {
  readonly program: BrilProgram;
  readonly warnings: readonly string[];
}

/** Throws `FilterError`. */
export function filterOutput(stage: string, command: string, before: BrilProgram, run: FilterRun): FilterOutput {
  const result = failureOfEnd(run.end, run.stderr) ?? programIn(run.stdout, before);
  if (!("symptom" in result)) return { ...result, program: withPlacesOf(before, result.program) };
  const [what, ...details] = result.lines;
  const stderr = abridgedLines(run.stderr);
  const lines = [
    `${stage} (${shortened(command, LONGEST_QUOTE)}) ${what}`,
    ...details,
    ...(stderr.length > 0
      ? ["Its standard error:", ...stderr.map((line) => `  ${line}`)]
      : ["Its standard error is empty."]),
  ];
  throw new FilterError(result.symptom, lines.join("\n"));
}

/** Python ends with the error, and Node and Java start with it, so it is the middle that is left out. */
export function abridgedLines(stderr: string): string[] {
  const lines = stderr.trim() === "" ? [] : stderr.trimEnd().split(/\r?\n/);
  const omitted = lines.length - 2 * STDERR_LINES;
  const kept = omitted > 1 ? lines.toSpliced(STDERR_LINES, omitted, `… ${omitted} more lines`) : lines;
  return kept.map((line) => shortened(line, 2 * LONGEST_QUOTE));
}

function failureOfEnd(end: FilterEnd, stderr: string): FilterFailure | null {
  const failure = (line: string, symptom = end.kind as string): FilterFailure => ({ symptom, lines: [line] });
  switch (end.kind) {
    case "time":
      return failure(
        `has not ended after ${counted(end.seconds, "second")}, and was stopped; the setting max-seconds gives it longer`,
      );
    case "output":
      return failure(`wrote more than the limit of ${end.bytes / 2 ** 20} MiB, and was stopped`);
    case "signal":
      return failure(`was killed by ${end.signal}`);
    case "exit": {
      // Most languages name the exception, which tells one crash from another.
      const exception = stderr.match(/\b\w*(?:Error|Exception)\b/g)?.at(-1) ?? "";
      return end.status === 0 ? null : failure(`failed, with exit status ${end.status}`, `${end.status} ${exception}`);
    }
  }
}

function programIn(stdout: string, before: BrilProgram): FilterOutput | FilterFailure {
  if (stdout.trim() === "") return { symptom: "silence", lines: ["wrote nothing: it must print the program, as JSON"] };
  const text = stdout.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  const quote = (start: number, end: number): string =>
    `  ${shortened(text.slice(start, Math.min(end, start + 20 * LONGEST_QUOTE)).replace(/\s+/g, " "), LONGEST_QUOTE)}`;
  try {
    const places = new Places({ path: "", text });
    const program = checkBril(readBrilJson(places));
    const isWhole = program.length > 0 && (mainOf(program) || !mainOf(before));
    if (!isWhole) return { symptom: "no main", lines: ["wrote a program with no @main"] };
    const [old, fresh] = [before, program].map((each) =>
      mainOf(each)
        ?.params.map(({ type }) => type.kind)
        .join(", "),
    );
    if (old === undefined || old === fresh) return { program, warnings: places.warnings.map(({ message }) => message) };
    return { symptom: "parameters", lines: [`changed what @main takes, from (${old}) to (${fresh})`] };
  } catch (error) {
    if (error instanceof IllFormed) {
      const { fn, where, message } = error;
      const index = (fn.items as readonly Located[]).indexOf(where);
      const place = `${index < 0 ? "" : `instrs[${index}] of `}@${fn.name}, on line ${where.span.line} of its output`;
      const lines = [`wrote ill-formed Bril: ${message}`, `That is ${place}:`, quote(where.span.start, where.span.end)];
      return { symptom: `ill-formed ${error.rule}`, lines };
    }
    if (!(error instanceof CompileError)) throw error;
    const [{ span, message }] = error.diagnostics;
    const lineEnd = text.indexOf("\n", span.start);
    const from = Math.max(text.lastIndexOf("\n", span.start - 1) + 1, span.start - LONGEST_QUOTE / 4);
    const isJson = !message.includes("not valid JSON");
    const lines = [
      isJson
        ? `wrote ill-formed Bril: ${message}`
        : `wrote something other than JSON: ${message.replace(/^.*?: /, "")}`,
      `That is on line ${span.line} of its output:`,
      quote(from, Math.max(span.end, lineEnd < 0 ? text.length : lineEnd)),
      ...(isJson ? [] : ["Only the program may go to standard output; send any messages to standard error."]),
    ];
    return { symptom: isJson ? "shape" : "syntax", lines };
  }
}
