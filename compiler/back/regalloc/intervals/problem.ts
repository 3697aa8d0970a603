import type { Value } from "../../../ir/operand.ts";
import type { LiveRange } from "../../../machine/allocation.ts";
import type { LiveSets } from "../../../machine/analysis/liveness.ts";
import type { MachineEditor } from "../../../machine/editor.ts";
import type { Register } from "../../../machine/ir.ts";
import type { Target } from "../../../machine/target/target.ts";
import { byStart, type Interval, Lifetime, SPILLED, UNASSIGNED } from "./interval.ts";
import { type Need, needsOf } from "./needs.ts";
import { Numbering } from "./numbering.ts";

/** A function as allocators see it. They answer by splitting its intervals and giving each a place. */
export class AllocationProblem {
  readonly target: Target;
  readonly numbering: Numbering;
  readonly live: LiveSets;
  /** In the order in which the sweep meets them. */
  readonly lifetimes: Lifetime[] = [];
  /** By register: the fixed intervals. */
  readonly reserved: LiveRange[][];
  /** By instruction id. */
  readonly needs: Need[][];
  private readonly byValue: (Lifetime | undefined)[];

  constructor(
    readonly edit: MachineEditor,
    readonly pool: readonly Register[],
  ) {
    const { fn, target } = edit;
    this.target = target;
    this.numbering = new Numbering(edit);
    this.live = edit.liveness;
    this.reserved = target.registerNames.map(() => []);
    this.byValue = new Array(fn.names.valueCount).fill(undefined);
    this.needs = new Array(fn.names.instrCount).fill([]);
    for (const { instrs } of fn.blocks) for (const instr of instrs) this.needs[instr.id] = needsOf(instr, pool, target);
  }

  lifetimeOf(value: Value): Lifetime {
    let life = this.byValue[value.id];
    if (!life) {
      life = new Lifetime(value);
      this.byValue[value.id] = life;
      this.lifetimes.push(life);
    }
    return life;
  }

  /** Gives an interval a register, or SPILLED, or takes its register back with UNASSIGNED. */
  place(interval: Interval, register: Register): void {
    interval.register = register;
    if (register === UNASSIGNED) return;
    this.edit.note("placed", interval.value, register === SPILLED ? "memory" : this.target.registerNames[register]);
  }

  /** The fixed register in which the instruction before `gap` defines this value, if it does. */
  fixedDefBefore(gap: number, defined: Value): Register | null {
    const previous = this.numbering.instrAt(gap - 2);
    const index = previous?.operands.findIndex(({ role, value }) => role === "def" && value === defined) ?? -1;
    const need = previous && index >= 0 ? this.needs[previous.id][index] : null;
    return need?.kind === "fixed" ? need.register : null;
  }

  /** All the intervals, by their start. */
  intervals(): Interval[] {
    const all: Interval[] = [];
    for (const { parts } of this.lifetimes) for (const part of parts) all.push(part);
    return all.sort(byStart);
  }
}
