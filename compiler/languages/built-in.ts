// Code that a language brings along, written as IR text.
import { NO_SPAN } from "../core/source.ts";
import { writable } from "../core/writable.ts";
import { type IrModule, instrsOf } from "../ir/ir.ts";
import { parseIr } from "../ir/parse.ts";

/** Nothing in it has a place in the user's source. */
export function builtInModule(text: string): IrModule {
  const module = parseIr({ path: "", text });
  for (const fn of module.functions) for (const part of [fn, ...instrsOf(fn)]) writable(part).span = NO_SPAN;
  return module;
}

/** An array's length stands before its first cell. */
export function textDatum(name: string, text: string): string {
  const codes = Array.from(text, (letter) => letter.codePointAt(0));
  return `text ${name} = [${[codes.length, ...codes].join(", ")}]`;
}
