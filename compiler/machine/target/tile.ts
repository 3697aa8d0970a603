// The language in which a target lists its tiles: a tree grammar, as in Fraser, Hanson and Proebsting's iburg.
// A tile says that a pattern can be turned into a goal, such as a value in a register or an address, at some cost.
import { addTo } from "../../core/maps.ts";
import type { Constant, SymbolRef, Value } from "../../ir/operand.ts";
import type { FrameWord, MachineDraft } from "../ir.ts";
import { isCommutative, type NodeOp, sameTree, type TreeNode } from "./expression-tree.ts";

/** `Parts` is what the pattern's leaves hand to the tile, from left to right. */
export type Pattern<Parts extends readonly unknown[] = readonly unknown[]> = { readonly parts?: Parts } & (
  | { readonly kind: "goal"; readonly name: string }
  | { readonly kind: "leaf"; readonly name: string; readonly op: NodeOp | null; readonly accepts: Acceptor }
  | { readonly kind: "inner"; readonly name: NodeOp; readonly kids: readonly Pattern[] }
);

/** As a whole pattern it may look only at the kind and the constant, since leaves that agree in those share labels. */
type Acceptor = (node: TreeNode, root: TreeNode) => boolean;
export type Goal<Part = unknown> = Pattern<[Part]> & { readonly kind: "goal" };

export function goal<Part>(name: string): Goal<Part> {
  return { kind: "goal", name };
}

/** The two goals that all targets have. */
export const reg = goal<Value>("reg");
export const stmt = goal<null>("stmt");

export function constantWhere(name: string, fits: (value: bigint) => boolean): Pattern<[Constant]> {
  return { kind: "leaf", name, op: "const", accepts: ({ leaf }) => leaf?.kind === "const" && fits(leaf.value) };
}

export const anyConstant = constantWhere("const", () => true);
export const anySymbol: Pattern<[SymbolRef]> = { kind: "leaf", name: "symbol", op: "symbol", accepts: () => true };
export const frameWord: Pattern<[FrameWord]> = { kind: "leaf", name: "frame", op: "frame", accepts: () => true };
/** Below a store: the very address that it stores to. */
export const sameAddress: Pattern<[unknown]> = {
  kind: "leaf",
  name: "same",
  op: null,
  accepts: (node, root) => sameTree(node, root.kids[0]),
};

type PartsOf<Kids> = Kids extends readonly [Pattern<infer First>, ...infer Rest] ? [...First, ...PartsOf<Rest>] : [];

export function node<const Kids extends readonly Pattern[]>(name: NodeOp, ...kids: Kids): Pattern<PartsOf<Kids>> {
  return { kind: "inner", name, kids };
}

/** What a tile's instructions may use. */
export interface TileContext {
  readonly node: TreeNode;
  /** The value that a tile for `reg` must define, in its last instruction. */
  readonly result: Value;
  temporary(): Value;
}

export type TileCode = MachineDraft | readonly MachineDraft[];

export function draftsOf(code: TileCode): readonly MachineDraft[] {
  return "opcode" in code ? [code] : code;
}

export interface Tile {
  readonly goal: Goal;
  readonly pattern: Pattern;
  /** Roughly in cycles. */
  readonly cost: number;
  /** The instructions that it makes; empty if it only makes an operand for the tile above it. */
  readonly name: string;
  readonly build: (out: TileContext, parts: readonly unknown[]) => unknown;
}

type Builder<Parts extends readonly unknown[], Result> = (out: TileContext, ...parts: Parts) => Result;

/** A tile that makes instructions. */
export function tile<Parts extends readonly unknown[]>(
  goal: typeof reg | typeof stmt,
  pattern: Pattern<Parts>,
  name: string,
  cost: number,
  build: Builder<Parts, TileCode>,
): Tile {
  return { goal, pattern, cost, name, build: (out, parts) => build(out, ...(parts as Parts)) };
}

/** A tile that makes a part of an instruction. A cycle of tiles whose patterns are bare goals must pass through `reg`. */
export function operandTile<Part, Parts extends readonly unknown[]>(
  goal: Goal<Part>,
  pattern: Pattern<Parts>,
  cost: number,
  build: Builder<Parts, NoInfer<Part>>,
): Tile {
  return { goal, pattern, cost, name: "", build: (out, parts) => build(out, ...(parts as Parts)) };
}

export function makesCode({ name }: Tile): boolean {
  return name !== "";
}

/** Its name is one opcode, where others list several or describe them. */
export function isOneInstruction({ name }: Tile): boolean {
  return /^\w+$/.test(name);
}

/** A leaf that is in a register already. */
export const VALUE_TILE: Tile = {
  goal: reg,
  pattern: { kind: "leaf", name: "value", op: "value", accepts: () => true },
  cost: 0,
  name: "",
  build: ({ node }) => node.leaf,
};

/** A subtree at a leaf of a pattern, which other tiles must turn into `goal`; null if the pattern takes it as it is. */
export interface Hole {
  readonly node: TreeNode;
  readonly goal: Goal | null;
}

export interface Match {
  readonly tile: Tile;
  readonly node: TreeNode;
  /** In the order of the tile's parts. */
  readonly holes: readonly Hole[];
}

export class TileSet {
  /** The tiles whose patterns are bare goals: they turn one goal into another, at the same node. */
  readonly chains: readonly (Tile & { readonly pattern: Goal })[];
  private readonly byOp = new Map<NodeOp | null, Tile[]>();

  /** Of two tiles that are equally good, the earlier one is chosen. */
  constructor(readonly all: readonly Tile[]) {
    this.chains = all.filter((tile): tile is Tile & { pattern: Goal } => tile.pattern.kind === "goal");
    for (const tile of [VALUE_TILE, ...all]) {
      const { pattern } = tile;
      if (pattern.kind !== "goal") addTo(this.byOp, pattern.kind === "leaf" ? pattern.op : pattern.name, tile);
    }
  }

  /** Every way in which a tile, other than a chain, lies on `root`, and leaves only holes that `canFill` allows. */
  matchesAt(root: TreeNode, canFill: Search["canFill"] = () => true): Match[] {
    const search: Search = { root, canFill, holes: [], matches: [] };
    for (const tile of this.byOp.get(root.op) ?? []) {
      if (topFits(tile.pattern, root, search)) lay(search, tile, tile.pattern, root, null);
    }
    return search.matches;
  }
}

interface Search {
  readonly root: TreeNode;
  readonly canFill: (node: TreeNode, goal: Goal) => boolean;
  /** Those of the patterns laid so far. */
  readonly holes: Hole[];
  readonly matches: Match[];
}

/** Lays a pattern and then the pending ones, from left to right, and backtracks to find each other way. */
function lay(search: Search, tile: Tile, pattern: Pattern, node: TreeNode, rest: Pending | null): void {
  if (pattern.kind === "inner") {
    layKids(search, tile, pattern.kids, node.kids, rest);
    // Constants are on the right already, and like patterns gain nothing from a swap.
    if (isCommutative(node.op) && node.kids[1].op !== "const" && pattern.kids[0] !== pattern.kids[1]) {
      layKids(search, tile, pattern.kids, [node.kids[1], node.kids[0]], rest);
    }
    return;
  }
  search.holes.push(holeAt(pattern, node));
  if (rest) lay(search, tile, rest.pattern, rest.node, rest.rest);
  else search.matches.push({ tile, node: search.root, holes: search.holes.slice() });
  search.holes.pop();
}

function layKids(
  search: Search,
  tile: Tile,
  patterns: readonly Pattern[],
  kids: readonly TreeNode[],
  rest: Pending | null,
): void {
  let pending = rest;
  // From the right, where most patterns fail on a constant.
  for (let k = patterns.length - 1; k >= 0; k--) {
    if (!topFits(patterns[k], kids[k], search)) return;
    if (k > 0) pending = { pattern: patterns[k], node: kids[k], rest: pending };
  }
  lay(search, tile, patterns[0], kids[0], pending);
}

/** A list of patterns that are still to be laid, each on a node that its top fits. */
interface Pending {
  readonly pattern: Pattern;
  readonly node: TreeNode;
  readonly rest: Pending | null;
}

function topFits(pattern: Pattern, node: TreeNode, search: Search): boolean {
  if (pattern.kind === "goal") return search.canFill(node, pattern as Goal);
  if (pattern.kind === "inner") return pattern.name === node.op;
  return (pattern.op === null || pattern.op === node.op) && pattern.accepts(node, search.root);
}

/** For a tile whose pattern has no kids: a chain, or a leaf. */
export function matchAt(tile: Tile, node: TreeNode): Match {
  return { tile, node, holes: [holeAt(tile.pattern, node)] };
}

function holeAt(pattern: Pattern, node: TreeNode): Hole {
  return { node, goal: pattern.kind === "goal" ? (pattern as Goal) : null };
}

/** The nodes that the pattern itself lies on. */
export function coveredBy(match: Match, node: TreeNode = match.node): TreeNode[] {
  if (match.holes.some((hole) => hole.goal && hole.node === node)) return [];
  return [node, ...node.kids.flatMap((kid) => coveredBy(match, kid))];
}

function showPattern(pattern: Pattern): string {
  return pattern.kind === "inner" ? `${pattern.name}(${pattern.kids.map(showPattern).join(", ")})` : pattern.name;
}

/** `reg ← add(reg, imm)` */
export function showTile({ goal, pattern }: Tile): string {
  return `${goal.name} ← ${showPattern(pattern)}`;
}
