// The tiles on a tree, as a table: a row for each node, indented, with the tile that lies on it.
import type { StateTable } from "../../core/step.ts";
import { showNode, type TreeNode } from "../../machine/target/expression-tree.ts";
import { coveredBy, type Goal, type Match, makesCode, reg, showTile, VALUE_TILE } from "../../machine/target/tile.ts";
import { type Label, type Labels, labelFor } from "./burs.ts";
import { type Cover, isSignificant } from "./cover.ts";

/** Each node from the root down, drawn as a branch of the tree. */
function branches(node: TreeNode, lead = "", indent = ""): [TreeNode, string][] {
  const name = node.leaf || !node.source?.result ? "" : ` → ${node.source.result.name}`;
  const below = node.kids.flatMap((kid, k) =>
    k === node.kids.length - 1
      ? branches(kid, `${indent}└ `, `${indent}  `)
      : branches(kid, `${indent}├ `, `${indent}│ `),
  );
  return [[node, lead + showNode(node) + name], ...below];
}

/** The number of the instruction-making tile that each node has gone into. */
function numberTiles(cover: Cover): Map<TreeNode, number> {
  const numbers = new Map<TreeNode, number>();
  let count = 0;
  const visit = (node: TreeNode, goal: Goal, above: number): void => {
    const match = cover.matchFor(node, goal);
    if (!match || match.tile === VALUE_TILE) return;
    const number = makesCode(match.tile) ? ++count : above;
    for (const covered of coveredBy(match)) numbers.set(covered, number);
    for (const hole of match.holes) if (hole.goal) visit(hole.node, hole.goal, number);
  };
  visit(cover.tree, cover.goal, 0);
  return numbers;
}

function showMatch({ tile }: Match): string {
  return makesCode(tile) ? `${tile.name}: ${showTile(tile)}` : showTile(tile);
}

export function coverTable(cover: Cover, current: TreeNode | null): StateTable {
  const drawn = branches(cover.tree);
  const numbers = numberTiles(cover);
  const rows = drawn.map(([node, text]) => {
    const cost = cover.at(node).reduce((sum, { tile }) => sum + tile.cost, 0);
    const tiles = cover.at(node).filter(isSignificant).map(showMatch);
    return [text, String(numbers.get(node) ?? ""), tiles.length > 0 ? String(cost) : "", tiles.join("; ")];
  });
  return {
    title: `tiles, costing ${cover.cost}`,
    columns: ["tree", "#", "cost", "tile"],
    rows,
    current: rowOf(drawn, current),
  };
}

/** A register can stand for any operand, so the other goals are of interest only where they are cheaper. */
function showLabels(labels: readonly Label[] = []): string {
  const inRegister = labelFor(reg, labels)?.cost ?? Infinity;
  const shown = labels.filter(({ goal, cost }) => goal === reg || cost < inRegister);
  return shown.map(({ goal, cost }) => `${goal.name} ${cost}`).join(", ");
}

export function labelTable(cover: Cover, labels: Labels, current: TreeNode | null): StateTable {
  const drawn = branches(cover.tree);
  const rows = drawn.map(([node, text]) => [text, showLabels(labels.get(node))]);
  return { title: "least costs", columns: ["tree", "as each goal"], rows, current: rowOf(drawn, current) };
}

function rowOf(drawn: readonly [TreeNode, string][], current: TreeNode | null): number | undefined {
  return current ? drawn.findIndex(([node]) => node === current) : undefined;
}
