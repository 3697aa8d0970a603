// The SSA graph has an edge from each instruction to the definitions of its operands. Its cycles all pass through φs.

import { present } from "../../core/invariant.ts";
import { stronglyConnected } from "../../graph/components.ts";
import type { Editor } from "../../ir/editor.ts";
import type { Instr } from "../../ir/ir.ts";
import type { Value } from "../../ir/operand.ts";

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
export function resultOf(instr: Instr): Value {
  return present(instr.results[0], "result");
}

export function isCycle(component: readonly Instr[]): boolean {
  const [first] = component;
  return component.length > 1 || (first.op === "phi" && first.args.includes(first.results[0]));
}
