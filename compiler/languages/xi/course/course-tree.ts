/** The syntax tree as the S-expressions of CS 4120's `.parsed` files. */

import { showType, type Type } from "../../../ir/source-type.ts";
import type { Expr, Header, Interface, Program } from "../syntax/ast.ts";
import { escapeText, showLeaf } from "../syntax/literals.ts";
import { childrenOf, type SyntaxNode } from "../syntax/walk.ts";

type SExpression = string | readonly SExpression[];

const WIDTH = 80;
/** Deeper lists are indented no further, or the text would grow with the square of the depth. */
const MAX_INDENT = 40;

export function programTree({ uses, definitions }: Program | Interface): SExpression {
  return [uses.map((use) => ["use", use.name]), treesOf(definitions)];
}

/** Only an interface that uses others has a list for them. */
export function interfaceTree(parsed: Interface): SExpression {
  return parsed.uses.length > 0 ? programTree(parsed) : [treesOf(parsed.definitions)];
}

function headerTree({ name, params, results }: Header): SExpression[] {
  return [name, treesOf(params), results.map((type) => typeTree(type))];
}

function treesOf(nodes: readonly SyntaxNode[]): SExpression[] {
  const trees: SExpression[] = [];
  for (const node of nodes) {
    if (node.kind !== "group") trees.push(treeOf(node));
    else for (const declaration of node.declarations) trees.push(treeOf(declaration));
  }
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
    case "string":
      // The course escapes both kinds of quote.
      return `"${escapeText(node.codePoints, '"').replaceAll("'", "\\'")}"`;
    case "call":
      return node.receiver ? [[".", treeOf(node.receiver), node.name], ...treesOf(node.args)] : list(node.name);
    case "select":
      return [".", treeOf(node.object), node.name];
    case "new":
      return ["new", node.type.name];
    case "binding":
      return [node.name, typeTree(node.type)];
    case "declare":
      return [node.binding.name, typeTree(node.binding.type, node.sizes)];
    case "assign":
      return node.destinations.length === 1 ? list("=") : ["=", treesOf(node.destinations), ...treesOf(node.values)];
    case "header":
      return headerTree(node);
    case "record":
      return [node.name, treesOf(node.members)];
    case "class":
      return [node.name, ...(node.superclass ? [node.superclass.name] : []), treesOf(node.members)];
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
  if (type.kind !== "array") return showType(type);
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
