/** The text of the `.lexed`, `.parsed` and `.typed` files that CS 4120's test harness compares. */

import { CompileError, type Diagnostic, type InterfaceFinder, type Source, type Span } from "../../../core/source.ts";
import { capitalized } from "../../../core/words.ts";
import { IncompleteInput } from "../../token-cursor.ts";
import { type Dialect, isInterfacePath, OXI, XI } from "../dialects.ts";
import { lex } from "../syntax/lexer.ts";
import { escapeText } from "../syntax/literals.ts";
import { parseInterface, parseProgram } from "../syntax/parser.ts";
import type { Token } from "../syntax/token.ts";
import { checkInterface, checkProgram } from "../types/check.ts";
import { interfaceTree, programTree, showSExpression } from "./course-tree.ts";

interface CourseFile {
  readonly text: string;
  /** The first error, which is also the last line of the text. */
  readonly error: Diagnostic | null;
}

/** A line for each token, up to the first lexical error. */
export function lexedFile(source: Source, dialect: Dialect = XI): CourseFile {
  const tokens: Token[] = [];
  const { text, error } = courseFile(() => {
    lex(source, dialect, tokens);
    return "";
  });
  const lines = tokens.filter(({ kind }) => kind !== "end").map((token) => `${place(token.span)} ${spell(token)}\n`);
  return { text: lines.join("") + text, error };
}

export function parsedFile(source: Source, dialect: Dialect = XI): CourseFile {
  return courseFile(() =>
    showSExpression(
      isInterfacePath(source.path)
        ? interfaceTree(parse(source, dialect, parseInterface))
        : programTree(parse(source, dialect, parseProgram)),
    ),
  );
}

/** `title` is what the verdict calls the language. */
export function typedFile(
  source: Source,
  findInterface: InterfaceFinder,
  dialect: Dialect = XI,
  title: string = (dialect === OXI ? XI : dialect).title,
): CourseFile {
  return courseFile(() => {
    if (isInterfacePath(source.path)) {
      parse(source, dialect, parseInterface);
      checkInterface(source, dialect, findInterface);
    } else checkProgram(source, parse(source, dialect, parseProgram), findInterface);
    return `Valid ${title} Program\n`;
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
function parse<Tree>(
  source: Source,
  dialect: Dialect,
  rule: (source: Source, tokens: readonly Token[], dialect: Dialect) => Tree,
): Tree {
  const tokens: Token[] = [];
  try {
    lex(source, dialect, tokens);
  } catch (lexical) {
    if (!(lexical instanceof CompileError)) throw lexical;
    try {
      rule(source, [...tokens, { kind: "end", text: "", span: lexical.diagnostics[0].span }], dialect);
    } catch (earlier) {
      if (!(earlier instanceof IncompleteInput)) throw earlier;
    }
    throw lexical;
  }
  return rule(source, tokens, dialect);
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
