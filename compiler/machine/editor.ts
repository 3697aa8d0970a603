// The one way to change machine code. Like the IR's editor, it keeps edges and φs in step, drops analyses that an edit
// outdates, and tells the journal what happened. An editor lives for one pass over one function.
import { invariant } from "../core/invariant.ts";
import type { Change, Journal } from "../core/journal.ts";
import { NO_SPAN } from "../core/source.ts";
import { writable } from "../core/writable.ts";
import { GraphEditor } from "../graph/editor.ts";
import { Frequencies } from "../graph/frequencies.ts";
import { isValue, type Operand, sameOperand, type Value } from "../ir/operand.ts";
import { resultsOf } from "./analysis/behaviour.ts";
import { MACHINE_BLOCK_FEATURES } from "./analysis/block-features.ts";
import { type LiveSets, liveSetsOf } from "./analysis/liveness.ts";
import { cloneMachineFunction, emptyMachineBlock, instruction, JUMP, withMachineOperands, withValue } from "./build.ts";
import type { MachineBlock, MachineDraft, MachineFunction, MachineInstr, MachinePhi } from "./ir.ts";
import { showMachineInstr, showMachinePhi } from "./print.ts";
import type { Target } from "./target/target.ts";

type Code = MachinePhi | MachineInstr;

export class MachineEditor extends GraphEditor<MachineBlock> {
  private cachedLiveness: LiveSets | null = null;
  private cachedFrequencies: Frequencies<MachineBlock> | null = null;

  constructor(
    readonly fn: MachineFunction,
    readonly target: Target,
    private readonly journal: Journal | null = null,
  ) {
    super();
  }

  /** Computed again after each edit. */
  get liveness(): LiveSets {
    this.cachedLiveness ??= liveSetsOf(this.fn);
    return this.cachedLiveness;
  }

  get frequencies(): Frequencies<MachineBlock> {
    this.cachedFrequencies ??= new Frequencies(this.dominators.order, this.loops, MACHINE_BLOCK_FEATURES);
    return this.cachedFrequencies;
  }

  /** An editor of a copy of the code, for trying something out. It has no journal. */
  copy(): MachineEditor {
    return new MachineEditor(cloneMachineFunction(this.fn), this.target);
  }

  /** Takes over the code of a copy, in which instructions may have moved. */
  adopt({ fn }: MachineEditor): void {
    const homes = new Map(this.fn.blocks.flatMap(({ label, instrs }) => instrs.map(({ id }) => [id, label] as const)));
    this.set(fn);
    this.cfgChanged();
    for (const block of fn.blocks) {
      for (const instr of block.instrs) if (homes.get(instr.id) !== block.label) this.record("moved", instr, block);
    }
  }

  /** For what is not code: the phase, the frame, and what views show of an allocation. */
  set(fields: Partial<MachineFunction>): void {
    Object.assign(this.fn, fields);
  }

  /** As for an array. An instruction that has the id of a removed one is a change to that one. */
  splice(block: MachineBlock, start: number, count: number, ...instrs: MachineInstr[]): void {
    this.exchanged(block, writable(block).instrs.splice(start, count, ...instrs), instrs);
  }

  setInstrs(block: MachineBlock, instrs: MachineInstr[]): void {
    const old = block.instrs;
    writable(block).instrs = instrs;
    this.exchanged(block, old, instrs);
  }

  setPhis(block: MachineBlock, phis: MachinePhi[]): void {
    const old = block.phis;
    writable(block).phis = phis;
    this.exchanged(block, old, phis);
  }

  /** Moves an instruction so that it has `index` in `to`. A negative index counts from the end, as for an array. */
  move(instr: MachineInstr, from: MachineBlock, to: MachineBlock, index: number): void {
    if (from === to && to.instrs[index] === instr) return;
    writable(from).instrs.splice(from.instrs.indexOf(instr), 1);
    writable(to).instrs.splice(index, 0, instr);
    this.touch();
    this.record("moved", instr, to);
  }

  /** Puts code where it runs just when an edge is taken, in a new block if it fits in neither end. */
  insertOnEdge(from: MachineBlock, to: MachineBlock, drafts: readonly MachineDraft[]): void {
    const source = needsOwnBlock(from, to) ? this.splitEdge(from, to) : from;
    if (endsInJump(source)) this.insert(source, source.instrs.length - 1, drafts);
    else this.insert(to, 0, drafts);
  }

  /** The new instructions take the source span of the one that they go before. */
  insert(block: MachineBlock, index: number, drafts: readonly MachineDraft[]): void {
    const { instrs } = block;
    const added = drafts.map((draft) => instruction(this.fn, draft, instrs[index].span));
    this.setInstrs(block, instrs.slice(0, index).concat(added, instrs.slice(index)));
  }

  /** Makes every use of a key use its value instead. */
  replaceUses(replacements: ReadonlyMap<Value, Value>): void {
    const renamed = (value: Value): Value => replacements.get(value) ?? value;
    for (const block of this.fn.blocks) {
      writable(block).phis = block.phis.map(({ id, span, result, args }) => ({
        id,
        span,
        result,
        args: args.map((arg) => (isValue(arg) ? renamed(arg) : arg)),
      }));
      writable(block).instrs = block.instrs.map((instr) => {
        if (!instr.operands.some(({ value }) => replacements.has(value))) return instr;
        const operands = instr.operands.map((operand) => withValue(operand, renamed(operand.value)));
        return withMachineOperands(instr, operands);
      });
    }
    this.touch();
    for (const [value, by] of replacements) this.note("replaced", value, by.name);
  }

  /** For code without φs. A block that loses its last way in is deleted. */
  setSuccessors(block: MachineBlock, succs: readonly MachineBlock[]): void {
    const lost = block.succs.filter((to) => !succs.includes(to));
    for (const to of succs) if (!block.succs.includes(to)) writable(to).preds.push(block);
    writable(block).succs = [...succs];
    for (const to of lost) {
      writable(to).preds.splice(to.preds.indexOf(block), 1);
      if (to.preds.length > 0) continue;
      for (const succ of to.succs) writable(succ).preds.splice(succ.preds.indexOf(to), 1);
      writable(this.fn).blocks.splice(this.fn.blocks.indexOf(to), 1);
      this.exchanged(to, to.instrs, []);
    }
    this.cfgChanged();
  }

  /** Lists the same blocks in another order, which no analysis depends on. The first is the entry. */
  reorder(blocks: MachineBlock[]): void {
    invariant(blocks.length === this.fn.blocks.length, "a new order must keep every block");
    writable(this.fn).blocks = blocks;
  }

  /** Tells the journal what became of a value, apart from any one instruction. */
  note(action: "replaced" | "placed", value: Value, text: string): void {
    this.journal?.({ action, instr: null, values: [value], text, block: "" });
  }

  protected addJumpBlock(label: string, after: MachineBlock, origin: MachineBlock): MachineBlock {
    const block = emptyMachineBlock(this.fn.names.blockCount++, label);
    writable(block).instrs = [instruction(this.fn, JUMP, origin.instrs.at(-1)?.span ?? NO_SPAN)];
    writable(this.fn).blocks.splice(this.fn.blocks.indexOf(after) + 1, 0, block);
    return block;
  }

  protected finishSplit(middle: MachineBlock, to: MachineBlock, oldPreds: readonly MachineBlock[]): void {
    if (middle.preds.length === 1) return;
    const { names } = this.fn;
    const added: MachinePhi[] = [];
    const phis = to.phis.map((phi) => {
      const argFrom = (pred: MachineBlock): Operand => phi.args[oldPreds.indexOf(pred)];
      const args = middle.preds.map(argFrom);
      const merged = args.every((arg) => sameOperand(arg, args[0])) ? null : names.like(phi.result);
      if (merged) added.push({ id: names.instrCount++, span: phi.span, result: merged, args });
      return { ...phi, args: to.preds.map((pred) => (pred === middle ? (merged ?? args[0]) : argFrom(pred))) };
    });
    this.setPhis(middle, added);
    this.setPhis(to, phis);
  }

  protected override cfgChanged(): void {
    super.cfgChanged();
    this.touch();
  }

  private touch(): void {
    this.cachedLiveness = null;
    this.cachedFrequencies = null;
  }

  private exchanged(block: MachineBlock, removed: readonly Code[], added: readonly Code[]): void {
    this.touch();
    if (!this.journal) return;
    const old = new Map(removed.map((code) => [code.id, code]));
    for (const code of added) {
      if (old.get(code.id) !== code) this.record(old.has(code.id) ? "changed" : "created", code, block);
      old.delete(code.id);
    }
    for (const code of old.values()) this.record("deleted", code, block);
  }

  private record(action: Change["action"], instr: Code, block: MachineBlock): void {
    if (!this.journal) return;
    const values = "opcode" in instr ? resultsOf(instr) : [instr.result];
    const text = "opcode" in instr ? showMachineInstr(instr, this.target) : showMachinePhi(instr, block);
    this.journal({ action, instr, values, text, block: block.label });
  }
}

/** Code for an edge fits before the jump that takes it, or at the top of a block with no other way in. */
export function needsOwnBlock(from: MachineBlock, to: MachineBlock): boolean {
  return !endsInJump(from) && to.preds.length > 1;
}

export function endsInJump(block: MachineBlock): boolean {
  return block.instrs.at(-1)?.opcode === "jump";
}
