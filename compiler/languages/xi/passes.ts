import { present } from "../../core/invariant.ts";
import { atOnce, type PassOver } from "../../core/pass.ts";
import type { Source } from "../../core/source.ts";
import type { TreeForms } from "../../tree/pass.ts";
import type { Program } from "./syntax/ast.ts";
import { lex } from "./syntax/lexer.ts";
import { parseProgram } from "./syntax/parser.ts";
import type { Token } from "./syntax/token.ts";
import { generateTrees } from "./translate/irgen.ts";
import { checkProgram } from "./types/check.ts";
import type { CheckedProgram } from "./types/checked.ts";

export interface XiForms extends TreeForms {
  readonly source: Source;
  tokens: readonly Token[] | null;
  ast: Program | null;
  checked: CheckedProgram | null;
}

export const XI_PASSES: readonly PassOver<XiForms>[] = [
  {
    name: "lex",
    summary: "cut the text into tokens",
    about: "The lexer groups characters into names, numbers, strings and punctuation, and drops spaces and comments.",
    ...atOnce("source", "tokens", ({ source }) => lex(source)),
  },
  {
    name: "parse",
    summary: "build the syntax tree",
    about:
      "The parser finds the structure of the tokens by recursive descent: one function for each rule of the grammar.",
    ...atOnce("tokens", "ast", ({ source, tokens }) => parseProgram(source, present(tokens, "tokens"))),
  },
  {
    name: "check",
    summary: "resolve names and check types",
    about: "The checker finds the declaration of every name and the type of every expression, or rejects the program.",
    ...atOnce("ast", "checked", ({ source, ast }, options) =>
      checkProgram(source, present(ast, "syntax tree"), options.findInterface),
    ),
  },
  {
    name: "irgen",
    summary: "translate to the tree IR",
    about:
      "Each construct becomes a tree of a few machine-like operations. Loops and ifs turn into labels and jumps, and an array access into a bounds check and address arithmetic.",
    paper: "Appel, Modern Compiler Implementation, chapter 7",
    ...atOnce("checked", "tree", ({ source, checked }, options) =>
      generateTrees(source, present(checked, "types"), options),
    ),
  },
];
