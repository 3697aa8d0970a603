// Bottom-up local allocation (Best's algorithm; Cooper and Torczon, "Engineering a Compiler"). A table says which
// value each register holds, and the one with the farthest next use makes room, as in Belady's page replacement.
// It sees one block at a time, so between blocks every value is in its slot.
// Unlike the book, it works around reserved registers, and prefers the register at the other end of a copy.
import { invariant } from "../../../core/invariant.ts";
import { addTo } from "../../../core/maps.ts";
import { expose, type Steps } from "../../../core/step.ts";
import type { Value } from "../../../ir/operand.ts";
import type { MachineBlock, Register } from "../../../machine/ir.ts";
import { type Lifetime, registerOf, SPILLED, type Use } from "../intervals/interval.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import { covers, NEVER } from "../intervals/ranges.ts";

export type LocalEvent =
  | { kind: "block"; block: MachineBlock }
  | { kind: "expire"; value: Value; register: Register }
  | { kind: "assign"; value: Value; register: Register; defines: boolean }
  | { kind: "spill"; value: Value; register: Register; why: "farthest" | "reserved" | "leaving"; nextUse: number };

type Allocating = Steps<LocalEvent, LocalAllocator>;

export class LocalAllocator {
  readonly holders = new Map<Register, Lifetime>();
  position = 0;
  private blockEnd = 0;
  /** By position, the uses that need a register, and then the definitions that would like one. */
  private readonly requests = new Map<number, { life: Lifetime; use: Use }[]>();

  constructor(readonly problem: AllocationProblem) {
    for (const interval of problem.intervals()) interval.register = SPILLED;
    const all = problem.lifetimes.toReversed().flatMap((life) => life.uses.map((use) => ({ life, use })));
    for (const request of all) if (request.use.needsRegister) addTo(this.requests, request.use.from, request);
    for (const { life, use } of all) {
      const isBrief = use.to === use.from + 1 && covers(life.ranges, use.from);
      if (use.defines && !use.needsRegister && isBrief) addTo(this.requests, use.from, { life, use });
    }
  }

  *run(): Allocating {
    const { numbering } = this.problem;
    yield expose(this);
    for (const block of numbering.blocks) {
      this.blockEnd = numbering.end(block);
      yield { kind: "block", block };
      for (this.position = numbering.start(block) + 2; this.position < this.blockEnd; this.position++) {
        yield* this.freeRegisters();
        for (const { life, use } of this.requests.get(this.position) ?? []) yield* this.ensure(life, use);
      }
      for (const [register, life] of this.holders) this.release(register, life);
    }
  }

  /** Within this block only: it knows no other. */
  nextUse(life: Lifetime): number {
    const next = life.firstUseFrom(this.position)?.from ?? NEVER;
    return next < this.blockEnd ? next : NEVER;
  }

  /** Empties the registers whose values have died, that the instruction reserves, or whose values outlive the block. */
  private *freeRegisters(): Allocating {
    const { position } = this;
    for (const [register, life] of this.holders) {
      const reserved = covers(this.problem.reserved[register], position);
      if (!covers(life.ranges, position)) {
        this.release(register, life);
        yield { kind: "expire", value: life.value, register };
      } else if (reserved || (position === this.blockEnd - 1 && !life.needsRegisterAt(position))) {
        yield* this.spill(register, life, reserved ? "reserved" : "leaving");
      }
    }
  }

  private *ensure(life: Lifetime, use: Use): Allocating {
    const { pool, reserved } = this.problem;
    const last = life.needsRegisterAt(use.from | 1) ? use.from | 1 : use.from;
    const usable = pool.filter((one) => !covers(reserved[one], use.from) && !covers(reserved[one], last));
    const held = life.partAt(use.from).register;
    if (usable.includes(held)) return;
    this.holders.delete(held);

    const free = usable.filter((one) => !this.holders.has(one));
    let register = free.find((one) => one === registerOf(use.partner)) ?? free.at(0);
    if (register === undefined) {
      const victims = [...this.holders].filter(
        ([one, holder]) => usable.includes(one) && !holder.needsRegisterAt(this.position),
      );
      invariant(victims.length > 0 || !use.needsRegister, `no register for ${life.value.name}`);
      if (victims.length === 0) return;
      const farthest = victims.reduce((a, b) => (this.nextUse(b[1]) > this.nextUse(a[1]) ? b : a));
      [register] = farthest;
      yield* this.spill(...farthest, "farthest");
    }
    this.moveTo(life, register);
    this.holders.set(register, life);
    yield { kind: "assign", value: life.value, register, defines: use.defines };
  }

  private *spill(register: Register, life: Lifetime, why: "farthest" | "reserved" | "leaving"): Allocating {
    this.release(register, life);
    yield { kind: "spill", value: life.value, register, why, nextUse: this.nextUse(life) };
  }

  private release(register: Register, life: Lifetime): void {
    this.holders.delete(register);
    this.moveTo(life, SPILLED);
  }

  /** From here on, the value is in this place. */
  private moveTo(life: Lifetime, register: Register): void {
    const part = life.parts[life.parts.length - 1];
    if (this.position >= part.to) return;
    this.problem.place(this.position > part.from ? part.splitAt(this.position) : part, register);
  }
}
