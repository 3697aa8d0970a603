/** The syntax tree as labelled nodes, for display. Labels are printable ASCII. */

import type { TreeFigure } from "../../../core/figure.ts";
import { showType, type Type } from "../../../ir/source-type.ts";
import type { Program } from "./ast.ts";
import { showLeaf } from "./literals.ts";
import { childrenOf, type SyntaxNode } from "./walk.ts";

type KnownTypes = Pick<ReadonlyMap<SyntaxNode, Type>, "get">;

/** One root for each `use` and definition. Given the checker's types, an expression's label ends in its type. */
export function outline(program: Program, types?: KnownTypes): TreeFigure[] {
  const uses = program.uses.map(({ name, span }) => ({ label: `use ${name}`, span, children: [] }));
  return [...uses, ...program.definitions.map((definition) => outlineOf(definition, types))];
}

export function outlineOf(node: SyntaxNode, types?: KnownTypes, current?: SyntaxNode): TreeFigure {
  const children: TreeFigure[] = [];
  for (const child of childrenOf(node)) children.push(outlineOf(child, types, current));
  const type = types?.get(node);
  const label = type ? `${labelOf(node)} : ${showType(type)}` : labelOf(node);
  return { label, span: node.span, children, isCurrent: node === current || undefined };
}

export function labelOf(node: SyntaxNode): string {
  switch (node.kind) {
    case "unary":
    case "binary":
      return node.operator;
    case "call":
      return `call ${node.receiver ? "." : ""}${node.name}`;
    case "select":
      return `.${node.name}`;
    case "new":
      return `new ${node.type.name}`;
    case "assign":
      return node.destinations.every(({ kind }) => kind === "binding" || kind === "discard") ? "initialize" : "assign";
    case "record":
      return `record ${node.name}`;
    case "class":
      return `class ${node.name}${node.superclass ? ` extends ${node.superclass.name}` : ""}`;
    case "binding":
      return `${node.name}: ${showType(node.type)}`;
    case "if":
      return node.no ? "if-else" : "if";
    case "function": {
      const { name, results } = node.header;
      return results.length === 0 ? `function ${name}` : `function ${name}: ${results.map(showType).join(", ")}`;
    }
    default:
      return showLeaf(node) ?? node.kind;
  }
}
