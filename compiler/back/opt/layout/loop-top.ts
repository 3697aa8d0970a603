// Which block of an inner loop comes first, after the choice of a loop's top in LLVM's block placement.
// With the header first, a trip that skips an arm jumps twice: to the join, and back to the header. With the join
// first, the jump to it is also the jump back, and the loop's test falls through into the header.
import type { Frequencies } from "../../../graph/frequencies.ts";
import type { MachineBlock } from "../../../machine/ir.ts";

type Chain = readonly MachineBlock[];

export interface LoopTop {
  readonly order: MachineBlock[];
  readonly join: MachineBlock;
  /** Jumps taken less, for each call of the function. */
  readonly saved: number;
}

/** `main` starts with the header and ends in a latch. Null if the header is best left first. */
export function bestLoopTop(
  main: Chain,
  sides: readonly Chain[],
  frequencies: Frequencies<MachineBlock>,
): LoopTop | null {
  const [header, latch] = [main[0], main[main.length - 1]];
  const weightOf = (from: MachineBlock, to: MachineBlock): number =>
    from.succs.includes(to) ? frequencies.ofEdge(from, to) : 0;
  const heaviest = (chains: readonly Chain[], weigh: (chain: Chain) => number): [Chain, number] =>
    chains.reduce<[Chain, number]>((best, chain) => (weigh(chain) > best[1] ? [chain, weigh(chain)] : best), [[], 0]);
  const back = weightOf(latch, header);
  // The ways into and out of the loop become jumps.
  const price = 2 * (frequencies.of(latch) - back);
  let best: LoopTop | null = null;
  for (let cut = 1; cut < main.length; cut++) {
    const [bottom, join] = [main[cut - 1], main[cut]];
    const [below, intoBelow] = heaviest(sides, ([head]) => weightOf(bottom, head));
    const others = sides.filter((chain) => chain !== below);
    const [above, intoJoin] = heaviest(others, (chain) => weightOf(chain[chain.length - 1], join));
    const saved = back + intoBelow + intoJoin - weightOf(bottom, join) - price;
    // In a tie the later cut wins, since the block before it can end in a single jump.
    if (saved <= 0 || saved < (best?.saved ?? 0)) continue;
    const rest = others.filter((chain) => chain !== above).flat();
    best = { order: [...above, ...main.slice(cut), ...main.slice(0, cut), ...below, ...rest], join, saved };
  }
  return best;
}
