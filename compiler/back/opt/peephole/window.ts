// The few instructions that a peephole rule can see, and what it may ask about them. Needs allocated registers.
import { present } from "../../../core/invariant.ts";
import { locationKey } from "../../../machine/allocation.ts";
import { located, withMachineOperands } from "../../../machine/build.ts";
import type { Location, MachineInstr, MachineOperand } from "../../../machine/ir.ts";
import type { Target } from "../../../machine/target/target.ts";
import { brokenConstraint } from "../../../machine/verify.ts";

export const WINDOW_SIZE = 6;

/** A rule's pattern is there, but one of its conditions fails. `partner` is the pattern's earlier instruction. */
export type Miss =
  | { kind: "overwritten"; partner: MachineInstr; writer: MachineInstr; location: Location }
  | { kind: "still-read"; partner: MachineInstr; location: Location; reader?: MachineInstr }
  | { kind: "two-slots"; instr: MachineInstr }
  | { kind: "constraint"; instr: MachineInstr; from: Location; to: Location; broken: string }
  | { kind: "effect" }
  | { kind: "other-address"; partner: MachineInstr }
  | { kind: "not-plain"; partner: MachineInstr }
  | { kind: "wide"; partner: MachineInstr };

export function locationOf({ location }: MachineOperand): Location {
  return present(location, "location of an operand");
}

export function isAt(operand: MachineOperand, location: Location): boolean {
  return locationKey(locationOf(operand)) === locationKey(location);
}

function reads({ operands }: MachineInstr, location: Location): boolean {
  return operands.some((operand) => operand.role === "use" && isAt(operand, location));
}

function writes({ operands, clobbers }: MachineInstr, location: Location): boolean {
  if (location.kind === "register" && clobbers.includes(location.register)) return true;
  return operands.some((operand) => operand.role === "def" && isAt(operand, location));
}

export class Window {
  /** The position of the last instruction in view. */
  end: number;

  constructor(
    readonly target: Target,
    private readonly instrs: readonly MachineInstr[],
    /** Whether anything after the window reads what a location holds at its end. */
    readonly isLive: (location: Location) => boolean,
    /** Null unless `:why not` is asking. */
    readonly misses: Miss[] | null,
  ) {
    this.end = instrs.length - 1;
  }

  get start(): number {
    return Math.max(0, this.end - WINDOW_SIZE + 1);
  }

  get last(): MachineInstr {
    return this.instrs[this.end];
  }

  get previous(): MachineInstr | undefined {
    return this.instrs[this.end - 1];
  }

  /** The nearest `move` or `const` that passes the test, and whose places are unchanged when the last one starts. */
  copy(test: (instr: MachineInstr) => boolean): MachineInstr | undefined {
    for (let at = this.end - 1; at >= this.start; at--) {
      const instr = this.instrs[at];
      if ((instr.opcode !== "move" && instr.opcode !== "const") || !test(instr)) continue;
      if (this.isIntact(instr)) return instr;
    }
    return undefined;
  }

  /** Whether the last instruction is the only one to read what this copy wrote. */
  feedsOnlyLast(copy: MachineInstr): boolean {
    const location = locationOf(copy.operands[0]);
    if (!reads(this.last, location)) return false;
    const between = this.after(copy);
    if (between.some((instr) => writes(instr, location))) return false;
    const reader = between.find((instr) => reads(instr, location));
    if (!reader && (!this.isLive(location) || writes(this.last, location))) return true;
    this.misses?.push({ kind: "still-read", partner: copy, location, reader });
    return false;
  }

  /** The instruction with some operands moved, if the machine has such an instruction. */
  relocated(instr: MachineInstr, role: "use" | "def", from: Location, to: Location): MachineInstr | null {
    const operands = instr.operands.map((one) => (one.role === role && isAt(one, from) ? located(one, to) : one));
    const places = operands.map(locationOf);
    if (to.kind === "slot" && places.filter(({ kind }) => kind === "slot").length > 1) {
      this.misses?.push({ kind: "two-slots", instr });
      return null;
    }
    const broken = brokenConstraint(instr, places, this.target);
    if (broken) this.misses?.push({ kind: "constraint", instr, from, to, broken });
    return broken ? null : withMachineOperands(instr, operands);
  }

  private isIntact(copy: MachineInstr): boolean {
    const between = this.after(copy);
    return copy.operands.every((operand) => {
      const location = locationOf(operand);
      const writer = between.find((other) => writes(other, location));
      if (writer) this.misses?.push({ kind: "overwritten", partner: copy, writer, location });
      return !writer;
    });
  }

  /** What lies between an instruction and the last. */
  private after(instr: MachineInstr): MachineInstr[] {
    return this.instrs.slice(this.instrs.indexOf(instr, this.start) + 1, this.end);
  }
}
