import type { Liveness } from "../analysis/dataflow/liveness.ts";
import { entryFor } from "../core/maps.ts";
import type { Span } from "../core/source.ts";
import { type Block, type IrFunction, instrsOf } from "../ir/ir.ts";
import type { Value } from "../ir/operand.ts";

interface Defined {
  readonly blocks: Set<Block>;
  /** Of the first definition. */
  readonly span: Span;
  count: number;
}

export type Definitions = ReadonlyMap<Value, Defined>;

/**
 * The variables that SSA construction works on, and where each is assigned. A temporary that is assigned once,
 * before all its uses, is in SSA form already and keeps its name.
 */
export function definitionSitesOf(fn: IrFunction, live: Liveness): Definitions {
  const [entry] = fn.blocks;
  const variables = new Map<Value, Defined>();
  const definedAt = (variable: Value, span: Span): Defined =>
    entryFor(variables, variable, () => ({ blocks: new Set<Block>(), span, count: 0 }));
  function define(variable: Value, block: Block, span: Span): void {
    const defined = definedAt(variable, span);
    defined.blocks.add(block);
    defined.count++;
  }

  for (const param of fn.params) define(param, entry, fn.span);
  for (const instr of instrsOf(fn)) for (const result of instr.results) define(result, instr.block, instr.span);
  for (const [variable, { count }] of variables) {
    if (variable.type === null && count === 1 && !live.isLiveIn(entry, variable)) variables.delete(variable);
  }
  // In IR that we did not generate, a temporary may be used and never set.
  for (const variable of live.liveIn(entry)) definedAt(variable, fn.span);
  return variables;
}
