/** The text of the `.lexed`, `.parsed` and `.typed` files that CS 4120's test harness compares. */

import {
  CompileError,
  type Diagnostic,
  type InterfaceFinder,
  NO_SPAN,
  type Source,
  type Span,
} from "../../../core/source.ts";
import { capitalized } from "../../../core/words.ts";
import { IncompleteInput } from "../../token-cursor.ts";
import { lex } from "../syntax/lexer.ts";
import { escapeText } from "../syntax/literals.ts";
import { parseInterface, parseProgram } from "../syntax/parser.ts";
import type { Token } from "../syntax/token.ts";
import { checkProgram } from "../types/check.ts";
import { headerTree, programTree, showSExpression } from "./course-tree.ts";

interface CourseFile {
  readonly text: string;
  /** The first error, which is also the last line of the text. */
  readonly error: Diagnostic | null;
}

/** A line for each token, up to the first lexical error. */
export function lexedFile(source: Source): CourseFile {
  const tokens: Token[] = [];
  const { text, error } = courseFile(() => {
    lex(source, tokens);
    return "";
  });
  const lines = tokens.filter(({ kind }) => kind !== "end").map((token) => `${place(token.span)} ${spell(token)}\n`);
  return { text: lines.join("") + text, error };
}

/** A source whose path ends in `.ixi` is read as an interface. */
export function parsedFile(source: Source): CourseFile {
  return courseFile(() =>
    showSExpression(
      isInterface(source) ? parse(source, parseInterface).map(headerTree) : programTree(parse(source, parseProgram)),
    ),
  );
}

export function typedFile(source: Source, findInterface: InterfaceFinder): CourseFile {
  return courseFile(() => {
    if (isInterface(source)) checkInterface(source);
    else checkProgram(source, parse(source, parseProgram), findInterface);
    return "Valid Xi Program\n";
  });
}

/** The line that the course's compiler prints on standard output. Its path is as the user gave it. */
export function courseErrorLine({ phase, source, span, message }: Diagnostic): string {
  return `${capitalized(phase)} error at ${source.path}:${place(span)}: ${message}`;
}

function courseFile(write: () => string): CourseFile {
  try {
    return { text: write(), error: null };
  } catch (thrown) {
    if (!(thrown instanceof CompileError)) throw thrown;
    const [error] = thrown.diagnostics;
    return { text: `${place(error.span)} error:${error.message}\n`, error };
  }
}

/** These files name the earliest error, so a syntax error wins over a lexical error further on. */
function parse<Tree>(source: Source, rule: (source: Source, tokens: readonly Token[]) => Tree): Tree {
  const tokens: Token[] = [];
  try {
    lex(source, tokens);
  } catch (lexical) {
    if (!(lexical instanceof CompileError)) throw lexical;
    try {
      rule(source, [...tokens, { kind: "end", text: "", span: lexical.diagnostics[0].span }]);
    } catch (earlier) {
      if (!(earlier instanceof IncompleteInput)) throw earlier;
    }
    throw lexical;
  }
  return rule(source, tokens);
}

/** An interface is valid if a program may use it. */
function checkInterface(source: Source): void {
  parse(source, parseInterface);
  checkProgram(source, { uses: [{ name: source.path, span: NO_SPAN }], definitions: [] }, () => source);
}

function isInterface(source: Source): boolean {
  return source.path.endsWith(".ixi");
}

function place({ line, column }: Span): string {
  return `${line}:${column}`;
}

function spell(token: Token): string {
  switch (token.kind) {
    case "name":
      return `id ${token.text}`;
    case "integer":
      return `integer ${token.text}`;
    case "character":
      return `character ${escapeText([token.value], "'")}`;
    case "string":
      return `string ${escapeText(token.value, '"')}`;
    default:
      return token.text;
  }
}
