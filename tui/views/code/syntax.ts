// The front end's products: tokens and the syntax tree.
import type { OutlineNode } from "../../../compiler/languages/xi/syntax/outline.ts";
import type { Token } from "../../../compiler/languages/xi/syntax/token.ts";
import { type Line, lazyLines, line, styled, type View } from "../view.ts";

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
    top: Math.max(
      tokens.findIndex((token) => token.span.line >= firstLine),
      0,
    ),
    data: () => ({
      tokens: tokens.map(({ kind, text, span }) => ({ kind, text, line: span.line, column: span.column })),
    }),
  };
}

export function astView(roots: readonly OutlineNode[], firstLine: number): View {
  const lines: Line[] = [];
  const pending = roots.map((node) => ({ node, branch: "", trunk: "" })).reverse();
  for (let item = pending.pop(); item; item = pending.pop()) {
    const { node, branch, trunk } = item;
    const [label, type] = node.label.split(/ (?=: [\w[\]]+$)/);
    const name = node.children.length > 0 ? styled("strong", label) : { text: label, language: "xi" as const };
    lines.push({
      ...line(styled("dim", branch), name, styled("dim", type ? ` ${type}` : "")),
      sourceLine: node.span.line,
    });
    for (let k = node.children.length - 1; k >= 0; k--) {
      const isLast = k === node.children.length - 1;
      pending.push({
        node: node.children[k],
        branch: trunk + (isLast ? "└ " : "├ "),
        trunk: trunk + (isLast ? "  " : "│ "),
      });
    }
  }
  const top = Math.max(
    lines.findIndex(({ sourceLine = 0 }) => sourceLine >= firstLine),
    0,
  );
  return { title: "syntax tree", lines, top, data: () => ({ roots }) };
}
