/** The syntax tree as the S-expressions of CS 4120's `.parsed` files. */

import type { Type } from "../../../ir/source-type.ts";
import type { Expr, Header, Program } from "../syntax/ast.ts";
import { showLeaf } from "../syntax/literals.ts";
import { childrenOf, type SyntaxNode } from "../syntax/walk.ts";

type SExpression = string | readonly SExpression[];

const WIDTH = 80;
/** Deeper lists are indented no further, or the text would grow with the square of the depth. */
const MAX_INDENT = 40;

export function programTree({ uses, definitions }: Program): SExpression {
  return [uses.map((use) => ["use", use.name]), treesOf(definitions)];
}

export function headerTree({ name, params, results }: Header): SExpression[] {
  return [name, treesOf(params), results.map((type) => typeTree(type))];
}

function treesOf(nodes: readonly SyntaxNode[]): SExpression[] {
  const trees: SExpression[] = [];
  for (const node of nodes) trees.push(treeOf(node));
  return trees;
}

function treeOf(node: SyntaxNode): SExpression {
  const list = (...head: string[]): SExpression => [...head, ...treesOf(childrenOf(node))];
  switch (node.kind) {
    case "array":
    case "block":
      return list();
    case "unary":
    case "binary":
      return list(node.operator);
    case "index":
      return list("[]");
    case "call":
      return list(node.name);
    case "assign":
      return list("=");
    case "binding":
      return [node.name, typeTree(node.type)];
    case "declare":
      return [node.binding.name, typeTree(node.binding.type, node.sizes)];
    case "initialize":
      return ["=", node.targets.length === 1 ? treeOf(node.targets[0]) : treesOf(node.targets), treeOf(node.value)];
    case "function":
      return [...headerTree(node.header), treeOf(node.body)];
    case "global": {
      const declared = [":global", node.binding.name, typeTree(node.binding.type, node.sizes)];
      return node.value ? [...declared, treeOf(node.value)] : declared;
    }
    default:
      return showLeaf(node) ?? list(node.kind);
  }
}

/** `int[3][]` is `([] ([] int) 3)`: the first size belongs to the outermost array. */
function typeTree(type: Type, sizes: readonly Expr[] = [], rank = 0): SExpression {
  if (type.kind !== "array") return type.kind;
  const element = typeTree(type.element, sizes, rank + 1);
  return rank < sizes.length ? ["[]", element, treeOf(sizes[rank])] : ["[]", element];
}

/** A list stays on one line if it fits, and otherwise has a line for each item. */
export function showSExpression(tree: SExpression): string {
  const pieces: string[] = [];
  const write = (item: SExpression, indent: number): void => {
    if (typeof item === "string") {
      pieces.push(item);
      return;
    }
    const inner = Math.min(indent + 1, MAX_INDENT);
    const separator = roomAfter(item, WIDTH - indent) >= 0 ? " " : `\n${" ".repeat(inner)}`;
    pieces.push("(");
    for (let at = 0; at < item.length; at++) {
      if (at > 0) pieces.push(separator);
      write(item[at], inner);
    }
    pieces.push(")");
  };
  write(tree, 0);
  return `${pieces.join("")}\n`;
}

/** What is left of `room` after the tree is written on one line. It stops measuring once that is negative. */
function roomAfter(tree: SExpression, room: number): number {
  if (typeof tree === "string") return room - tree.length;
  let left = room - Math.max(tree.length + 1, 2);
  for (let at = 0; at < tree.length && left >= 0; at++) left = roomAfter(tree[at], left);
  return left;
}
