import type { Binding, Discard, Expr, Header, Stmt, TopLevel } from "./ast.ts";

export type SyntaxNode = Expr | Stmt | Binding | Discard | Header | TopLevel;

/** The nodes directly below a node, in source order. */
export function childrenOf(node: SyntaxNode): readonly SyntaxNode[] {
  switch (node.kind) {
    case "int":
    case "char":
    case "bool":
    case "string":
    case "name":
    case "binding":
    case "discard":
    case "null":
    case "this":
    case "new":
    case "break":
      return [];
    case "array":
      return node.elements;
    case "length":
      return [node.array];
    case "unary":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "index":
      return [node.array, node.index];
    case "call":
      return node.receiver ? [node.receiver, ...node.args] : node.args;
    case "select":
      return [node.object];
    case "assign":
      return [...node.destinations, ...node.values];
    case "if":
      return node.no ? [node.condition, node.yes, node.no] : [node.condition, node.yes];
    case "while":
      return [node.condition, node.body];
    case "return":
      return node.values;
    case "block":
      return node.body;
    case "declare":
      return [node.binding, ...node.sizes];
    case "group":
      return node.declarations;
    case "header":
      return node.params;
    case "record":
    case "class":
      return node.members;
    case "function":
      return [...node.header.params, node.body];
    case "global":
      return node.value ? [node.binding, node.value] : [node.binding, ...node.sizes];
  }
}

/** The roots and all below them, in no particular order. */
export function nodesIn(roots: readonly SyntaxNode[]): SyntaxNode[] {
  const nodes = [...roots];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

/** The first node more than `limit` levels down, counting the roots as level 1. Safe on a tree of any depth. */
export function nodeDeeperThan(limit: number, roots: readonly SyntaxNode[]): SyntaxNode | undefined {
  let level = roots;
  for (let depth = 1; depth <= limit && level.length > 0; depth++) {
    const below: SyntaxNode[] = [];
    for (const node of level) {
      // At least every other level takes a character of its own, so a short text cannot reach the limit.
      if (depth + 2 * (node.span.end - node.span.start) < limit) continue;
      for (const child of childrenOf(node)) below.push(child);
    }
    level = below;
  }
  return level[0];
}
