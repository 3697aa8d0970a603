// Cuts a Bril function into basic blocks. One starts at each label, and after each jump, branch or return.
import { present } from "../../core/invariant.ts";
import { reachableFrom } from "../../graph/graph.ts";
import type { BrilFunction, BrilItem } from "./bril.ts";

export interface BrilBlock {
  readonly id: number;
  /** Its own, or else one that the function does not use. */
  readonly label: string;
  /** With its label, if it has one in the program. */
  readonly items: BrilItem[];
  /** Those that can be reached. */
  readonly preds: BrilBlock[];
  succs: readonly BrilBlock[];
}

export interface BrilGraph {
  /** Those that can be reached. The first has no predecessor: if need be, it is an empty one. */
  readonly blocks: readonly BrilBlock[];
  readonly all: readonly BrilBlock[];
  readonly names: { readonly blockCount: number };
}

export function endsBrilBlock(item: { readonly op: string } | undefined): boolean {
  return item?.op === "jmp" || item?.op === "br" || item?.op === "ret";
}

export function brilGraphOf({ items }: BrilFunction): BrilGraph {
  const taken = new Set(items.flatMap((item) => (item.op === "label" ? item.label : [])));
  const targets = new Set(items.flatMap((item) => ("labels" in item ? item.labels : [])));
  const all: BrilBlock[] = [];
  function start(own?: string): void {
    let label = own ?? (all.length === 0 ? "entry" : `b${all.length}`);
    while (own === undefined && taken.has(label)) label += "_";
    all.push({ id: all.length, label, items: [], preds: [], succs: [] });
  }

  if (items[0]?.op !== "label" || targets.has(items[0].label)) start();
  for (const [k, item] of items.entries()) {
    if (item.op === "label") start(item.label);
    else if (endsBrilBlock(items[k - 1])) start();
    all[all.length - 1].items.push(item);
  }

  const byLabel = new Map(all.map((block) => [block.label, block]));
  for (const block of all) {
    const last = block.items.at(-1);
    if (last && "labels" in last) block.succs = [...new Set(last.labels.map((to) => present(byLabel.get(to), to)))];
    else if (last?.op !== "ret") block.succs = all.slice(block.id + 1, block.id + 2);
  }
  const reached = reachableFrom([all[0]], ({ succs }) => succs);
  const blocks = all.filter((block) => reached.has(block));
  for (const block of blocks) for (const succ of block.succs) succ.preds.push(block);
  return { blocks, all, names: { blockCount: all.length } };
}
