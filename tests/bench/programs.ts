// The benchmark programs. Each takes a size as its one argument.
import { join } from "node:path";
import { packageRoot } from "../../runtime/toolchain/package-root.ts";

export interface Program {
  readonly name: string;
  readonly path: string;
  /** For about a fifth of a second in native code. */
  readonly full: string;
  /** For a million instructions or fewer. */
  readonly small: string;
}

const SIZES: Readonly<Record<string, readonly [full: number, small: number]>> = {
  balanced: [150_000, 200],
  bignum: [15_000, 200],
  bytecode: [8_000_000, 1000],
  chain: [650, 20],
  coins: [30_000, 2],
  collatz: [800_000, 500],
  dijkstra: [15_000, 20],
  floyd: [550, 24],
  gauss: [500, 8],
  graph: [2000, 2],
  heapsort: [1_000_000, 1000],
  knapsack: [8500, 100],
  life: [7000, 2],
  lists: [2000, 30],
  maze: [300, 6],
  mergesort: [600_000, 800],
  modular: [400_000, 200],
  nbody: [200_000, 100],
  palindromes: [1200, 15],
  pancakes: [10, 6],
  payroll: [30_000, 4],
  radix: [50_000, 20],
  recursion: [39, 17],
  search: [100_000, 20],
  sorts: [10_000, 80],
  spanning: [500, 4],
  stencil: [200, 8],
  strings: [15_000, 20],
  subsequence: [1500, 20],
  sudoku: [3_000_000, 200],
  sums: [220, 10],
  traffic: [60_000, 20],
  trees: [1500, 2],
  trie: [400_000, 300],
};

export const PROGRAMS: readonly Program[] = Object.entries(SIZES).map(([name, [full, small]]) => ({
  name,
  path: join(packageRoot(), "tests", "bench", "programs", `${name}.xi`),
  full: String(full),
  small: String(small),
}));
