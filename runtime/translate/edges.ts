// The edges of a graph of blocks, on which φs become parallel moves.
import { entryFor } from "../../compiler/core/maps.ts";
import type { Block } from "../../compiler/ir/ir.ts";
import type { Value } from "../../compiler/ir/operand.ts";
import type { CompareOp } from "../../compiler/ir/operators.ts";
import type { MachineBlock } from "../../compiler/machine/ir.ts";
import type { Cell } from "../vm/bytecode.ts";
import type { Assembler, CellMove, JumpTarget } from "./assembler.ts";

export interface PhiMove extends CellMove {
  readonly result: Value;
}

export class Edges<B extends (Block | MachineBlock) & { readonly preds: readonly B[]; readonly succs: readonly B[] }> {
  private readonly labels = new Map<B, JumpTarget>();

  constructor(
    private readonly out: Assembler,
    private readonly movesOn: (from: B, to: B) => PhiMove[],
  ) {}

  enter(block: B): void {
    this.out.bind(this.label(block));
  }

  jump(from: B, to: B): void {
    const { out } = this;
    const moves = this.movesOn(from, to);
    if (out.debug && moves.length > 0) {
      out.debug.arrived(to, (to.preds as readonly B[]).indexOf(from));
      for (const move of moves) out.debug.defined(move.result, move.to);
    }
    out.jump(this.label(to), moves);
  }

  branch(from: B, test: CompareOp, left: Cell, right: Cell): void {
    const succs: readonly B[] = from.succs;
    const targets = succs.map((to) => (to.phis.length > 0 ? this.out.label() : this.label(to)));
    this.out.branch(test, left, right, targets[0], targets[1]);
    for (const [k, to] of succs.entries()) {
      if (to.phis.length === 0) continue;
      this.out.bind(targets[k]);
      this.jump(from, to);
    }
  }

  private label(block: B): JumpTarget {
    return entryFor(this.labels, block, () => this.out.label());
  }
}
