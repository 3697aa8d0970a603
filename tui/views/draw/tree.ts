// A tree as an outline, with a row for each node.
import type { TreeFigure } from "../../../compiler/core/figure.ts";

export interface TreeRow<N> {
  readonly node: N;
  /** What is drawn left of the node, and left of everything under it. */
  readonly prefix: string;
  readonly margin: string;
  /** It is straight under its parent, and not indented. */
  readonly straight: boolean;
}

/** In preorder. `straightChild` may pick a child of each node to come last and not be indented. */
export function treeRows<N>(
  root: N,
  childrenOf: (node: N) => readonly N[],
  straightChild?: (parent: TreeRow<N>) => N | null,
): TreeRow<N>[] {
  const rows: TreeRow<N>[] = [];
  const pending: TreeRow<N>[] = [{ node: root, prefix: "", margin: "", straight: false }];
  for (let row = pending.pop(); row; row = pending.pop()) {
    rows.push(row);
    const { margin } = row;
    const children = childrenOf(row.node);
    const straight = straightChild?.(row);
    if (straight) pending.push({ node: straight, prefix: margin, margin, straight: true });
    for (const node of children.toReversed()) {
      if (node === straight) continue;
      const [joint, trunk] = !straight && node === children.at(-1) ? ["└ ", "  "] : ["├ ", "│ "];
      pending.push({ node, prefix: margin + joint, margin: margin + trunk, straight: false });
    }
  }
  return rows;
}

export function forestRows(roots: readonly TreeFigure[]): TreeRow<TreeFigure>[] {
  return roots.flatMap((root) => treeRows(root, (node) => node.children));
}
