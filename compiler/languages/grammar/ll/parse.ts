// The table-driven predictive parser (Aho, Lam, Sethi and Ullman, "Compilers", algorithm 4.34). Left recursion would
// keep it expanding for ever, so it stops where a symbol is expanded inside itself with no token read in between.
import type { TreeFigure } from "../../../core/figure.ts";
import { expose, type Steps } from "../../../core/step.ts";
import { isToken, type Production } from "../grammar.ts";
import { type ParserInput, tokenAt } from "../input.ts";
import type { LlTable } from "./table.ts";

export interface PredictedNode extends TreeFigure {
  readonly symbol: number;
  readonly parent: PredictedNode | null;
  children: readonly TreeFigure[];
  isOpen: boolean;
  isCurrent: boolean;
  /** How many tokens had been read when it was expanded. */
  at?: number;
}

export interface LlParsing {
  readonly table: LlTable;
  readonly input: ParserInput;
  at: number;
  readonly root: PredictedNode;
  /** The top is last. */
  readonly stack: PredictedNode[];
}

export type LlParseEvent =
  | { readonly kind: "begin-parse" | "accept" }
  | { readonly kind: "match"; readonly token: number }
  | { readonly kind: "expand"; readonly rule: Production; readonly states: readonly [number] }
  | { readonly kind: "reject"; readonly isEndless: boolean };

export function* llParse(table: LlTable, input: ParserInput): Steps<LlParseEvent, LlParsing, TreeFigure | null> {
  const { grammar } = table.sets;
  function predict(symbol: number, parent: PredictedNode | null): PredictedNode {
    return { symbol, parent, label: grammar.names[symbol], children: [], isOpen: true, isCurrent: false };
  }
  const root = predict(grammar.rules[0].right[0], null);
  const parsing: LlParsing = { table, input, at: 0, root, stack: [root] };
  const { stack } = parsing;
  yield expose(parsing);
  yield { kind: "begin-parse" };
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const token = tokenAt(input, parsing.at);
    const [rule] = table.rows[top.symbol].get(token) ?? [];
    const isEndless = rule !== undefined && isInsideItself(top, parsing.at);
    top.isCurrent = true;
    if (isEndless || (isToken(grammar, top.symbol) ? top.symbol !== token : !rule)) {
      yield { kind: "reject", isEndless };
      return null;
    }
    stack.pop();
    top.isOpen = false;
    if (rule) {
      const children = rule.right.map((symbol) => predict(symbol, top));
      top.at = parsing.at;
      top.children = children.length > 0 ? children : [{ label: "ε", children: [] }];
      stack.push(...children.toReversed());
      yield { kind: "expand", rule, states: [rule.left] };
    } else {
      parsing.at++;
      yield { kind: "match", token };
    }
    top.isCurrent = false;
  }
  const isAccepted = parsing.at === input.words.length;
  yield isAccepted ? { kind: "accept" } : { kind: "reject", isEndless: false };
  return isAccepted ? root : null;
}

function isInsideItself({ symbol, parent }: PredictedNode, at: number): boolean {
  for (let outer = parent; outer?.at === at; outer = outer.parent) if (outer.symbol === symbol) return true;
  return false;
}
