// Exercises on Poletto and Sarkar's linear scan.

import type { Random } from "../../../compiler/core/random.ts";
import type { Source } from "../../../compiler/core/source.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { type Arrival, arrivalsOf, FEWEST_REGISTERS, firstSpillOf } from "../../questions/registers/scan.ts";
import { type Difficulty, type Drill, PANE_ROWS, type Topic } from "../topic.ts";

const VALUES = [8, 10, 13];
/** The most values that are live at once. It varies, or the level would tell how many registers are needed. */
const MOST_LIVE = [
  [3, 4, 4],
  [4, 5, 6],
  [5, 6, 7],
];
/** The figure of a longer function is too much to scan by hand. */
const MOST_INTERVALS = 2 * PANE_ROWS;

/** Only sums: each is one instruction under any selector, with no tie between its operands. Each value is read. */
function straightLine(random: Random, level: Difficulty): Source {
  const [first, ...names] = "abcdefghijklm".slice(0, VALUES[level - 1]);
  const mostLive = random.pick(MOST_LIVE[level - 1]);
  let live = [first];
  const statements = names.map((name, index) => {
    const [x, y] = random.shuffled(live);
    // A statement can end two intervals and starts one, and only the result may be left at the end.
    const room = Math.min(mostLive, names.length - index);
    const wanted = live.length < FEWEST_REGISTERS ? 0 : random.pick([0, 0, 0, 1, 1, 2]);
    const ended = [x, y].slice(0, Math.max(wanted, live.length + 1 - room));
    live = [...live.filter((other) => !ended.includes(other)), name];
    return `  ${name}: int = ${x} + ${y ?? 1}`;
  });
  const text = [`scan(${first}: int): int {`, ...statements, `  return ${names.at(-1)}`, "}", ""].join("\n");
  return { path: "practice.xi", text };
}

function drillsAt({ name, active, expired, isTied }: Arrival, index: number): Drill[] {
  if (isTied || index === 0) return [];
  // Until something has ended, all that came before are active.
  const isEasy = active.length === index || active.length < 2;
  return [
    { question: `active ${name}`, size: active.length, isEasy },
    { question: `expired ${name}`, size: expired.length + 1, isEasy: isEasy || expired.length === 0 },
  ];
}

function scanDrills(unit: Unit, fn: string): Drill[] {
  const arrivals = arrivalsOf({ unit, fn });
  if (arrivals.length > MOST_INTERVALS) return [];
  const needed = 1 + Math.max(...arrivals.map(({ active }) => active.length));
  const spills: Drill[] = [];
  for (let registers = FEWEST_REGISTERS; registers < needed; registers++) {
    if (firstSpillOf({ unit, fn }, arrivals, registers))
      spills.push({ question: `first-spilled ${registers}`, size: registers });
  }
  // There are far more places to ask about than spills, so each kind keeps its busiest, one for each paneful.
  const places = ["active", "expired"].flatMap((kind) =>
    arrivals
      .flatMap(drillsAt)
      .filter(({ question }) => question.startsWith(kind))
      .sort((a, b) => Number(a.isEasy) - Number(b.isEasy) || b.size - a.size)
      .slice(0, Math.ceil(arrivals.length / PANE_ROWS)),
  );
  return [...spills, ...places, { question: "registers-needed", size: needed - 1, isEasy: needed < FEWEST_REGISTERS }];
}

export const LINEAR_SCAN: Topic = {
  aliases: ["poletto", "intervals", "spilling"],
  reminder:
    "*Linear scan* takes intervals by their start. First the *active* ones that have ended *expire*: [2, 6) has ended at 6. If no register is free, it spills the one that ends last, of the active ones and the new one.",
  panes: "figure",
  settings: { regalloc: "poletto" },
  place: "intervals",
  pass: "intervals",
  invent: straightLine,
  drills: scanDrills,
};
