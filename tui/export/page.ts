// The whole pipeline as one page that needs no other file: the source, and beside it a column for each pass.
import { counted } from "../../compiler/core/words.ts";
import { NAME } from "../screen/highlighter.ts";
import { coloured } from "../syntax-colours.ts";
import { sanitize } from "../views/text/lines.ts";
import type { Line, Segment, Style } from "../views/view.ts";
import { styleRules } from "./colours.ts";
import { type Content, element, joined, type Markup, tag, trusted } from "./markup.ts";

/** What one pass did to one function. */
export interface PassColumn {
  readonly pass: string;
  readonly summary: string;
  /** "12 → 9 instructions" */
  readonly outcome: string;
  readonly tally: string;
  /** Null if the pass changed nothing. */
  readonly code: readonly Line[] | null;
  /** The first of the steps, or all of them. */
  readonly steps: readonly { readonly kind: string; readonly words: string; readonly sourceLine?: number }[];
  readonly stepCount: number;
}

export interface FunctionSection {
  readonly name: string;
  readonly sourceLine: number;
  readonly columns: readonly PassColumn[];
}

export interface PipelinePage {
  readonly file: string;
  readonly flags: string;
  readonly source: readonly Line[];
  /** One for each function. The first is shown first. */
  readonly chapters: readonly FunctionSection[];
}

/** The texts of the files in `assets/`. */
interface Assets {
  readonly style: string;
  readonly script: string;
  /** Its SHA-256 in base 64, by which the page allows that script and no other. */
  readonly scriptDigest: string;
}

/** Longer code starts folded, so that the page opens at once. */
const LONGEST_UNFOLDED = 1500;
/** Colouring is slow, so the code after this many lines stays plain. */
const MAX_COLOURED = 10_000;
const STYLES: readonly Style[] = ["dim", "label", "keyword", "literal", "comment"];
const MARKS = { "+": "added", "~": "changed", "-": "removed" };
const HINT = "Point at a line, a value or a block to light it everywhere. Click to keep it lit; Esc clears.";

/** Each name is a `var`, for the script to link. The compiler's remarks name values, while a program's are prose. */
function token({ text, style }: Segment, isSource: boolean): Markup {
  const hasNames = !style || style === "label" || (style === "comment" && !isSource);
  if (!hasNames) return element("span", { class: style }, text);
  const parts = text.split(new RegExp(`(${NAME.source})`)).map((part, k) => (k % 2 ? element("var", {}, part) : part));
  return style ? element("span", { class: style }, joined(parts)) : joined(parts);
}

function listing(lines: readonly Line[], isColoured: boolean): Markup {
  const rows = lines.map((line) => {
    const { segments, sourceLine, block, mark } = sanitize(line, false);
    const isSource = segments.some(({ language }) => language === "xi");
    const tokens = (isColoured ? segments.flatMap(coloured) : segments).map((segment) => token(segment, isSource));
    return element("p", { class: mark && MARKS[mark], "data-line": sourceLine, "data-block": block }, joined(tokens));
  });
  return element("div", { class: "code", tabindex: 0 }, joined(rows, "\n"));
}

function stepsFold({ steps, stepCount, code }: PassColumn): Content {
  if (stepCount === 0) return null;
  const items = steps.map(({ kind, words, sourceLine }) =>
    element("li", { "data-line": sourceLine }, element("b", {}, kind), " ", words),
  );
  const rest = stepCount - steps.length;
  return element(
    "details",
    { class: "steps", open: code === null },
    element("summary", {}, counted(stepCount, "step")),
    element("ol", {}, joined(items, "\n")),
    rest > 0 ? element("p", {}, `${rest} not listed here: :step shows them all.`) : null,
  );
}

function columnOf(column: PassColumn, isColoured: boolean): Markup {
  const { pass, summary, outcome, tally, code } = column;
  const facts = [element("p", {}, summary), element("p", { class: "tally" }, tally)];
  return element(
    "details",
    { class: code ? "pass" : "pass idle", open: code !== null && code.length <= LONGEST_UNFOLDED },
    element("summary", {}, element("h2", {}, pass), element("small", {}, outcome)),
    element(
      "div",
      { class: "body" },
      element("div", { class: "facts" }, ...facts),
      code && listing(code, isColoured),
      stepsFold(column),
    ),
  );
}

function* sectionsOf(chapters: readonly FunctionSection[]): Generator<string, Markup> {
  const sections: Markup[] = [];
  let lineCount = 0;
  for (const { name, sourceLine, columns } of chapters) {
    const drawn: Markup[] = [];
    for (const column of columns) {
      lineCount += column.code?.length ?? 0;
      drawn.push(columnOf(column, lineCount <= MAX_COLOURED));
      yield `exporting: ${name}`;
    }
    const attributes = { "aria-label": name, "data-start": sourceLine, hidden: sections.length > 0 };
    sections.push(element("section", attributes, joined(drawn, "\n")));
  }
  return joined(sections, "\n");
}

function header({ file, flags, chapters }: PipelinePage): Markup {
  const options = chapters.map(({ name }) => element("option", {}, name));
  return element(
    "header",
    {},
    element("h1", {}, file),
    element("select", { "aria-label": "function", autocomplete: "off" }, joined(options)),
    element("code", {}, flags),
    element("p", {}, HINT),
    element("span", { class: "key added" }, "new"),
    element("span", { class: "key changed" }, "changed"),
    element("nav", { "aria-label": "passes" }),
  );
}

/** Yields words on its progress. */
export function* pipelineHtml(page: PipelinePage, { style, script, scriptDigest }: Assets): Generator<string, string> {
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptDigest}'`;
  const head = [
    tag("meta", { charset: "utf-8" }),
    tag("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    tag("meta", { "http-equiv": "Content-Security-Policy", content: policy }),
    element("title", {}, `${page.file}, pass by pass`),
    element("style", {}, trusted(`${styleRules(STYLES)}\n${style}`)),
  ];
  const source = element("aside", {}, element("h2", {}, "source"), listing(page.source, true));
  const body = [
    header(page),
    element("main", {}, source, yield* sectionsOf(page.chapters)),
    element("script", { type: "module" }, trusted(script)),
  ];
  const html = element(
    "html",
    { lang: "en" },
    element("head", {}, joined(head, "\n")),
    element("body", {}, joined(body, "\n")),
  );
  return `<!doctype html>\n${html.markup}\n`;
}
