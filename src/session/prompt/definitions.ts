// Definitions typed at the prompt become part of the program's text, so every command treats them like any other.
import { CompileError, type Diagnostic, type Source, type Span } from "../../../compiler/core/source.ts";
import { fixedDialect, OXI, XI } from "../../../compiler/languages/xi/dialects.ts";
import type { Program, TopLevel } from "../../../compiler/languages/xi/syntax/ast.ts";
import { lex } from "../../../compiler/languages/xi/syntax/lexer.ts";
import { parseProgram } from "../../../compiler/languages/xi/syntax/parser.ts";

export const PROMPT_PATH = "<prompt>";

interface TypedDefinition {
  readonly name: string;
  /** The entry that it was typed in, and its place there. */
  readonly entry: Source;
  readonly span: Span;
}

export interface Typed {
  readonly uses: readonly string[];
  readonly definitions: readonly TypedDefinition[];
}

export const NOTHING_TYPED: Typed = { uses: [], definitions: [] };

export function nameOfDefinition(definition: TopLevel): string {
  if (definition.kind === "function") return definition.header.name;
  return definition.kind === "global" ? definition.binding.name : definition.name;
}

export function withEntry(typed: Typed, entry: Source, program: Program, uses: readonly string[]): Typed {
  const added = program.definitions.map((each) => ({ name: nameOfDefinition(each), entry, span: each.span }));
  const kept = typed.definitions.filter(({ name }) => !added.some((other) => other.name === name));
  return { uses: [...new Set([...typed.uses, ...uses])], definitions: [...kept, ...added] };
}

/** The file, with what was typed after it. The file's lines keep their numbers. */
export class Composition {
  readonly source: Source;
  /** Where each typed definition starts in `source`. */
  private readonly places: { readonly typed: TypedDefinition; readonly start: number; readonly line: number }[] = [];

  /** `dialect` is the value of that setting. */
  constructor(file: Source | null, typed: Typed, dialect: string) {
    let text = file ? adapted(file, typed, dialect) : typed.uses.map((name) => `use ${name}\n`).join("");
    for (const definition of typed.definitions) {
      if (text !== "") text += text.endsWith("\n") ? "\n" : "\n\n";
      this.places.push({ typed: definition, start: text.length, line: text.split("\n").length });
      text += `${definition.entry.text.slice(definition.span.start, definition.span.end)}\n`;
    }
    this.source = { path: file?.path ?? PROMPT_PATH, text };
  }

  /** Makes an error point at the text as it was typed. `entry` is the one now being added, if any. */
  blame({ diagnostics }: CompileError, entry: Source | null): CompileError {
    return new CompileError(
      diagnostics.map((diagnostic) => {
        const traced = this.trace(diagnostic);
        if (traced.source === entry) return traced;
        if (entry) return { ...traced, hint: "what was typed would break this, so nothing has changed" };
        return traced === diagnostic
          ? traced
          : { ...traced, hint: "this was typed at the prompt: type it anew, or start afresh with :load" };
      }),
    );
  }

  private trace(diagnostic: Diagnostic): Diagnostic {
    const { source, span } = diagnostic;
    const place = this.places.findLast(({ start }) => start <= span.start);
    if (source !== this.source || !place) return diagnostic;
    const origin = place.typed.span;
    const shift = origin.start - place.start;
    const line = span.line - place.line + origin.line;
    const column = span.column + (span.line === place.line ? origin.column - 1 : 0);
    const moved = { start: span.start + shift, end: span.end + shift, line, column };
    return { ...diagnostic, source: place.typed.entry, span: moved };
  }
}

/** Which of Xi and OXi a file is in makes no difference to where its definitions stand. */
function parsed(file: Source, setting: string): Program {
  const dialect = fixedDialect(file.path, setting);
  try {
    return parseProgram(file, lex(file, dialect ?? XI), dialect ?? XI);
  } catch (error) {
    if (dialect || !(error instanceof CompileError)) throw error;
    return parseProgram(file, lex(file, OXI), OXI);
  }
}

function adapted(file: Source, typed: Typed, dialect: string): string {
  if (typed.uses.length + typed.definitions.length === 0) return file.text;
  const { uses, definitions } = parsed(file, dialect);
  const replaced = definitions.filter((each) => typed.definitions.some(({ name }) => name === nameOfDefinition(each)));
  const text = replaced.reduceRight(blankedOut, file.text);
  const missing = typed.uses.filter((name) => !uses.some((use) => use.name === name));
  if (missing.length === 0) return text;
  const added = missing.map((name) => `use ${name}`).join(" ");
  const end = uses.at(-1)?.span.end;
  return end === undefined ? `${added} ${text}` : `${text.slice(0, end)} ${added}${text.slice(end)}`;
}

function blankedOut(text: string, definition: TopLevel): string {
  const { start, end } = definition.span;
  const lineBreaks = text.slice(start, end).replace(/[^\n]/g, "");
  const rest = text.slice(end).replace(/^[ \t]*;/, "");
  const hasLineToItself = lineBreaks !== "" || /^[ \t]*(\n|$)/.test(rest);
  const remark = hasLineToItself ? `// ${nameOfDefinition(definition)} was redefined at the prompt: see below.` : "";
  return text.slice(0, start) + remark + lineBreaks + rest;
}
