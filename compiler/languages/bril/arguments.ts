// The words of a command line, as the arguments of `main`.
import { ArgumentError } from "../../core/errors.ts";
import type { Source } from "../../core/source.ts";
import { counted, shortened } from "../../core/words.ts";
import { MAX_INT, MIN_INT } from "../../ir/operators.ts";
import type { Type } from "../../ir/source-type.ts";
import type { BrilFunction, TypedName } from "./bril.ts";
import { showTypedName } from "./print.ts";

/** The convention of Bril's test runner: a comment such as `# ARGS: 4 20`. */
export function argumentsInComment({ text }: Source): string[] {
  return /^[^#\n]*#[ \t]*ARGS:(.*)$/m.exec(text)?.[1].match(/\S+/g) ?? [];
}

export function wrongCountMessage({ params }: BrilFunction): string {
  const list = params.length > 0 ? ` (${params.map(showTypedName).join(", ")})` : "";
  return `main takes ${counted(params.length, "argument")}${list}`;
}

export function wrongTypeMessage({ name, type }: TypedName): string {
  const wanted =
    type.kind === "int" ? "a whole number of 64 bits" : type.kind === "bool" ? "true or false" : "one character";
  return `main's parameter ${name} takes ${wanted}`;
}

/** Null if the word is no value of the type. */
function argumentValue({ kind }: Type, word: string): bigint | null {
  if (kind === "bool") return word === "true" || word === "false" ? BigInt(word === "true") : null;
  if (kind === "char") return [...word].length === 1 ? BigInt(word.codePointAt(0) ?? 0) : null;
  const number = /^-?\d+$/.test(word) ? BigInt(word) : null;
  return number !== null && number >= MIN_INT && number <= MAX_INT ? number : null;
}

/** Throws `ArgumentError`. `usual` are the words that the file suggests. */
export function argumentValues(main: BrilFunction, words: readonly string[], usual: readonly string[] = []): bigint[] {
  if (words.length !== main.params.length) {
    const advice = usual.length > 0 ? `. The file's comment has: -- ${usual.join(" ")}` : "";
    throw new ArgumentError(`${wrongCountMessage(main)}, and was given ${words.length}${advice}`);
  }
  return main.params.map((param, k) => {
    const value = argumentValue(param.type, words[k]);
    if (value === null) throw new ArgumentError(`${wrongTypeMessage(param)}, not "${shortened(words[k], 40)}"`);
    return value;
  });
}
