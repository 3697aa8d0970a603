// Writing to the standard streams.
import type { Palette } from "../../tui/paint.ts";
import type { Failure } from "../failure.ts";

interface Envelope {
  readonly command: string;
  readonly ok: boolean;
  readonly position?: unknown;
  readonly text: string;
  readonly data: unknown;
}

const NOWHERE = { pass: null, function: null, step: 0 };

export function printJson({ command, ok, position = NOWHERE, text, data }: Envelope): void {
  printJsonLine({ command, ok, position, text, data });
}

/** Like `JSON.stringify`, which on Windows has too little stack for a tree at the depth limit. A bigint is a string. */
function jsonOf(value: unknown): string | undefined {
  if (typeof value === "bigint") return `"${value}"`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const parts: string[] = [];
  if (Array.isArray(value)) {
    for (const item of value) parts.push(jsonOf(item) ?? "null");
    return `[${parts.join(",")}]`;
  }
  for (const [key, field] of Object.entries(value)) {
    const json = jsonOf(field);
    if (json !== undefined) parts.push(`${JSON.stringify(key)}:${json}`);
  }
  return `{${parts.join(",")}}`;
}

export function printJsonLine(value: unknown): void {
  const json = jsonOf(value) ?? "null";
  // JSON escapes the C0 controls itself. A terminal obeys these others too, and some readers end a line at them.
  printLines([
    json.replace(
      /[\u007f-\u009f\u2028\u2029\p{Bidi_Control}]/gu,
      (symbol) => `\\u${symbol.charCodeAt(0).toString(16).padStart(4, "0")}`,
    ),
  ]);
}

export function printLines(lines: readonly string[], stream: NodeJS.WriteStream = process.stdout): void {
  if (lines.length > 0) stream.write(`${lines.join("\n")}\n`);
}

/** The answer of a command that needs no session. */
export function answer(command: string, json: boolean, lines: readonly string[], data: unknown): void {
  if (json) printJson({ command, ok: true, text: lines.join("\n"), data });
  else printLines(lines);
}

/** Returns the exit status. */
export function complain(command: string, json: boolean, { lines, status }: Failure): number {
  if (json) printJson({ command, ok: false, text: lines.join("\n"), data: null });
  printLines(lines, process.stderr);
  return status;
}

/** Null for no colour. Some terminals name their colours in COLORFGBG, of which 0 to 6 and 8 are dark. */
export function paletteFor(stream: NodeJS.WriteStream): Palette {
  if (!usesColour(stream)) return null;
  return /;[0-68]$/.test(process.env.COLORFGBG ?? "") ? "dark" : "light";
}

export function usesColour(stream: NodeJS.WriteStream = process.stdout): boolean {
  return stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}
