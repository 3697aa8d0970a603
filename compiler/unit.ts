import { cloneFunction } from "./ir/clone.ts";
import type { IrModule } from "./ir/ir.ts";
import { headerOf } from "./ir/module.ts";
import type { CodeLine } from "./listing.ts";
import { cloneMachineFunction } from "./machine/build.ts";
import type { MachineModule } from "./machine/ir.ts";
import type { Program } from "./syntax/ast.ts";
import type { Token } from "./syntax/lexer.ts";
import type { Source } from "./syntax/source.ts";
import type { TreeModule } from "./tree/tree.ts";
import type { CheckedProgram } from "./types/checked.ts";

/** A form that belongs to one source language alone. A pass replaces it, and never changes the one that it found. */
export interface OwnForm {
  readonly title: string;
  print(): CodeLine[];
}

export interface Assembly {
  /** The whole file, for the assembler. */
  readonly text: string;
  /** Each function's instructions and labels, by its name, for people. */
  readonly functions: ReadonlyMap<string, readonly CodeLine[]>;
}

/** One file on its way through the compiler. Each form is null until a pass makes it, and stays for looking back. */
export interface Unit {
  readonly source: Source;
  tokens: readonly Token[] | null;
  ast: Program | null;
  checked: CheckedProgram | null;
  own: OwnForm | null;
  tree: TreeModule | null;
  ir: IrModule | null;
  machine: MachineModule | null;
  assembly: Assembly | null;
}

export type Form = keyof Unit;

export function unitOf(source: Source): Unit {
  return {
    source,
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
