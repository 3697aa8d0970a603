// What the parser notes as it goes, and the stack of rules and the growing tree that follow from those notes.
import type { Source, Span } from "../../../core/source.ts";
import { expose, type Steps } from "../../../core/step.ts";
import type { Rejection } from "../rejection.ts";
import type { Binary, Expr } from "./ast.ts";
import type { Token } from "./token.ts";
import type { SyntaxNode } from "./walk.ts";

export interface WaitingOperator {
  readonly left: Expr;
  readonly operator: string;
  readonly precedence: number;
}

/** `at` is the index of the next token. */
export type ParseEntry =
  | { readonly kind: "enter"; readonly at: number; readonly rule: string; readonly ahead: number; readonly start: Span }
  | { readonly kind: "leave" }
  | { readonly kind: "node"; readonly at: number; readonly node: SyntaxNode }
  | { readonly kind: "operator"; readonly at: number; readonly waiting: WaitingOperator }
  | Rejection;

export interface OpenRule {
  readonly name: string;
  readonly body: string;
  readonly start: Span;
  readonly operators: WaitingOperator[];
}

export interface Parsing {
  readonly source: Source;
  readonly tokens: readonly Token[];
  at: number;
  readonly stack: OpenRule[];
  /** The finished nodes that have no parent yet, from left to right. */
  readonly forest: SyntaxNode[];
}

export type ParseEvent =
  | (Lit & { readonly kind: "choose-rule" | "enter-rule"; readonly rule: OpenRule; readonly ahead: number })
  | (Lit & { readonly kind: "leaf" | "node"; readonly node: SyntaxNode })
  | (Lit & { readonly kind: "wait"; readonly waiting: WaitingOperator; readonly under?: WaitingOperator })
  | (Lit & { readonly kind: "group"; readonly node: Binary; readonly precedence: number })
  | Rejection;

interface Lit {
  readonly extent: Span;
}

export function* parseSteps(
  source: Source,
  tokens: readonly Token[],
  entries: Iterable<ParseEntry>,
): Steps<ParseEvent, Parsing> {
  const parsing: Parsing = { source, tokens, at: 0, stack: [], forest: [] };
  const { stack, forest } = parsing;
  yield expose(parsing);
  for (const entry of entries) {
    if ("at" in entry) parsing.at = entry.at;
    const operators = stack.at(-1)?.operators ?? [];
    switch (entry.kind) {
      case "enter": {
        const { ahead, start, at } = entry;
        const [name, body] = entry.rule.split(/(?<=^\w+) = /);
        const rule = { name, body, start, operators: [] };
        stack.push(rule);
        const extent = { ...tokens[at].span, end: (tokens[at + Math.max(ahead - 1, 0)] ?? tokens[at]).span.end };
        yield { kind: ahead > 0 ? "choose-rule" : "enter-rule", rule, ahead, extent };
        break;
      }
      case "leave":
        stack.pop();
        break;
      case "operator":
        operators.push(entry.waiting);
        yield { kind: "wait", waiting: entry.waiting, under: operators.at(-2), extent: tokens[entry.at - 1].span };
        break;
      case "node": {
        const { node } = entry;
        const extent = node.span;
        while (forest.length > 0 && forest[forest.length - 1].span.start >= extent.start) forest.pop();
        forest.push(node);
        if (node.kind === "binary") yield { kind: "group", node, precedence: operators.pop()?.precedence ?? 0, extent };
        else yield { kind: extent.start === tokens[entry.at - 1].span.start ? "leaf" : "node", node, extent };
        break;
      }
      case "error":
        parsing.at = Math.max(
          tokens.findIndex(({ span }) => span.start === entry.extent?.start),
          0,
        );
        yield entry;
    }
  }
}
