// Writes one function as assembly, with its line table and unwind information. Needs its frame.
import { present } from "../../core/invariant.ts";
import type { CodeLine } from "../../core/listing.ts";
import { entryFor } from "../../core/maps.ts";
import { expose, type Steps } from "../../core/step.ts";
import { dominatorsOf } from "../../graph/dominators.ts";
import { type Loop, loopsOf } from "../../graph/loops.ts";
import type { SymbolRef } from "../../ir/operand.ts";
import type { FrameLayout, MachineBlock, MachineFunction, MachineInstr } from "../../machine/ir.ts";
import type { ObjectFormat } from "../../machine/target/object-format.ts";
import type { InstructionContext, LinkedSymbol, Syntax, Trap } from "../../machine/target/syntax.ts";
import type { LinkSymbols } from "./symbols.ts";
import { indented } from "./text.ts";

export type EmitEvent =
  | { kind: "prologue"; name: string; linkName: string; empty: boolean }
  | { kind: "align"; block: MachineBlock }
  | { kind: "write"; block: MachineBlock }
  | { kind: "fall-through"; block: MachineBlock; next: MachineBlock; instr: MachineInstr }
  | { kind: "invert"; block: MachineBlock; next: MachineBlock; other: MachineBlock; instr: MachineInstr }
  | { kind: "stub"; trap: Trap };

const COMMENT_COLUMN = 24;

/** Returns the lines between the function's label and its end. */
export function* emitFunction(
  fn: MachineFunction,
  syntax: Syntax,
  symbols: LinkSymbols,
): Steps<EmitEvent, readonly CodeLine[], CodeLine[]> {
  const writer = new FunctionWriter(fn, syntax, symbols);
  const aligned = loopTops(fn);
  yield expose(writer.lines);
  const prologue = syntax.prologue(writer.frame);
  writer.write([".cfi_startproc"]);
  writer.write(prologue, { span: fn.span });
  yield { kind: "prologue", name: fn.name, linkName: fn.linkName, empty: prologue.length === 0 };

  for (const [at, block] of fn.blocks.entries()) {
    const next = fn.blocks.at(at + 1);
    const loop = aligned.get(block);
    if (loop) {
      writer.write([syntax.loopAlignment(loop.children.length === 0 ? lengthOf(loop) : null)]);
      yield { kind: "align", block };
    }
    writer.block(block, next);
    yield { kind: "write", block };
    if (!next || !block.succs.includes(next)) continue;
    const instr = present(block.instrs.at(-1), "last instruction");
    if (next === block.succs.at(-1)) yield { kind: "fall-through", block, next, instr };
    else yield { kind: "invert", block, next, other: block.succs[1], instr };
  }

  for (const { lines, instr } of writer.coldCode) writer.write(lines, instr);
  for (const [trap, { label, instr }] of writer.traps) {
    writer.write([`${label}:`, ...syntax.trapStub(symbols.linked(trap), writer.frame)], { span: instr.span });
    yield { kind: "stub", trap };
  }
  writer.write([".cfi_endproc"]);
  return syntax.lengthenBranches?.(writer.lines) ?? writer.lines;
}

/** The first block of each loop in the order of the code: its header, unless the blocks were rearranged. */
function loopTops(fn: MachineFunction): Map<MachineBlock, Loop<MachineBlock>> {
  const loops = loopsOf(fn, dominatorsOf(fn));
  const tops = new Map<Loop<MachineBlock>, MachineBlock>();
  for (const block of fn.blocks) {
    for (let loop = loops.loopOf(block); loop && !tops.has(loop); loop = loop.parent) tops.set(loop, block);
  }
  // Where loops start together, the innermost one decides.
  return new Map([...tops].reverse().map(([loop, block]) => [block, loop]));
}

function lengthOf({ blocks }: Loop<MachineBlock>): number {
  return [...blocks].reduce((sum, { instrs }) => sum + instrs.length, 0);
}

class FunctionWriter implements InstructionContext {
  readonly lines: CodeLine[] = [];
  readonly coldCode: { lines: readonly string[]; instr: MachineInstr }[] = [];
  readonly traps = new Map<Trap, { label: string; instr: MachineInstr }>();
  readonly format: ObjectFormat;
  readonly frame: FrameLayout;
  branch = { label: "", negated: false };
  private readonly labels = new Map<MachineBlock, string>();
  private readonly newLabel: (hint: string) => string;
  private readonly written = new Set<MachineBlock>();
  private current: MachineInstr | null = null;
  private labelCount = 0;
  private sourceLine = 0;

  constructor(
    fn: MachineFunction,
    private readonly syntax: Syntax,
    private readonly symbols: LinkSymbols,
  ) {
    this.format = syntax.format;
    this.newLabel = symbols.labelsOf(fn.name);
    this.frame = present(fn.frame, "frame");
  }

  write(texts: readonly string[], node?: CodeLine["node"], block?: string): void {
    const line = node?.span.line ?? 0;
    if (line !== 0 && line !== this.sourceLine && texts.length > 0) {
      this.sourceLine = line;
      this.lines.push({ text: `  .loc 1 ${line}` });
    }
    for (const text of texts) this.lines.push({ text: indented(text), block, node });
  }

  block(block: MachineBlock, next: MachineBlock | undefined): void {
    if (block.preds.length > 0) this.write([`${this.labelOf(block)}:`], undefined, block.label);
    this.written.add(block);
    const [yes, no] = block.succs;
    // If neither way falls through, the one that goes back is the likelier, and gets the first jump.
    const goesBack = no !== next && this.written.has(no) && !this.written.has(yes);
    const negated = no !== undefined && (yes === next || goesBack);
    if (no) this.branch = { label: this.labelOf(negated ? no : yes), negated };
    for (const instr of block.instrs) this.write(this.instruction(instr), instr, block.label);
    const destination = negated ? yes : block.succs.at(-1);
    if (destination && destination !== next)
      this.write(this.syntax.jump(this.labelOf(destination)), block.instrs.at(-1), block.label);
  }

  link({ name }: SymbolRef): LinkedSymbol {
    return this.symbols.named(name);
  }

  trap(trap: Trap): string {
    const instr = present(this.current, "instruction");
    const hint = trap.split("_")[2];
    return entryFor(this.traps, trap, () => ({ label: this.newLabel(hint), instr })).label;
  }

  freshLabel(hint: string): string {
    return this.newLabel(`${hint}.${++this.labelCount}`);
  }

  outOfLine(lines: readonly string[]): void {
    this.coldCode.push({ lines, instr: present(this.current, "instruction") });
  }

  private instruction(instr: MachineInstr): readonly string[] {
    if (instr.opcode === "entry" || instr.opcode === "jump") return [];
    this.current = instr;
    const lines = this.syntax.instruction(instr, this);
    if (instr.opcode !== "return" && instr.opcode !== "tailcall") return this.commented(lines, instr);
    // The code after an epilogue is reached with the frame still there.
    const epilogue = this.syntax.epilogue(this.frame);
    return epilogue.length === 0 ? lines : [".cfi_remember_state", ...epilogue, ...lines, ".cfi_restore_state"];
  }

  /** Names the source variable that an instruction sets. */
  private commented(lines: readonly string[], { operands }: MachineInstr): readonly string[] {
    const [first] = operands;
    if (first?.role !== "def" || first.value.type === null) return lines;
    const at = lines.findLastIndex((line) => !line.endsWith(":"));
    if (at < 0) return lines;
    return lines.with(at, `${lines[at].padEnd(COMMENT_COLUMN)} ${this.syntax.commentSign} ${first.value.name}`);
  }

  private labelOf(block: MachineBlock): string {
    return entryFor(this.labels, block, () => this.newLabel(block.label));
  }
}
