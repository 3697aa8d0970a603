// The machine simulator: translates machine IR in any phase, for any target. It knows no opcode but the common ones,
// and runs what `Target.meaning` says of each instruction.
import { isComparison } from "../../compiler/ir/operators.ts";
import type { MachineBlock, MachineFunction, MachineInstr } from "../../compiler/machine/ir.ts";
import type { Effect, Term } from "../../compiler/machine/target/meaning.ts";
import { type Cell, Op } from "../vm/bytecode.ts";
import type { Assembler } from "./assembler.ts";
import { Edges, type PhiMove } from "./edges.ts";
import type { Processor } from "./machine-calls.ts";
import { MachineRecorder } from "./machine-debug-info.ts";
import { MachineFrame } from "./machine-frame.ts";
import { Terms } from "./machine-terms.ts";

export class MachineTranslator {
  private readonly frame: MachineFrame;
  private readonly terms: Terms;
  private readonly edges: Edges<MachineBlock>;
  private readonly recorder: MachineRecorder | null = null;
  private readonly isAllocated: boolean;

  constructor(
    private readonly fn: MachineFunction,
    private readonly processor: Processor,
    private readonly out: Assembler,
  ) {
    this.isAllocated = fn.phase === "allocated" || fn.phase === "framed";
    this.frame = new MachineFrame(fn, processor, out);
    this.terms = new Terms(processor, this.frame, out);
    this.edges = new Edges<MachineBlock>(out, (from, to) => this.phiMoves(from, to));
    if (!out.debug) return;
    const { layout, entryStack } = this.frame;
    const holders = { layout, entryStack, slotCount: fn.words.slots, registers: new Map(), slots: new Map() };
    out.debug.machine = this.isAllocated ? holders : null;
    this.recorder = new MachineRecorder(out.debug, holders, this.terms, processor, out);
  }

  translate(): void {
    const { fn, out } = this;
    this.frame.enter();
    for (const [position, block] of fn.blocks.entries()) {
      this.edges.enter(block);
      for (const instr of block.instrs) {
        // These two are not in the assembly.
        const fallsThrough =
          fn.phase === "framed" && instr.opcode === "jump" && block.succs[0] === fn.blocks[position + 1];
        if (fallsThrough) continue;
        if (instr.opcode !== "entry") out.begin({ node: instr, block });
        out.withScratch(() => this.instruction(instr, block));
      }
    }
    out.crash(`control ran off the end of ${fn.name}`);
  }

  private instruction(instr: MachineInstr, block: MachineBlock): void {
    const effects = this.processor.target.meaning(instr);
    for (const effect of effects) this.perform(effect, instr, block);
    if (instr.opcode === "entry") this.copyFixed(instr, "def");
    if (effects.some(endsBlock)) return;
    this.clobber(instr);
    this.recorder?.performed(instr);
  }

  private perform(effect: Effect, instr: MachineInstr, block: MachineBlock): void {
    const { out, terms, frame, processor } = this;
    switch (effect.kind) {
      case "set":
        terms.set(instr, effect.place, effect.value);
        break;
      case "store":
        terms.store(instr, effect.address, effect.value);
        break;
      case "check":
        out.append(Op.check, terms.evaluate(instr, effect.index), terms.evaluate(instr, effect.length));
        break;
      case "checknull":
        out.checkNull(terms.evaluate(instr, effect.pointer));
        break;
      case "checksize":
        out.append(Op.checkSize, terms.evaluate(instr, effect.size));
        break;
      case "call":
        this.copyFixed(instr, "use");
        frame.checkAlignment();
        processor.call(out, terms.evaluate(instr, effect.callee));
        this.copyFixed(instr, "def");
        break;
      case "tailcall": {
        this.copyFixed(instr, "use");
        const callee = this.copyToScratch(terms.evaluate(instr, effect.callee));
        frame.leave();
        out.tailCall(callee, []);
        break;
      }
      case "return":
        this.copyFixed(instr, "use");
        frame.leave();
        processor.moveStack(out, processor.pushedBytes);
        out.return([]);
        break;
      case "branch":
        this.branch(effect.condition, instr, block);
        break;
      case "jump":
        this.clobber(instr);
        this.edges.jump(block, block.succs[0]);
        break;
      case "unreachable":
        out.crash("control reached an instruction that is marked unreachable");
        break;
      default:
        effect satisfies never;
    }
  }

  private branch(condition: Term, instr: MachineInstr, block: MachineBlock): void {
    const { op, left, right } =
      condition.kind === "binary" && isComparison(condition.op)
        ? { ...condition, op: condition.op }
        : ({ op: "ne", left: condition, right: { kind: "const", value: 0n } } as const);
    const sides = [left, right].map((side) => this.terms.evaluate(instr, side));
    const [first, second] = instr.clobbers.length > 0 ? sides.map((side) => this.copyToScratch(side)) : sides;
    this.clobber(instr);
    this.edges.branch(block, op, first, second);
  }

  private copyToScratch(cell: Cell): Cell {
    const copy = this.out.scratch();
    this.out.copy(copy, cell);
    return copy;
  }

  /** Before allocation, real registers only carry values from one function to another. */
  private copyFixed(instr: MachineInstr, wanted: "use" | "def"): void {
    for (const { value, role, constraint, location } of instr.operands) {
      if (role !== wanted || location !== null || constraint.kind !== "fixed") continue;
      const [virtual, real] = [this.terms.virtualCell(value), this.processor.registers[constraint.register]];
      if (role === "use") this.out.copy(real, virtual);
      else this.out.copy(virtual, real);
    }
  }

  private clobber({ operands, clobbers }: MachineInstr): void {
    if (!this.isAllocated) return;
    const results = operands.flatMap(({ role, location }) =>
      role === "def" && location?.kind === "register" ? [location.register] : [],
    );
    const lost = clobbers.filter((register) => !results.includes(register));
    this.processor.poison(this.out, lost);
  }

  private phiMoves(from: MachineBlock, to: MachineBlock): PhiMove[] {
    const edge = to.phis.length > 0 ? to.preds.indexOf(from) : -1;
    return to.phis.map(({ result, args: { [edge]: arg } }) => {
      const source = arg.kind === "value" ? this.terms.virtualCell(arg) : this.out.leaf(arg);
      return { result, to: this.terms.virtualCell(result), from: source };
    });
  }
}

function endsBlock({ kind }: Effect): boolean {
  return kind === "jump" || kind === "branch" || kind === "return" || kind === "tailcall" || kind === "unreachable";
}
