// Which values the machine code needs at all, and what it needs them for. Guards, and φs that only carry guards
// or feed each other, turn out not to be needed.
import { addAt } from "../../core/maps.ts";
import type { IrFunction, Phi } from "../../ir/ir.ts";
import type { Value } from "../../ir/operand.ts";
import { type Leaf, mustRun, type Operation } from "../../machine/target/operation.ts";

export class Usage {
  /** All by value id. */
  private readonly definitions: (Operation | undefined)[];
  private readonly users: ((Operation | Phi)[] | undefined)[];

  constructor(fn: IrFunction, operations: readonly (readonly Operation[])[], valueCount: number) {
    this.definitions = new Array(valueCount).fill(undefined);
    this.users = new Array(valueCount).fill(undefined);
    const phis = new Map<Value, Phi>();
    const worklist: (Operation | Phi)[] = [];
    for (const block of fn.blocks) {
      for (const phi of block.phis) phis.set(phi.results[0], phi);
      for (const operation of operations[block.id]) {
        if (operation.result) this.definitions[operation.result.id] = operation;
        if (mustRun(operation)) worklist.push(operation);
      }
    }
    for (let user = worklist.pop(); user; user = worklist.pop()) {
      for (const arg of user.args) {
        if (arg.kind !== "value") continue;
        const isFirstUse = !this.isUsed(arg);
        addAt(this.users, arg.id, user);
        if (!isFirstUse) continue;
        const definition = this.definitions[arg.id] ?? phis.get(arg);
        if (definition && (definition.op === "phi" || !mustRun(definition))) worklist.push(definition);
      }
    }
  }

  /** Null for constants, and for values that φs, calls and the function's entry define. */
  definitionOf(leaf: Leaf): Operation | null {
    return leaf.kind === "value" ? (this.definitions[leaf.id] ?? null) : null;
  }

  /** One entry for each use by code that is needed. */
  usersOf(value: Value): readonly (Operation | Phi)[] {
    return this.users[value.id] ?? [];
  }

  isUsed(value: Value): boolean {
    return this.users[value.id] !== undefined;
  }
}
