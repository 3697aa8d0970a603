// What `:why not` adds to the steps of linear scan: who had the registers, and the costs that were compared.
import { capitalized, listOf } from "../../../core/words.ts";
import type { Register } from "../../../machine/ir.ts";
import { type Interval, registerOf } from "../intervals/interval.ts";
import { NEVER } from "../intervals/ranges.ts";
import { registerName, showCost, showPosition } from "../phrases.ts";
import type { AllocationNotes, AllocatorReasons, StepListener } from "../why-not/notes.ts";
import { atPosition, type Reservation, remedyForSpill, showReservations } from "../why-not/phrases.ts";
import type { LinearEvent, LinearScan } from "./linear-scan.ts";
import type { SpillCost } from "./policy.ts";

const WHOLE_VIEW = ":set regalloc irc decides about copies with the whole function in view.";

/** What a policy goes by when it spills. */
interface Measure {
  readonly title: string;
  readonly show: (cost: SpillCost) => string;
}

type Blocked = LinearEvent & { kind: "blocked" };

/** Those that have the register while one of these parts of a value is live. */
function holdersOf({ active, inactive }: LinearScan, parts: readonly Interval[], register: Register): Interval[] {
  return [...active, ...inactive].filter(
    (other) =>
      other.register === register &&
      !parts.includes(other) &&
      parts.some((part) => part.firstIntersection(other) !== NEVER),
  );
}

function reservationsIn({ blockedAt }: LinearScan, registers: readonly Register[]): Reservation[] {
  return registers.filter((one) => blockedAt[one] !== NEVER).map((one) => [one, blockedAt[one]]);
}

/** The registers that were no candidates for eviction. */
function excludedIn({ problem, candidates }: LinearScan): Register[] {
  return problem.pool.filter((one) => !candidates.some(({ register }) => register === one));
}

function showHeld(scan: LinearScan, parts: readonly Interval[], registers: readonly Register[]): string {
  const show = (register: Register): string[] =>
    holdersOf(scan, parts, register).map(({ value }) => `${value.name} (${registerName(scan.problem, register)})`);
  return listOf(registers.flatMap(show));
}

/** Why a register is not free for all of `current`. */
function takerOf(scan: LinearScan, current: Interval, register: Register): string {
  const { problem, freeUntil, blockedAt } = scan;
  const lost = freeUntil[register];
  if (blockedAt[register] === lost) return showReservations(problem, [[register, lost]]);
  const holder = holdersOf(scan, [current], register).find((other) => other.covers(lost));
  return `${holder?.value.name ?? "another value"} holds ${registerName(problem, register)} ${atPosition(problem, lost)}`;
}

/** The registers that were out of the question for `current`, and what clearing each of the others would cost. */
function survey(scan: LinearScan, current: Interval, measure: Measure, own: SpillCost | null): string {
  const { problem, candidates, blockedAt } = scan;
  const { name } = current.value;
  const excluded = excludedIn(scan);
  const reserved = reservationsIn(scan, excluded);
  const inUse = excluded.filter((one) => blockedAt[one] === NEVER);
  const costs = candidates
    .filter(({ holders }) => holders.length > 0)
    .sort((a, b) => a.rank - b.rank)
    .map(
      (one) =>
        `${one.holders.map(({ value }) => value.name).join("+")} (${registerName(problem, one.register)}) ${measure.show(one)}`,
    );
  return [
    reserved.length > 0 && `${capitalized(showReservations(problem, reserved))}, too soon to be of use to ${name}.`,
    inUse.length > 0 && `The instruction there needs ${showHeld(scan, [current], inUse)}.`,
    costs.length > 0 && `${measure.title}: ${listOf(costs)}${own ? `, against ${measure.show(own)} for ${name}` : ""}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** `current` has just been given a register, which `rest` cannot keep. */
function noteLeaving(scan: LinearScan, current: Interval, rest: Interval, notes: AllocationNotes): void {
  const { problem, blockedAt } = scan;
  const { register, value } = current;
  const unreserved = problem.pool.filter((one) => blockedAt[one] === NEVER);
  const held =
    unreserved.length > 0
      ? `those that no instruction takes were held by ${showHeld(scan, [current, rest], unreserved)}`
      : "instructions take each at some time";
  const because = `${value.name} leaves ${registerName(problem, register)} ${atPosition(problem, rest.from)}, because ${takerOf(scan, rest, register)}. No register was free for long enough: ${held}.`;
  notes.lost(
    rest,
    { because, remedy: remedyForSpill(problem, value.name, reservationsIn(scan, [register])) },
    register,
  );
}

/** `rival` takes the register of an interval that is in a hole. */
function noteTakenInHole(
  scan: LinearScan,
  held: Interval,
  rest: Interval,
  rival: Interval,
  isOverruled: boolean,
  notes: AllocationNotes,
): void {
  const { problem, position } = scan;
  const because = `${rest.value.name} loses ${registerName(problem, held.register)} to ${rival.value.name} ${atPosition(problem, position)}, in a hole of its life: no register was free for all of ${rival.value.name}, and ${isOverruled ? "you chose to clear this one" : "this was the cheapest to clear"}.`;
  notes.lost(rest, { because, remedy: remedyForRival(scan, rival) }, held.register);
}

function remedyForRival(scan: LinearScan, { value }: Interval): string {
  return remedyForSpill(scan.problem, value.name, reservationsIn(scan, excludedIn(scan)));
}

/** For a spill, of `current` or of a holder, that follows when `current` is blocked. */
function whyBlocked(scan: LinearScan, { interval: current, partly }: Blocked, measure: Measure): string {
  const at = atPosition(scan.problem, scan.position);
  const mustHaveOne = current.life.needsRegisterAt(current.from);
  const own = partly || mustHaveOne ? null : scan.policy.evictionCost([current], current);
  const wish = partly
    ? `could have had a free register ${at}, but not for long`
    : `${mustHaveOne ? "had to have" : "asked for"} a register ${at}`;
  return `${current.value.name} ${wish}. ${survey(scan, current, measure, own)}`;
}

function noteCopies(scan: LinearScan, current: Interval, notes: AllocationNotes): void {
  const { problem, freeUntil } = scan;
  const { life, value, register } = current;
  for (const use of current.uses) {
    const wanted = registerOf(use.partner);
    if (wanted === null || wanted === register || !problem.pool.includes(wanted)) continue;
    // A source that lives on is reason enough, under any allocator.
    if (use.defines && typeof use.partner === "object" && use.partner?.life.partAt(use.from).covers(use.from)) continue;
    const [name, got] = [registerName(problem, wanted), registerName(problem, register)];
    const reason =
      freeUntil[wanted] < current.to
        ? {
            because: `${value.name} could not have ${name} throughout, since ${takerOf(scan, current, wanted)}`,
            remedy: `They could share ${name} if ${value.name} were not live there.`,
          }
        : {
            because: `${name} was free for ${value.name}, but its hints spoke at least as much for ${got}`,
            remedy: WHOLE_VIEW,
          };
    notes.apart(life, use, reason);
  }
}

function scanReasons(measure: Measure): AllocatorReasons<LinearEvent, LinearScan> {
  function listen(notes: AllocationNotes): StepListener<LinearEvent, LinearScan> {
    /** Until the interval that was blocked gets a register. */
    let blocked: Blocked | null = null;
    let assigned: Interval | null = null;
    return (event, scan, words) => {
      if (event.kind === "blocked") blocked = event;
      else if (event.kind === "assign") {
        [blocked, assigned] = [null, event.interval];
        noteCopies(scan, event.interval, notes);
      } else if (event.kind === "spill" && blocked) {
        const because = `${words()} ${whyBlocked(scan, blocked, measure)}`;
        notes.lost(event.interval, { because, remedy: remedyForRival(scan, blocked.interval) });
      } else if (event.kind === "spill" && assigned) noteLeaving(scan, assigned, event.interval, notes);
      else if (event.kind === "split" && event.why !== "reload") {
        if (blocked)
          noteTakenInHole(scan, event.interval, event.rest, blocked.interval, event.overruled ?? false, notes);
        else noteLeaving(scan, event.interval, event.rest, notes);
      }
    };
  }
  const copy = {
    because: "one of them was split after the other had its register, and linear scan never goes back",
    remedy: WHOLE_VIEW,
  };
  return { listen, copy };
}

export const tunedScanReasons = scanReasons({
  title: "A spill's loads and stores, for each position that it frees a register",
  show: ({ rank }) => showCost(rank),
});

export const paperScanReasons = scanReasons({ title: "Next uses", show: ({ nextUse }) => showPosition(nextUse) });
