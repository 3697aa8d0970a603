// Bril as text, and as JSON. Both are laid out as Bril's own tools do it.
import { showType, type Type } from "../../ir/source-type.ts";
import type { BrilFunction, BrilItem, BrilProgram, Located, TypedName } from "./bril.ts";

/** By the letter that follows a backslash. */
export const CHARACTER_ESCAPES: Readonly<Record<string, number>> = {
  0: 0,
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
};

/** What Bril's text can hold of a name in the IR, or in JSON. */
export function brilName(name: string): string {
  return name
    .replaceAll("$", "%")
    .replace(/[^\w%.]/gu, "_")
    .replace(/^(?=[\d.])/, "_");
}

function showLiteral({ kind }: Type, value: bigint): string {
  if (kind !== "char") return String(kind === "bool" ? value !== 0n : value);
  const letter = Object.keys(CHARACTER_ESCAPES).find((key) => CHARACTER_ESCAPES[key] === Number(value));
  return `'${letter === undefined ? String.fromCodePoint(Number(value)) : `\\${letter}`}'`;
}

export function showTypedName({ name, type }: TypedName): string {
  return `${name}: ${showType(type)}`;
}

/** The three lists that JSON has. */
function operandsOf(item: BrilItem): Record<"funcs" | "args" | "labels", readonly string[]> {
  return {
    funcs: item.op === "call" ? [item.callee] : [],
    args: item.op === "set" ? [item.shadow, ...item.args] : item.op === "label" ? [] : item.args,
    labels: "labels" in item ? item.labels : [],
  };
}

/** Without its `;` or `:`. */
export function showBrilItem(item: BrilItem): string {
  if (item.op === "label") return `.${item.label}`;
  const { funcs, args, labels } = operandsOf(item);
  const operands =
    item.op === "const"
      ? [showLiteral(item.dest.type, item.value)]
      : [...funcs.map((name) => `@${name}`), ...args, ...labels.map((name) => `.${name}`)];
  return `${item.dest ? `${showTypedName(item.dest)} = ` : ""}${[item.op, ...operands].join(" ")}`;
}

export function itemLine(item: BrilItem): string {
  return item.op === "label" ? `${showBrilItem(item)}:` : `  ${showBrilItem(item)};`;
}

export function showBrilSignature({ name, params, result }: Pick<BrilFunction, "name" | "params" | "result">): string {
  const list = params.length > 0 ? `(${params.map(showTypedName).join(", ")})` : "";
  return `@${name}${list}${result ? `: ${showType(result)}` : ""}`;
}

export function brilText(program: BrilProgram): string {
  const lines = program.flatMap((fn) => [`${showBrilSignature(fn)} {`, ...fn.items.map(itemLine), "}"]);
  return lines.map((line) => `${line}\n`).join("");
}

type Json = string | number | bigint | boolean | readonly Json[] | { readonly [key: string]: Json | undefined };

export function brilJson(program: BrilProgram): string {
  return `${spelt({ functions: program.map(functionJson) }, "")}\n`;
}

function typeJson(type: Type): Json {
  return type.kind === "pointer" ? { ptr: typeJson(type.target) } : type.kind;
}

function positionJson({ original }: Located): Record<string, Json | undefined> {
  return original ? { pos: { row: original.row, col: original.col }, src: original.src } : {};
}

function unlessEmpty(list: readonly Json[]): Json | undefined {
  return list.length > 0 ? list : undefined;
}

function functionJson(fn: BrilFunction): Json {
  const args = unlessEmpty(fn.params.map(({ name, type }) => ({ name, type: typeJson(type) })));
  const type = fn.result ? typeJson(fn.result) : undefined;
  return { name: fn.name, args, type, instrs: fn.items.map(itemJson), ...positionJson(fn) };
}

function itemJson(item: BrilItem): Json {
  if (item.op === "label") return { label: item.label, ...positionJson(item) };
  const { op, dest } = item;
  const lists = Object.entries(operandsOf(item)).map(([key, list]) => [key, unlessEmpty(list)]);
  const value = item.op === "const" ? literalJson(item.dest.type, item.value) : undefined;
  const type = dest ? typeJson(dest.type) : undefined;
  return { op, dest: dest?.name, type, value, ...Object.fromEntries(lists), ...positionJson(item) };
}

function literalJson({ kind }: Type, value: bigint): Json {
  return kind === "char" ? String.fromCodePoint(Number(value)) : kind === "bool" ? value !== 0n : value;
}

/** `JSON.stringify` cannot write a bigint. Keys are sorted, and the text is ASCII, for a reader in any locale. */
function spelt(json: Json, indent: string): string {
  if (typeof json === "string")
    return JSON.stringify(json).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  if (typeof json !== "object") return String(json);
  const inner = `${indent}  `;
  const isList = Array.isArray(json);
  const parts = isList
    ? json.map((item) => spelt(item, inner))
    : Object.entries(json)
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .flatMap(([key, field]) => (field === undefined ? [] : `"${key}": ${spelt(field, inner)}`));
  const body = parts.length > 0 ? `\n${inner}${parts.join(`,\n${inner}`)}\n${indent}` : "";
  return isList ? `[${body}]` : `{${body}}`;
}
