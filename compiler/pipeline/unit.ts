import type { EmitForms } from "../back/emit/emit.ts";
import type { PassOver } from "../core/pass.ts";
import type { Source } from "../core/source.ts";
import { cloneFunction } from "../ir/clone.ts";
import type { IrFunction } from "../ir/ir.ts";
import { headerOf, type Module } from "../ir/module.ts";
import type { OwnForms } from "../languages/own-form.ts";
import type { XiForms } from "../languages/xi/passes.ts";
import { cloneMachineFunction } from "../machine/build.ts";
import type { MachineFunction } from "../machine/ir.ts";
import type { TreeFunction } from "../tree/tree.ts";

/** One file on its way through the compiler. Each form is null until a pass makes it, and stays for looking back. */
export interface Unit extends XiForms, OwnForms, EmitForms {}

export type Pass = PassOver<Unit>;

export type AnyFunction = TreeFunction | IrFunction | MachineFunction;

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
  function fork<F extends AnyFunction, M extends Module<F>>(module: M): M {
    const functions = module.functions.map((fn) => (only === null || fn.name === only ? forkFunction(fn) : fn));
    return { ...module, functions };
  }
  if (machine) return { ...unit, machine: fork(machine) };
  if (ir) return { ...unit, ir: fork(ir) };
  return { ...unit, tree: tree && fork(tree) };
}

export function forkFunction<F extends AnyFunction>(fn: F): F;
export function forkFunction(fn: AnyFunction): AnyFunction {
  if ("words" in fn) return cloneMachineFunction(fn);
  return "ssa" in fn ? cloneFunction(fn) : { ...fn, ...headerOf(fn) };
}
