// Register hints: how many executed moves each register would save, if an interval got it. The papers give an interval
// one hint, the source of its move. This adds up four kinds of evidence, and takes off what a choice would cost others:
// - copies that the interval itself is an end of;
// - other parts of the same value, which it meets at a split or along an edge;
// - the operand that dies where it starts;
// - its copy group, whose later members will want the same register.
import { entryFor } from "../../../../core/maps.ts";
import type { MachineBlock, Register } from "../../../../machine/ir.ts";
import type { CopyGroup, CopyGroups } from "../../intervals/copy-groups.ts";
import { type Interval, registerAt, registerOf } from "../../intervals/interval.ts";
import type { AllocationProblem } from "../../intervals/problem.ts";
import { firstOverlap, NEVER } from "../../intervals/ranges.ts";

/** Only so many uses of an interval, and edges into a block, are looked at. */
const MAX_EXAMINED = 8;

/** What a move that may be saved later counts, beside one that is saved for sure. */
const LIKELY = 1 / 2;
const POSSIBLE = 1 / 8;

type AddScore = (register: Register | null, score: number) => void;

interface GroupPreference {
  /** How often the group's most frequent copy runs. */
  readonly weight: number;
  /** By register: some instruction reserves it while the group is live. */
  readonly isReserved: readonly boolean[];
  /** The fixed register that the group is most often copied to. */
  readonly destination: Register | null;
  /** The register that its latest member got. */
  register: Register | null;
}

export class RegisterHints {
  private readonly preferences = new Map<CopyGroup, GroupPreference>();
  /** By register, the latest few groups that had it and will want it again. */
  private readonly wantedBy: CopyGroup[][];

  constructor(
    private readonly problem: AllocationProblem,
    private readonly groups: CopyGroups,
  ) {
    this.wantedBy = problem.reserved.map(() => []);
  }

  /** By register. */
  scoresFor(interval: Interval): number[] {
    const scores = this.wantedBy.map(() => 0);
    const add: AddScore = (register, score) => {
      if (register !== null) scores[register] += score;
    };
    const group = this.groups.of(interval.life);
    this.scoreCopies(interval, add);
    if (interval.life.parts.length > 1) this.scoreOtherParts(interval, add);
    this.scoreDyingOperand(interval, add);
    if (group.members.length > 1) this.scoreGroup(group, interval.from, add);
    this.scoreOtherGroups(interval, group, add);
    return scores;
  }

  /** Notes that an interval got its register, which the rest of its group will now prefer. */
  record({ life, register, from }: Interval): void {
    const { wantedBy } = this;
    const group = this.groups.of(life);
    if (group.members.length === 1) return;
    const preference = this.preferenceOf(group);
    if (preference.register === register) return;
    const isStillLive = (other: CopyGroup): boolean =>
      other !== group && other.ranges[other.ranges.length - 1].to > from;
    if (preference.register !== null) wantedBy[preference.register] = wantedBy[preference.register].filter(isStillLive);
    wantedBy[register] = [...wantedBy[register].filter(isStillLive).slice(-2), group];
    preference.register = register;
  }

  private scoreCopies({ life, from, to }: Interval, add: AddScore): void {
    const first = life.usesIn(from, to, MAX_EXAMINED);
    const last = first.length === MAX_EXAMINED ? life.lastUseBefore(to) : null;
    for (const { partner, weight } of last ? [...first, last] : first) add(registerOf(partner), weight);
  }

  /** The register that the value arrives in, and the one that a loop expects it back in. */
  private scoreOtherParts({ life, from, to }: Interval, add: AddScore): void {
    const { numbering } = this.problem;
    const block = numbering.blockAt(from);
    const leaving = (pred: MachineBlock): Register | null => registerAt(life, numbering.end(pred) - 1);
    if (numbering.isLabel(from))
      for (const pred of block.preds) add(leaving(pred), numbering.edgeFrequency(pred, block));
    else add(registerAt(life, from - 1), numbering.frequency(block));
    const loop = numbering.loopAt(from);
    if (loop && loop.to <= to) add(registerAt(life, loop.from), numbering.frequency(loop.header));
    // After a call in one arm of a branch, the other arm still has the value where it was.
    for (const join of block.succs) {
      add(registerAt(life, numbering.start(join)), numbering.edgeFrequency(block, join));
      for (const pred of join.preds.slice(0, MAX_EXAMINED))
        add(leaving(pred), numbering.edgeFrequency(pred, join) * LIKELY);
    }
  }

  /** Other things being equal, a result replaces its first operand, which gives the shorter instruction on most machines. */
  private scoreDyingOperand({ from }: Interval, add: AddScore): void {
    const { problem } = this;
    const first = from % 2 === 1 && problem.numbering.instrAt(from)?.operands.find(({ role }) => role === "use");
    if (!first) return;
    add(registerAt(problem.lifetimeOf(first.value), from - 1), problem.numbering.frequencyAt(from) * POSSIBLE ** 2);
  }

  private scoreGroup(group: CopyGroup, position: number, add: AddScore): void {
    const { numbering, pool, reserved } = this.problem;
    const { weight, register, destination, isReserved } = this.preferenceOf(group);
    add(register, weight * LIKELY);
    add(destination, numbering.frequencyAt(position) * POSSIBLE);
    const loop = numbering.loopAt(position);
    for (const one of pool) {
      if (!isReserved[one]) continue;
      add(one, -weight * POSSIBLE);
      // A loop's φ should be where the rest of its group can stay, all the way round.
      if (
        loop?.from === position &&
        firstOverlap(group.ranges, reserved[one], position, loop.slowPathsFrom) !== NEVER
      ) {
        add(one, -Math.max(weight, numbering.frequencyAt(position)));
      }
    }
  }

  /** Taking a register that another group will want again costs that group a move. */
  private scoreOtherGroups(interval: Interval, own: CopyGroup, add: AddScore): void {
    for (const register of this.problem.pool) {
      let cost = 0;
      for (const other of this.wantedBy[register]) {
        if (other === own || interval.firstOverlapWith(other.ranges) === NEVER) continue;
        cost = Math.max(cost, this.preferenceOf(other).weight * LIKELY);
      }
      if (cost > 0) add(register, -cost);
    }
  }

  private preferenceOf(group: CopyGroup): GroupPreference {
    return entryFor(this.preferences, group, () => {
      let weight = 0;
      let destination = { register: null as Register | null, weight: 0 };
      for (const { uses } of group.members) {
        for (const use of uses) {
          if (typeof use.partner !== "number") weight = Math.max(weight, use.partner ? use.weight : 0);
          else if (!use.defines && use.weight > destination.weight)
            destination = { register: use.partner, weight: use.weight };
        }
      }
      const isReserved = this.problem.reserved.map((reserved) => firstOverlap(group.ranges, reserved) !== NEVER);
      return { weight, destination: destination.register, isReserved, register: null };
    });
  }
}
