// Highlights, in any pane, what a step or the cursor touches, and finds the values that the cursor can pick.
import type { Subjects } from "../../compiler/core/explanation.ts";
import { withoutVersion } from "../../compiler/ir/names.ts";
import { KEYWORDS } from "../../compiler/languages/xi/syntax/token.ts";
import { coloured } from "../syntax-colours.ts";
import { idsOf } from "../views/code/code.ts";
import { sanitize, sliceLine, widthOf } from "../views/text/lines.ts";
import { type Line, plainText, type Segment } from "../views/view.ts";

export const NAME = /[A-Za-z_][\w']*(?:\.\d+)*/g;

const LONGEST_NAME = 200;

export class Highlighter {
  private readonly ids: ReadonlySet<number>;
  private readonly variables: ReadonlySet<string>;

  /** The cursor highlights more than a step does: all code of its source line, and all versions of its variable. */
  constructor(
    readonly subjects: Subjects,
    private readonly isCursor: boolean,
  ) {
    this.ids = idsOf(subjects);
    this.variables = new Set(Array.from(subjects.values, withoutVersion));
  }

  touches({ node, sourceLine }: Line): boolean {
    if (node && (this.subjects.nodes.has(node) || this.ids.has(node.id ?? -1))) return true;
    return sourceLine !== undefined && this.subjects.lines.has(sourceLine) && (this.isCursor || !node);
  }

  /** Colours the line's code, and highlights the touched names in it and what matches the search. */
  apply(line: Line, search: string): Line {
    const isSource = line.segments.some(({ language }) => language === "xi");
    const { values, blocks } = this.subjects;
    const isLit = (name: string): boolean => {
      if (line.isProse) return false;
      if (isSource) return this.variables.has(name) && (this.isCursor || this.touches(line));
      return values.has(name) || blocks.has(name) || (this.isCursor && values.has(withoutVersion(name)));
    };
    const segments = line.segments.flatMap(coloured);
    const text = plainText({ segments });
    const lit = new Uint8Array(text.length);
    for (const { 0: name, index } of text.matchAll(NAME)) if (isLit(name)) lit.fill(1, index, index + name.length);
    if (search !== "") {
      const [haystack, needle] = [text.toLowerCase(), search.toLowerCase()];
      for (let at = haystack.indexOf(needle); at >= 0; at = haystack.indexOf(needle, at + 1))
        lit.fill(1, at, at + needle.length);
    }
    return { ...line, segments: lit.includes(1) ? splitAtHighlights(segments, lit) : segments };
  }
}

/** Splits segments where the highlight starts and ends. */
function splitAtHighlights(segments: readonly Segment[], lit: Uint8Array): Segment[] {
  const pieces: Segment[] = [];
  let offset = 0;
  for (const segment of segments) {
    for (let start = 0, end = 1; start < segment.text.length; end++) {
      if (end < segment.text.length && lit[offset + end] === lit[offset + start]) continue;
      pieces.push({ ...segment, text: segment.text.slice(start, end), lit: segment.lit || lit[offset + start] === 1 });
      start = end;
    }
    offset += segment.text.length;
  }
  return pieces;
}

type Mentioned = { readonly kind: string; readonly name: string };
interface NodeWithValues {
  readonly args?: readonly Mentioned[];
  readonly results?: readonly Mentioned[];
  readonly result?: Mentioned;
  readonly operands?: readonly { readonly value: Mentioned }[];
}

const NOT_VALUES = new RegExp(`^(?:${KEYWORDS.join("|")}|func|jump)$`);

/** The values on a line, left to right: its instruction's, or else its names that are not keywords or calls. */
export function valuesOn(line: Line | undefined): string[] {
  const text = line ? plainText(line) : "";
  const { args, results, operands, result } = (line?.node ?? {}) as NodeWithValues;
  const mentioned = [result, ...(results ?? []), ...(args ?? []), ...(operands ?? []).map(({ value }) => value)];
  const known = new Set(mentioned.flatMap((item) => (item?.kind === "value" ? [item.name] : [])));
  const names = [...text.replace(/\/\/.*|"(?:[^"\\]|\\.)*"/g, "").matchAll(NAME)].filter(({ 0: name, index, input }) =>
    known.size > 0 ? known.has(name) : input[index + name.length] !== "(" && !NOT_VALUES.test(name),
  );
  return [...new Set(names.map(([name]) => name))];
}

/** The value whose name covers a column of the line, as it is shown. */
export function valueAt(line: Line, column: number, ascii: boolean): string | null {
  // What lies far past the pointer cannot matter, and a line may be very long.
  const text = plainText(sliceLine(sanitize(line, ascii), 0, column + LONGEST_NAME));
  const under = [...text.matchAll(NAME)].find(({ 0: name, index }) => {
    const start = widthOf(text.slice(0, index));
    return column >= start && column < start + name.length;
  });
  return under && !line.isProse && valuesOn(line).includes(under[0]) ? under[0] : null;
}
