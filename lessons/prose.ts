// Markdown's inline markup, as phrases.
import { Lexer, type MarkedToken, type Token } from "marked";
import type { ProsePhrase } from "./lesson.ts";

export function phrasesOf(markdown: string): ProsePhrase[] {
  return flatten(Lexer.lexInline(markdown));
}

function flatten(tokens: readonly Token[], emphasis?: ProsePhrase["emphasis"]): ProsePhrase[] {
  return (tokens as readonly MarkedToken[]).flatMap((token): ProsePhrase[] => {
    switch (token.type) {
      case "strong":
        return flatten(token.tokens, "strong");
      case "em":
        return flatten(token.tokens, "term");
      case "link":
        return flatten(token.tokens, emphasis);
      case "codespan":
        return [{ text: token.text, emphasis: "code" }];
      default:
        return [{ text: (token.type === "escape" ? token.text : token.raw).replace(/\s*\n\s*/g, " "), emphasis }];
    }
  });
}

export function plainOf(markdown: string): string {
  return phrasesOf(markdown)
    .map(({ text }) => text)
    .join("");
}
