// What a student may choose in the two linear scans: the interval to spill, when no register is free.
import type { Alternatives, IllegalOption } from "../../../core/chooser.ts";
import { capitalized, namesOf } from "../../../core/words.ts";
import { type Interval, SPILLED } from "../intervals/interval.ts";
import type { AllocationProblem } from "../intervals/problem.ts";
import { registerName } from "../phrases.ts";
import { instrAtPosition, reservationsOver, showReservations } from "../why-not/phrases.ts";
import type { EvictionChoice } from "./linear-scan.ts";
import { canGiveWay, type PolettoChoice } from "./poletto.ts";
import type { EvictionCandidate, SpillCost } from "./policy.ts";

/** Null stands for the current interval. */
type Evictions = Alternatives<EvictionCandidate | null>;

export function tunedEvictions(choice: EvictionChoice): Evictions {
  const rule =
    "The compiler takes the least rate: the spill's loads and stores, for each position that it frees a register.";
  return evictions(choice, rule, ({ nextUse, cost, rank }) => ({ "next use": nextUse, cost, rate: rank }));
}

export function paperEvictions(choice: EvictionChoice): Evictions {
  return evictions(choice, "The compiler takes the farthest next use that needs a register.", ({ nextUse }) => ({
    "next use": nextUse,
  }));
}

function evictions(
  { scan, current }: EvictionChoice,
  rule: string,
  weigh: (cost: SpillCost) => Record<string, number>,
): Evictions {
  const { problem, policy, candidates, blockedAt } = scan;
  const legal: Evictions["legal"][number][] = candidates.map((item) => {
    const register = registerName(problem, item.register);
    const [name, ...others] = namesOf(item.holders.map(({ value }) => value));
    return { name, aliases: [...others, register], weights: { register, ...weigh(item) }, item };
  });
  if (!current.life.needsRegisterAt(current.from)) {
    const weights = { register: "none", ...weigh(policy.evictionCost([current], current)) };
    legal.push({ name: current.value.name, aliases: [], weights, item: null });
  }
  function whyKept(holder: Interval): string {
    const { value, register } = holder;
    if (scan.inactive.includes(holder) && !Number.isFinite(current.firstIntersection(holder)))
      return `${value.name} is in a hole for as long as ${current.value.name} lives, so it is not in the way.`;
    const user = scan.active.find((one) => one.register === register && one.life.needsRegisterAt(current.from));
    if (user === holder) return neededNow(problem, holder, current.from);
    if (user)
      return `${value.name} has lent its register to ${user.value.name}. ${neededNow(problem, user, current.from)}`;
    return `${capitalized(showReservations(problem, [[register, blockedAt[register]]]))}, so ${value.name}'s register is of no use to ${current.value.name}.`;
  }
  const illegal = (): IllegalOption[] =>
    unspillable(problem, current, [...scan.active, ...scan.inactive], legal, whyKept);
  return { kind: "spill", question: questionAbout(current), rule, legal, illegal };
}

export function wholeIntervalSpills({ state, current, usable }: PolettoChoice): Alternatives<Interval> {
  const { problem, active } = state;
  const holders = active.filter((holder) => canGiveWay(holder, current, usable));
  const legal = [...holders, ...(current.life.spilledEverywhere ? [] : [current])].map((item) => {
    const register = item === current ? "none" : registerName(problem, item.register);
    const weights = { register, end: item.to };
    return { name: item.value.name, aliases: item === current ? [] : [register], weights, item };
  });
  function whyKept(holder: Interval): string {
    if (usable.includes(holder.register)) return neededNow(problem, holder, current.from);
    const taken = reservationsOver(problem, [current]).filter(([register]) => register === holder.register);
    return `${capitalized(showReservations(problem, taken))}, so ${holder.value.name}'s register is of no use to ${current.value.name}.`;
  }
  const illegal = (): IllegalOption[] => unspillable(problem, current, active, legal, whyKept);
  const rule = "The compiler takes the one that ends last.";
  return { kind: "spill", question: questionAbout(current), rule, legal, illegal };
}

function questionAbout({ value, from }: Interval): string {
  return `No register is free for ${value.name} at ${from}. Which value is spilled?`;
}

function neededNow(problem: AllocationProblem, { value, life }: Interval, position: number): string {
  const isRead = life.usesAt(position).some(({ needsRegister, defines }) => needsRegister && !defines);
  return `${value.name} is ${isRead ? "read" : "written"} by this very instruction, ${instrAtPosition(problem, position)}, which needs it in a register.`;
}

/** Every value that is no legal option, with the reason. */
function unspillable(
  problem: AllocationProblem,
  current: Interval,
  holders: readonly Interval[],
  legal: Alternatives<unknown>["legal"],
  whyKept: (holder: Interval) => string,
): IllegalOption[] {
  const taken = new Set(legal.flatMap(({ name, aliases }) => [name, ...aliases]));
  const at = current.from;
  return problem.lifetimes.flatMap((life): IllegalOption | [] => {
    const { name } = life.value;
    if (taken.has(name)) return [];
    const refuse = (reason: string, ...aliases: string[]): IllegalOption => ({ name, aliases, reason });
    if (life === current.life) return refuse(neededNow(problem, current, at));
    const holder = holders.find((one) => one.life === life);
    if (holder) return refuse(whyKept(holder), registerName(problem, holder.register));
    const [first, last] = [life.parts.at(0), life.parts.at(-1)];
    if (!first || !last) return refuse(`${name} only passes through a fixed register, and has no interval.`);
    if (last.to <= at) return refuse(`${name} ended at ${last.to}, and holds no register any more.`);
    if (life.partAt(at).register === SPILLED) return refuse(`${name} is spilled already, and holds no register.`);
    const next = life.parts.find(({ from }) => from >= at) ?? last;
    return refuse(`${name} holds no register yet: the scan has still to come to it, at ${next.from}.`);
  });
}
