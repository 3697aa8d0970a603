// Liveness by walking back from each use to the definitions (Appel, "Modern Compiler Implementation"; Boissinot and
// others, "Computing Liveness Sets for SSA-Form Programs"). Needs neither SSA form nor a reducible graph, and takes
// time in proportion to its answer. A φ uses each argument at the end of the predecessor that brings it.
import { isValue, type Value } from "../../ir/operand.ts";
import type { MachineBlock, MachineFunction, MachineInstr, MachineOperand } from "../ir.ts";

/** By block id. A φ's result is not live into its own block. */
export interface LiveSets {
  readonly liveIn: readonly Value[][];
  readonly liveOut: readonly Value[][];
}

interface Mentions {
  readonly value: Value;
  readonly definedIn: MachineBlock[];
  /** The blocks that use it before they define it. */
  readonly usedIn: MachineBlock[];
  readonly passedOutOf: MachineBlock[];
}

export function liveSetsOf(fn: MachineFunction): LiveSets {
  const { blockCount } = fn.names;
  const liveIn = Array.from({ length: blockCount }, (): Value[] => []);
  const liveOut = Array.from({ length: blockCount }, (): Value[] => []);
  // By block id, the last value that was found to be so.
  const [defines, entersWith, leavesWith] = [0, 1, 2].map(() => new Int32Array(blockCount).fill(-1));

  function leave(block: MachineBlock, value: Value, entered: MachineBlock[]): void {
    if (leavesWith[block.id] === value.id) return;
    leavesWith[block.id] = value.id;
    liveOut[block.id].push(value);
    if (defines[block.id] !== value.id) entered.push(block);
  }

  for (const mentions of mentionsOf(fn)) {
    if (!mentions) continue;
    const { value, definedIn, usedIn: entered, passedOutOf } = mentions;
    for (const block of definedIn) defines[block.id] = value.id;
    for (const block of passedOutOf) leave(block, value, entered);
    for (let block = entered.pop(); block; block = entered.pop()) {
      if (entersWith[block.id] === value.id) continue;
      entersWith[block.id] = value.id;
      liveIn[block.id].push(value);
      for (const pred of block.preds) leave(pred, value, entered);
    }
  }
  return { liveIn, liveOut };
}

function mentionsOf(fn: MachineFunction): (Mentions | undefined)[] {
  const all: (Mentions | undefined)[] = new Array(fn.names.valueCount).fill(undefined);
  function of(value: Value): Mentions {
    const mentions = all[value.id] ?? { value, definedIn: [], usedIn: [], passedOutOf: [] };
    all[value.id] = mentions;
    return mentions;
  }
  for (const block of fn.blocks) {
    for (const { result, args } of block.phis) {
      of(result).definedIn.push(block);
      for (const [index, arg] of args.entries()) if (isValue(arg)) of(arg).passedOutOf.push(block.preds[index]);
    }
    for (const { operands } of block.instrs) {
      for (const { role, value } of operands) {
        if (role === "use" && of(value).definedIn.at(-1) !== block) of(value).usedIn.push(block);
      }
      for (const { role, value } of operands) if (role === "def") of(value).definedIn.push(block);
    }
  }
  return all;
}

/** Changes what is live after an instruction into what is live before it. The keys stand for values, or for locations. */
export function stepBack<Key>(
  { operands }: MachineInstr,
  live: { add(key: Key): unknown; delete(key: Key): unknown },
  keyOf: (operand: MachineOperand) => Key,
): void {
  for (const operand of operands) if (operand.role === "def") live.delete(keyOf(operand));
  for (const operand of operands) if (operand.role === "use") live.add(keyOf(operand));
}

/** What is live before each index of a block, from its length down to 0. The one set changes as the walk goes on. */
export function* liveWithin({ id, instrs }: MachineBlock, sets: LiveSets): Generator<[number, ReadonlySet<Value>]> {
  const live = new Set(sets.liveOut[id]);
  for (let index = instrs.length; index >= 0; index--) {
    yield [index, live];
    if (index > 0) stepBack(instrs[index - 1], live, ({ value }) => value);
  }
}
