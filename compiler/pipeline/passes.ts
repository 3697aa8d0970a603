// The pass table: all that follows the front end, in the order in which it runs. The command line, help, completion,
// the pipeline bar and the reference page come from it. `ordering.ts` gives the reasons for the order.
import { hssaPass } from "../analysis/hssa/hssa.explain.ts";
import { emitPass } from "../back/emit/emit.explain.ts";
import { framePass } from "../back/frame/frame.explain.ts";
import { iselPass } from "../back/isel/pass.ts";
import { combinePass } from "../back/opt/combine/combine.explain.ts";
import { layoutPass } from "../back/opt/layout/layout.explain.ts";
import { machineLicmPass } from "../back/opt/machine-licm/pass.ts";
import { peepholePass } from "../back/opt/peephole/peephole.explain.ts";
import { schedulePass } from "../back/opt/schedule/schedule.explain.ts";
import { intervalsPass, regallocPass } from "../back/regalloc/passes.ts";
import { unssaPass } from "../back/unssa/unssa.explain.ts";
import { deadfnPass } from "../opt/calls/deadfn.explain.ts";
import { devirtualizePass } from "../opt/calls/devirtualize.explain.ts";
import { inlinePass } from "../opt/calls/inline.explain.ts";
import { tailcallPass } from "../opt/calls/tailcall.explain.ts";
import { cleancfgPass } from "../opt/control/cleancfg.explain.ts";
import { ifConvertPass } from "../opt/control/if-convert.explain.ts";
import { splitbranchPass } from "../opt/control/splitbranch.explain.ts";
import { carryPass } from "../opt/loops/carry.explain.ts";
import { licmPass } from "../opt/loops/licm.explain.ts";
import { rotatePass } from "../opt/loops/rotate.explain.ts";
import { unrollPass } from "../opt/loops/unroll.explain.ts";
import { unswitchPass } from "../opt/loops/unswitch.explain.ts";
import { dsePass } from "../opt/memory/dse.explain.ts";
import { escapePass } from "../opt/memory/escape.explain.ts";
import { nullcheckPass } from "../opt/memory/nullcheck.explain.ts";
import { promotePass } from "../opt/memory/promote.explain.ts";
import { gvnPass } from "../opt/numbering/pass.ts";
import { osrPass } from "../opt/osr/osr.explain.ts";
import { prePass } from "../opt/pre/pre.ts";
import { rangesPass } from "../opt/ranges/pass.ts";
import { copypropPass } from "../opt/scalar/copyprop.explain.ts";
import { dcePass } from "../opt/scalar/dce.explain.ts";
import { sccpPass } from "../opt/scalar/sccp.explain.ts";
import { simplifyPass } from "../opt/scalar/simplify.explain.ts";
import { dominatorsPass, ssaPass } from "../ssa/passes.ts";
import { TARGET_CHOICES, targetFor } from "../targets/index.ts";
import { LEVELS, type Level } from "./options.ts";
import type { Pass } from "./unit.ts";

export interface Row {
  readonly pass: Pass;
  readonly levels: readonly Level[];
  /** A further run of a pass. One that is switched on by name runs at its main row, not here. */
  readonly isExtra: boolean;
}

const always = (pass: Pass): Row => at(pass, ...LEVELS);
const at = (pass: Pass, ...levels: Level[]): Row => ({ pass, levels, isExtra: false });
const extra = (pass: Pass, ...levels: Level[]): Row => ({ pass, levels, isExtra: true });

export const TABLE: readonly Row[] = [
  always(dominatorsPass),
  always(ssaPass),
  extra(copypropPass, 2),
  at(devirtualizePass, 2),
  at(tailcallPass, 2),
  at(inlinePass, 2),
  at(deadfnPass, 2),
  at(sccpPass, 1, 2),
  at(simplifyPass, 1, 2),
  at(copypropPass, 1),
  extra(cleancfgPass, 2),
  at(splitbranchPass, 2),
  at(gvnPass, 1, 2),
  at(nullcheckPass, 2),
  at(escapePass, 2),
  extra(cleancfgPass, 2),
  at(rotatePass, 1, 2),
  extra(simplifyPass, 2),
  at(licmPass, 1, 2),
  at(unswitchPass, 2),
  at(rangesPass, 2),
  extra(licmPass, 2),
  at(hssaPass),
  at(promotePass, 2),
  at(dsePass, 2),
  // Not at -O2: after its other passes they gain on few programs, and they would slow every build.
  at(prePass, 1),
  at(osrPass, 1),
  extra(gvnPass, 2),
  extra(cleancfgPass, 2),
  at(ifConvertPass, 2),
  at(carryPass, 2),
  at(unrollPass, 2),
  extra(sccpPass, 2),
  extra(simplifyPass, 2),
  extra(escapePass, 2),
  at(dcePass, 1, 2),
  at(cleancfgPass, 1, 2),
  always(iselPass(targetFor, TARGET_CHOICES)),
  at(combinePass, 1, 2),
  at(machineLicmPass, 1, 2),
  // At no level: a processor that runs instructions out of order gains nothing from it.
  at(schedulePass),
  always(unssaPass),
  always(intervalsPass),
  always(regallocPass),
  always(framePass),
  at(layoutPass, 1, 2),
  at(peepholePass, 1, 2),
  always(emitPass),
];

/** Each pass once. Those of the front ends are in `languages.ts`. */
export const PASSES: readonly Pass[] = TABLE.filter(({ isExtra }) => !isExtra).map(({ pass }) => pass);

export function passesAt(level: Level): Pass[] {
  return TABLE.filter(({ levels }) => levels.includes(level)).map(({ pass }) => pass);
}

/** The kind of pass that `--passes` lists. */
export function isOptionalIr({ optional, to }: Pass): boolean {
  return optional === true && to === "ir";
}
