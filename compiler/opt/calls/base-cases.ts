// Partial inlining (Zhao and Amaral, "Function Outlining and Partial Inlining") of a recursive function's base cases.
// Most calls of a recursion that branches end in one, and would save and restore registers for nothing.
// The paper moves the rest of the body to a new function. Here the rest is a call of the whole function, which makes
// its tests again. They change nothing, and one that traps does so the first time.
import { reachableFrom, reversePostorder } from "../../graph/graph.ts";
import { cloneFunction } from "../../ir/clone.ts";
import { Editor } from "../../ir/editor.ts";
import { mayAllocate } from "../../ir/effects.ts";
import type { Block, Call, IrFunction } from "../../ir/ir.ts";
import { symbol } from "../../ir/operand.ts";

/** Whether one run of a function may make more than one of these calls. */
export function mayCallTwice(calls: readonly Call[]): boolean {
  const blocks = new Set(calls.map(({ block }) => block));
  const later = reachableFrom(
    [...blocks].flatMap(({ succs }) => succs),
    ({ succs }) => succs,
  );
  return blocks.size < calls.length || [...blocks].some((block) => later.has(block));
}

/** A function that does the same as `fn`, by its base cases or else by calling it. Null if it has none. Needs SSA form. */
export function baseCasesOf(fn: IrFunction): IrFunction | null {
  const edit = new Editor(cloneFunction(fn), null);
  const order = reversePostorder(edit.fn);
  const rank = new Map(order.map((block, at) => [block, at]));
  const isForward = (from: Block, to: Block): boolean => (rank.get(from) ?? 0) < (rank.get(to) ?? 0);

  // From an ending, every path returns without a call or a loop. From a test, some path leads through tests to one.
  const [endings, tests] = [new Set<Block>(), new Set<Block>()];
  for (const block of order.toReversed()) {
    const { body, succs, terminator } = block;
    if (terminator.op === "tailcall" || terminator.op === "unreachable" || body.some(mayAllocate)) continue;
    const onward = succs.filter((to) => isForward(block, to) && (endings.has(to) || tests.has(to)));
    if (onward.length === succs.length && succs.every((to) => endings.has(to))) endings.add(block);
    else if (onward.length > 0 && !body.some(({ op }) => op === "store")) tests.add(block);
  }
  if (!tests.has(order[0])) return null;

  const rest = edit.addBlock(edit.fn.names.label("recurse"));
  edit.terminate(rest, { op: "tailcall", results: [], args: [symbol(fn.name), ...fn.params] }, [], fn.span);
  for (const block of tests) {
    const others = block.succs.filter((to) => !isForward(block, to) || !(endings.has(to) || tests.has(to)));
    for (const to of others) edit.redirect(block, to, rest);
  }
  edit.removeUnreachable();
  return edit.fn;
}
