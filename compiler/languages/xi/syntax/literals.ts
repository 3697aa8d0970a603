import { ESCAPES } from "./lexer.ts";
import type { SyntaxNode } from "./walk.ts";

const ESCAPE_LETTERS: ReadonlyMap<number, string> = new Map(
  Object.entries(ESCAPES).map(([letter, character]) => [character.charCodeAt(0), letter]),
);

/** The inside of a literal between `quote`s, in printable ASCII that lexes back to the same code points. */
export function escapeText(codePoints: readonly number[], quote: '"' | "'"): string {
  const otherQuote = quote === '"' ? "'" : '"';
  const spell = (codePoint: number): string => {
    const letter = ESCAPE_LETTERS.get(codePoint);
    if (letter !== undefined && letter !== otherQuote) return `\\${letter}`;
    return codePoint >= 0x20 && codePoint < 0x7f ? String.fromCharCode(codePoint) : `\\x{${codePoint.toString(16)}}`;
  };
  return codePoints.map(spell).join("");
}

export function showString(codePoints: readonly number[]): string {
  return `"${escapeText(codePoints, '"')}"`;
}

/** A node as it is written, if it is a single token; otherwise null. */
export function showLeaf(node: SyntaxNode): string | null {
  switch (node.kind) {
    case "int":
      // A literal has no sign: the one that the parser wrapped to the least int was written as 2^63.
      return BigInt.asUintN(64, node.value).toString();
    case "char":
      return `'${escapeText([node.value], "'")}'`;
    case "bool":
      return String(node.value);
    case "string":
      return showString(node.codePoints);
    case "name":
      return node.name;
    case "null":
    case "this":
      return node.kind;
    case "discard":
      return "_";
    default:
      return null;
  }
}
