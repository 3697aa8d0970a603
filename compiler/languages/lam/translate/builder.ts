// Writes the IR of one function from top to bottom, and remembers what it needs from the rest of the module.
import type { Span } from "../../../core/source.ts";
import type { Editor } from "../../../ir/editor.ts";
import type { Block, Draft, Instr, TerminatorDraft } from "../../../ir/ir.ts";
import { type Datum, type Extern, type FunctionHeader, WORD_BYTES } from "../../../ir/module.ts";
import { constant, type Operand, type SymbolRef, symbol, type Value } from "../../../ir/operand.ts";
import type { BinaryOp, CompareOp } from "../../../ir/operators.ts";

/** The externs and data that have been mentioned so far. */
export class Linkage {
  readonly externs: Extern[] = [];
  readonly data: Datum[] = [];

  extern(extern: Extern): SymbolRef {
    return this.declare(extern, this.externs);
  }

  datum(datum: Datum): SymbolRef {
    return this.declare(datum, this.data);
  }

  private declare<T extends { readonly name: string }>(item: T, list: T[]): SymbolRef {
    if (!list.some(({ name }) => name === item.name)) list.push(item);
    return symbol(item.name);
  }
}

/** Adds a function with no blocks to the module. */
export type AddFunction = (header: FunctionHeader, params: readonly Value[]) => Builder;

export class Builder {
  block: Block;
  span: Span;
  /** The blocks in the order in which they were filled, which is the order to read them in. */
  private readonly placed = new Set<Block>();
  private written: Instr[] = [];

  constructor(
    readonly edit: Editor,
    readonly linkage: Linkage,
  ) {
    this.span = edit.fn.span;
    this.block = edit.addBlock(edit.fn.names.claimLabel("entry"));
    this.placed.add(this.block);
  }

  newBlock(stem: string): Block {
    return this.edit.addBlock(this.edit.fn.names.label(stem));
  }

  enter(block: Block): void {
    this.block = block;
    this.placed.add(block);
  }

  /** Blocks that were only written `outOfLine` come last. */
  finish(): void {
    this.edit.reorder([...new Set([...this.placed, ...this.edit.fn.blocks])]);
  }

  outOfLine(block: Block, write: () => void): void {
    const current = this.block;
    this.block = block;
    write();
    this.block = current;
  }

  /** The instructions since the last time that this was asked. */
  takeWritten(): Instr[] {
    return this.written.splice(0);
  }

  temporary(prefix?: string): Value {
    return this.edit.fn.names.temporary(prefix);
  }

  add(draft: Draft): void {
    this.written.push(this.edit.append(this.block, draft, this.span));
  }

  copy(target: Value, source: Operand): Value {
    this.add({ op: "copy", results: [target], args: [source] });
    return target;
  }

  compute(op: BinaryOp, left: Operand, right: Operand, target: Value = this.temporary()): Value {
    this.add({ op, results: [target], args: [left, right] });
    return target;
  }

  /** Any word of a record may be a pointer, so all are of the class `array`. */
  record(target: Value, words: readonly Operand[]): void {
    this.add({ op: "newarray", cells: "array", results: [target], args: [constant(words.length)] });
    for (const [k, word] of words.entries()) {
      this.add({ op: "store", alias: "array", results: [], args: [this.addressOf(target, k), word] });
    }
  }

  /** It is only here that `record` is known to be an address, so the loads are tied to this place by a guard. */
  read(targets: readonly Value[], record: Operand, first: number): void {
    const guard = this.temporary("g");
    this.add({ op: "assume", results: [guard], args: [] });
    for (const [k, target] of targets.entries()) {
      this.add({ op: "load", alias: "array", results: [target], args: [this.addressOf(record, first + k), guard] });
    }
  }

  /** A constant array. Its length lies before its first cell, as any array's does. */
  text(name: string, text: string): Value {
    const words = [text.length, ...Array.from(text, (character) => character.charCodeAt(0))].map(constant);
    return this.compute("add", this.linkage.datum({ name, kind: "text", words }), constant(WORD_BYTES));
  }

  call(results: Value[], callee: Operand, args: readonly Operand[]): void {
    this.add({ op: "call", results, args: [callee, ...args] });
  }

  end(draft: TerminatorDraft, succs: readonly Block[] = []): void {
    this.edit.terminate(this.block, draft, succs, this.span);
    this.written.push(this.block.terminator);
  }

  jump(to: Block): void {
    this.end({ op: "jump", results: [], args: [] }, [to]);
  }

  branch(test: CompareOp, left: Operand, right: Operand, yes: Block, no: Block): void {
    this.end({ op: "branch", test, results: [], args: [left, right] }, [yes, no]);
  }

  private addressOf(record: Operand, word: number): Operand {
    return word === 0 ? record : this.compute("add", record, constant(word * WORD_BYTES));
  }
}
