// A view is a pure function from compiler data to styled lines and JSON. The full screen, plain text, `--json` and
// `:export` all render the same views. They also do the rest for every view: making text printable, clipping it,
// colouring code, and lighting up what a step or the cursor touches.
import { lastAtMost } from "../../compiler/core/sorted.ts";

/** Roles, not colours: `theme.ts` picks those. Colour is never the only signal. */
export type Style =
  | "dim"
  | "strong"
  | "accent"
  | "label"
  | "good"
  | "bad"
  | "warning"
  | "keyword"
  | "literal"
  | "comment"
  // Colours that only tell things apart, such as registers. Use `series`.
  | `series${number}`;

export type CodeLanguage = "xi" | "oxi" | "rho" | "lam" | "bril" | "ir" | "tree" | "asm";

export interface Segment {
  readonly text: string;
  readonly style?: Style;
  /** The text is code, to be coloured by its syntax. */
  readonly language?: CodeLanguage;
  /** Stands out, as what a step touches does. */
  readonly lit?: boolean;
}

export interface Line {
  readonly segments: readonly Segment[];
  /** What the line shows, so that it lights up together with the other panes. */
  readonly sourceLine?: number;
  readonly block?: string;
  readonly node?: { readonly id?: number };
  /** Its words are English, so an "a" in it is not the program's variable. */
  readonly isProse?: true;
  /** `wrap` broke it off the line above, and dropped this much white space to do so. */
  readonly gap?: "" | " ";
  /** What the pass has done to it so far. It is shown in a pane's margin, and is no part of the text. */
  readonly mark?: "+" | "~" | "-";
}

/** An array will do. A long view makes a line only when it is asked for, since a pane shows few. */
export interface Lines {
  readonly length: number;
  at(index: number): Line | undefined;
}

export interface View {
  readonly title: string;
  readonly lines: Lines;
  /** How many lines at the top stay there when the rest scrolls. */
  readonly headerLines?: number;
  /** The index of the line to scroll to. */
  readonly anchor?: number;
  /** Where a pane starts when there is no anchor. */
  readonly top?: number;
  /** For `--json`. No bigints. */
  readonly data?: () => unknown;
}

export interface Canvas {
  /** In columns. A view should fit itself to this; what is wider can be scrolled to. */
  readonly width: number;
  /** In rows, where that is known. What is longer scrolls. */
  readonly height?: number;
  /** All text will go through `toAscii`, so a view that lines things up must measure it that way. */
  readonly ascii: boolean;
}

const SERIES_COUNT = 8;

export function series(index: number): Style {
  return `series${index % SERIES_COUNT}`;
}

export function styled(style: Style, text: string): Segment {
  return { text, style };
}

export function line(...parts: readonly (string | Segment)[]): Line {
  return { segments: parts.map((part) => (typeof part === "string" ? { text: part } : part)) };
}

export function plainText({ segments }: Line): string {
  return segments.map((segment) => segment.text).join("");
}

export function lazyLines(length: number, make: (index: number) => Line): Lines {
  return { length, at: (index) => (index >= 0 && index < length ? make(index) : undefined) };
}

/** The parts one under another, as lazy as they were. `starts` has the first row of each, and then the length. */
export function concatLines(parts: readonly Lines[]): Lines & { readonly starts: readonly number[] } {
  const starts = [0];
  for (const [index, { length }] of parts.entries()) starts.push(starts[index] + length);
  function at(row: number): Line | undefined {
    const index = lastAtMost(starts, row, (start) => start);
    return parts[index]?.at(row - starts[index]);
  }
  return { length: starts[parts.length], at, starts };
}

export type ViewPart = Pick<View, "lines" | "anchor">;

/** One under another, with the first anchor. */
export function stacked(parts: readonly ViewPart[]): ViewPart {
  const lines = concatLines(parts.map((part) => part.lines));
  const [anchor] = parts.flatMap((part, index) => (part.anchor === undefined ? [] : lines.starts[index] + part.anchor));
  return { lines, anchor };
}

export function allLines(lines: Lines): Line[] {
  return Array.from({ length: lines.length }, (_, index) => lines.at(index) ?? line());
}

/** The first row that matches, trying the tests in order. `false` stands for a test that no row could pass. */
export function findRow<R>(rows: readonly R[], ...tests: (false | ((row: R) => boolean))[]): number | undefined {
  for (const test of tests) {
    const index = test ? rows.findIndex(test) : -1;
    if (index >= 0) return index;
  }
  return undefined;
}
