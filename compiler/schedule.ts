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
 * - `licm` before `unswitch` and `ranges`, which look for invariants outside the loop, and again for what they free;
 * - `ranges` before `select`, since it learns from branches, and before `osr`, which hides the counters it needs;
 * - `gvn` and `cleancfg` before `select`, `carry` and `unroll`, which compare addresses and want few, whole blocks;
 * - `select` before `carry`, which takes away the loads that let a store become unconditional;
 * - `dce` and `cleancfg` last, since the others leave their leftovers to them.
 * -O2 goes without `pre` and `osr`: an address mode scales an index for nothing, and their values crowd the registers.
 */
export const IR_SCHEDULE: Readonly<Record<Level, readonly string[]>> = {
  0: [],
  1: names("sccp simplify copyprop gvn rotate licm pre osr dce cleancfg"),
  2: names(`
    copyprop tailcall inline deadfn sccp simplify cleancfg splitbranch gvn escape cleancfg
    rotate simplify licm unswitch ranges licm promote dse gvn cleancfg select carry unroll sccp simplify dce cleancfg`),
};

/** Every optional IR pass once. A pass that is switched on by name finds its place by this order. */
export const IR_ORDER: readonly string[] = names(`
  tailcall inline deadfn sccp simplify copyprop splitbranch gvn escape rotate licm unswitch ranges hssa promote dse pre osr
  select carry unroll dce cleancfg`);

const ALWAYS: readonly Level[] = [0, 1, 2];

/** The machine passes, each with its levels. A processor that runs instructions out of order gains nothing from `schedule`. */
export const MACHINE_SCHEDULE: readonly (readonly [string, readonly Level[]])[] = [
  ["isel", ALWAYS],
  ["combine", [1, 2]],
  ["licm", [1, 2]],
  ["schedule", []],
  ["unssa", ALWAYS],
  ["intervals", ALWAYS],
  ["regalloc", ALWAYS],
  ["frame", ALWAYS],
  ["layout", [1, 2]],
  ["peephole", [1, 2]],
  ["emit", ALWAYS],
];
