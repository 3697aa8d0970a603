import type { Expr } from "./ast.ts";
import { ESCAPES } from "./lexer.ts";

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

function showCharacter(codePoint: number): string {
  return `'${escapeText([codePoint], "'")}'`;
}

/** An integer literal has no sign: the one that the parser wrapped to the least int was written as 2^63. */
function showInteger(value: bigint): string {
  return BigInt.asUintN(64, value).toString();
}

export function showLiteral(node: Extract<Expr, { kind: "int" | "char" | "bool" | "string" }>): string {
  switch (node.kind) {
    case "int":
      return showInteger(node.value);
    case "char":
      return showCharacter(node.value);
    case "bool":
      return String(node.value);
    case "string":
      return showString(node.codePoints);
  }
}
