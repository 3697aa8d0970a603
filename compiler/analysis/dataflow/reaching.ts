// Reaching definitions (Allen and Cocke): a definition reaches a point if some path leads there without assigning
// its variable again. Works before SSA form, and in it, where nothing is ever killed.
import { BitSet } from "../../core/bit-set.ts";
import { addTo, groupBy } from "../../core/maps.ts";
import type { Steps } from "../../core/step.ts";
import { type DataflowEvent, type DataflowState, solve } from "../../graph/dataflow.ts";
import { type Block, type Instr, type IrFunction, instrsOf } from "../../ir/ir.ts";
import type { Value } from "../../ir/operand.ts";
import { livenessOf } from "./liveness.ts";

interface Definition {
  readonly value: Value;
  /** Null for a parameter. */
  readonly instr: Instr | null;
}

export interface NamedDefinition extends Definition {
  readonly name: string;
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
  function transfer(block: Block, reaching: BitSet): void {
    for (const generated of inBlock.get(block) ?? []) {
      for (const killed of ofValue.get(definitions[generated].value) ?? []) reaching.delete(killed);
      reaching.add(generated);
    }
  }
  const names = namesOfDefinitions(definitions);
  const describe = (bit: number): string => names[bit];
  const { atEntry } = yield* solve(fn, {
    direction: "forward",
    meet: "union",
    size: definitions.length,
    describe,
    boundary,
    transfer,
    genKill(block) {
      const [gen, kept] = [new BitSet(definitions.length), BitSet.full(definitions.length)];
      transfer(block, gen);
      transfer(block, kept);
      const kill = BitSet.full(definitions.length).subtract(kept);
      return { gen: gen.members().map(describe), kill: kill.members().map(describe) };
    },
  });
  return (block) => atEntry[block.id].members().map((bit) => definitions[bit]);
}

/** Leaves out the temporaries that never leave their block, which would fill the tables that show the sets. */
function definitionsOf(fn: IrFunction): Definition[] {
  const { crossesBlocks } = livenessOf(fn);
  const params = fn.params.map((value) => ({ value, instr: null }));
  const results = instrsOf(fn).flatMap((instr) => instr.results.map((value) => ({ value, instr })));
  return [...params, ...results].filter(({ value }) => value.type !== null || crossesBlocks(value));
}

export function namedDefinitionsOf(fn: IrFunction): NamedDefinition[] {
  const definitions = definitionsOf(fn);
  return namesOfDefinitions(definitions).map((name, bit) => ({ ...definitions[bit], name }));
}

/** `x@b`, or `x@b#1` and `x@b#2` where one block assigns x twice. */
function namesOfDefinitions(definitions: readonly Definition[]): string[] {
  const names = definitions.map(({ value, instr }) => `${value.name}@${instr?.block.label ?? "param"}`);
  for (const namesakes of groupBy(names.keys(), (bit) => names[bit]).values()) {
    if (namesakes.length > 1) for (const [k, bit] of namesakes.entries()) names[bit] += `#${k + 1}`;
  }
  return names;
}
