// Keeps the loads and stores of a tree that we did not generate within its globals, which have no bounds checks.
import type { Expr, Mem } from "../../compiler/tree/tree.ts";
import { Op } from "../vm/bytecode.ts";
import { heapAddress, outside } from "../vm/memory.ts";
import type { Assembler, CellAddress } from "./assembler.ts";

/** An address that is written as an offset from a global must lie in that one. Any other must not lie in a gap. */
export function checkDataAccess(out: Assembler, mem: Mem, { base, index, words }: CellAddress, isStore: boolean): void {
  const { globals, data } = out.linker.segment;
  if (mem.alias !== "any" || globals.length === 0) return;
  const name = symbolAtRoot(mem.address);
  const global = globals.find((global) => global.name === name);
  const at = out.scratch();
  out.binary("shl", at, index, out.constant(3));
  out.binary("add", at, at, base);
  out.binary("add", at, at, out.constant(BigInt(8 * words) - (global?.address ?? 0n)));
  if (global) out.when("uge", at, out.constant(global.bytes), () => out.crash(outside(global, isStore)));
  else out.when("ult", at, out.constant(heapAddress(data.length)), () => out.append(Op.checkData, at, Number(isStore)));
}

function symbolAtRoot(address: Expr): string | null {
  let root = address;
  while (root.kind === "binary" && (root.op === "add" || root.op === "sub")) root = root.left;
  return root.kind === "symbol" ? root.name : null;
}
