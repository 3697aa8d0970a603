// Reads a paused run as plain data. A frame's `level` counts calls outwards from the innermost, which is 0.
import type { Span } from "../../compiler/core/source.ts";
import type { Block } from "../../compiler/ir/ir.ts";
import { WORD_BYTES } from "../../compiler/ir/module.ts";
import type { Operand, Value } from "../../compiler/ir/operand.ts";
import type { NamedType, Type } from "../../compiler/ir/source-type.ts";
import type { MachineBlock } from "../../compiler/machine/ir.ts";
import { showValue } from "../show-value.ts";
import type { DebugInfo } from "../translate/debug-info.ts";
import type { Translation } from "../translate/translate.ts";
import { type Cell, type CodeSite, FrameHeader, type Origin, siteAt } from "../vm/bytecode.ts";
import { type Instance, instanceAt } from "../vm/layouts.ts";
import type { Vm } from "../vm/vm.ts";

/** In the innermost frame, the instruction that runs next, or that trapped. In the others, the call. */
export interface Position {
  readonly function: string;
  /** The unit's own objects. Both are null if the stack overflowed on the way into the function. */
  readonly node: Origin["node"] | null;
  readonly block: Origin["block"];
  /** A tree statement has none. */
  readonly id: number | null;
  readonly span: Span;
}

interface ShownValue {
  readonly word: bigint;
  /** As its type says, arrays with their cells. */
  readonly text: string;
}

export interface WatchedVariable extends ShownValue {
  readonly name: string;
  readonly type: Type | null;
}

export interface LocalValue extends WatchedVariable {
  readonly value: Value;
  /** No other version of its variable was defined after it. */
  readonly newest: boolean;
}

export interface PhiChoice extends ShownValue {
  readonly id: number;
  readonly result: Value;
  readonly block: string;
  /** The label of the predecessor that control last came from, and the argument for that edge. */
  readonly from: string;
  readonly argument: Operand;
}

export interface Storage extends ShownValue {
  /** `rax`, or `stack:2`. */
  readonly name: string;
  /** The value that this function put there, unless it has been overwritten, or defined anew elsewhere. */
  readonly holds: Value | null;
}

interface Frame {
  readonly start: number;
  readonly site: CodeSite;
  readonly debug: DebugInfo;
}

export class Inspector {
  constructor(
    private readonly vm: Vm,
    private readonly translation: Translation,
    private readonly globalTypes: ReadonlyMap<string, Type>,
  ) {}

  /** The number of frames; 0 once the program has exited. */
  depth(): number {
    return this.vm.cells.halves[this.vm.innermost().frame + FrameHeader.depth];
  }

  position(): Position | null {
    return this.backtrace(1)[0] ?? null;
  }

  /** The `most` innermost frames. */
  backtrace(most: number): Position[] {
    return this.frames(most).map(({ site: { routine, origin, span } }) => ({
      function: routine.name,
      node: origin?.node ?? null,
      block: origin?.block ?? null,
      id: origin && "id" in origin.node ? origin.node.id : null,
      span,
    }));
  }

  /** The values that this call has defined so far, oldest first. */
  values(level = 0): LocalValue[] {
    const frame = this.frameAt(level);
    if (!frame) return [];
    const defined = [...frame.debug.values]
      .map(([value, { content, stamp }]) => ({ value, content, stamp: Number(this.read(frame, stamp)) }))
      .filter(({ stamp }) => stamp > 0)
      .sort((a, b) => a.stamp - b.stamp);
    const newest = new Map(defined.map(({ value }) => [value.variable, value]));
    return defined.map(({ value, content }) => ({
      name: value.name,
      type: value.type,
      value,
      newest: newest.get(value.variable) === value,
      ...this.shown(this.read(frame, content), value.type),
    }));
  }

  globals(): WatchedVariable[] {
    return this.vm.program.globals.map(({ name, address }) => {
      const type = this.globalTypes.get(name) ?? null;
      return { name, type, ...this.shown(this.vm.memory.peek(address) ?? 0n, type) };
    });
  }

  /** `sum.2` is that value, and `sum` the newest version of the variable. Globals and registers are found too. */
  lookup(name: string, level = 0): WatchedVariable | null {
    const values = this.values(level);
    const found =
      values.find(({ value, newest }) => newest && value.variable === name) ??
      values.find((value) => value.name === name) ??
      this.globals().find((global) => global.name === name);
    if (found) return found;
    const storage = [...(level === 0 ? this.registers() : []), ...this.slots(level)].find(
      (place) => place.name === name,
    );
    return storage ? { ...storage, type: storage.holds?.type ?? null } : null;
  }

  /** For each φ that this call has passed, what it chose the last time. */
  phis(level = 0): PhiChoice[] {
    const frame = this.frameAt(level);
    if (!frame) return [];
    return [...frame.debug.arrivals].flatMap(([block, arrival]) => {
      const edge = Number(this.read(frame, arrival)) - 1;
      if (edge < 0) return [];
      return choicesOn(block, edge).map((choice) => {
        const record = frame.debug.values.get(choice.result);
        return { ...choice, ...this.shown(record ? this.read(frame, record.content) : 0n, choice.result.type) };
      });
    });
  }

  /** Of the innermost frame; none until registers are allocated. */
  registers(): Storage[] {
    const frame = this.frameAt(0);
    const { processor } = this.translation;
    if (!frame?.debug.machine || !processor) return [];
    const holders = frame.debug.machine.registers;
    return processor.target.registerNames.map((name, register) =>
      this.storage(frame, name, this.vm.read(processor.registers[register]), holders.get(register)),
    );
  }

  slots(level = 0): Storage[] {
    const frame = this.frameAt(level);
    const { processor } = this.translation;
    if (!frame?.debug.machine || !processor) return [];
    const { layout, entryStack, slotCount, slots } = frame.debug.machine;
    const first = this.read(frame, entryStack) + BigInt(processor.pushedBytes - layout.size + layout.offsets.slots);
    return Array.from({ length: slotCount }, (_, slot) => {
      const word = this.vm.memory.peek(first + BigInt(slot * WORD_BYTES)) ?? 0n;
      return this.storage(frame, `stack:${slot}`, word, slots.get(slot));
    });
  }

  /** An array's length and some of its cells, or null if there is no array at the address. */
  array(address: bigint, from: number, count: number): { readonly length: number; readonly cells: bigint[] } | null {
    const cells = this.vm.memory.peekArray(address);
    return cells && { length: cells.length, cells: [...cells.subarray(from, from + count)] };
  }

  instance(address: bigint, type: NamedType): Instance | null {
    return instanceAt(this.vm.memory, address, type);
  }

  show(word: bigint, type: Type | null, mostCells?: number): string {
    return showValue(this.vm.memory, word, type, mostCells);
  }

  private shown(word: bigint, type: Type | null): ShownValue {
    return { word, text: this.show(word, type) };
  }

  private storage(frame: Frame, name: string, word: bigint, holder: Cell | undefined): Storage {
    const id = holder === undefined ? -1 : Number(this.read(frame, holder)) - 1;
    const recorded = [...frame.debug.values].find(([value]) => value.id === id);
    const holds = recorded && this.read(frame, recorded[1].content) === word ? recorded[0] : null;
    return { name, holds, ...this.shown(word, holds?.type ?? null) };
  }

  private read(frame: Frame, cell: Cell): bigint {
    return this.vm.read(cell, frame.start);
  }

  private frameAt(level: number): Frame | undefined {
    return this.frames(level + 1)[level];
  }

  private frames(most: number): Frame[] {
    const { vm } = this;
    const { halves } = vm.cells;
    const frames: Frame[] = [];
    let { frame: start, site } = vm.innermost();
    for (let debug = this.debugInfoAt(site); debug && frames.length < most; debug = this.debugInfoAt(site)) {
      frames.push({ start, site, debug });
      site = siteAt(vm.program, halves[start + FrameHeader.returnPc] - 1);
      start = halves[start + FrameHeader.caller];
    }
    return frames;
  }

  private debugInfoAt({ routine }: CodeSite): DebugInfo | undefined {
    return this.translation.debugInfo.get(routine);
  }
}

function choicesOn(block: Block | MachineBlock, edge: number): Omit<PhiChoice, keyof ShownValue>[] {
  const from = block.preds[edge];
  return block.phis.map((phi) => ({
    id: phi.id,
    block: block.label,
    from: from.label,
    result: "result" in phi ? phi.result : phi.results[0],
    argument: phi.args["from" in phi ? phi.from.findIndex(({ id }) => id === from.id) : edge],
  }));
}
