// A .xi file that is valid Xi is Xi, even if it names a variable `new`. Any other is OXi. Where neither accepts it,
// it is taken for the one that its author seems to have meant, so that the errors and their hints make sense.
import { CompileError, type InterfaceFinder, type Source } from "../../core/source.ts";
import { type Dialect, isInterfacePath, OXI, XI } from "./dialects.ts";
import { lex } from "./syntax/lexer.ts";
import { parseInterface, parseProgram } from "./syntax/parser.ts";
import type { Token } from "./syntax/token.ts";
import { checkInterface, checkProgram } from "./types/check.ts";

const OXI_WORDS: ReadonlySet<string> = new Set(OXI.keywords.filter((word) => !XI.keywords.includes(word)));

/** It uses one of OXi's keywords, and declares none of them as a name. Then it cannot be valid Xi. */
export function usesOxiWords(tokens: readonly Token[]): boolean {
  let uses = false;
  for (let at = 0; at < tokens.length; at++) {
    if (!OXI_WORDS.has(tokens[at].text)) continue;
    const next = tokens[at + 1]?.kind;
    if (next === ":" || next === "(" || tokens[at - 1]?.kind === "use") return false;
    uses = true;
  }
  return uses;
}

/** Checks a program or an interface, and throws its errors. */
export function checkFile(source: Source, dialect: Dialect, findInterface: InterfaceFinder): void {
  const tokens = lex(source, dialect);
  if (!isInterfacePath(source.path)) checkProgram(source, parseProgram(source, tokens, dialect), findInterface);
  else {
    parseInterface(source, tokens, dialect);
    checkInterface(source, dialect, findInterface);
  }
}

export function xiOrOxi(source: Source, findInterface: InterfaceFinder): Dialect {
  const asXi = errorOf(() => checkFile(source, XI, findInterface));
  return asXi && isMeantAsOxi(source, findInterface, asXi) ? OXI : XI;
}

/** For a file that Xi has rejected with `asXi`. */
export function isMeantAsOxi(source: Source, findInterface: InterfaceFinder, asXi: CompileError): boolean {
  const asOxi = errorOf(() => checkFile(source, OXI, findInterface));
  const tokens: Token[] = [];
  errorOf(() => lex(source, OXI, tokens));
  if (
    !asOxi ||
    usesOxiWords(tokens) ||
    tokens.some(({ kind }, at) => kind === "class" && tokens[at + 1]?.kind === "name")
  )
    return true;
  // OXi gets past an error of syntax, in the file or in an interface, and not just by taking `string` for a class.
  const [[inXi], [inOxi]] = [asXi.diagnostics, asOxi.diagnostics];
  return (
    inXi.phase !== "semantic" &&
    inOxi.phase === "semantic" &&
    (inOxi.source !== inXi.source || inOxi.span.line !== inXi.span.line)
  );
}

export function errorOf(work: () => unknown): CompileError | null {
  try {
    work();
    return null;
  } catch (error) {
    if (error instanceof CompileError) return error;
    throw error;
  }
}
