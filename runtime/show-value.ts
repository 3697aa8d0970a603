// Shows a word of a run as the value that its type says it is.
import { isNamed, isReference, type NamedType, type Type } from "../compiler/ir/source-type.ts";
import { POISON } from "./vm/bytecode.ts";
import { instanceAt } from "./vm/layouts.ts";
import { type Memory, showAddress } from "./vm/memory.ts";
import { codePointOf, decodeCells } from "./vm/streams.ts";

const MAX_CELLS = 64;
/** Of records and objects inside each other. */
const MAX_NESTING = 8;
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\t": "\\t", '"': '\\"', "\\": "\\\\" };
/** Control characters are not among these, so the text is safe in a terminal. */
const PRINTABLE = /^[\p{L}\p{M}\p{N}\p{P}\p{S} \n\t]+$/u;

/** At most `mostCells` cells and fields are shown, inner ones included. Without a type, an address is in hex. */
export function showValue(memory: Memory, word: bigint, type: Type | null, mostCells: number = MAX_CELLS): string {
  let cellsLeft = mostCells;
  const open = new Set<bigint>();

  function show(value: bigint, as: Type | null): string {
    if (as === null) return showWord(memory, value);
    if (as.kind === "bool" && (value === 0n || value === 1n)) return String(value === 1n);
    if (as.kind === "char") return showCharacter(value);
    if (as.kind === "pointer") return showAddress(value);
    if (isReference(as) && value === 0n) return "null";
    if (isNamed(as)) return showInstance(value, as);
    if (as.kind !== "array") return String(value);
    const cells = memory.peekArray(value);
    if (cells === null) return `<no array at ${showAddress(value)}>`;
    const parts: string[] = [];
    while (parts.length < cells.length && cellsLeft-- > 0) parts.push(show(cells[parts.length], as.element));
    const text = as.element.kind === "int" ? asText(cells.subarray(0, parts.length), parts.length < cells.length) : "";
    if (parts.length < cells.length) parts.push(`… ${cells.length - parts.length} more`);
    return `{${parts.join(", ")}}${text}`;
  }

  function showInstance(address: bigint, declared: NamedType): string {
    const instance = instanceAt(memory, address, declared);
    if (!instance) return `<${declared.name} at ${showAddress(address)}>`;
    const {
      type: { name },
      fields,
    } = instance;
    if (open.has(address)) return `<the enclosing ${name}>`;
    if (open.size === MAX_NESTING) return `${name}{…}`;
    open.add(address);
    const parts: string[] = [];
    for (const { field, word: held } of fields)
      if (cellsLeft-- > 0) parts.push(`${field.name}: ${show(held, field.type)}`);
    open.delete(address);
    return `${name}{${[...parts, ...(parts.length < fields.length ? ["…"] : [])].join(", ")}}`;
  }

  return show(word, type);
}

function showCharacter(code: bigint): string {
  const text = asText(BigInt64Array.of(code), false);
  return text === "" ? `the character ${code}` : `'${text.slice(2, -1)}'`;
}

function showWord(memory: Memory, word: bigint): string {
  if (word === POISON) return "<clobbered>";
  return (memory.peek(word) ?? memory.peek(word - 8n)) === null ? String(word) : showAddress(word);
}

/** The cells as a quoted string after a space, if they read as one. */
export function asText(cells: BigInt64Array, isCut: boolean): string {
  const text = decodeCells(cells);
  const isText = PRINTABLE.test(text) && /\S/.test(text) && cells.every((cell) => BigInt(codePointOf(cell)) === cell);
  return isText ? ` "${text.replace(/[\n\t"\\]/g, (character) => ESCAPES[character])}${isCut ? "…" : ""}"` : "";
}
