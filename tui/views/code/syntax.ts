// The front end's products: tokens and the syntax tree.
import type { Subjects } from "../../../compiler/core/explanation.ts";
import type { TreeFigure } from "../../../compiler/core/figure.ts";
import type { Token } from "../../../compiler/languages/xi/syntax/token.ts";
import { HERE } from "../draw/text.ts";
import { forestRows } from "../draw/tree.ts";
import { findRow, type Line, lazyLines, line, styled, type View } from "../view.ts";

const KIND_WIDTH = "character".length;

export function tokensView(all: readonly Token[], firstLine: number, { extent }: Subjects): View {
  const tokens = all.filter((token) => token.kind !== "end");
  const placeWidth = String(tokens.at(-1)?.span.line ?? 1).length + 4;
  function lineAt(index: number): Line {
    const { kind, text, span } = tokens[index];
    const category = kind !== text ? kind : /^[a-z]/.test(text) ? "keyword" : "symbol";
    const place = `${span.line}:${span.column}`.padEnd(placeWidth);
    return {
      ...line(styled("dim", `${place} ${category.padEnd(KIND_WIDTH)} `), {
        text,
        language: "xi",
        lit: span === extent,
      }),
      sourceLine: extent ? undefined : span.line,
    };
  }
  return {
    title: "tokens",
    lines: lazyLines(tokens.length, lineAt),
    top: findRow(tokens, ({ span }) => span.line >= firstLine) ?? 0,
    anchor: extent && (findRow(tokens, ({ span }) => span.start >= extent.start) ?? tokens.length - 1),
    data: () => ({
      tokens: tokens.map(({ kind, text, span }) => ({ kind, text, line: span.line, column: span.column })),
    }),
  };
}

export function astView(roots: readonly TreeFigure[], firstLine: number): View {
  const rows = forestRows(roots);
  const anchor = findRow(rows, ({ node }) => node.isCurrent === true);
  function lineAt(index: number): Line {
    const { node, prefix } = rows[index];
    const [label, type] = node.label.split(/ (?=: [\w[\]]+$)/);
    const name = node.isOpen
      ? styled("label", `${label} …`)
      : node.children.length > 0
        ? styled("strong", label)
        : { text: label, language: "xi" as const };
    const parts = [styled("dim", prefix), name, styled("dim", type ? ` ${type}` : ""), node.isCurrent ? HERE : ""];
    return { ...line(...parts), sourceLine: anchor === undefined ? node.span?.line : undefined };
  }
  const top = anchor === undefined ? findRow(rows, ({ node }) => (node.span?.line ?? 0) >= firstLine) : 0;
  return { title: "syntax tree", lines: lazyLines(rows.length, lineAt), top, anchor, data: () => ({ roots }) };
}
