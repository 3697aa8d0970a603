// Translates the register transfers of one machine function: where its operands live, and what its terms compute.
import { entryFor } from "../../compiler/core/maps.ts";
import { WORD_BYTES } from "../../compiler/ir/module.ts";
import type { Value } from "../../compiler/ir/operand.ts";
import type { MachineInstr } from "../../compiler/machine/ir.ts";
import type { Place, Term } from "../../compiler/machine/target/meaning.ts";
import { type Cell, Op } from "../vm/bytecode.ts";
import { matchAddress } from "./address.ts";
import type { Assembler, CellAddress } from "./assembler.ts";
import type { Processor } from "./machine-calls.ts";
import type { MachineFrame } from "./machine-frame.ts";

/** A place is a cell, or a word at so many bytes above the stack pointer. */
type Home = { readonly cell: Cell } | { readonly offset: number };

export class Terms {
  private readonly virtualCells = new Map<Value, Cell>();

  constructor(
    private readonly processor: Processor,
    private readonly frame: MachineFrame,
    private readonly out: Assembler,
  ) {}

  virtualCell(value: Value): Cell {
    return entryFor(this.virtualCells, value, () => this.out.newCell());
  }

  homeOf(instr: MachineInstr, place: Place): Home {
    if (place.kind === "register") return { cell: this.processor.registers[place.register] };
    const { value, location } = instr.operands[place.index];
    if (location === null) return { cell: this.virtualCell(value) };
    if (location.kind === "register") return { cell: this.processor.registers[location.register] };
    return { offset: this.frame.offsetOf("slots", location.slot) };
  }

  set(instr: MachineInstr, place: Place, value: Term): void {
    const home = this.homeOf(instr, place);
    if ("cell" in home) this.compute(instr, value, home.cell);
    else this.accessStack(Op.storeStack, this.evaluate(instr, value), home.offset);
  }

  store(instr: MachineInstr, address: Term, value: Term): void {
    const offset = this.stackOffset(address);
    if (offset === null) this.out.store(this.address(instr, address), this.evaluate(instr, value));
    else this.accessStack(Op.storeStack, this.evaluate(instr, value), offset);
  }

  evaluate(instr: MachineInstr, term: Term): Cell {
    if (term.kind === "const" || term.kind === "symbol") return this.out.leaf(term);
    const home = term.kind === "operand" || term.kind === "register" ? this.homeOf(instr, term) : null;
    if (home && "cell" in home) return home.cell;
    const cell = this.out.scratch();
    this.compute(instr, term, cell);
    return cell;
  }

  /** Only its last operation writes `to`, so the term may read it. */
  private compute(instr: MachineInstr, term: Term, to: Cell): void {
    const { out } = this;
    const evaluate = (part: Term): Cell => this.evaluate(instr, part);
    switch (term.kind) {
      case "const":
      case "symbol":
        out.copy(to, out.leaf(term));
        break;
      case "operand":
      case "register": {
        const home = this.homeOf(instr, term);
        if ("cell" in home) out.copy(to, home.cell);
        else this.accessStack(Op.loadStack, to, home.offset);
        break;
      }
      case "frame":
        out.binary("add", to, this.processor.stackPointer, out.constant(this.frame.offsetOf(term.area, term.index)));
        break;
      case "binary":
        out.binary(term.op, to, evaluate(term.left), evaluate(term.right));
        break;
      case "select":
        out.append(Op.select, to, evaluate(term.condition), evaluate(term.yes), evaluate(term.no));
        break;
      case "load": {
        const offset = this.stackOffset(term.address);
        if (offset === null) out.load(to, this.address(instr, term.address));
        else this.accessStack(Op.loadStack, to, offset);
        break;
      }
      default:
        term satisfies never;
    }
  }

  private accessStack(opcode: number, cell: Cell, offset: number): void {
    this.out.append(opcode, cell, this.processor.stackPointer, offset / WORD_BYTES, 1);
  }

  /** If the address is a whole number of words away from the stack pointer. */
  private stackOffset(address: Term): number | null {
    const { base, index, words } = matchAddress(address, openTerm);
    if (index !== null) return null;
    if (base.kind === "frame") return this.frame.offsetOf(base.area, base.index + words);
    return base.kind === "register" && base.register === this.processor.target.stackPointer ? words * WORD_BYTES : null;
  }

  private address(instr: MachineInstr, term: Term): CellAddress {
    const { base, index, words } = matchAddress(term, openTerm);
    const evaluate = (part: Term): Cell => this.evaluate(instr, part);
    return { base: evaluate(base), index: index ? evaluate(index) : this.out.constant(0), words };
  }
}

function openTerm(term: Term): (Term & { kind: "binary" }) | null {
  return term.kind === "binary" ? term : null;
}
