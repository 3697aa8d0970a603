// Puts blocks of Bril in an order with few jumps. A `br` names both its targets, so only a `jmp` can be saved.
// The most frequent jumps become fall-throughs (Pettis and Hansen, "Profile Guided Code Positioning"). Each of the rest
// may give way to a copy of the code that it leads to (Mueller and Whalley, "Avoiding Unconditional Jumps by Code
// Replication"); unlike theirs, this one copies up to the next branch only.
import type { Span } from "../../../core/source.ts";
import { Chains } from "../../../graph/chains.ts";
import { reachableFrom } from "../../../graph/graph.ts";
import type { BrilInstr, BrilItem } from "../bril.ts";

export interface OutputBlock {
  readonly label: string;
  body: BrilInstr[];
  /** With one successor it jumps, and with two it branches on `args[0]`. With none it returns `args`. */
  succs: readonly OutputBlock[];
  args: readonly string[];
  readonly span: Span;
  readonly frequency: number;
}

const LONGEST_COPY = 24;
/** A function may grow by its own size, and this much. */
const FREE_GROWTH = 200;

/** `end` is an empty block: a function with no result returns by falling off its end, which costs nothing. */
export function layOutBril(all: readonly OutputBlock[], end: OutputBlock, replicates: boolean): BrilItem[] {
  const [entry] = all;
  for (const block of all) block.succs = block.succs.map(pastEmptyBlocks);
  const reachable = (): OutputBlock[] => {
    const reached = reachableFrom([entry], ({ succs }) => succs);
    return [...all, end].filter((block) => reached.has(block));
  };
  const jumps = reachable()
    .filter(({ succs }) => succs.length === 1)
    .sort((a, b) => b.frequency - a.frequency);
  const chains = new Chains<OutputBlock>();
  for (const block of jumps)
    if (block.succs[0] !== end && chains.canJoin(block, block.succs[0])) chains.join(block, block.succs[0]);

  let room = replicates ? all.reduce((size, { body }) => size + body.length, FREE_GROWTH) : 0;
  for (const block of jumps) if (chains.isTail(block)) room -= replicate(block, end, Math.min(room, LONGEST_COPY));

  const left = new Set(reachable());
  const [first, ...others] = chains
    .startingIn(all)
    .map((chain) => chain.filter((block) => left.has(block)))
    .filter((chain) => chain.length > 0);
  const returning = (chain: readonly OutputBlock[]): number => {
    const { succs, frequency } = chain[chain.length - 1];
    return succs.length === 1 && succs[0] === end ? frequency : -1;
  };
  const last = others.reduce((best, chain) => (returning(chain) >= returning(best) ? chain : best), others[0]);
  const order = [first, ...others.filter((chain) => chain !== last), last ?? []].flat();
  const items = itemsOf(left.has(end) ? [...order, end] : order, end);
  // Many tools take it for granted that a function has a first block.
  return items.length > 0 ? items : [{ op: "ret", dest: null, args: [], span: end.span }];
}

function pastEmptyBlocks(start: OutputBlock): OutputBlock {
  const isEmpty = ({ body, succs }: OutputBlock): boolean => body.length === 0 && succs.length === 1;
  return [...reachableFrom([start], (block) => (isEmpty(block) ? block.succs : []))].at(-1) ?? start;
}

/** Gives the number of instructions that it has added. */
function replicate(block: OutputBlock, end: OutputBlock, most: number): number {
  const path: OutputBlock[] = [];
  let size = 0;
  for (let next = block; next.succs.length === 1 && next.succs[0] !== end; path.push(next)) {
    [next] = next.succs;
    size += next.body.length;
    if (size >= most || next === block || path.includes(next)) return 0;
  }
  const last = path.at(-1);
  if (!last) return 0;
  Object.assign(block, { body: [block, ...path].flatMap(({ body }) => body), succs: last.succs, args: last.args });
  return size;
}

function itemsOf(order: readonly OutputBlock[], end: OutputBlock): BrilItem[] {
  const endings = order.map((block, k) => endingOf(block, order[k + 1], end));
  const named = new Set(endings.flat().flatMap((instr) => ("labels" in instr ? instr.labels : [])));
  return order.flatMap(({ label, span }, k): BrilItem[] => [
    ...(named.has(label) ? [{ op: "label", label, span } as const] : []),
    ...endings[k],
  ]);
}

function endingOf(block: OutputBlock, next: OutputBlock | undefined, end: OutputBlock): BrilInstr[] {
  const { body, succs, args, span } = block;
  const labels = succs.map(({ label }) => label);
  if (succs.length === 2) return [...body, { op: "br", dest: null, args, labels, span }];
  if (block === end || (succs.length === 1 && succs[0] === next)) return body;
  if (succs.length === 1 && succs[0] !== end) return [...body, { op: "jmp", dest: null, args: [], labels, span }];
  // The copy for a φ whose only use is this return.
  const copy = body.at(-1);
  const isCopy = copy?.op === "id" && copy.dest.name === args[0];
  return [...(isCopy ? body.slice(0, -1) : body), { op: "ret", dest: null, args: isCopy ? copy.args : args, span }];
}
