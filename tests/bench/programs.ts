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
  bignum: [15_000, 200],
  bytecode: [8_000_000, 1000],
  collatz: [800_000, 500],
  floyd: [550, 24],
  graph: [2000, 2],
  heapsort: [1_000_000, 1000],
  knapsack: [8500, 100],
  life: [7000, 2],
  mergesort: [600_000, 800],
  nbody: [200_000, 100],
  pancakes: [10, 6],
  recursion: [39, 17],
  strings: [15_000, 20],
  trees: [1500, 2],
};

export const PROGRAMS: readonly Program[] = Object.entries(SIZES).map(([name, [full, small]]) => ({
  name,
  path: join(packageRoot(), "tests", "bench", "programs", `${name}.xi`),
  full: String(full),
  small: String(small),
}));
