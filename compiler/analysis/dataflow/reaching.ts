// Reaching definitions (Allen and Cocke): a definition reaches a point if some path leads there without assigning
// its variable again. Works before SSA form, where it is most telling, and in it, where nothing is ever killed.

import { BitSet } from "../../core/bit-set.ts";
import { addTo } from "../../core/maps.ts";
import type { Steps } from "../../core/step.ts";
import { type DataflowEvent, type DataflowState, solve } from "../../graph/dataflow.ts";
import { type Block, type Instr, type IrFunction, instrsOf } from "../../ir/ir.ts";
import type { Value } from "../../ir/operand.ts";

interface Definition {
  readonly value: Value;
  /** Null for a parameter. */
  readonly instr: Instr | null;
}

/** Returns the definitions that reach the top of each block. */
export function* findReachingDefinitions(
  fn: IrFunction,
): Steps<DataflowEvent<Block>, DataflowState<Block>, (block: Block) => Definition[]> {
  const definitions = definitionsOf(fn);
  const ofValue = new Map<Value, number[]>();
  const inBlock = new Map<Block, number[]>();
  const boundary = new BitSet(definitions.length);
  for (const [bit, { value, instr }] of definitions.entries()) {
    addTo(ofValue, value, bit);
    if (instr) addTo(inBlock, instr.block, bit);
    else boundary.add(bit);
  }
  const { atEntry } = yield* solve(fn, {
    direction: "forward",
    meet: "union",
    size: definitions.length,
    describe: (bit) => `${definitions[bit].value.name}@${definitions[bit].instr?.block.label ?? "param"}`,
    boundary,
    transfer(block, reaching) {
      for (const generated of inBlock.get(block) ?? []) {
        for (const killed of ofValue.get(definitions[generated].value) ?? []) reaching.delete(killed);
        reaching.add(generated);
      }
    },
  });
  return (block) => atEntry[block.id].members().map((bit) => definitions[bit]);
}

/** Leaves out the temporaries that never leave their block, which would crowd the program's variables out of sight. */
function definitionsOf(fn: IrFunction): Definition[] {
  const all: Definition[] = fn.params.map((value) => ({ value, instr: null }));
  const lastDefinedIn = new Map<Value, Block>();
  const crossing = new Set<Value>();
  for (const instr of instrsOf(fn)) {
    for (const arg of instr.args) {
      if (arg.kind === "value" && (instr.op === "phi" || lastDefinedIn.get(arg) !== instr.block)) crossing.add(arg);
    }
    for (const value of instr.results) {
      lastDefinedIn.set(value, instr.block);
      all.push({ value, instr });
    }
  }
  return all.filter(({ value }) => value.type !== null || crossing.has(value));
}
