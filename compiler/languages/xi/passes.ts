import { present } from "../../core/invariant.ts";
import type { Form, PassContext, PassOver, Runner } from "../../core/pass.ts";
import { Recorder } from "../../core/recorder.ts";
import type { CompileError, Source } from "../../core/source.ts";
import { guided, type Walk } from "../../core/step.ts";
import type { TreeForms } from "../../tree/pass.ts";
import type { TreeFunction } from "../../tree/tree.ts";
import { type Dialect, fixedDialect, OXI, XI } from "./dialects.ts";
import { rejection } from "./rejection.ts";
import type { Program } from "./syntax/ast.ts";
import { lexGuide, lexSteps } from "./syntax/lexer.explain.ts";
import { lex } from "./syntax/lexer.ts";
import { type ParseEntry, parseSteps } from "./syntax/parse-steps.ts";
import { parseGuide } from "./syntax/parser.explain.ts";
import { parseProgram } from "./syntax/parser.ts";
import type { Token } from "./syntax/token.ts";
import { translationGuide } from "./translate/irgen.explain.ts";
import { generateTrees } from "./translate/irgen.ts";
import { type IrgenEntry, irgenSteps } from "./translate/irgen-steps.ts";
import { checkGuide } from "./types/check.explain.ts";
import { checkProgram } from "./types/check.ts";
import { type CheckEntry, checkSteps } from "./types/check-steps.ts";
import type { CheckedProgram } from "./types/checked.ts";
import { errorOf, isMeantAsOxi, usesOxiWords } from "./xi-or-oxi.ts";

export interface XiForms extends TreeForms {
  readonly source: Source;
  dialect: Dialect | null;
  tokens: readonly Token[] | null;
  ast: Program | null;
  checked: CheckedProgram | null;
}

/** An analysis has run, and made its form unless it met an error. Its steps are still to be taken. */
interface Analysed {
  readonly error: CompileError | null;
  readonly steps: () => Walk;
}

type Analyse = (unit: XiForms, dialect: Dialect, context: PassContext) => Analysed;

const ANALYSES: Readonly<Record<"tokens" | "ast" | "checked", Analyse>> = {
  tokens(unit, dialect) {
    const { source } = unit;
    const tokens: Token[] = [];
    unit.tokens = tokens;
    const error = errorOf(() => lex(source, dialect, tokens));
    return { error, steps: () => guided(lexGuide, lexSteps({ source, dialect }, tokens.splice(0), error, tokens)) };
  },
  ast(unit, dialect, context) {
    const [{ source }, tokens] = [unit, present(unit.tokens, "tokens")];
    const recorder = new Recorder<ParseEntry>(context);
    const error = errorOf(() => {
      unit.ast = parseProgram(source, tokens, dialect, recorder);
    });
    if (error) recorder.log?.push(rejection(error.diagnostics[0], source));
    return { error, steps: () => guided(parseGuide, parseSteps(source, tokens, recorder.entries())) };
  },
  checked(unit, _, context) {
    const [{ source }, program] = [unit, present(unit.ast, "syntax tree")];
    const recorder = new Recorder<CheckEntry>(context);
    const error = errorOf(() => {
      unit.checked = checkProgram(source, program, context.options.findInterface, source.path, recorder);
    });
    return { error, steps: () => guided(checkGuide, checkSteps(source, recorder.entries())) };
  },
};

/** Where the text decides the dialect, it is Xi until it shows otherwise. The forms so far are then made again. */
function analysis(from: Form, to: keyof typeof ANALYSES): Runner<XiForms> & { readonly recorded: true } {
  function* run(unit: XiForms, context: PassContext): Walk {
    const fixed = fixedDialect(unit.source.path, context.setting("dialect"));
    unit.dialect ??= fixed ?? XI;
    let { error, steps } = ANALYSES[to](unit, unit.dialect, context);
    if (!fixed && unit.dialect === XI && showsOxi(unit, to, error, context)) {
      unit.dialect = OXI;
      for (const [form, analyse] of Object.entries(ANALYSES)) {
        context.functionsMet.length = 0;
        ({ error, steps } = analyse(unit, OXI, context));
        if (form === to || error) break;
      }
    }
    if (context.watches(null)) yield* steps();
    if (error) throw error;
  }
  return { from, to, recorded: true, run };
}

function showsOxi(
  { source, tokens }: XiForms,
  made: Form,
  error: CompileError | null,
  { options }: PassContext,
): boolean {
  return error ? isMeantAsOxi(source, options.findInterface, error) : made === "tokens" && usesOxiWords(tokens ?? []);
}

function* translate(unit: XiForms, context: PassContext): Walk {
  const recorder = new Recorder<IrgenEntry>(context);
  const module = generateTrees(unit.source, present(unit.checked, "types"), context.options, recorder);
  const functions: TreeFunction[] = [];
  unit.tree = { ...module, functions };
  yield* guided(translationGuide, irgenSteps(unit.source, recorder.entries(), functions));
  unit.tree = module;
}

export const XI_PASSES: readonly PassOver<XiForms>[] = [
  {
    name: "lex",
    summary: "cut the text into tokens",
    about: "The lexer groups characters into names, numbers, strings and punctuation, and drops spaces and comments.",
    guides: [lexGuide],
    ...analysis("source", "tokens"),
  },
  {
    name: "parse",
    summary: "build the syntax tree",
    about:
      "The parser finds the structure of the tokens by recursive descent: one function for each rule of the grammar.",
    guides: [parseGuide],
    ...analysis("tokens", "ast"),
  },
  {
    name: "check",
    summary: "resolve names and check types",
    about: "The checker finds the declaration of every name and the type of every expression, or rejects the program.",
    guides: [checkGuide],
    ...analysis("ast", "checked"),
  },
  {
    name: "irgen",
    summary: "translate to the tree IR",
    about:
      "Each construct becomes a tree of a few machine-like operations. Loops and ifs turn into labels and jumps, and an array access into a bounds check and address arithmetic.",
    paper: "Appel, Modern Compiler Implementation, chapter 7",
    from: "checked",
    to: "tree",
    recorded: true,
    guides: [translationGuide],
    run: translate,
  },
];
