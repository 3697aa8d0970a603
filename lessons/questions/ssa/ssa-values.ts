// The values of a function in SSA form, by the names that a student gives them.
import { UserError } from "../../../compiler/core/errors.ts";
import { namesOf } from "../../../compiler/core/words.ts";
import { cloneFunction } from "../../../compiler/ir/clone.ts";
import { Editor } from "../../../compiler/ir/editor.ts";
import { type Instr, type IrFunction, instrsOf } from "../../../compiler/ir/ir.ts";
import { isValue, type Operand, type Value } from "../../../compiler/ir/operand.ts";
import type { CompilerQueries } from "../../driver.ts";
import { irOf } from "../paths.ts";
import type { Universe } from "../question.ts";

/** The code that the panes show. */
export function ssaCodeOf({ unit, fn }: Pick<CompilerQueries, "unit" | "fn">): IrFunction {
  const code = irOf(unit, fn);
  if (!code.ssa) throw new UserError(`${fn} is not in SSA form at this point; :goto ssa makes it so`);
  return code;
}

/** A pass may run on it, and leave the original alone. */
export function editorOfCopy(fn: IrFunction): Editor {
  return new Editor(cloneFunction(fn));
}

export function valuesReadBy({ args }: { readonly args: readonly Operand[] }): Value[] {
  return [...new Set(args)].filter(isValue);
}

export function ssaValuesOf(fn: IrFunction): Value[] {
  return [...fn.params, ...instrsOf(fn).flatMap(({ results }) => results)];
}

export function valueUniverse(fn: IrFunction): Universe {
  return { noun: "value", names: namesOf(ssaValuesOf(fn)) };
}

export function isParameterOf({ params }: IrFunction, name: string): boolean {
  return namesOf(params).includes(name);
}

export function definitionNamed(fn: IrFunction, name: string): Instr | undefined {
  return instrsOf(fn).find(({ results }) => namesOf(results).includes(name));
}
