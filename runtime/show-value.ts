// Shows a word of a run as the Xi value that its type says it is.
import type { Type } from "../compiler/ir/source-type.ts";
import { POISON } from "./vm/bytecode.ts";
import { type Memory, showAddress } from "./vm/memory.ts";
import { codePointOf, decodeCells } from "./vm/streams.ts";

const MAX_CELLS = 64;
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\t": "\\t", '"': '\\"', "\\": "\\\\" };
/** Control characters are not among these, so the text is safe in a terminal. */
const PRINTABLE = /^[\p{L}\p{M}\p{N}\p{P}\p{S} \n\t]+$/u;

/** At most `mostCells` cells are shown, those of inner arrays included. Without a type, an address is in hex. */
export function showValue(memory: Memory, word: bigint, type: Type | null, mostCells: number = MAX_CELLS): string {
  let cellsLeft = mostCells;

  function show(value: bigint, as: Type | null): string {
    if (as === null) return showWord(memory, value);
    if (as.kind === "bool" && (value === 0n || value === 1n)) return String(value === 1n);
    if (as.kind !== "array") return String(value);
    const cells = memory.peekArray(value);
    if (cells === null) return `<no array at ${showAddress(value)}>`;
    const parts: string[] = [];
    while (parts.length < cells.length && cellsLeft-- > 0) parts.push(show(cells[parts.length], as.element));
    const text = as.element.kind === "int" ? asText(cells.subarray(0, parts.length), parts.length < cells.length) : "";
    if (parts.length < cells.length) parts.push(`… ${cells.length - parts.length} more`);
    return `{${parts.join(", ")}}${text}`;
  }

  return show(word, type);
}

function showWord(memory: Memory, word: bigint): string {
  if (word === POISON) return "<clobbered>";
  return (memory.peek(word) ?? memory.peek(word - 8n)) === null ? String(word) : showAddress(word);
}

function asText(cells: BigInt64Array, isCut: boolean): string {
  const text = decodeCells(cells);
  const isText = PRINTABLE.test(text) && /\S/.test(text) && cells.every((cell) => BigInt(codePointOf(cell)) === cell);
  return isText ? ` "${text.replace(/[\n\t"\\]/g, (character) => ESCAPES[character])}${isCut ? "…" : ""}"` : "";
}
