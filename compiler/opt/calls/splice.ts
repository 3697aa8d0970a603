// Puts a copy of a function's body in the place of a call. Needs and keeps SSA form. If the callee never returns,
// the code after the call is left unreachable, for the pass to remove.
import { invariant, present } from "../../core/invariant.ts";
import { copyBlocks } from "../../ir/clone.ts";
import type { Editor } from "../../ir/editor.ts";
import type { Block, Call, InstrOf, IrFunction } from "../../ir/ir.ts";
import type { Operand, Value } from "../../ir/operand.ts";

/** Returns the new blocks. To inline a function into itself, pass a snapshot of it. */
export function spliceCall(edit: Editor, call: Call, callee: IrFunction): Block[] {
  const { block, span } = call;
  const rest = call.op === "call" ? splitAfter(edit, call, callee) : null;
  const given = new Map<Value, Operand>(callee.params.map((param, k) => [param, call.args[k + 1]]));
  const copies = copyBlocks(edit, callee.blocks, block, given);
  const body = callee.blocks.map(copies.blockFor);
  edit.jump(block, body[0], span);
  // In the place of a tail call, the callee's own returns and tail calls are right as they are.
  if (rest) returnTo(edit, body, rest, call);
  return body;
}

/** Deletes the call, and returns a new block with all that followed it. */
function splitAfter(edit: Editor, call: InstrOf<"call">, callee: IrFunction): Block {
  const { body, terminator } = call.block;
  const next = body[body.lastIndexOf(call) + 1] ?? terminator;
  const rest = edit.splitBlock(next, edit.fn.names.label(`after_${callee.name}`));
  edit.remove(call);
  return rest;
}

function returnTo(edit: Editor, body: readonly Block[], rest: Block, { results, span }: Call): void {
  const returned = new Map<Block, readonly Operand[]>();
  for (const block of body) {
    if (block.terminator.op === "tailcall") demoteTailCall(edit, block, results.length);
    if (block.terminator.op !== "return") continue;
    returned.set(block, block.terminator.args);
    edit.jump(block, rest);
  }
  for (const [k, result] of results.entries()) {
    edit.addPhi(rest, result, (pred) => present(returned.get(pred), "returned values")[k], span);
  }
}

/** Turns a tail call back into a call and a return. */
export function demoteTailCall(edit: Editor, block: Block, resultCount: number): void {
  const { terminator } = block;
  invariant(terminator.op === "tailcall", `${block.label} ends in no tail call`);
  const results = Array.from({ length: resultCount }, () => edit.fn.names.temporary());
  edit.append(block, { op: "call", results, args: terminator.args }, terminator.span);
  edit.terminate(block, { op: "return", results: [], args: results }, []);
}
