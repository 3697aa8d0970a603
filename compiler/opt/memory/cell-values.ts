// Replaces the loads and stores of one word by SSA values, as if the word had been a local variable.
import type { Editor } from "../../ir/editor.ts";
import type { Access, AliasClass, Block, Load } from "../../ir/ir.ts";
import type { Operand, Value } from "../../ir/operand.ts";
import { BOOL, INT } from "../../ir/source-type.ts";
import { SsaUpdater } from "../../ssa/updater.ts";

interface Cell {
  /** New φs are named like it. */
  readonly model: Value;
  /** Those of one block are in the order in which they run. */
  readonly accesses: readonly Access[];
  /** What the word holds in one block, before any of the accesses there. */
  readonly start: { readonly block: Block; readonly value: Operand } | null;
  readonly keepsStores?: boolean;
}

/** A value of a new variable for a word. Its φs are versions of it if the word has a type that we can name. */
export function variableFor(edit: Editor, variable: string, alias: AliasClass): Value {
  return edit.fn.names.version({ variable, type: alias === "int" ? INT : alias === "bool" ? BOOL : null });
}

/** `writeBack` is told what the word holds on entry to each of `exits`. */
export function replaceWithSsaValues(
  edit: Editor,
  { model, accesses, start, keepsStores }: Cell,
  exits: readonly Block[] = [],
  writeBack: (exit: Block, value: Operand) => void = () => {},
): void {
  const latest = new Map<Block, Operand>(start ? [[start.block, start.value]] : []);
  const loads: { load: Load; value: Operand | undefined }[] = [];
  for (const access of accesses) {
    if (access.op === "store") latest.set(access.block, access.args[1]);
    else loads.push({ load: access, value: latest.get(access.block) });
  }
  const updater = new SsaUpdater(edit, model, accesses[0].span);
  for (const [block, value] of latest) updater.define(block, value);
  // What is stored may be the result of one of the loads, so each is a copy until all values are in place.
  for (const { load, value } of loads) {
    edit.rewrite(load, { op: "copy", results: load.results, args: [value ?? updater.atEntry(load.block)] });
  }
  for (const exit of exits) writeBack(exit, updater.atEntry(exit));
  for (const access of accesses) if (access.op === "store" && !keepsStores) edit.remove(access);
  for (const { load } of loads) edit.replace(load, load.args[0]);
}
