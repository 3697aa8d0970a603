// Translates the IR, before or in SSA form.
import { isBinary } from "../../compiler/ir/effects.ts";
import {
  type Block,
  type BodyInstr,
  type Instr,
  type IrFunction,
  phiArg,
  type Terminator,
} from "../../compiler/ir/ir.ts";
import type { Operand } from "../../compiler/ir/operand.ts";
import { type Cell, Op, POISON } from "../vm/bytecode.ts";
import { type AddressParts, matchAddress } from "./address.ts";
import type { Assembler, CellAddress } from "./assembler.ts";
import { Edges, type PhiMove } from "./edges.ts";
import type { Notes } from "./notes.ts";
import { ValueCells } from "./value-cells.ts";

export function translateIr(fn: IrFunction, out: Assembler, notes: Notes | null): void {
  new IrTranslator(fn, out, notes).translate();
}

class IrTranslator {
  private readonly cells: ValueCells;
  private readonly edges: Edges<Block>;
  private readonly addresses = new Map<Instr, AddressParts<Operand>>();
  /** Values that a load or store computes by itself. */
  private readonly fused = new Set<Operand>();

  constructor(
    private readonly fn: IrFunction,
    private readonly out: Assembler,
    private readonly notes: Notes | null,
  ) {
    this.cells = new ValueCells(fn, out, notes === null);
    this.edges = new Edges<Block>(out, notes, (from, to) => this.phiMoves(from, to));
  }

  translate(): void {
    const { fn, out, notes, cells } = this;
    for (const param of fn.params) notes?.defined(param, cells.write(param));
    for (const block of fn.blocks) {
      this.edges.enter(block);
      if (fn.ssa) this.fuseAddresses(block);
      for (const instr of block.body) {
        this.begin(instr);
        if (!this.fused.has(instr.results[0] as Operand)) out.withScratch(() => this.instruction(instr));
        if (notes) for (const result of instr.results) notes.defined(result, cells.write(result));
      }
      this.begin(block.terminator);
      this.terminator(block.terminator);
    }
  }

  private begin(instr: Instr): void {
    const origin = { node: instr, block: instr.block };
    this.out.begin(origin);
    this.notes?.began(origin);
  }

  /** In SSA form, the operands of an address are still the same when the access comes. */
  private fuseAddresses(block: Block): void {
    for (const instr of block.body) {
      if (instr.op !== "load" && instr.op !== "store") continue;
      const parts = matchAddress(instr.args[0], (operand) => {
        const def = this.cells.soleDefinition(operand);
        return def && isBinary(def) ? { op: def.op, left: def.args[0], right: def.args[1] } : null;
      });
      this.addresses.set(instr, parts);
      for (const value of parts.covered) this.fused.add(value);
    }
  }

  private instruction(instr: BodyInstr): void {
    const { out, cells } = this;
    switch (instr.op) {
      case "copy": {
        const source = cells.read(instr.args[0]);
        out.copy(cells.write(instr.results[0]), source);
        break;
      }
      case "select": {
        const args = this.readAll(instr.args);
        out.emit(Op.select, cells.write(instr.results[0]), ...args);
        break;
      }
      case "length": {
        const array = cells.read(instr.args[0]);
        out.length(cells.write(instr.results[0]), array);
        break;
      }
      case "newarray": {
        const size = cells.read(instr.args[0]);
        out.emit(
          Op.newArray,
          cells.write(instr.results[0]),
          size,
          Number(instr.cells !== "int" && instr.cells !== "bool"),
        );
        break;
      }
      case "check":
      case "assume": {
        const [guard] = instr.results;
        if (instr.op === "check") out.emit(Op.check, ...this.readAll(instr.args));
        if (cells.isRead(guard)) out.copy(cells.write(guard), out.constant(0));
        break;
      }
      case "checksize":
        out.emit(Op.checkSize, cells.read(instr.args[0]));
        break;
      case "load": {
        const address = this.address(instr, instr.args[0]);
        out.load(cells.write(instr.results[0]), address);
        break;
      }
      case "store":
        out.store(this.address(instr, instr.args[0]), cells.read(instr.args[1]));
        break;
      case "call": {
        const [callee, ...args] = this.readAll(instr.args);
        const results = instr.results.map((result) => cells.write(result));
        out.call(callee, args, results);
        break;
      }
      default: {
        const [left, right] = [cells.read(instr.args[0]), cells.read(instr.args[1])];
        out.binary(instr.op, cells.write(instr.results[0]), left, right);
      }
    }
  }

  private terminator(instr: Terminator): void {
    const { out, edges } = this;
    const args = this.readAll(instr.args);
    if (instr.op === "jump") edges.jump(instr.block, instr.block.succs[0]);
    else if (instr.op === "branch") edges.branch(instr.block, instr.test, args[0], args[1]);
    else if (instr.op === "return") out.return(args);
    else if (instr.op === "tailcall") out.tailCall(args[0], args.slice(1));
    else out.crash("control reached an instruction that is marked unreachable");
  }

  private phiMoves(from: Block, to: Block): PhiMove[] {
    return to.phis.map((phi) => {
      const [result] = phi.results;
      const source = phi.from.includes(from) ? this.cells.read(phiArg(phi, from)) : this.out.constant(POISON);
      return { result, to: this.cells.write(result), from: source };
    });
  }

  private address(access: Instr, whole: Operand): CellAddress {
    const { base, index, words } = this.addresses.get(access) ?? { base: whole, index: null, words: 0 };
    return { base: this.cells.read(base), index: index ? this.cells.read(index) : this.out.constant(0), words };
  }

  private readAll(operands: readonly Operand[]): Cell[] {
    return operands.map((operand) => this.cells.read(operand));
  }
}
