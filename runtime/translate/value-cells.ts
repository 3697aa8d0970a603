// Gives the values of an IR function their cells. Those that live within one block share cells, which keeps frames
// small enough for deep recursion.
import { guardOf } from "../../compiler/ir/effects.ts";
import type { Block, Instr, IrFunction } from "../../compiler/ir/ir.ts";
import type { Operand, Value } from "../../compiler/ir/operand.ts";
import { type Cell, parameterCell } from "../vm/bytecode.ts";
import type { Assembler } from "./assembler.ts";

interface Usage {
  /** Its only definition, if that comes before all its uses and in their block. */
  local: Instr | null;
  /** Uses that are not yet translated. A use as a guard reads nothing, and does not count. */
  reads: number;
  cell: Cell | null;
}

export class ValueCells {
  private readonly usages: Usage[] = [];
  private readonly free: Cell[] = [];

  /** Unless they are `shared`, every value keeps a cell of its own, and none counts as local. */
  constructor(
    fn: IrFunction,
    private readonly out: Assembler,
    shared: boolean,
  ) {
    for (const [k, param] of fn.params.entries()) this.usage(param).cell = parameterCell(k);
    for (const block of fn.blocks) {
      for (const phi of block.phis) {
        this.usage(phi.results[0]).local = null;
        for (const arg of phi.args) this.countUse(arg, null);
      }
      for (const instr of [...block.body, block.terminator]) {
        const reads = instr.args.length - (guardOf(instr) ? 1 : 0);
        for (let k = 0; k < reads; k++) this.countUse(instr.args[k], block);
        for (const result of instr.results) {
          const isFirstMention = this.usages[result.id] === undefined;
          this.usage(result).local = shared && isFirstMention ? instr : null;
        }
      }
    }
  }

  isRead(value: Value): boolean {
    return this.usage(value).reads > 0;
  }

  /** The definition of a local value that has one use. */
  soleDefinition(operand: Operand): Instr | null {
    return operand.kind === "value" && this.usage(operand).reads === 1 ? this.usage(operand).local : null;
  }

  /** Translates one use. An instruction must read all its operands before it asks where to write. */
  read(operand: Operand): Cell {
    if (operand.kind !== "value") return this.out.leaf(operand);
    const usage = this.usage(operand);
    usage.cell ??= this.out.newCell();
    if (usage.local && --usage.reads === 0) this.free.push(usage.cell);
    return usage.cell;
  }

  write(value: Value): Cell {
    const usage = this.usage(value);
    usage.cell ??= (usage.local ? this.free.pop() : undefined) ?? this.out.newCell();
    return usage.cell;
  }

  private countUse(operand: Operand, block: Block | null): void {
    if (operand.kind !== "value") return;
    const usage = this.usage(operand);
    usage.reads++;
    if (usage.local?.block !== block) usage.local = null;
  }

  private usage(value: Value): Usage {
    this.usages[value.id] ??= { local: null, reads: 0, cell: null };
    return this.usages[value.id];
  }
}
