// Lights up, in any pane, what a step or the cursor touches.
import type { Subjects } from "../../compiler/core/explanation.ts";
import { withoutVersion } from "../../compiler/ir/names.ts";
import { coloured } from "../highlight.ts";
import { idsOf } from "../views/code/code.ts";
import type { Line, Segment } from "../views/view.ts";

export const NAME = /[A-Za-z_][\w']*(?:\.\d+)*/g;

export class Spotlight {
  private readonly ids: ReadonlySet<number>;
  private readonly variables: ReadonlySet<string>;

  /** The cursor casts a wider light than a step: on all code of its source line, and all versions of its variable. */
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

  /** Colours the line's code, and lights its names and what matches the search. */
  shine(line: Line, search: string): Line {
    const isSource = line.segments.some(({ language }) => language === "xi");
    const { values, blocks } = this.subjects;
    const isLit = (name: string): boolean => {
      if (line.isProse) return false;
      if (isSource) return this.variables.has(name) && (this.isCursor || this.touches(line));
      return values.has(name) || blocks.has(name) || (this.isCursor && values.has(withoutVersion(name)));
    };
    const segments = line.segments.flatMap(coloured);
    const text = segments.map((segment) => segment.text).join("");
    const lit = new Uint8Array(text.length);
    for (const { 0: name, index } of text.matchAll(NAME)) if (isLit(name)) lit.fill(1, index, index + name.length);
    if (search !== "") {
      const [haystack, needle] = [text.toLowerCase(), search.toLowerCase()];
      for (let at = haystack.indexOf(needle); at >= 0; at = haystack.indexOf(needle, at + 1))
        lit.fill(1, at, at + needle.length);
    }
    return { ...line, segments: lit.includes(1) ? cut(segments, lit) : segments };
  }
}

/** Cuts segments where the light starts and ends. */
function cut(segments: readonly Segment[], lit: Uint8Array): Segment[] {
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
