// A module without the code of its functions, and the units that are made from one.

import { present } from "../../../compiler/core/invariant.ts";
import { entryFor } from "../../../compiler/core/maps.ts";
import type { Form } from "../../../compiler/core/pass.ts";
import type { DeclaredFunction, Module } from "../../../compiler/ir/module.ts";
import type { Value } from "../../../compiler/ir/operand.ts";
import { type KnownSymbols, symbolsOf } from "../../../compiler/ir/verify.ts";
import type { AnyFunction, Unit } from "../../../compiler/pipeline/unit.ts";
import type { ModulePart } from "./reads.ts";

export type ModuleForm = Form & ("tree" | "ir" | "machine");

export function isModuleForm(form: Form): form is ModuleForm {
  return form === "tree" || form === "ir" || form === "machine";
}

export function moduleIn(unit: Unit, form: ModuleForm): Module<AnyFunction> {
  return present<Module<AnyFunction>>(unit[form], `${form} of a unit`);
}

interface Declaration extends DeclaredFunction {
  /** Machine code has none. */
  readonly params: readonly Value[];
}

export class Outline {
  readonly rest: Omit<Module<AnyFunction>, "functions">;
  readonly declared: readonly Declaration[];
  private readonly indexes: ReadonlyMap<string, number>;
  private readonly texts = new Map<ModulePart, string>();
  private symbolTable: KnownSymbols | null = null;

  /** With `before`, the list of functions comes from there, and not from the module. */
  constructor(
    readonly form: ModuleForm,
    { functions, ...rest }: Module<AnyFunction>,
    before?: Outline,
  ) {
    this.rest = rest;
    this.declared = before?.declared ?? functions.map(declarationOf);
    this.indexes = before?.indexes ?? new Map(this.declared.map(({ name }, index) => [name, index]));
  }

  has(name: string): boolean {
    return this.indexes.has(name);
  }

  indexOf(name: string): number {
    return present(this.indexes.get(name), `function ${name}`);
  }

  get symbols(): KnownSymbols {
    this.symbolTable ??= symbolsOf({ ...this.rest, functions: this.declared });
    return this.symbolTable;
  }

  textOf(part: ModulePart): string {
    const spell = (_: string, value: unknown): unknown => (typeof value === "bigint" ? `${value}` : value);
    return entryFor(this.texts, part, () => JSON.stringify(this.rest[part] ?? [], spell));
  }

  /** `unit`, with these functions as all that its module of this form has. */
  unitWith(unit: Unit, functions: readonly DeclaredFunction[]): Unit {
    return { ...unit, [this.form]: { ...this.rest, functions } };
  }

  /** For a pass that wants the names of all functions, and is told to open only `fn`. */
  declaredAround(fn: AnyFunction | null): DeclaredFunction[] {
    return this.declared.map((each) => (each.name === fn?.name ? fn : each));
  }
}

/** A copy, which holds on to no code. */
function declarationOf(fn: AnyFunction): Declaration {
  const { name, linkName, exported, resultCount, span } = fn;
  return { name, linkName, exported, resultCount, span, params: "params" in fn ? fn.params : [] };
}
