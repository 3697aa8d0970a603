import type { TreeFigure } from "../../../core/figure.ts";
import { quotedSpan } from "../../../core/source.ts";
import type { Guide, StateTable } from "../../../core/step.ts";
import { counted, shortened } from "../../../core/words.ts";
import { rejectionWords } from "../rejection.ts";
import { labelOf, outlineOf } from "./outline.ts";
import { precedenceOf } from "./parse-expression.ts";
import type { ParseEvent, Parsing } from "./parse-steps.ts";
import { childrenOf } from "./walk.ts";

const TOKENS_AHEAD = 6;

function upcoming({ tokens, at }: Parsing, count = 1): string {
  const texts = tokens.slice(at, at + count).map(({ text }) => shortened(text, 20));
  return texts[0] ? `\`${texts.join(" ")}\`` : "the end of the input";
}

function whyGrouped(operator: string, precedence: number, parsing: Parsing): string {
  const next = precedenceOf(parsing.tokens[parsing.at].kind);
  if (next === 0) return `${upcoming(parsing)} is no operator, so the expression ends`;
  if (next < precedence)
    return `${upcoming(parsing)} (level ${next}) binds less tightly than \`${operator}\` (${precedence})`;
  return `${upcoming(parsing)} binds just as tightly as \`${operator}\` (level ${next}), and operators group to the left`;
}

/** Each open rule holds the finished nodes that start in it, and then the rule that it has called. */
function growingTree({ stack, forest }: Parsing, event: ParseEvent): TreeFigure[] {
  const unplaced = [...forest];
  let inner: TreeFigure[] = [];
  for (const rule of stack.toReversed()) {
    const first = unplaced.findIndex(({ span }) => span.start >= rule.start.start);
    const children = (first < 0 ? [] : unplaced.splice(first)).map((node): TreeFigure => {
      const tree = { ...outlineOf(node), isCurrent: "node" in event && node === event.node };
      const waiting = rule.operators.find(({ left }) => left === node);
      const isCurrent = event.kind === "wait" && waiting === event.waiting;
      return waiting ? { label: waiting.operator, children: [tree], span: node.span, isOpen: true, isCurrent } : tree;
    });
    const isCurrent = "rule" in event ? rule === event.rule : event.kind === "error" && inner.length === 0;
    inner = [{ label: rule.name, children: [...children, ...inner], span: rule.start, isOpen: true, isCurrent }];
  }
  return inner;
}

function stateOf(parsing: Parsing): StateTable[] {
  const { tokens, at, stack } = parsing;
  const operators = stack.at(-1)?.operators.map(({ operator, precedence }) => `${operator} (${precedence})`) ?? [];
  const rows = stack.map(({ name, body }) => [name, body]).reverse();
  const ahead = tokens.slice(at, at + TOKENS_AHEAD).map(({ text }) => shortened(text, 20) || "(end)");
  return [
    { title: "lookahead", items: [ahead.join(" ")] },
    ...(operators.length > 0 ? [{ title: "operators waiting", items: operators }] : []),
    { title: "stack of rules, innermost first", columns: ["rule", "is"], rows, current: 0 },
  ];
}

export const parseGuide: Guide<ParseEvent, Parsing> = {
  title: "Recursive descent",
  pseudocode: `
    rule R: take its parts from left to right
      where one rule must follow, call it       @enter-rule
      where several may, the lookahead picks    @choose-rule
      a name or a literal is a leaf             @leaf
      a token that fits nowhere is an error     @error
      at R's end, its parts make a node         @node
    expression: after each operand, see op
      while the last waiting one binds ≥ op
        it takes its two operands               @group
      op waits for its right operand            @wait`,
  words: {
    "enter-rule"({ rule: { name, body } }, parsing) {
      const caller = parsing.stack.at(-2);
      const why = caller ? `The ${caller.name} rule goes on with` : "The parser starts with";
      return `${why} ${name} = ${body}, from ${upcoming(parsing)}.`;
    },
    "choose-rule"({ rule: { name, body }, ahead }, parsing) {
      const seen =
        ahead === 1
          ? `The lookahead, ${upcoming(parsing)},`
          : `${upcoming(parsing)} could start several rules, so the parser looks further: ${upcoming(parsing, ahead)}`;
      return `${seen} chooses ${name} = ${body}.`;
    },
    leaf: ({ node, extent }, parsing) =>
      node.kind === "name"
        ? `${quotedSpan(parsing.source, extent)} is followed by ${upcoming(parsing)} and not by \`(\`, so it is a variable: a leaf of the tree.`
        : `${quotedSpan(parsing.source, extent)} is whole as it stands: a leaf of the tree.`,
    node({ node, extent }, parsing) {
      const children = counted(childrenOf(node).length, "child", "children");
      return `${quotedSpan(parsing.source, extent)} is complete, with ${upcoming(parsing)} next. It becomes the node "${labelOf(node)}", with ${children}.`;
    },
    wait({ waiting: { left, operator, precedence }, under }, { source }) {
      const operand = quotedSpan(source, left.span);
      return under
        ? `\`${operator}\` (level ${precedence}) binds more tightly than the waiting \`${under.operator}\` (${under.precedence}), so ${operand} goes to \`${operator}\`, and \`${under.operator}\` must wait for the result.`
        : `\`${operator}\` (level ${precedence}) takes ${operand} as its left operand. It waits: what follows its right one may bind more tightly.`;
    },
    group: ({ node: { operator, left, right }, precedence }, parsing) =>
      `${whyGrouped(operator, precedence, parsing)}: \`${operator}\` takes ${quotedSpan(parsing.source, left.span)} and ${quotedSpan(parsing.source, right.span)}.`,
    error(event, { stack }) {
      const rule = stack.at(-1);
      return `${rejectionWords(event)}${rule ? ` The parser was in ${rule.name} = ${rule.body}.` : ""}`;
    },
  },
  state: stateOf,
  tree: growingTree,
};
