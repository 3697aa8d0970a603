import { quotedSpan } from "../../../core/source.ts";
import type { Guide } from "../../../core/step.ts";
import { listOf } from "../../../core/words.ts";
import { brief } from "../../../tree/print.ts";
import type { Expr, Stmt } from "../../../tree/tree.ts";
import type * as ast from "../syntax/ast.ts";
import type { Translating, TranslationEvent } from "./irgen-steps.ts";

function whyValue(node: ast.Expr, tree: Expr): string {
  switch (node.kind) {
    case "int":
    case "char":
      return "a literal is a constant";
    case "bool":
    case "null":
      return "true is 1, and false and null are 0";
    case "this":
      return "the receiver is a method's first parameter";
    case "name":
      if (tree.kind === "value") return "a local variable is a temporary";
      return tree.kind === "mem" ? "a global lives in memory" : "a bare field is one of `this`, so it is loaded";
    case "select":
      return "the pointer is checked for null, and the field is loaded from its offset";
    case "index":
      return "the index is checked against the length, and the cell lies 8 bytes on for each";
    case "string":
      return "arrays can be changed, so each evaluation copies the text into a new one";
    case "array":
      return "a new array is allocated, and the elements are stored from left to right";
    case "new":
      return "the object is allocated, and its first word points to its dispatch vector";
    case "length":
      return "an array's length lies in the word before its first cell";
    case "call":
      if (node.receiver) return "the method's address comes from the dispatch vector, and the receiver goes first";
      return "the arguments are evaluated from left to right";
    case "unary":
      return node.operator === "!" ? "`!e` is `e == 0`" : "`-e` is `0 - e`, worked out now for a literal";
    case "binary":
      if (node.operator === "&" || node.operator === "|")
        return "its right side may not run, so jumps set a temporary to 0 or 1";
      return tree.kind === "binary" ? "the IR has this operator" : "a new array gets a copy of the cells of both";
  }
}

function whyStatement(node: ast.Stmt, tree: Stmt): string {
  switch (node.kind) {
    case "block":
    case "group":
      return "its statements run one after the other";
    case "declare":
      return node.sizes.length > 0 ? "the sizes are checked, and then each level is allocated" : "it gets its default";
    case "call":
      return "the call is made for its effect";
    case "assign":
      if (node.destinations.length > 1) return "all the values are computed before any is stored";
      return tree.kind === "seq"
        ? "the checks come first, and then the value is stored"
        : "the value goes to its place";
    case "if":
      return `the condition jumps to the branch or past it${node.no ? ", and the first branch jumps over the second" : ""}`;
    case "while":
      return "the condition jumps to the body or out, and the body jumps back to the condition";
    case "break":
      return "that label follows the innermost loop";
    case "return":
      return "it ends the function";
  }
}

function whyCondition(node: ast.Expr, yes: string, no: string): string {
  if (node.kind === "bool") return "a constant needs no test";
  if (node.kind === "unary") return "`!` only swaps the two labels";
  if (node.kind === "binary" && node.operator === "&") return `if the left side is false, it jumps straight to ${no}`;
  if (node.kind === "binary" && node.operator === "|") return `if the left side is true, it jumps straight to ${yes}`;
  return `it jumps to ${yes} if it holds, and else to ${no}`;
}

export const translationGuide: Guide<TranslationEvent, Translating> = {
  title: "Syntax-directed translation",
  departures:
    "There are no Ex, Nx and Cx: an expression is translated for its value or, given two labels, as a condition. A bounds check is one statement, so that blocks stay whole.",
  pseudocode: `
    function: a temporary for each variable  @temporaries
    E(e), a tree that gives e's value:
      E of each part, then e's own tree      @expression
    C(e, yes, no), a jump to yes or to no:   @condition
      a & b: C(a, L, no); L: C(b, yes, no)
      a | b: C(a, yes, L); L: C(b, yes, no)
      !a: C(a, no, yes)
      any other: CJUMP(E(e), yes, no)
    S(s), a tree with s's effect:
      for if and while, make labels          @labels
      E, C or S of each part, then s's tree  @statement`,
  words: {
    temporaries: ({ fn: { name, params } }) =>
      `${name} starts with ${params.length > 0 ? `a temporary for each parameter: ${listOf(params)}` : "no parameters"}. Each local will get a temporary of its name.`,
    labels: ({ node, labels }) =>
      `The IR has no \`${node.kind}\`, only jumps. So this one first gets its labels, ${listOf(labels)}, for its parts to jump to.`,
    expression: ({ node, tree, extent }, { source }) =>
      `${quotedSpan(source, extent)} becomes ${brief(tree)}: ${whyValue(node, tree)}.`,
    condition: ({ node, tree, yes, no, extent }, { source }) =>
      `As a condition, ${quotedSpan(source, extent)} becomes ${brief(tree)}: ${whyCondition(node, yes, no)}.`,
    statement: ({ node, tree, extent }, { source }) =>
      `${quotedSpan(source, extent)} becomes ${brief(tree)}: ${whyStatement(node, tree)}.`,
  },
  state({ source, pieces }) {
    const values = pieces.slice(pieces.findLastIndex(({ kind }) => kind !== "value") + 1);
    const rows = values.map(({ node, tree }) => [quotedSpan(source, node.span, 16), brief(tree)]);
    return [{ title: "waiting for their parent", columns: [], rows }];
  },
};
