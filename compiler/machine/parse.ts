// Reads back what `print.ts` writes before registers are allocated, so that tests of machine passes can be text.
import { entryFor } from "../core/maps.ts";
import { NO_SPAN } from "../core/source.ts";
import { writable } from "../core/writable.ts";
import { isAliasClass } from "../ir/ir.ts";
import { Names } from "../ir/names.ts";
import { type Constant, constant, type SymbolRef, symbol, UNDEFINED, type Value } from "../ir/operand.ts";
import { isComparison } from "../ir/operators.ts";
import { ANYWHERE, def, emptyMachineBlock, fixed, IN_REGISTER, instruction, move, tiedTo, use } from "./build.ts";
import { type AddressDraft, type DraftInput, draft, memory } from "./draft.ts";
import type {
  Constraint,
  FrameArea,
  MachineBlock,
  MachineDraft,
  MachineFunction,
  MachineOperand,
  Register,
} from "./ir.ts";
import { CALLER_SAVED } from "./print.ts";
import { callerSaved, type Target } from "./target/target.ts";

const HEAD = /^func (\S+)(?: -> (\d+))? \{$/;
const PHI = /^(\S+) = φ\((.*)\)$/;
const INSTRUCTION = /^(?:(.+?) = )?([\w+]+)(?:\.(\w+))?(?: (.*?))??(?: clobbers (.+?))?(?: -> (.+))?$/;
const FRAME_WORD = /^\[(incoming|outgoing|results)#(\d+)\]$/;
const ADDRESS = /^\[(.+)\](?:\.([A-Za-z][\w'.-]*))?$/;

/** Throws an error that names the line if the text is malformed. */
export function parseMachineFunction(text: string, target: Target): MachineFunction {
  const lines = text
    .split("\n")
    .map((line, at) => ({ number: at + 1, text: line.replace(/;.*/, "").trim() }))
    .filter((line) => line.text !== "");
  const head = HEAD.exec(lines[0]?.text ?? "");
  if (!head || lines.at(-1)?.text !== "}") throw new Error('a function runs from "func NAME {" to "}"');
  const body = lines.slice(1, -1);
  const labels = body.flatMap((line) => (line.text.endsWith(":") ? [line.text.slice(0, -1)] : []));
  const reader = new Reader(head[1], Number(head[2] ?? 0), labels, target);
  // φs come last, since they need to know all of their block's predecessors.
  for (const phis of [false, true]) {
    for (const { number, text } of body) {
      try {
        reader.line(text, phis);
      } catch (error) {
        throw new Error(`line ${number}: ${error instanceof Error ? error.message : error}`);
      }
    }
  }
  return reader.fn;
}

function list(text: string | undefined): string[] {
  return text ? text.split(",").map((item) => item.trim()) : [];
}

class Reader {
  readonly fn: MachineFunction;
  private readonly values = new Map<string, Value>();
  private readonly words = { incoming: 0, outgoing: 0, results: 0, slots: 0 };
  private current: MachineBlock | null = null;

  constructor(
    name: string,
    resultCount: number,
    labels: readonly string[],
    private readonly target: Target,
  ) {
    const names = new Names();
    const blocks = labels.map((label): MachineBlock => emptyMachineBlock(names.blockCount++, names.claimLabel(label)));
    const header = { name, linkName: name, exported: true, resultCount, span: NO_SPAN, names };
    this.fn = { ...header, blocks, phase: "ssa", words: this.words, intervals: null, frame: null };
  }

  line(text: string, phis: boolean): void {
    if (text.endsWith(":")) {
      this.current = this.block(text.slice(0, -1));
      return;
    }
    if (!this.current) throw new Error("a label must come first");
    const phi = PHI.exec(text);
    if (phi && phis) this.phi(this.current, phi[1], list(phi[2]));
    if (!phi && !phis) this.instruction(this.current, text);
  }

  private phi(block: MachineBlock, result: string, items: readonly string[]): void {
    const args = block.preds.map(({ label }) => {
      const arg = items.find((item) => item.startsWith(`${label}: `))?.slice(label.length + 2);
      if (!arg) throw new Error(`the φ has no argument for ${label}`);
      return literal(arg) ?? this.value(arg);
    });
    writable(block).phis.push({ id: this.fn.names.instrCount++, span: NO_SPAN, result: this.value(result), args });
  }

  private instruction(block: MachineBlock, text: string): void {
    const match = INSTRUCTION.exec(text);
    if (!match) throw new Error(`"${text}" is no instruction`);
    const [, results, opcode, test, args, clobbered, successors] = match;
    const defs = list(results).map((item) => this.operand(item, "def"));
    const inputs = list(args).map((item) => this.input(item));
    if (test) {
      if (!isComparison(test)) throw new Error(`${test} is no comparison`);
      inputs.unshift({ kind: "test", test });
    }
    const names = clobbered?.split(" ") ?? [];
    const clobbers = clobbered === CALLER_SAVED ? callerSaved(this.target) : names.map((name) => this.register(name));
    let made: MachineDraft = draft(opcode, defs, inputs, clobbers);
    if (opcode === "move") made = move(made.operands[0], made.operands[1]);
    writable(block).instrs.push(instruction(this.fn, made, NO_SPAN));
    for (const label of list(successors)) {
      writable(block).succs.push(this.block(label));
      writable(this.block(label)).preds.push(block);
    }
  }

  private input(text: string): DraftInput {
    const word = FRAME_WORD.exec(text);
    if (word) {
      const [area, index] = [word[1] as FrameArea, Number(word[2])];
      this.words[area] = Math.max(this.words[area], index + 1);
      return { kind: "frame", area, index };
    }
    const address = ADDRESS.exec(text);
    const alias = address?.[2] ?? "any";
    if (address && (isAliasClass(alias) || alias === "length" || alias === "guarded-length"))
      return this.address(address[1], alias);
    if (text.startsWith("%")) return { kind: "register", register: this.register(text.slice(1)) };
    return literal(text) ?? this.operand(text, "use");
  }

  private address(text: string, alias: AddressDraft["alias"]): AddressDraft {
    let parts: Partial<AddressDraft> = { alias };
    for (const term of text.replace(" - ", " + -").split(" + ")) {
      const [name, scale] = term.split("*");
      const known = literal(name);
      if (known) parts = { ...parts, ...(known.kind === "symbol" ? { symbol: known } : { displacement: known.value }) };
      else if (scale || parts.base) parts = { ...parts, index: this.value(name), scale: Number(scale ?? 1) };
      else parts = { ...parts, base: this.value(name) };
    }
    return memory(parts);
  }

  private operand(text: string, role: "use" | "def"): MachineOperand {
    const [name, ...marks] = text.split(":");
    const timing = marks.find((mark) => mark === "early" || mark === "late");
    const constraint = this.constraint(marks.find((mark) => mark !== timing));
    return (role === "use" ? use : def)(this.value(name), constraint, timing);
  }

  private constraint(mark: string | undefined): Constraint {
    if (mark === undefined) return IN_REGISTER;
    if (mark === "any") return ANYWHERE;
    const tied = /^tied(\d*)$/.exec(mark);
    return tied ? tiedTo(Number(tied[1] || 1)) : fixed(this.register(mark));
  }

  private register(name: string): Register {
    if (!this.target.registerNames.includes(name)) throw new Error(`${this.target.name} has no register ${name}`);
    return this.target.registerNames.indexOf(name);
  }

  private value(name: string): Value {
    if (!/^[A-Za-z_][\w.']*$/.test(name)) throw new Error(`"${name}" is no value`);
    return entryFor(this.values, name, () => this.fn.names.named(name, null));
  }

  private block(label: string): MachineBlock {
    const block = this.fn.blocks.find((candidate) => candidate.label === label);
    if (!block) throw new Error(`there is no block ${label}`);
    return block;
  }
}

function literal(text: string): Constant | SymbolRef | null {
  if (text === "undef") return UNDEFINED;
  if (text.startsWith("@")) return symbol(text.slice(1));
  return /^-?\d+$/.test(text) ? constant(BigInt(text)) : null;
}
