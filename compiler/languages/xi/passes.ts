import { present } from "../../core/invariant.ts";
import { atOnce, type Form, type PassContext, type PassOver, type Runner } from "../../core/pass.ts";
import { CompileError, type InterfaceFinder, type Source } from "../../core/source.ts";
import type { TreeForms } from "../../tree/pass.ts";
import { type Dialect, fixedDialect, OXI, XI } from "./dialects.ts";
import type { Program } from "./syntax/ast.ts";
import { lex } from "./syntax/lexer.ts";
import { parseProgram } from "./syntax/parser.ts";
import type { Token } from "./syntax/token.ts";
import { generateTrees } from "./translate/irgen.ts";
import { checkProgram } from "./types/check.ts";
import type { CheckedProgram } from "./types/checked.ts";
import { isMeantAsOxi, usesOxiWords } from "./xi-or-oxi.ts";

export interface XiForms extends TreeForms {
  readonly source: Source;
  dialect: Dialect | null;
  tokens: readonly Token[] | null;
  ast: Program | null;
  checked: CheckedProgram | null;
}

type Analysis = (unit: XiForms, dialect: Dialect, findInterface: InterfaceFinder) => void;

const ANALYSES: Readonly<Record<"tokens" | "ast" | "checked", Analysis>> = {
  tokens(unit, dialect) {
    unit.tokens = lex(unit.source, dialect);
  },
  ast(unit, dialect) {
    unit.ast = parseProgram(unit.source, present(unit.tokens, "tokens"), dialect);
  },
  checked(unit, _, findInterface) {
    unit.checked = checkProgram(unit.source, present(unit.ast, "syntax tree"), findInterface);
  },
};

/** Where the text decides the dialect, it is Xi until it shows otherwise. The forms so far are then made again. */
function analysis(from: Form, to: keyof typeof ANALYSES): Runner<XiForms> & { readonly guides: [] } {
  function run(unit: XiForms, { setting, options: { findInterface } }: PassContext): [] {
    const fixed = fixedDialect(unit.source.path, setting("dialect"));
    unit.dialect ??= fixed ?? XI;
    const mayBeOxi = !fixed && unit.dialect === XI;
    try {
      ANALYSES[to](unit, unit.dialect, findInterface);
      if (!(mayBeOxi && to === "tokens" && usesOxiWords(unit.tokens ?? []))) return [];
    } catch (error) {
      if (!(mayBeOxi && error instanceof CompileError && isMeantAsOxi(unit.source, findInterface, error))) throw error;
    }
    unit.dialect = OXI;
    for (const [form, analyse] of Object.entries(ANALYSES)) {
      analyse(unit, OXI, findInterface);
      if (form === to) break;
    }
    return [];
  }
  return { from, to, guides: [], run };
}

export const XI_PASSES: readonly PassOver<XiForms>[] = [
  {
    name: "lex",
    summary: "cut the text into tokens",
    about: "The lexer groups characters into names, numbers, strings and punctuation, and drops spaces and comments.",
    ...analysis("source", "tokens"),
  },
  {
    name: "parse",
    summary: "build the syntax tree",
    about:
      "The parser finds the structure of the tokens by recursive descent: one function for each rule of the grammar.",
    ...analysis("tokens", "ast"),
  },
  {
    name: "check",
    summary: "resolve names and check types",
    about: "The checker finds the declaration of every name and the type of every expression, or rejects the program.",
    ...analysis("ast", "checked"),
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
