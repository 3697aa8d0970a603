// Loop-invariant code motion on machine code: LLICM in Považan, Krnjetin, Đukić and Popović, "Implementation of
// Invariant Code Motion Optimization in an Embedded Processor Oriented Compiler Infrastructure".
// It sees what selection adds: constants in registers, addresses, lengths. Needs SSA form, and keeps it.
// Unlike the paper, it must keep traps in order, so what may trap moves only if the loop would run it first.
import { expose, type Steps } from "../../../core/step.ts";
import { reachableFrom } from "../../../graph/graph.ts";
import { type Loop, landingPadOf } from "../../../graph/loops.ts";
import type { Value } from "../../../ir/operand.ts";
import {
  type Behaviour,
  behaviourOf,
  inputsOf,
  isWideConstant,
  needsGuard,
  resultsOf,
} from "../../../machine/analysis/behaviour.ts";
import type { MachineEditor } from "../../../machine/editor.ts";
import type { MachineBlock, MachineInstr } from "../../../machine/ir.ts";
import type { MemoryClass } from "../../../machine/target/meaning.ts";
import type { Target } from "../../../machine/target/target.ts";
import { shareConstants } from "./share-constants.ts";

export type MachineLoop = Loop<MachineBlock>;

/** One instruction's move out of one loop. */
export interface Hoist {
  readonly instr: MachineInstr;
  readonly header: MachineBlock;
  readonly pad: MachineBlock;
  /** What the loop now reads: its results, or the constant that it shares. */
  values: readonly Value[];
}

export type Reason = "stored" | "call" | "trap" | "guard" | "copy" | "registers" | "saved";

export type MachineLicmEvent =
  | { kind: "pad"; header: MachineBlock; pad: MachineBlock }
  | { kind: "hoist"; instr: MachineInstr; header: MachineBlock; pad: MachineBlock; risky: boolean }
  | { kind: "stay"; instr: MachineInstr; header: MachineBlock; reason: Reason }
  | { kind: "share"; value: Value; twin: Value; pad: MachineBlock };

export interface MachineLicmState {
  readonly target: Target;
  readonly hoists: readonly Hoist[];
}

/** Narrows down what is hoisted. */
export interface HoistPolicy {
  readonly considers: (instr: MachineInstr, loop: MachineLoop) => boolean;
  /** Asked last, so what it does not refuse is hoisted. */
  readonly refuses?: (instr: MachineInstr, loop: MachineLoop) => Reason | null;
}

export const EVERYTHING: HoistPolicy = { considers: () => true };

export function* hoistMachineInvariants(
  edit: MachineEditor,
  policy: HoistPolicy,
): Steps<MachineLicmEvent, MachineLicmState, Hoist[]> {
  const loops = edit.loops.all;
  if (loops.length === 0) return [];
  const motion = new Motion(edit, policy);
  yield expose(motion);
  for (const loop of loops) yield* motion.hoistFrom(loop);
  yield* shareConstants(edit, motion.hoists);
  return motion.hoists;
}

class Motion implements MachineLicmState {
  readonly target: Target;
  readonly hoists: Hoist[] = [];
  /** By value id: its definition, and the block that this is now in. A φ has no `instr`. */
  private readonly sites: { block: MachineBlock; instr?: MachineInstr }[] = [];
  /** The values that an instruction reads in whichever register they are. The others are only ever copied. */
  private readonly readInPlace = new Set<Value>();
  private readonly readByCalls = new Set<Value>();
  private readonly behaviours: Behaviour[] = [];
  private readonly pads = new Map<MachineLoop, MachineBlock>();

  constructor(
    private readonly edit: MachineEditor,
    private readonly policy: HoistPolicy,
  ) {
    this.target = edit.target;
    for (const block of edit.fn.blocks) {
      for (const { result } of block.phis) this.sites[result.id] = { block };
      for (const instr of block.instrs) this.noteOperands(instr, block);
    }
  }

  /** Inner loops must come first: what leaves them lands in this loop, and may move on. */
  *hoistFrom(loop: MachineLoop): Generator<MachineLicmEvent> {
    const writes = this.writesOf(loop);
    const alwaysRun = blocksRunFirst(loop);
    // No trap or call has been left behind yet, on the one way that every entry into the loop takes.
    let isCertain = true;
    for (const block of this.ownBlocks(loop)) {
      isCertain &&= alwaysRun.has(block);
      for (const instr of [...block.instrs]) {
        const behaviour = this.behaviour(instr);
        if (this.isCandidate(instr, behaviour, loop)) {
          const reason = this.obstacle(instr, writes, isCertain) ?? this.policy.refuses?.(instr, loop);
          if (!reason) {
            yield* this.hoist(instr, block, loop);
            continue;
          }
          yield { kind: "stay", instr, header: loop.header, reason };
        }
        if (behaviour.traps || behaviour.calls) isCertain = false;
      }
    }
  }

  private isCandidate(instr: MachineInstr, { stores, calls, anchored }: Behaviour, loop: MachineLoop): boolean {
    if (stores.length > 0 || calls || anchored || !this.policy.considers(instr, loop)) return false;
    return inputsOf(instr).every(({ id }) => !loop.blocks.has(this.sites[id].block) || this.constantIn(loop, id));
  }

  private obstacle(instr: MachineInstr, writes: Writes, isCertain: boolean): Reason | null {
    const behaviour = this.behaviour(instr);
    for (const alias of behaviour.loads) {
      if (alias === "length" || alias === "guarded-length") continue;
      if (writes.calls) return "call";
      if (writes.stores.has(alias) || writes.stores.has("any")) return "stored";
      if (alias === "any" && writes.stores.size > 0) return "stored";
    }
    if (!isCertain && behaviour.traps) return "trap";
    if (!isCertain && needsGuard(behaviour)) return "guard";
    return this.costsNoMoreThanCopy(instr) ? "copy" : null;
  }

  /** Hoisted, it would leave a move behind in its place. */
  private costsNoMoreThanCopy(instr: MachineInstr): boolean {
    const { loads, traps } = this.behaviour(instr);
    if (loads.length > 0 || traps || inputsOf(instr).length > 0) return false;
    if (resultsOf(instr).some((value) => this.readInPlace.has(value))) return false;
    return !isWideConstant(instr) || this.readByCalls.has(instr.operands[0].value);
  }

  private *hoist(instr: MachineInstr, block: MachineBlock, loop: MachineLoop): Generator<MachineLicmEvent> {
    const { header } = loop;
    const pad = yield* this.padFor(loop);
    for (const { id } of inputsOf(instr)) {
      const constant = this.constantIn(loop, id);
      if (constant) yield* this.hoist(constant, this.sites[id].block, loop);
    }
    this.edit.move(instr, block, pad, -1);
    const values = resultsOf(instr);
    for (const { id } of values) this.sites[id].block = pad;
    this.hoists.push({ instr, header, pad, values });
    const behaviour = this.behaviour(instr);
    yield { kind: "hoist", instr, header, pad, risky: behaviour.traps || needsGuard(behaviour) };
  }

  /** A constant that was not worth hoisting alone goes along with an instruction that reads it. */
  private constantIn(loop: MachineLoop, valueId: number): MachineInstr | null {
    const { block, instr } = this.sites[valueId];
    return instr?.opcode === "const" && loop.blocks.has(block) && this.policy.considers(instr, loop) ? instr : null;
  }

  private *padFor(loop: MachineLoop): Generator<MachineLicmEvent, MachineBlock> {
    const existing = landingPadOf(loop);
    if (existing) return existing;
    const pad = this.edit.landingPad(loop);
    this.pads.set(loop, pad);
    for (const { result } of pad.phis) this.sites[result.id] = { block: pad };
    for (let outer = loop.parent; outer; outer = outer.parent) outer.blocks.add(pad);
    yield { kind: "pad", header: loop.header, pad };
    return pad;
  }

  /** The blocks that are in no inner loop, each after its dominator. */
  private ownBlocks(loop: MachineLoop): MachineBlock[] {
    const skipped = new Set(loop.children.flatMap((inner) => [...inner.blocks, this.pads.get(inner)]));
    const newPads = new Map(loop.children.map((inner) => [inner.header, this.pads.get(inner)]));
    return [...loop.blocks].flatMap((block) => newPads.get(block) ?? (skipped.has(block) ? [] : block));
  }

  private writesOf(loop: MachineLoop): Writes {
    const writes: Writes = { calls: false, stores: new Set() };
    for (const block of loop.blocks) {
      for (const instr of block.instrs) {
        const { calls, stores } = this.behaviour(instr);
        writes.calls ||= calls;
        for (const alias of stores) writes.stores.add(alias);
      }
    }
    return writes;
  }

  private behaviour(instr: MachineInstr): Behaviour {
    this.behaviours[instr.id] ??= behaviourOf(instr, this.target);
    return this.behaviours[instr.id];
  }

  private noteOperands(instr: MachineInstr, block: MachineBlock): void {
    const { operands, opcode } = instr;
    for (const [index, { role, value, constraint }] of operands.entries()) {
      const isTied = operands.some((def) => def.constraint.kind === "tied" && def.constraint.use === index);
      if (role === "def") this.sites[value.id] = { block, instr };
      else if (opcode === "call") this.readByCalls.add(value);
      else if (opcode !== "move" && constraint.kind !== "fixed" && !isTied) this.readInPlace.add(value);
    }
  }
}

interface Writes {
  calls: boolean;
  readonly stores: Set<MemoryClass>;
}

/** The header, and the blocks that follow it before any branch or join. */
function blocksRunFirst({ header }: MachineLoop): Set<MachineBlock> {
  return reachableFrom([header], ({ succs }) => (succs.length === 1 && succs[0].preds.length === 1 ? succs : []));
}
