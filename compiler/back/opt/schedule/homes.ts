// Guesses, before allocation, which values are meant to share a register: a φ and its arguments, the two ends of a
// move, a tied result and its operand. If the lives of such values came to overlap, that would cost a move.
import { isValue, type Value } from "../../../ir/operand.ts";
import type { MachineFunction } from "../../../machine/ir.ts";
import type { Target } from "../../../machine/target/target.ts";

export class Homes {
  /** A union-find forest, by value id. */
  private readonly parents: Int32Array;
  /** By a root's id. */
  private readonly homes: (number[] | undefined)[];

  constructor(fn: MachineFunction, target: Target) {
    const { valueCount } = fn.names;
    this.parents = new Int32Array(valueCount).map((_, id) => id);
    const pairs: [Value, Value][] = [];
    const fixed: [Value, number][] = [];
    for (const block of fn.blocks) {
      for (const { result, args } of block.phis) for (const arg of args) if (isValue(arg)) pairs.push([result, arg]);
      for (const { opcode, operands } of block.instrs) {
        if (opcode === "move") pairs.push([operands[0].value, operands[1].value]);
        for (const { value, constraint } of operands) {
          if (constraint.kind === "tied") pairs.push([value, operands[constraint.use].value]);
          if (constraint.kind === "fixed") fixed.push([value, constraint.register]);
        }
      }
    }
    for (const [a, b] of pairs) this.parents[this.root(a)] = this.root(b);
    this.homes = new Array(valueCount).fill(undefined);
    for (const [value] of pairs) this.add(value, target.registerNames.length + this.root(value));
    for (const [value, register] of fixed) this.add(value, register);
  }

  /** The registers that it or its kin are fixed to, and a number beyond all registers for the one that they share. */
  of(value: Value): readonly number[] {
    return this.homes[this.root(value)] ?? [];
  }

  private add(value: Value, home: number): void {
    const homes = this.of(value);
    if (!homes.includes(home)) this.homes[this.root(value)] = [...homes, home];
  }

  private root(value: Value): number {
    const { parents } = this;
    let id = value.id;
    while (parents[id] !== id) {
      parents[id] = parents[parents[id]];
      id = parents[id];
    }
    return id;
  }
}
