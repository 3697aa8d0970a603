// The SSA graph has an edge from each instruction to the definitions of its operands. Its cycles all pass through φs.
import { present } from "../../core/invariant.ts";
import { stronglyConnected } from "../../graph/components.ts";
import type { Editor } from "../../ir/editor.ts";
import type { Instr, Placed, Store } from "../../ir/ir.ts";
import type { Operand, Value } from "../../ir/operand.ts";

/** A store's χ, in the graph that includes memory. Its operands are the store's, then versions of memory. */
export interface Chi extends Placed {
  readonly op: "chi";
  readonly results: readonly [Value];
  readonly args: readonly Operand[];
  readonly store: Store;
}

export type SsaNode = Instr | Chi;

/** The instructions that have results, in reverse postorder of their blocks. */
export function definitionsInOrder(edit: Editor): Instr[] {
  const definitions: Instr[] = [];
  for (const block of edit.dominators.order) {
    for (const phi of block.phis) definitions.push(phi);
    for (const instr of block.body) if (instr.results.length > 0) definitions.push(instr);
  }
  return definitions;
}

/**
 * The components of the SSA graph, operands first. Only the operands of instructions that are `transparent` count,
 * so a cycle through a call, say, need not be one.
 */
export function ssaComponents(edit: Editor, transparent: (instr: Instr) => boolean): Instr[][] {
  return stronglyConnected(definitionsInOrder(edit), edit.fn.names.instrCount, (instr, position) =>
    position < instr.args.length && transparent(instr) ? edit.definitionOf(instr.args[position]) : undefined,
  );
}

/** The value that a node of the graph stands for. */
export function resultOf({ results }: SsaNode): Value {
  return present(results[0], "result");
}

export function isCycle(component: readonly SsaNode[]): boolean {
  const [first] = component;
  return component.length > 1 || (first.op === "phi" && first.args.includes(first.results[0]));
}
