import type { EmitForms } from "../back/emit/emit.ts";
import type { PassOver } from "../core/pass.ts";
import type { Source } from "../core/source.ts";
import { cloneFunction } from "../ir/clone.ts";
import { headerOf } from "../ir/module.ts";
import type { OwnForms } from "../languages/own-form.ts";
import type { XiForms } from "../languages/xi/passes.ts";
import { cloneMachineFunction } from "../machine/build.ts";

/** One file on its way through the compiler. Each form is null until a pass makes it, and stays for looking back. */
export interface Unit extends XiForms, OwnForms, EmitForms {}

export type Pass = PassOver<Unit>;

export function unitOf(source: Source): Unit {
  return {
    source,
    dialect: null,
    tokens: null,
    ast: null,
    checked: null,
    own: null,
    tree: null,
    ir: null,
    machine: null,
    assembly: null,
  };
}

/**
 * A copy on which a pass can run and leave the original alone. Passes change only the newest form, so the older ones
 * are shared; and so are the other functions, if the pass will run on `only` one.
 */
export function forkUnit(unit: Unit, only: string | null = null): Unit {
  const { tree, ir, machine } = unit;
  function fork<F extends { name: string }>(functions: F[], clone: (fn: F) => F): F[] {
    return functions.map((fn) => (only === null || fn.name === only ? clone(fn) : fn));
  }
  if (machine) return { ...unit, machine: { ...machine, functions: fork(machine.functions, cloneMachineFunction) } };
  if (ir) return { ...unit, ir: { ...ir, functions: fork(ir.functions, cloneFunction) } };
  if (tree)
    return { ...unit, tree: { ...tree, functions: fork(tree.functions, (fn) => ({ ...fn, ...headerOf(fn) })) } };
  return { ...unit };
}
