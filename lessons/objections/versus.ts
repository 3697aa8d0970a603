// Where a wrong figure stands in the table of `:versus`, if it does.
import type { Guess } from "./objection.ts";

const MEANINGS: Readonly<Record<string, string>> = {
  size: "the instructions in the code",
  phis: "the φs in the code",
  moves: "the moves in the code",
  spills: "the spills in the code",
  reloads: "the reloads in the code",
  slots: "the stack slots",
  steps: "the steps of the pass",
  instructions: "the instructions that the run executes",
  loads: "the loads that the run makes",
  stores: "the stores that the run makes",
};

const SMALLEST_MISREAD = 4;

interface Comparison {
  readonly sides: readonly Readonly<Record<string, unknown>>[];
}

export function versusObjection({ sides }: Comparison, { about, given }: Guess, command: string): string | null {
  const [, index, figure = ""] = /^sides\.([01])\.(\w+)$/.exec(about) ?? [];
  if (!Object.hasOwn(MEANINGS, figure)) return null;
  const [side, other] = [sides[Number(index)], sides[1 - Number(index)]];
  const number = Number(given);
  if (other[figure] === number) return `${given} is the figure for ${other.value}. Read the row of ${side.value}.`;
  // A small number stands in some column by chance, and was more likely guessed than misread.
  const column = Object.keys(MEANINGS).find((each) => side[each] === number && number >= SMALLEST_MISREAD);
  if (column) return `${given} counts ${MEANINGS[column]}, not ${MEANINGS[figure]}.`;
  if (number !== 0 && Math.abs(Number(side[figure]) - Number(other[figure])) === Math.abs(number))
    return `${given} is the change from one to the other. Read the row of ${side.value} itself.`;
  const way = number > Number(side[figure]) ? "high" : "low";
  return `${given} is too ${way} for ${MEANINGS[figure]}. Type ${command}, and read the row of ${side.value}.`;
}
