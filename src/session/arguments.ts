// Reading the argument of a command.
import { UserError } from "../../compiler/core/errors.ts";

/** The N of `:step N`. */
export function countIn(argument: string): number {
  if (argument === "") return 1;
  if (!/^[1-9]\d{0,14}$/.test(argument)) throw new UserError(`expected a number from 1 up, not "${argument}"`);
  return Number(argument);
}

/** Splits at spaces, as a shell does: quotes keep a word together. */
export function wordsIn(argument: string): string[] {
  const words = argument.match(/"(?:[^"\\]|\\.)*"(?=\s|$)|'[^']*'(?=\s|$)|\S+/g) ?? [];
  return words.map(unquoted);
}

/** For an argument that is one path or text, with or without quotes around it. */
export function unquoted(text: string): string {
  if (/^'[^']*'$/.test(text)) return text.slice(1, -1);
  return /^"(?:[^"\\]|\\.)*"$/.test(text) ? text.slice(1, -1).replace(/\\(["\\])/g, "$1") : text;
}

/** The reverse of `unquoted`. */
export function quotedWord(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}
