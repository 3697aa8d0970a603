// The derivations that a search's moves stand for, as trees and as text.
import type { TreeFigure } from "../../../core/figure.ts";
import { DOT, type Grammar, type Item, isToken, NO_SYMBOL, type Production } from "../grammar.ts";
import type { SearchMove } from "./search.ts";

export interface Derivation {
  /** `NO_SYMBOL` marks the place of the conflict. */
  readonly symbol: number;
  /** Null in a leaf. */
  rule: Production | null;
  children: Derivation[];
}

function leaf(symbol: number): Derivation {
  return { symbol, rule: null, children: [] };
}

/** One for each reading. */
export function derivationsOf(grammar: Grammar, moves: readonly SearchMove[], token: number): Derivation[] {
  /** Puts `inner` at the item's dot: before the symbol there, or in its place. */
  function around({ rule, dot }: Item, inner: Derivation, replaced: 0 | 1): { root: Derivation; needs: Derivation[] } {
    const symbols = rule === grammar.rules[0] ? [...rule.right, grammar.end] : rule.right;
    const children = symbols.map(leaf).toSpliced(dot, replaced, inner);
    return { root: { symbol: rule.left, rule, children }, needs: children.slice(dot + 1) };
  }
  let sides: ReturnType<typeof around>[] = [];
  for (const move of moves) {
    if (move.kind === "begin") sides = move.items.map((item) => around(item, leaf(NO_SYMBOL), 0));
    else if (move.kind === "match") for (const { needs } of sides) needs.shift();
    else if (move.kind === "climb") {
      const { root, needs } = around(move.parent, sides[move.side].root, 1);
      sides[move.side] = { root, needs: [...sides[move.side].needs, ...needs] };
    } else if (move.kind === "expand") {
      const { needs } = sides[move.side];
      const children = move.rule.right.map(leaf);
      Object.assign(needs.splice(0, 1, ...children)[0], { rule: move.rule, children });
    }
  }
  const isWrapped = ({ rule, children }: Derivation): boolean =>
    rule === grammar.rules[0] && token !== grammar.end && children.length === 2;
  return sides.map(({ root }) => (isWrapped(root) ? root.children[0] : root));
}

function leavesOf(node: Derivation): number[] {
  return node.rule ? node.children.flatMap(leavesOf) : [node.symbol];
}

/** "if E then S • else S" */
export function showForm({ names }: Grammar, root: Derivation): string {
  return leavesOf(root)
    .map((symbol) => names[symbol] ?? DOT)
    .join(" ");
}

/** "E[ E[ E + E • ] + E ]" */
export function showNesting(grammar: Grammar, { symbol, rule, children }: Derivation): string {
  const name = grammar.names[symbol] ?? DOT;
  return rule ? [`${name}[`, ...children.map((child) => showNesting(grammar, child)), "]"].join(" ") : name;
}

/** Equal for two derivations that differ only in the place of the conflict. */
export function shapeOf({ symbol, rule, children }: Derivation): string {
  if (symbol === NO_SYMBOL) return "";
  return rule ? `(${rule.number}${children.map(shapeOf).join("")})` : ` ${symbol}`;
}

export function derivationFigure(grammar: Grammar, { symbol, rule, children }: Derivation): TreeFigure {
  const below = rule?.right.length === 0 ? [{ label: "ε", children: [] }] : [];
  return {
    label: grammar.names[symbol] ?? DOT,
    children: [...below, ...children.map((child) => derivationFigure(grammar, child))],
  };
}

const LONGEST_SENTENCE = 60;

/** By symbol: a shortest string of tokens that it derives, unless that is long. */
export function shortestStrings(grammar: Grammar): (readonly number[] | undefined)[] {
  const strings = grammar.names.map((_, symbol): readonly number[] | undefined =>
    isToken(grammar, symbol) ? [symbol] : undefined,
  );
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (const { left, right } of grammar.rules) {
      const length = right.reduce((sum, symbol) => sum + (strings[symbol]?.length ?? Infinity), 0);
      if (length >= (strings[left]?.length ?? LONGEST_SENTENCE)) continue;
      strings[left] = right.flatMap((symbol) => strings[symbol] ?? []);
      hasChanged = true;
    }
  }
  return strings;
}

/** The example in tokens alone. Null if that would be long. */
export function sentenceOf(
  grammar: Grammar,
  root: Derivation,
  strings: ReturnType<typeof shortestStrings>,
): string | null {
  const symbols = leavesOf(root).filter((symbol) => symbol !== NO_SYMBOL && symbol !== grammar.end);
  if (symbols.some((symbol) => !strings[symbol])) return null;
  return symbols.flatMap((symbol) => strings[symbol]?.map((token) => grammar.names[token]) ?? []).join(" ");
}
