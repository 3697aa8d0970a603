// Finds `base + 8 * index + displacement` in an expression, which one load or store of the bytecode can do.
import type { BinaryOp } from "../../compiler/ir/operators.ts";

interface Binary<Node> {
  readonly op: BinaryOp;
  readonly left: Node;
  readonly right: Node;
}

export interface AddressParts<Node> {
  readonly base: Node;
  readonly index: Node | null;
  readonly words: number;
  /** The inner nodes that the parts replace. */
  readonly covered: readonly Node[];
}

type AnyNode = { readonly kind: string; readonly value?: unknown };

const FARTHEST = 1n << 24n;

function constantOf(node: AnyNode): bigint | null {
  return node.kind === "const" && typeof node.value === "bigint" ? node.value : null;
}

/** `open` gives a node's operator and operands, if it may be taken apart. The base is always left of the index. */
export function matchAddress<Node extends AnyNode>(
  address: Node,
  open: (node: Node) => Binary<Node> | null,
): AddressParts<Node> {
  const covered: Node[] = [];
  let base = address;
  let words = 0;
  let sum = open(base);

  const bytes = sum?.op === "add" ? constantOf(sum.right) : null;
  if (sum && bytes !== null && bytes % 8n === 0n && bytes > -FARTHEST && bytes < FARTHEST) {
    covered.push(base);
    words = Number(bytes / 8n);
    base = sum.left;
    sum = open(base);
  }

  const scaled = sum?.op === "add" ? open(sum.right) : null;
  const index = scaled && timesEight(scaled);
  if (!sum || !index) return { base, index: null, words, covered };
  return { base: sum.left, index, words, covered: [...covered, base, sum.right] };
}

function timesEight<Node extends AnyNode>({ op, left, right }: Binary<Node>): Node | null {
  if (op === "shl") return constantOf(right) === 3n ? left : null;
  if (op !== "mul") return null;
  return constantOf(right) === 8n ? left : constantOf(left) === 8n ? right : null;
}
