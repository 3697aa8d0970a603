import { CompileError } from "../../../../compiler/core/source.ts";
import { lex } from "../../../../compiler/languages/xi/syntax/lexer.ts";
import { parseProgram } from "../../../../compiler/languages/xi/syntax/parser.ts";
import { checkProgram } from "../../../../compiler/languages/xi/types/check.ts";
import { compile } from "../../../support/compile.ts";

export const sourceOf = (text, path = "test.xi") => ({ path, text });

export const parse = (text) => parseProgram(sourceOf(text), lex(sourceOf(text)));

export function checked(text, interfaces = {}) {
  const find = (file) =>
    Object.hasOwn(interfaces, file.slice(0, -4)) ? sourceOf(interfaces[file.slice(0, -4)], file) : null;
  return checkProgram(sourceOf(text), parse(text), find);
}

/** Puts statements on line 2 of a program. */
export const inMain = (body) => `main(args: int[][]) {\n${body}\n}\n`;

export const summary = ({ span, message }) => `${span.line}:${span.column} ${message}`;

export function errorsThrownBy(work) {
  try {
    work();
    return [];
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}

/** The diagnostics of a whole program: none if it is valid. */
export function errorsOf(text, interfaces = {}) {
  return errorsThrownBy(() => checked(text, interfaces));
}

/** Checks the first of the files as the command line would, with the others beside it. */
export function checkedUnit(files, settings = {}) {
  const [[path, text]] = Object.entries(files);
  const findInterface = (name) => (Object.hasOwn(files, name) ? sourceOf(files[name], name) : null);
  return compile(text, { path, findInterface, settings, at: "check" });
}
