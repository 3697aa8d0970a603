// Lines and strings of an assembly file. The C and LLVM output lay out theirs in the same way.
import type { CodeLine } from "../../core/listing.ts";

export function isDirective({ text }: CodeLine): boolean {
  return /^\s+\./.test(text);
}

export function indented(text: string): string {
  return text.endsWith(":") ? text : `  ${text}`;
}

/** A string for the assembler, in which nothing but printable ASCII is left. */
export function quoted(text: string): string {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => {
    const character = String.fromCharCode(byte);
    if (character === '"' || character === "\\") return `\\${character}`;
    return byte >= 0x20 && byte < 0x7f ? character : `\\${byte.toString(8).padStart(3, "0")}`;
  });
  return `"${bytes.join("")}"`;
}

/** Comma-separated, with at most `perRow` items in each row. */
export function inRows(items: readonly string[], perRow: number): string[] {
  const rows: string[] = [];
  for (let at = 0; at < items.length; at += perRow) rows.push(items.slice(at, at + perRow).join(", "));
  return rows;
}

/** A file's text, with a blank line between the sections that have any lines. */
export function joinSections(sections: readonly (readonly string[])[]): string {
  return `${sections.flatMap((lines) => (lines.length > 0 ? [lines.join("\n")] : [])).join("\n\n")}\n`;
}
