import { addAt } from "../core/maps.ts";
import { type Instr, type IrFunction, instrsOf } from "./ir.ts";
import type { Operand, Value } from "./operand.ts";

/** Where each value of an SSA function is defined and used. The `Editor` keeps one up to date. */
export class DefUse {
  private readonly definitions: (Instr | undefined)[];
  /** One entry for each occurrence as an operand. */
  private readonly uses: (Instr[] | undefined)[];

  constructor(fn: IrFunction) {
    this.definitions = new Array(fn.names.valueCount).fill(undefined);
    this.uses = new Array(fn.names.valueCount).fill(undefined);
    for (const instr of instrsOf(fn)) this.add(instr);
  }

  definitionOf(value: Value): Instr | null {
    return this.definitions[value.id] ?? null;
  }

  usersOf(value: Value): Instr[] {
    const uses = this.uses[value.id] ?? [];
    return uses.length > 1 ? [...new Set(uses)] : [...uses];
  }

  countUses(value: Value): number {
    return this.uses[value.id]?.length ?? 0;
  }

  add(instr: Instr): void {
    const { results, args } = instr;
    for (let k = 0; k < results.length; k++) this.definitions[results[k].id] = instr;
    for (let k = 0; k < args.length; k++) this.addUse(args[k], instr);
  }

  remove(instr: Instr): void {
    for (const result of instr.results)
      if (this.definitions[result.id] === instr) this.definitions[result.id] = undefined;
    for (const arg of instr.args) this.removeUse(arg, instr);
  }

  addUse(arg: Operand, user: Instr): void {
    if (arg.kind === "value") addAt(this.uses, arg.id, user);
  }

  removeUse(arg: Operand, user: Instr): void {
    const uses = arg.kind === "value" ? this.uses[arg.id] : undefined;
    const at = uses?.lastIndexOf(user) ?? -1;
    if (at >= 0) uses?.splice(at, 1);
  }

  /** Forgets all uses of a value at once, and returns them. */
  takeUses(value: Value): Instr[] {
    const uses = this.uses[value.id] ?? [];
    this.uses[value.id] = undefined;
    return uses;
  }
}
