// Translates a Bril function into the IR, block by block. A shadow variable becomes a variable like any other, so
// the code is not in SSA form even if the Bril is. A pointer may leave its block, so every access has the alias class `any`.
import { present } from "../../../core/invariant.ts";
import { entryFor } from "../../../core/maps.ts";
import type { Span } from "../../../core/source.ts";
import { expose, type Steps } from "../../../core/step.ts";
import type { Editor } from "../../../ir/editor.ts";
import type { Block, Draft, Instr, IrFunction, Terminator } from "../../../ir/ir.ts";
import { FREE_CELLS, PRINT_LINE, PRINT_VALUE, TO_CHARACTER } from "../../../ir/library.ts";
import { type Extern, WORD_BYTES } from "../../../ir/module.ts";
import { constant, type Operand, symbol, UNDEFINED, type Value } from "../../../ir/operand.ts";
import { INT, type Type } from "../../../ir/source-type.ts";
import { type BrilBlock, brilGraphOf, endsBrilBlock } from "../blocks.ts";
import { BRIL_BINARY_OPS, type BrilFunction, type BrilInstr, variableTypesOf } from "../bril.ts";
import { allocatorOf, irFunctionName, irName } from "./names.ts";

export type BrilEvent =
  | { kind: "unreachable"; label: string; extent: Span }
  | { kind: "instruction"; written: BrilInstr; instrs: Instr[] }
  | { kind: "edge"; block: Block; terminator: Terminator; succs: Block[]; fallsThrough: boolean };

export const SPACE = constant(32);
const LINE_END = constant(10);

export class BrilTranslator {
  private readonly types: ReadonlyMap<string, Type>;
  private readonly values = new Map<string, Value>();

  /** What the code needs of the library is added to `externs`. */
  constructor(
    private readonly fn: BrilFunction,
    private readonly edit: Editor,
    private readonly externs: Extern[],
  ) {
    this.types = variableTypesOf(fn);
    for (const name of this.types.keys()) edit.fn.names.reserve(irName(name));
  }

  *translate(): Steps<BrilEvent, IrFunction> {
    const { fn, edit } = this;
    const graph = brilGraphOf(fn);
    const blocks = new Map(
      graph.blocks.map((own) => [own, edit.addBlock(edit.fn.names.claimLabel(irName(own.label)))]),
    );
    edit.setParams(fn.params.map(({ name }) => this.variable(name)));
    yield expose(edit.fn);
    for (const own of graph.all) {
      const block = blocks.get(own);
      if (!block) {
        yield { kind: "unreachable", label: own.label, extent: own.items[0].span };
        continue;
      }
      for (const written of own.items) {
        if (written.op === "label" || endsBrilBlock(written)) continue;
        const instrs = this.draftsOf(written).map((draft) => edit.append(block, draft, written.span));
        yield { kind: "instruction", written, instrs };
      }
      const succs = own.succs.map((to) => present(blocks.get(to), "successor"));
      this.end(own, block, succs);
      yield {
        kind: "edge",
        block,
        terminator: block.terminator,
        succs,
        fallsThrough: !endsBrilBlock(own.items.at(-1)),
      };
    }
  }

  private end({ items }: BrilBlock, block: Block, [first, second]: readonly Block[]): void {
    const { fn, edit } = this;
    const last = items.at(-1);
    const { span } = last ?? fn;
    const args = last && last.op !== "label" && endsBrilBlock(last) ? last.args.map((name) => this.variable(name)) : [];
    if (second) edit.branch(block, "ne", [args[0], constant(0)], first, second, span);
    else if (first) edit.jump(block, first, span);
    else if (fn.result && args.length === 0)
      edit.terminate(block, { op: "unreachable", results: [], args: [] }, [], span);
    else edit.terminate(block, { op: "return", results: [], args }, [], span);
  }

  private draftsOf(instr: BrilInstr): Draft[] {
    const args = instr.args.map((name) => this.variable(name));
    const [a, b] = args;
    const results = instr.dest ? [this.variable(instr.dest.name)] : [];
    const [result] = results;
    const copy = (to: Value, source: Operand): Draft[] => [{ op: "copy", results: [to], args: [source] }];
    const call = (callee: Extern, ...operands: Operand[]): Draft => {
      if (!this.externs.some(({ name }) => name === callee.name)) this.externs.push(callee);
      return { op: "call", results, args: [symbol(callee.name), ...operands] };
    };
    switch (instr.op) {
      case "const":
        return copy(result, constant(instr.value));
      case "id":
      case "char2int":
        return copy(result, a);
      case "undef":
        return copy(result, UNDEFINED);
      case "set":
        return copy(this.variable(instr.shadow, "'"), a);
      case "get":
        return copy(result, this.variable(instr.dest.name, "'"));
      case "not":
        return [{ op: "xor", results: [result], args: [a, constant(1)] }];
      case "nop":
      case "jmp":
      case "br":
      case "ret":
        return [];
      case "call":
        return [{ op: "call", results, args: [symbol(irFunctionName(instr.callee)), ...args] }];
      case "print":
        if (args.length === 0) return [call(PRINT_LINE)];
        return args.map((arg, k) =>
          call(PRINT_VALUE[(arg.type ?? INT).kind], arg, k + 1 < args.length ? SPACE : LINE_END),
        );
      case "int2char":
        return [call(TO_CHARACTER, a)];
      case "alloc":
        return [call(allocatorOf(instr.dest.type), a)];
      case "free":
        return [call(FREE_CELLS, a)];
      case "load":
        return [{ op: "load", alias: "any", results: [result], args: [a] }];
      case "store":
        return [{ op: "store", alias: "any", results: [], args: [a, b] }];
      case "ptradd": {
        const bytes = this.edit.fn.names.temporary();
        return [
          { op: "mul", results: [bytes], args: [b, constant(WORD_BYTES)] },
          { op: "add", results: [result], args: [a, bytes] },
        ];
      }
      default:
        return [{ op: BRIL_BINARY_OPS[instr.op].does, results: [result], args: [a, b] }];
    }
  }

  /** `x.1` is a variable of its own in Bril, and no version of `x`. The shadow of `x` is `x'`. */
  private variable(written: string, suffix = ""): Value {
    const name = irName(written) + suffix;
    const make = (): Value => ({ ...this.edit.fn.names.named(name, this.types.get(written) ?? INT), variable: name });
    return entryFor(this.values, name, make);
  }
}
