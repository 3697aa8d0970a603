import type { IrFunction } from "../ir/ir.ts";
import { parseIr } from "../ir/parse.ts";
import { atOnce, onTrees, type Pass } from "../pass.ts";
import { guided } from "../step.ts";
import { present } from "../support/invariant.ts";
import { lex } from "../syntax/lexer.ts";
import { parseProgram } from "../syntax/parser.ts";
import { cfgGuide } from "../tree/build-cfg.explain.ts";
import { buildCfg, emptyFunctionFor } from "../tree/build-cfg.ts";
import { generateTrees } from "../tree/irgen.ts";
import { lowerGuide } from "../tree/lower.explain.ts";
import { lower } from "../tree/lower.ts";
import { tracesGuide } from "../tree/traces.explain.ts";
import { formTraces } from "../tree/traces.ts";
import { check } from "../types/check.ts";

export const XI_PASSES: readonly Pass[] = [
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
      check(source, present(ast, "syntax tree"), options.findInterface),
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

export const TREE_PASSES: readonly Pass[] = [
  {
    name: "lower",
    summary: "lift statements and calls out of expressions",
    about:
      "Lowering flattens the trees into a list of statements with one effect each. An operand that such a lifted effect could change is saved in a temporary first.",
    paper: "Myers, IR lowering",
    guides: [lowerGuide],
    ...onTrees((fn) => guided(lowerGuide, lower(fn))),
  },
  {
    name: "traces",
    summary: "cut into basic blocks, and order them to fall through",
    about:
      "A trace is a run of blocks that can follow each other without a jump. Tests are negated where needed, so that the false side always comes next.",
    paper: "Appel, Modern Compiler Implementation, chapter 8",
    guides: [tracesGuide],
    ...onTrees((fn) => guided(tracesGuide, formTraces(fn))),
  },
  {
    name: "cfg",
    summary: "flatten to three-address code in a control-flow graph",
    about:
      "Every operation becomes an instruction with a named result. Blocks become the nodes of a graph, whose edges are the ways control can go.",
    from: "tree",
    to: "ir",
    guides: [cfgGuide],
    *run(unit, context) {
      const trees = present(unit.tree, "tree IR");
      const functions: IrFunction[] = [];
      unit.ir = { ...trees, functions };
      for (const tree of context.each(trees.functions)) {
        const fn = emptyFunctionFor(tree);
        functions.push(fn);
        yield* guided(cfgGuide, buildCfg(tree, context.edit(fn)));
      }
    },
  },
];

export const READ_IR: Pass = {
  name: "parse",
  summary: "read IR text",
  about: "The file is already three-address code, so the compiler starts at its control-flow graph.",
  ...atOnce("source", "ir", ({ source }) => parseIr(source)),
};
