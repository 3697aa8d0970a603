import type { Guide } from "../../../core/step.ts";
import { capitalized, listOf } from "../../../core/words.ts";
import { firstFew, registerName, showHolder, showInterval, showRange } from "../phrases.ts";
import type { AllocatorReasons } from "../why-not/notes.ts";
import { atPosition, remedyForSpill, reservationsOver, showReservations } from "../why-not/phrases.ts";
import type { PolettoEvent, PolettoState } from "./poletto.ts";

export const polettoGuide: Guide<PolettoEvent, PolettoState> = {
  title: "Linear scan of whole intervals",
  departures:
    "The paper keeps registers back for spilled operands. Here each such operand gets a tiny interval, which joins the scan.",
  pseudocode: `
    for each interval i, by its start
      for each active j that ends before i starts
        free j's register                     @expire
      if no register is free for all of i
        s ← whichever of i and active ends last
        spill s for its whole life            @spill
      unless s is i, give i a register        @assign`,
  words: {
    expire: ({ interval }, { problem }) =>
      `${interval.value.name} ended at ${interval.to}, before the next interval starts, so ${registerName(problem, interval.register)} is free again.`,
    assign: ({ interval }, { problem }) => {
      const [name, register] = [interval.value.name, registerName(problem, interval.register)];
      return interval.life.spilledEverywhere
        ? `${name} is spilled, but the instruction at ${interval.from & ~1} needs it in a register, so it has ${register} for that moment.`
        : `${name} gets ${register} for all of ${showRange(interval)}, holes included: it is the first register free for that long.`;
    },
    spill: ({ value, end, rival, usable, overruled }) => {
      if (overruled)
        return `${value.name} is spilled for its whole life${rival ? `, and hands its register to ${rival.value.name}` : ""}.`;
      if (rival)
        return `No register is free for ${rival.value.name}. ${value.name} ends last, at ${end}, so it is spilled for its whole life and hands over its register.`;
      return usable === 0
        ? `Every register is overwritten at some time before ${value.name} ends at ${end}, so it is spilled for its whole life.`
        : `No register is free for ${value.name}, and no interval that could give way ends later than its ${end}, so it is spilled for its whole life.`;
    },
  },
  tally: { assign: "intervals given a register", spill: "values spilled" },
  state: ({ problem, active, unhandled }) => [
    { title: "active, by end", items: active.map((one) => `${showHolder(problem, one)} until ${one.to}`) },
    { title: "unhandled", items: firstFew(unhandled, showInterval) },
  ],
};

export const polettoReasons: AllocatorReasons<PolettoEvent, PolettoState> = {
  listen:
    (notes) =>
    (event, { problem, active }, words) => {
      if (event.kind !== "spill") return;
      const { value, end, rival } = event;
      const [first] = problem.lifetimeOf(value).parts;
      const { from, to } = rival ?? { from: first.from, to: end };
      const reserved = reservationsOver(problem, [{ from, to }]);
      const holders = active
        .filter(({ register }) => !reserved.some(([one]) => one === register))
        .map((one) => `${one.value.name} (${registerName(problem, one.register)}) until ${one.to}`);
      const {
        value: { name },
        ranges,
      } = problem.lifetimeOf(rival?.value ?? value);
      const real = reservationsOver(problem, ranges);
      const inHole =
        real.length < reserved.length
          ? ` Some of that is in a hole of ${name}'s life, but this allocator knows no holes.`
          : "";
      const taken = reserved.length > 0 ? ` ${capitalized(showReservations(problem, reserved))}.` : "";
      const held = holders.length > 0 ? ` The other registers are held by ${listOf(holders)}.` : "";
      notes.lost(first, {
        because: `${words()} ${name} starts ${atPosition(problem, from)}.${taken}${inHole}${held}`,
        remedy: `${remedyForSpill(problem, name, real)} :set regalloc linear uses holes, and can spill just a part of a life.`,
      });
    },
  copy: {
    because: "this allocator takes the first free register, and never looks at copies",
    remedy: ":set regalloc linear tries to give both ends one register, and so does irc.",
  },
};
