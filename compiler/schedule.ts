// Which passes run at each level, and in what order.
import type { Level } from "./options.ts";

function names(list: string): readonly string[] {
  return list.trim().split(/\s+/);
}

/**
 * The optional IR passes. The order has these reasons:
 * - `tailcall` before `inline`, since a function whose recursion became a loop can be inlined;
 * - `sccp` and `simplify` before `gvn`, which then sees each expression in one spelling;
 * - `rotate` before `licm` and `promote`, which need a body that is sure to run and a landing pad before it;
 * - `ranges` before `osr`, which hides the counters that bounds checks mention;
 * - `dce` and `cleancfg` last, since the others leave their leftovers to them.
 */
export const IR_SCHEDULE: Readonly<Record<Level, readonly string[]>> = {
  0: [],
  1: names("sccp simplify copyprop gvn rotate licm pre osr dce cleancfg"),
  2: names(`
    copyprop tailcall inline deadfn sccp simplify copyprop cleancfg splitbranch gvn escape dce cleancfg
    rotate sccp simplify gvn licm ranges licm promote dse gvn cleancfg select unroll sccp simplify gvn dce cleancfg`),
};

/** Every optional IR pass once. A pass that is switched on by name finds its place by this order. */
export const IR_ORDER: readonly string[] = names(`
  tailcall inline deadfn sccp simplify copyprop splitbranch gvn escape rotate licm ranges hssa promote dse pre osr
  select unroll dce cleancfg`);

/** The machine passes, each with the lowest level at which it runs. */
export const MACHINE_SCHEDULE: readonly (readonly [string, Level])[] = [
  ["isel", 0],
  ["combine", 1],
  ["licm", 1],
  ["schedule", 2],
  ["unssa", 0],
  ["intervals", 0],
  ["regalloc", 0],
  ["frame", 0],
  ["layout", 1],
  ["peephole", 1],
  ["emit", 0],
];
