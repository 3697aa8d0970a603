// One function under two choices: their figures, and then the code side by side.
import { diffArrays } from "diff";
import type { Code } from "../../../compiler/pipeline/code.ts";
import { type Column, changeOf, firstFitting, showNumber, tableOf, tightened } from "../text/figures.ts";
import { fittedLine, paragraphs, sanitize, sanitizeText, wrap } from "../text/lines.ts";
import { type Canvas, type CodeLanguage, type Line, line, type Segment, styled, type View } from "../view.ts";

const IN_FUNCTION = {
  size: "size",
  phis: "φs",
  moves: "moves",
  spills: "spills",
  reloads: "reloads",
  slots: "slots",
  steps: "steps",
};
const EXECUTED = { instructions: "executed", loads: "loads", stores: "stores" };

type Figures<Headings> = { readonly [K in keyof Headings]?: number };

export interface Side {
  readonly value: string;
  /** The stage that the code is from. */
  readonly pass: string;
  /** These two are null if the function is gone. */
  readonly code: Code | null;
  readonly figures: Figures<typeof IN_FUNCTION> | null;
  readonly program: Figures<typeof IN_FUNCTION>;
  readonly counts: Figures<typeof EXECUTED> | null;
}

type Pair = readonly [left: string | undefined, right: string | undefined];

/** Finding the shortest diff takes quadratic time. Past this many edits, the lines are paired by their numbers. */
const MAX_EDITS = 1500;
const GUTTER = 3;
const WIDEST_HALF = 70;

/** The lines are paired once, and laid out for each canvas. */
export function versusView(
  key: string,
  fn: string,
  sides: readonly Side[],
  notes: readonly string[],
): (canvas: Canvas) => View {
  const [a, b] = sides;
  const [left, right] = sides.map(({ code }) => code?.lines.map(({ text }) => compact(text)) ?? [`(${fn} is gone)`]);
  const pairs = paired(left, right);
  const isSame = pairs.every(([one, other]) => one === other);
  const form = (a.code ?? b.code)?.form;
  const language = form === "machine" ? "asm" : form === "tree" ? "tree" : "ir";
  return (canvas) => {
    const half = Math.min(Math.max((canvas.width - GUTTER) >> 1, 10), WIDEST_HALF);
    const [headA, headB] = sides.map(({ value, pass }) =>
      line(styled("label", `${key}=${value}`), styled("dim", `, after ${pass}`)),
    );
    const prose = [
      ...notes,
      ...(isSame ? [`The code of ${fn} is the same under both. :fn picks another function.`] : []),
    ];
    const lines = [
      ...figureTables(fn, a, b, canvas),
      ...prose.flatMap((text) => paragraphs(text, canvas)),
      line(),
      ...sideBySide(headA, " ", headB, half, canvas),
      ...pairs.flatMap((pair) => codeRows(pair, language, half, canvas)),
    ];
    return { title: `versus: ${key} in ${fn}`, lines };
  };
}

/** Half a screen has no room for columns of padding. */
function compact(text: string): string {
  return text.replace(/\s+/g, (_, at) => (at === 0 ? "  " : " "));
}

function paired(left: string[], right: string[]): Pair[] {
  const zipped = (one: readonly string[], other: readonly string[]): Pair[] =>
    Array.from({ length: Math.max(one.length, other.length) }, (_, k) => [one[k], other[k]]);
  const changes = diffArrays(left, right, { maxEditLength: MAX_EDITS });
  if (!changes) return zipped(left, right);
  return changes.flatMap(({ value, added, removed }, k) => {
    if (removed) return zipped(value, changes[k + 1]?.added ? changes[k + 1].value : []);
    if (added) return changes[k - 1]?.removed ? [] : zipped([], value);
    return zipped(value, value);
  });
}

/** The gutter is that of `diff --side-by-side`. */
function codeRows([left, right]: Pair, language: CodeLanguage, half: number, canvas: Canvas): Line[] {
  const sign = left === right ? " " : left === undefined ? ">" : right === undefined ? "<" : "|";
  const [one, other] = [left, right].map((text = "") => line(sign === " " ? styled("dim", text) : { text, language }));
  return sideBySide(one, sign, other, half, canvas);
}

function sideBySide(left: Line, sign: string, right: Line, half: number, { ascii }: Canvas): Line[] {
  const [one, other] = [left, right].map((side) => wrap(sanitize(side, ascii), half, 6));
  return Array.from({ length: Math.max(one.length, other.length) }, (_, k) =>
    line(
      ...fittedLine(one[k] ?? line(), half, ascii).segments,
      styled("warning", ` ${k === 0 ? sign : " "} `),
      ...(other[k]?.segments ?? []),
    ),
  );
}

/** Next to each other if there is room. */
function figureTables(fn: string, a: Side, b: Side, { width, ascii }: Canvas): Line[] {
  const heading = (text: string): Segment => styled("label", sanitizeText(text, ascii));
  function table<H extends Record<string, string>>(
    title: string,
    headings: H,
    one: Figures<H> | null,
    other: Figures<H> | null,
  ): Column[] {
    const names = [heading(title), { text: a.value }, { text: b.value }, styled("dim", "change")];
    const figures = Object.keys(headings).flatMap((figure): Column[] => {
      const values = [one?.[figure], other?.[figure]];
      if (values.every((value) => value === undefined)) return [];
      const cells = [
        heading(headings[figure]),
        ...values.map((value) => ({ text: showNumber(value) })),
        changeOf(values[0], values[1]),
      ];
      return [{ cells, align: "right", gap: 2 }];
    });
    return [{ cells: names, align: "left", gap: 0 }, ...figures];
  }
  const own = table(`in ${fn}`, IN_FUNCTION, a.figures, b.figures);
  const [wholeA, wholeB] = [a, b].map(({ program, counts }) => ({ size: program.size, ...counts }));
  const whole = table("program", { size: "size", ...EXECUTED }, wholeA, wholeB);
  const divider: Column = { ...whole[0], cells: ["│ program", "│", "│", "│"].map(heading), gap: 1 };
  const both = [...own, divider, ...whole.slice(1)];
  const withoutProgramSize = [...own, divider, ...whole.slice(whole.length > 2 ? 2 : 1)];
  const joined = firstFitting([both, tightened(both), tightened(withoutProgramSize)], width);
  return joined ?? [...tableOf(own), ...tableOf(whole)];
}
