// Translates the IR, before or in SSA form.
import { guardOf, isAccess, isBinary } from "../../compiler/ir/effects.ts";
import {
  type Access,
  type Block,
  type BodyInstr,
  type IrFunction,
  phiArg,
  type Terminator,
} from "../../compiler/ir/ir.ts";
import type { Operand } from "../../compiler/ir/operand.ts";
import { type Cell, Op, POISON } from "../vm/bytecode.ts";
import { type AddressParts, matchAddress } from "./address.ts";
import type { Assembler, CellAddress } from "./assembler.ts";
import { Edges, type PhiMove } from "./edges.ts";
import { ValueCells } from "./value-cells.ts";

export class IrTranslator {
  private readonly cells: ValueCells;
  private readonly edges: Edges<Block>;
  private readonly addresses = new Map<Access, AddressParts<Operand>>();
  /** Values that a load or store computes by itself. */
  private readonly fused = new Set<Operand>();

  constructor(
    private readonly fn: IrFunction,
    private readonly out: Assembler,
  ) {
    this.cells = new ValueCells(fn, out, out.debug === null);
    this.edges = new Edges<Block>(out, (from, to) => this.phiMoves(from, to));
  }

  translate(): void {
    const { fn, out, cells } = this;
    for (const param of fn.params) out.debug?.defined(param, cells.write(param));
    for (const block of fn.blocks) {
      this.edges.enter(block);
      if (fn.ssa) this.fuseAddresses(block);
      for (const instr of block.body) {
        out.begin({ node: instr, block });
        if (!this.fused.has(instr.results[0] as Operand)) out.withScratch(() => this.instruction(instr));
        for (const result of instr.results) out.debug?.defined(result, cells.write(result));
      }
      out.begin({ node: block.terminator, block });
      this.terminator(block.terminator);
    }
  }

  /** In SSA form, the operands of an address are still the same when the access comes. */
  private fuseAddresses(block: Block): void {
    for (const instr of block.body) {
      if (!isAccess(instr)) continue;
      const parts = matchAddress(instr.args[0], (operand) => {
        const def = this.cells.soleDefinition(operand);
        return def && isBinary(def) ? { op: def.op, left: def.args[0], right: def.args[1] } : null;
      });
      this.addresses.set(instr, parts);
      for (const value of parts.covered) this.fused.add(value);
    }
  }

  /** Operands are read before a result gets its cell, which may be one of theirs. */
  private instruction(instr: BodyInstr): void {
    const { out, cells } = this;
    if (instr.op === "store") out.store(this.address(instr), cells.read(instr.args[1]));
    else if (instr.op === "load") {
      const address = this.address(instr);
      out.load(cells.write(instr.results[0]), address);
    } else if (instr.op === "check" || instr.op === "checknull" || instr.op === "assume") {
      const [guard] = instr.results;
      if (instr.op === "check") out.append(Op.check, ...this.readAll(instr.args));
      if (instr.op === "checknull") out.checkNull(cells.read(instr.args[0]));
      if (cells.isRead(guard)) out.copy(cells.write(guard), out.constant(0));
    } else {
      const args = this.readAll(guardOf(instr) ? instr.args.slice(0, -1) : instr.args);
      const results = instr.results.map((result) => cells.write(result));
      if (instr.op === "copy") out.copy(results[0], args[0]);
      else if (instr.op === "select") out.append(Op.select, results[0], ...args);
      else if (instr.op === "length") out.length(results[0], args[0]);
      else if (instr.op === "newarray") out.newArray(results[0], args[0], instr.cells);
      else if (instr.op === "newobject") out.append(Op.newObject, results[0], args[0]);
      else if (instr.op === "checksize") out.append(Op.checkSize, args[0]);
      else if (instr.op === "call") out.call(args[0], args.slice(1), results);
      else out.binary(instr.op, results[0], args[0], args[1]);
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

  private address(access: Access): CellAddress {
    const { base, index, words } = this.addresses.get(access) ?? { base: access.args[0], index: null, words: 0 };
    return { base: this.cells.read(base), index: index ? this.cells.read(index) : this.out.constant(0), words };
  }

  private readAll(operands: readonly Operand[]): Cell[] {
    return operands.map((operand) => this.cells.read(operand));
  }
}
