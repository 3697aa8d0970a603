// Register hints: which register would make the most moves vanish, if an interval got it.
import type { Register } from "../../../machine/ir.ts";
import type { Families, Family } from "../intervals/families.ts";
import type { Interval, Lifetime, Partner } from "../intervals/interval.ts";
import type { AllocationProblem } from "../intervals/lifetimes.ts";
import { covers, firstOverlap, NEVER } from "../intervals/ranges.ts";

/** Only so many of an interval's uses are asked, from each end. */
const USES_ASKED = 8;
/** What a hope for later counts beside a move that is saved for sure. */
const LIKELY = 1 / 2;
const POSSIBLE = 1 / 8;

type Vote = (register: Register | null, weight: number) => void;

/** What is known of a family before its members have registers. */
interface Outlook {
  /** How often its most frequent copy runs. */
  readonly weight: number;
  /** By register: no instruction reserves it while the family lives. */
  readonly undisturbed: readonly boolean[];
  /** The fixed register that it is most often copied to. */
  readonly destination: Register | null;
  register: Register | null;
}

export class Hints {
  private readonly outlooks = new Map<Family, Outlook>();
  /** By register, the families that would like it again. */
  private readonly claims: Family[][];

  constructor(
    private readonly problem: AllocationProblem,
    private readonly families: Families,
  ) {
    this.claims = problem.reserved.map(() => []);
  }

  /** By register, how many executed moves it saves; negative where it would cost another value some. */
  scoresFor(interval: Interval): number[] {
    const scores = this.claims.map(() => 0);
    function add(register: Register | null, weight: number): void {
      if (register !== null) scores[register] += weight;
    }
    const { life, from, to } = interval;
    const first = life.usesIn(from, to, USES_ASKED);
    const last = first.length === USES_ASKED ? life.lastUseBefore(to) : null;
    for (const { partner, weight } of last ? [...first, last] : first) add(registerOf(partner), weight);
    this.addOwnParts(interval, add);
    this.addDyingOperand(interval, add);

    const family = this.families.of(life);
    if (family.members.length > 1) this.addFamily(family, from, add);
    for (const register of this.problem.pool) {
      let harm = 0;
      for (const other of this.claims[register]) {
        if (other === family || interval.firstOverlapWith(other.ranges) === NEVER) continue;
        harm = Math.max(harm, this.outlookOf(other).weight * LIKELY);
      }
      add(register, -harm);
    }
    return scores;
  }

  /** For an interval that starts at a label: how often its value arrives there in a register. */
  stakeOf({ life, from }: Interval): number {
    const { numbering } = this.problem;
    const block = numbering.blockAt(from);
    let stake = 0;
    for (const { partner, weight } of life.usesAt(from)) if (registerOf(partner) !== null) stake += weight;
    if (life.parts.length === 1) return stake;
    for (const pred of block.preds) {
      if (registerAt(life, numbering.end(pred) - 1) !== null) stake += numbering.edgeFrequency(pred, block);
    }
    return stake;
  }

  /** Notes that an interval got its register, which the rest of its family will now prefer. */
  record({ life, register, from }: Interval): void {
    const family = this.families.of(life);
    if (family.members.length === 1) return;
    const outlook = this.outlookOf(family);
    if (outlook.register === register) return;
    const isCurrent = (other: Family): boolean => other !== family && other.ranges[other.ranges.length - 1].to > from;
    if (outlook.register !== null) this.claims[outlook.register] = this.claims[outlook.register].filter(isCurrent);
    this.claims[register] = [...this.claims[register].filter(isCurrent).slice(-2), family];
    outlook.register = register;
  }

  private addFamily(family: Family, position: number, add: Vote): void {
    const { numbering, pool, reserved } = this.problem;
    const { weight, register, destination, undisturbed } = this.outlookOf(family);
    add(register, weight * LIKELY);
    add(destination, numbering.frequencyAt(position) * POSSIBLE);
    const loop = numbering.loopAt(position);
    for (const one of pool) {
      if (undisturbed[one]) continue;
      add(one, -weight * POSSIBLE);
      // A loop's φ should be where the rest of its family can stay, all the way round.
      if (loop?.from === position && firstOverlap(family.ranges, reserved[one], position, loop.detoursFrom) !== NEVER) {
        add(one, -Math.max(weight, numbering.frequencyAt(position)));
      }
    }
  }

  /** A later part likes the register that the value arrives in, and the one that a loop expects it back in. */
  private addOwnParts({ life, from, to }: Interval, add: Vote): void {
    if (life.parts.length === 1) return;
    const { numbering } = this.problem;
    const block = numbering.blockAt(from);
    if (numbering.isLabel(from)) {
      for (const pred of block.preds)
        add(registerAt(life, numbering.end(pred) - 1), numbering.edgeFrequency(pred, block));
    } else add(registerAt(life, from - 1), numbering.frequency(block));
    const loop = numbering.loopAt(from);
    if (loop && loop.to <= to) add(registerAt(life, loop.from), numbering.frequency(loop.header));
    // After a call in one arm of a branch, the other arm still has the value where it was.
    for (const join of block.succs) {
      add(registerAt(life, numbering.start(join)), numbering.edgeFrequency(block, join));
      for (const pred of join.preds.slice(0, USES_ASKED)) {
        add(registerAt(life, numbering.end(pred) - 1), numbering.edgeFrequency(pred, join) * LIKELY);
      }
    }
  }

  /** Other things being equal, a result replaces its first operand, which gives the shorter instruction on most machines. */
  private addDyingOperand({ from }: Interval, add: Vote): void {
    const { numbering } = this.problem;
    const first = from % 2 === 1 ? numbering.instrAt(from)?.operands.find(({ role }) => role === "use") : undefined;
    if (first)
      add(registerAt(this.problem.lifeOf(first.value), from - 1), numbering.frequencyAt(from) * POSSIBLE * POSSIBLE);
  }

  private outlookOf(family: Family): Outlook {
    let outlook = this.outlooks.get(family);
    if (!outlook) {
      let [weight, destinationWeight] = [0, 0];
      let destination: Register | null = null;
      for (const { uses } of family.members) {
        for (const { partner, defines, weight: often } of uses) {
          if (typeof partner !== "number") weight = Math.max(weight, partner ? often : 0);
          else if (!defines && often > destinationWeight) [destination, destinationWeight] = [partner, often];
        }
      }
      const undisturbed = this.problem.reserved.map((reserved) => firstOverlap(family.ranges, reserved) === NEVER);
      outlook = { weight, destination, undisturbed, register: null };
      this.outlooks.set(family, outlook);
    }
    return outlook;
  }
}

function registerAt(life: Lifetime, position: number): Register | null {
  if (!covers(life.ranges, position)) return null;
  const { register } = life.partAt(position);
  return register < 0 ? null : register;
}

/** Null if the partner is in no register. */
export function registerOf(partner: Partner | null): Register | null {
  return partner === null || typeof partner === "number" ? partner : registerAt(partner.life, partner.position);
}
