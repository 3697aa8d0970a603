// The code that trees are cut from: the IR with its calling convention, arrays and constant divisions spelled out,
// and without guards, which have done their work once no pass moves code any more.
import type { Span } from "../../core/source.ts";
import type { Names } from "../../ir/names.ts";
import type { Operand, Value } from "../../ir/operand.ts";
import { type BinaryOp, type CompareOp, isDivision } from "../../ir/operators.ts";
import type { FrameWord, MachineDraft } from "../ir.ts";
import type { MemoryClass } from "./meaning.ts";

export type Leaf = Operand | FrameWord;

/** `umulh` is the high half of the unsigned product. */
export type Arithmetic = BinaryOp | "umulh";

/** What an operation or a node says besides its operator and operands. */
export interface Details {
  readonly test?: CompareOp;
  readonly alias?: MemoryClass;
  /** Of a division: the divisor is positive. */
  readonly safe?: boolean;
}

export interface Operation extends Details {
  /** A `ready` operation needs no tiling: it is a call, a return, a jump, or a division with two results. */
  readonly op:
    | Arithmetic
    | "copy"
    | "select"
    | "load"
    | "store"
    | "check"
    | "checknull"
    | "checksize"
    | "branch"
    | "ready";
  readonly ready?: MachineDraft;
  readonly result: Value | null;
  readonly args: readonly Leaf[];
  /** That of its IR instruction, unless it is only a part of one. */
  readonly id: number | null;
  readonly span: Span;
  /** Within its block. */
  readonly position: number;
}

/** Collects the operations of one block. */
export class Operations {
  readonly list: Operation[] = [];

  constructor(
    readonly names: Names,
    /** The IR instruction being spelled out. */
    public origin: { readonly id: number | null; readonly span: Span },
  ) {}

  /** A preparing or following step. */
  part(op: Operation["op"], result: Value | null, args: readonly Leaf[], details: Details = {}): void {
    this.add(op, result, args, details, null);
  }

  /** A step whose result goes to a new temporary. */
  compute(op: Operation["op"], ...args: Leaf[]): Value {
    const result = this.names.temporary();
    this.part(op, result, args);
    return result;
  }

  /** The step that stands for the IR instruction, and keeps its id. */
  main(op: Operation["op"], result: Value | null, args: readonly Leaf[], details: Details = {}): void {
    this.add(op, result, args, details, this.origin.id);
  }

  inValue(leaf: Leaf): Value {
    return leaf.kind === "value" ? leaf : this.compute("copy", leaf);
  }

  ready(ready: MachineDraft, id: number | null = this.origin.id): void {
    const args = ready.operands.filter(({ role }) => role === "use").map(({ value }) => value);
    this.add("ready", null, args, {}, id, ready);
  }

  private add(
    op: Operation["op"],
    result: Value | null,
    args: readonly Leaf[],
    { test, alias, safe }: Details,
    id: number | null,
    ready?: MachineDraft,
  ): void {
    const { span } = this.origin;
    this.list.push({ op, ready, result, args, test, alias, safe, id, span, position: this.list.length });
  }
}

/** It must run, in its place, even if nothing uses its result. */
export function mustRun({ op, result, safe }: Operation): boolean {
  return result === null || (isDivision(op) && !safe);
}
