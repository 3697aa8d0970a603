import { dominatorsOf } from "../../graph/dominators.ts";
import { type Instr, type IrModule, instrsOf } from "../../ir/ir.ts";
import { INITIALIZER, MAIN } from "../../ir/module.ts";

/**
 * The globals that the initializer is sure to set. None, if they may be seen too early: by one of its instructions,
 * or by an exported function, which the initializer of an earlier file may call.
 */
export function initializedGlobals({ functions }: IrModule, mayLook: (instr: Instr) => boolean): Set<string> {
  const initializer = functions.find(({ name }) => name === INITIALIZER);
  const instrs = initializer ? instrsOf(initializer) : [];
  if (!initializer || instrs.some(mayLook)) return new Set();
  if (functions.some(({ exported, linkName }) => exported && linkName !== MAIN)) return new Set();
  const dominators = dominatorsOf(initializer);
  const returns = instrs.filter(({ op }) => op === "return");
  const isSure = ({ block }: Instr): boolean => returns.every((end) => dominators.dominates(block, end.block));
  const stores = instrs.filter((instr) => instr.op === "store" && isSure(instr));
  return new Set(stores.flatMap(({ args: [address] }) => (address?.kind === "symbol" ? address.name : [])));
}
