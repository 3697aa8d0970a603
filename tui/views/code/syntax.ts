// The front end's products: tokens and the syntax tree.
import type { OutlineNode } from "../../../compiler/languages/xi/syntax/outline.ts";
import type { Token } from "../../../compiler/languages/xi/syntax/token.ts";
import { treeRows } from "../draw/tree.ts";
import { findRow, type Line, lazyLines, line, styled, type View } from "../view.ts";

const KIND_WIDTH = "character".length;

export function tokensView(all: readonly Token[], firstLine: number): View {
  const tokens = all.filter((token) => token.kind !== "end");
  const placeWidth = String(tokens.at(-1)?.span.line ?? 1).length + 4;
  function lineAt(index: number): Line {
    const { kind, text, span } = tokens[index];
    const category = kind !== text ? kind : /^[a-z]/.test(text) ? "keyword" : "symbol";
    const place = `${span.line}:${span.column}`.padEnd(placeWidth);
    return {
      ...line(styled("dim", `${place} ${category.padEnd(KIND_WIDTH)} `), { text, language: "xi" }),
      sourceLine: span.line,
    };
  }
  return {
    title: "tokens",
    lines: lazyLines(tokens.length, lineAt),
    top: findRow(tokens, ({ span }) => span.line >= firstLine) ?? 0,
    data: () => ({
      tokens: tokens.map(({ kind, text, span }) => ({ kind, text, line: span.line, column: span.column })),
    }),
  };
}

export function astView(roots: readonly OutlineNode[], firstLine: number): View {
  const rows = roots.flatMap((root) => treeRows(root, (node) => node.children));
  const lines = rows.map(({ node, prefix }): Line => {
    const [label, type] = node.label.split(/ (?=: [\w[\]]+$)/);
    const name = node.children.length > 0 ? styled("strong", label) : { text: label, language: "xi" as const };
    return { ...line(styled("dim", prefix), name, styled("dim", type ? ` ${type}` : "")), sourceLine: node.span.line };
  });
  const top = findRow(rows, ({ node }) => node.span.line >= firstLine) ?? 0;
  return { title: "syntax tree", lines, top, data: () => ({ roots }) };
}
