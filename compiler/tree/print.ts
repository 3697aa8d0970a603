// The tree IR as text, in the textbook's notation. Leaves are bare: `x` for TEMP(x), `8` for CONST(8), `@f` for NAME(f).
import type { CodeLine } from "../core/listing.ts";
import { shortened } from "../core/words.ts";
import { type Operand, showOperand } from "../ir/operand.ts";
import { childrenOf, type Expr, isLeaf, operandsOf, type Stmt, type TreeFunction } from "./tree.ts";

type Part = Expr | Stmt | string;

/** A node's name and what stands in its parentheses. */
function partsOf(node: Exclude<Expr | Stmt, Operand>): [string, readonly Part[]] {
  switch (node.kind) {
    case "binary":
      return [node.op.toUpperCase(), [node.left, node.right]];
    case "mem":
    case "length":
    case "call":
      return [node.kind.toUpperCase(), childrenOf(node)];
    case "eseq":
      return ["ESEQ", [node.first, node.value]];
    case "seq":
      return ["SEQ", node.body];
    case "move":
      return ["MOVE", [node.target, node.value]];
    case "callstmt": {
      const call: Expr = { kind: "call", callee: node.callee, args: node.args };
      return node.results.length === 0 ? partsOf(call) : ["MOVE", [...node.results, call]];
    }
    case "newarray":
    case "newobject":
      return [node.kind.toUpperCase(), [node.target, node.size]];
    case "label":
    case "jump":
      return [node.kind.toUpperCase(), [node.label]];
    case "cjump":
      return ["CJUMP", [node.condition, node.yes, node.no]];
    default:
      return [node.kind.toUpperCase(), operandsOf(node)];
  }
}

function isAtom(part: Part): part is string | Operand {
  return typeof part === "string" || (!("span" in part) && isLeaf(part));
}

/** On one line. Stops soon after `room` characters, so that it costs little on a huge tree. */
function inline(part: Part, room: number): string {
  if (isAtom(part)) return typeof part === "string" ? part : showOperand(part);
  const [name, parts] = partsOf(part);
  let text = `${name}(`;
  for (const [index, inner] of parts.entries()) {
    if (text.length > room) return text;
    text += (index > 0 ? ", " : "") + inline(inner, room - text.length);
  }
  return `${text})`;
}

const BRIEF_WIDTH = 56;
const LINE_WIDTH = 60;
const DEEPEST_INDENT = 80;

export function treeOnOneLine(node: Expr | Stmt): string {
  return inline(node, Number.POSITIVE_INFINITY);
}

/** Short enough for a sentence. */
export function brief(node: Expr | Stmt): string {
  return shortened(inline(node, BRIEF_WIDTH), BRIEF_WIDTH);
}

export function printTreeFunction(fn: TreeFunction): CodeLine[] {
  const lines: CodeLine[] = [{ text: `func ${fn.name}(${fn.params.map(showOperand).join(", ")}) {` }];
  let block: string | undefined;
  const pending = fn.body.map((stmt) => ({ part: stmt as Part, node: stmt, depth: 1, closing: "" })).reverse();
  for (let item = pending.pop(); item; item = pending.pop()) {
    const { part, depth, closing } = item;
    const node = typeof part !== "string" && "span" in part ? part : item.node;
    if (part === node && node.kind === "label" && fn.phase !== "nested") {
      block = node.label;
      lines.push({ text: `${block}:`, block, node });
      continue;
    }
    const indent = " ".repeat(Math.min(2 * depth, DEEPEST_INDENT));
    const text = inline(part, LINE_WIDTH);
    if (isAtom(part) || (text.length <= LINE_WIDTH && !text.includes("SEQ(")) || partsOf(part)[1].length === 0) {
      lines.push({ text: indent + text + closing, block, node });
      continue;
    }
    const [name, parts] = partsOf(part);
    lines.push({ text: `${indent}${name}(`, block, node });
    for (let index = parts.length - 1; index >= 0; index--) {
      const isLast = index === parts.length - 1;
      pending.push({ part: parts[index], node, depth: depth + 1, closing: isLast ? `)${closing}` : "," });
    }
  }
  return [...lines, { text: "}" }];
}
