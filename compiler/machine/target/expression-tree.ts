// The expression trees that tiles cover. They are canonical, so that tiles need fewer cases: a constant is the right
// operand wherever it can be, x - k is x + -k, and the condition of a branch or select is always a `cmp`.
import { constant, isConstant, sameOperand, showOperand } from "../../ir/operand.ts";
import { type BinaryOp, COMPARISONS, type CompareOp, isComparison, OPERATORS } from "../../ir/operators.ts";
import type { Arithmetic, Details, Leaf, Operation } from "./operation.ts";

export type NodeOp =
  | Exclude<Arithmetic, CompareOp>
  | ("cmp" | "select" | "load" | "store" | "check" | "checknull" | "checksize" | "branch")
  | Leaf["kind"];

export interface TreeNode extends Details {
  readonly op: NodeOp;
  readonly kids: readonly TreeNode[];
  readonly leaf: Leaf | null;
  /** The operation whose name and place the node's instruction takes. Null in a copy of shared arithmetic. */
  readonly source: Operation | null;
}

const NO_KIDS: readonly TreeNode[] = [];

export function leafNode(leaf: Leaf): TreeNode {
  return { op: leaf.kind, kids: NO_KIDS, leaf, source: null, test: undefined, alias: undefined, safe: undefined };
}

export function withSource({ op, kids, leaf, test, alias, safe }: TreeNode, source: Operation | null): TreeNode {
  return { op, kids, leaf, source, test, alias, safe };
}

function constantOf(node: TreeNode): bigint | null {
  return node.leaf?.kind === "const" ? node.leaf.value : null;
}

const COMMUTATIVE: ReadonlySet<string> = new Set(
  Object.entries(OPERATORS).flatMap(([op, { commutative }]) => (commutative ? [op] : [])),
).add("umulh");

export function isCommutative(op: string): boolean {
  return COMMUTATIVE.has(op);
}

export type InnerOp = Exclude<Operation["op"], "ready" | "copy">;

export function makeNode(op: InnerOp, kids: readonly TreeNode[], details: Details = {}): TreeNode {
  const [left, right] = kids;
  if (isComparison(op)) return comparison(op, left, right);
  if (op === "branch") return inner(op, [comparison(details.test ?? "ne", left, right)]);
  if (op === "select") return inner(op, [comparison("ne", left, leafNode(constant(0))), kids[1], kids[2]]);
  if (isCommutative(op) && left.op === "const" && right.op !== "const") return makeNode(op, [right, left]);
  const k = right ? constantOf(right) : null;
  if (op === "sub" && k !== null) return inner("add", [left, leafNode(constant(-k))]);
  if (op === "xor" && k === 1n && left.op === "cmp") return negated(left);
  return inner(op, kids, details);
}

function inner(op: NodeOp, kids: readonly TreeNode[], { test, alias, safe }: Details = {}): TreeNode {
  return { op, kids, leaf: null, source: null, test, alias, safe };
}

function comparison(test: CompareOp, left: TreeNode, right: TreeNode): TreeNode {
  if (left.op === "const" && right.op !== "const") return comparison(COMPARISONS[test].swapped, right, left);
  if (left.op === "cmp" && right.leaf?.kind === "const" && isConstant(right.leaf, 0n)) {
    if (test === "ne") return withSource(left, null);
    if (test === "eq") return negated(left);
  }
  return inner("cmp", [left, right], { test });
}

export function testOf(node: TreeNode): CompareOp {
  return node.test ?? "ne";
}

function negated(node: TreeNode): TreeNode {
  return inner("cmp", node.kids, { test: COMPARISONS[testOf(node)].negated });
}

/** Whether two subtrees of one tree compute the same. */
export function sameTree(a: TreeNode, b: TreeNode): boolean {
  if (a.op !== b.op || a.test !== b.test) return false;
  if (!a.leaf || !b.leaf) return a.kids.every((kid, k) => sameTree(kid, b.kids[k]));
  return a.leaf.kind === "frame" || b.leaf.kind === "frame"
    ? showLeaf(a.leaf) === showLeaf(b.leaf)
    : sameOperand(a.leaf, b.leaf);
}

function showLeaf(leaf: Leaf): string {
  return leaf.kind === "frame" ? `${leaf.area}#${leaf.index}` : showOperand(leaf);
}

/** The node alone: `+`, `load` or `i.2`. */
export function showNode(node: TreeNode): string {
  if (node.leaf) return showLeaf(node.leaf);
  if (node.op === "cmp") return OPERATORS[testOf(node)].sign;
  if (node.op === "umulh") return "*>>u";
  return Object.hasOwn(OPERATORS, node.op) ? OPERATORS[node.op as BinaryOp].sign : node.op;
}

/** On one line: `[a + (i * 8)] + 1`. Below `depth`, a subtree that has a name is shown by it. */
export function showTree(node: TreeNode, depth = Infinity): string {
  const [first, second] = node.kids;
  const nameOf = (kid: TreeNode): string | undefined => (depth > 1 || kid.leaf ? undefined : kid.source?.result?.name);
  const bare = (kid: TreeNode): string => nameOf(kid) ?? showTree(kid, depth - 1);
  const nested = (kid: TreeNode): string =>
    kid.leaf || kid.op === "load" || nameOf(kid) ? bare(kid) : `(${bare(kid)})`;
  const k = second ? constantOf(second) : null;
  if (node.op === "add" && k !== null && k < 0n) return `${nested(first)} - ${-k}`;
  switch (node.op) {
    case "load":
      return `[${bare(first)}]`;
    case "store":
      return `[${bare(first)}] ← ${bare(second)}`;
    case "check":
      return `check ${nested(first)} < ${nested(second)}`;
    case "select":
    case "checknull":
    case "checksize":
    case "branch":
      return `${node.op} ${node.kids.map(bare).join(", ")}`;
    default:
      return node.leaf ? showNode(node) : `${nested(first)} ${showNode(node)} ${nested(second)}`;
  }
}
