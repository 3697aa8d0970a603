// The half of the `Editor` that changes instructions and leaves the shape of the CFG alone.
import { invariant } from "../core/invariant.ts";
import type { Change, Journal } from "../core/journal.ts";
import { NO_SPAN, type Span } from "../core/source.ts";
import { writable } from "../core/writable.ts";
import { GraphEditor } from "../graph/editor.ts";
import { DefUse } from "./def-use.ts";
import type { Annotations, Block, BodyInstr, Draft, Instr, IrFunction, Phi, Placed, TerminatorDraft } from "./ir.ts";
import { type Operand, showOperand, type Value } from "./operand.ts";
import type { BinaryOp } from "./operators.ts";
import { showInstr } from "./print.ts";

type Unplaced = Draft | TerminatorDraft | Omit<Phi, keyof Placed>;
type FieldOf<D> = D extends unknown ? keyof D : never;
/** Of any kind of instruction. */
type DraftField = FieldOf<Unplaced>;
type AnyDraft = Pick<Unplaced, "results" | "args"> & Partial<Record<DraftField, unknown>>;

/** Gives every instruction the same fields in the same order, which keeps property access fast. */
export function place<D extends Unplaced>(draft: D, id: number, span: Span, block: Block): D & Placed {
  const { op, results, args, alias, cells, method, test, from }: AnyDraft = draft;
  // The draft may be an instruction that is placed elsewhere, so it does not share its lists.
  const instr: Placed & Record<DraftField, unknown> = {
    op,
    results: results.slice(),
    args: args.slice(),
    id,
    span,
    block,
    alias,
    cells,
    method,
    test,
    from,
  };
  return instr as D & Placed;
}

export abstract class InstrEditor extends GraphEditor<Block> {
  /** Counts edits, so a caller can tell whether anything changed. */
  edits = 0;
  private index: DefUse | null = null;

  constructor(
    readonly fn: IrFunction,
    private readonly journal: Journal | null = null,
  ) {
    super();
  }

  // Queries. They are meaningful in SSA form only.

  /** Null for a parameter, a constant or a symbol. */
  definitionOf(operand: Operand): Instr | null {
    return operand.kind === "value" ? this.defUse.definitionOf(operand) : null;
  }

  /** The block from which on the operand is available. */
  homeOf(operand: Operand): Block {
    return this.definitionOf(operand)?.block ?? this.fn.blocks[0];
  }

  /** A fresh list, so it is safe to edit while walking it. */
  usersOf(value: Value): Instr[] {
    return this.defUse.usersOf(value);
  }

  countUses(value: Value): number {
    return this.defUse.countUses(value);
  }

  // Making instructions.

  /** Puts an instruction before another; before a φ means at the top of the body. */
  insertBefore<D extends Draft>(anchor: Instr, draft: D, span: Span = anchor.span): BodyInstr & D {
    return this.insertAt(anchor.block, positionOf(anchor), draft, span);
  }

  /** After a φ means at the top of the body. */
  insertAfter<D extends Draft>(anchor: Phi | BodyInstr, draft: D, span: Span = anchor.span): BodyInstr & D {
    return this.insertAt(anchor.block, anchor.op === "phi" ? 0 : positionOf(anchor) + 1, draft, span);
  }

  /** Puts an instruction last in a block's body. */
  append<D extends Draft>(block: Block, draft: D, span: Span): BodyInstr & D {
    return this.insertAt(block, block.body.length, draft, span);
  }

  /** Computes `left op right` into a new temporary, before `anchor`. */
  compute(anchor: Instr, op: BinaryOp, left: Operand, right: Operand, span: Span = anchor.span): Value {
    const result = this.fn.names.temporary();
    this.insertBefore(anchor, { op, results: [result], args: [left, right] }, span);
    return result;
  }

  addPhi(
    block: Block,
    result: Value,
    argFrom: (pred: Block) => Operand,
    span: Span = NO_SPAN,
    order: readonly Block[] = block.preds,
  ): Phi {
    const draft = { op: "phi", results: [result], args: order.map(argFrom), from: [...order] } as const;
    const phi = place(draft, this.fn.names.instrCount++, span, block);
    writable(block).phis.push(phi);
    this.created(phi);
    return phi;
  }

  // Changing them.

  setArg(instr: Instr, position: number, arg: Operand): void {
    this.index?.removeUse(instr.args[position], instr);
    (instr.args as Operand[])[position] = arg;
    this.index?.addUse(arg, instr);
    this.record("changed", instr);
  }

  /** Sets what a φ receives from `pred`, also for an edge that is new. */
  setPhiArg(phi: Phi, pred: Block, arg: Operand): void {
    if (!phi.from.includes(pred)) {
      writable(phi).from.push(pred);
      writable(phi).args.push(arg);
      this.index?.addUse(arg, phi);
    }
    this.setArg(phi, phi.from.indexOf(pred), arg);
  }

  setResult(instr: Instr, position: number, result: Value): void {
    this.index?.remove(instr);
    (instr.results as Value[])[position] = result;
    this.index?.add(instr);
    this.record("changed", instr);
  }

  /** Turns an instruction into another, in place: it keeps its identity, id and span. */
  rewrite(instr: BodyInstr, draft: Draft): void {
    this.index?.remove(instr);
    Object.assign(instr, place(draft, instr.id, instr.span, instr.block));
    this.index?.add(instr);
    this.record("changed", instr);
  }

  /** Makes every use of `value` use `by`. The definition stays. */
  replaceUses(value: Value, by: Operand): void {
    if (value === by) return;
    const definition = this.definitionOf(value);
    const block = this.homeOf(value).label;
    for (const user of this.defUse.takeUses(value)) {
      (user.args as Operand[])[(user.args as Operand[]).indexOf(value)] = by;
      this.defUse.addUse(by, user);
    }
    this.touch();
    this.journal?.({ action: "replaced", instr: definition, values: [value], text: showOperand(by), block });
  }

  /** Makes every use of the instruction's one result use `by`, and deletes the instruction. */
  replace(instr: Phi | BodyInstr, by: Operand): void {
    invariant(instr.results.length === 1, "only an instruction with one result can be replaced");
    this.replaceUses(instr.results[0], by);
    this.remove(instr);
  }

  /** To move it to the end of a block, name the block's terminator. */
  moveBefore(instr: BodyInstr, anchor: Instr): void {
    writable(instr.block).body.splice(positionOf(instr), 1);
    writable(anchor.block).body.splice(positionOf(anchor), 0, instr);
    writable(instr).block = anchor.block;
    this.record("moved", instr);
  }

  /** A deleted instruction can still be printed, so a step may name it. */
  remove(instr: Phi | BodyInstr): void {
    const list: Instr[] = instr.op === "phi" ? writable(instr.block).phis : writable(instr.block).body;
    const at = list.indexOf(instr);
    invariant(at >= 0, () => `${showInstr(instr)} is already deleted`);
    list.splice(at, 1);
    this.deleted(instr);
  }

  /** Tells the journal that `copy` carries on for a value, if `home` is a block of this function. */
  noteCopy(original: Value, copy: Value, home: Block): void {
    if (this.journal && this.fn.blocks.includes(home))
      this.journal({ action: "copied", instr: null, values: [original], text: copy.name, block: home.label });
  }

  setParams(params: readonly Value[]): void {
    writable(this.fn).params = [...params];
    this.touch();
  }

  declareSsa(): void {
    writable(this.fn).ssa = true;
  }

  annotate(annotations: Annotations): void {
    writable(this.fn).annotations = annotations;
  }

  protected removePhiArg(phi: Phi, pred: Block): void {
    const at = phi.from.indexOf(pred);
    if (at < 0) return;
    this.index?.removeUse(phi.args[at], phi);
    writable(phi).from.splice(at, 1);
    writable(phi).args.splice(at, 1);
    this.record("changed", phi);
  }

  protected created(instr: Instr): void {
    this.index?.add(instr);
    this.record("created", instr);
  }

  protected deleted(instr: Instr): void {
    this.index?.remove(instr);
    this.record("deleted", instr);
  }

  protected exchanged(old: Instr, instr: Instr, action: Change["action"]): void {
    this.index?.remove(old);
    this.index?.add(instr);
    this.record(action, instr);
  }

  protected record(action: Change["action"], instr: Instr): void {
    this.touch();
    this.journal?.({ action, instr, values: [...instr.results], text: showInstr(instr), block: instr.block.label });
  }

  protected touch(): void {
    this.edits++;
    writable(this.fn).annotations = null;
  }

  private get defUse(): DefUse {
    this.index ??= new DefUse(this.fn);
    return this.index;
  }

  private insertAt<D extends Draft>(block: Block, position: number, draft: D, span: Span): BodyInstr & D {
    const instr = place<Draft & D>(draft, this.fn.names.instrCount++, span, block);
    if (position === block.body.length) writable(block).body.push(instr);
    else writable(block).body.splice(position, 0, instr);
    this.created(instr);
    return instr;
  }
}

/** Where an instruction stands in its block's body. φs count as its start, and the terminator as its end. */
function positionOf(instr: Instr): number {
  const { body, terminator } = instr.block;
  if (instr === terminator) return body.length;
  if (instr.op === "phi") return 0;
  const at = body.indexOf(instr as BodyInstr);
  invariant(at >= 0, () => `${showInstr(instr)} is not in ${instr.block.label}`);
  return at;
}
