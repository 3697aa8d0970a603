// From a file of either kind to a well-formed program.
import { CompileError, type Source } from "../../../core/source.ts";
import { Places } from "../../places.ts";
import { type BrilProgram, brilInstrsOf, variableTypesOf } from "../bril.ts";
import { checkBril, IllFormed } from "./check.ts";
import { readBrilJson } from "./json.ts";
import { readBrilText } from "./text.ts";

/** The text decides, and the file's ending only where that could be neither. */
export function isBrilJson({ path, text }: Source): boolean {
  return /^\s*[{[]/.test(text) || (!/^\s*[@#]/.test(text) && path.toLowerCase().endsWith(".json"));
}

/** Throws `CompileError`. Warnings are left in `places`. */
export function readBril(source: Source, places = new Places(source)): BrilProgram {
  const program = checked(source, () => checkBril(isBrilJson(source) ? readBrilJson(places) : readBrilText(places)));
  if (program.length === 0) places.fail({ start: 0, end: 0 }, "there is no function in this file");
  for (const fn of program) {
    const known = new Set(variableTypesOf(fn).keys());
    for (const { args, span } of brilInstrsOf(fn)) {
      for (const name of args) {
        if (!known.has(name)) places.warn(span, `nothing in @${fn.name} sets ${name}`);
        known.add(name);
      }
    }
  }
  return program;
}

function checked(source: Source, read: () => BrilProgram): BrilProgram {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof IllFormed)) throw error;
    const { where, message, hint } = error;
    throw new CompileError([{ phase: "semantic", source, span: where.span, message, hint }]);
  }
}
