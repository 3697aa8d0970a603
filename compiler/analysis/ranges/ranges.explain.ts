import type { Guide, StateTable } from "../../core/step.ts";
import { instrsOf } from "../../ir/ir.ts";
import type { Operand, Value } from "../../ir/operand.ts";
import { showOperation } from "../../ir/print.ts";
import type { RangeEvent, Ranges } from "./ranges.ts";
import { contains, EMPTY, FULL, showValueRange, type ValueRange } from "./value-range.ts";

export const rangesGuide: Guide<RangeEvent, Ranges> = {
  title: "Value ranges",
  departures: "Integers wrap, so a result that may wrap can be anything. Widening stops at a few thresholds.",
  pseudocode: `
    every range starts empty
    for each block that can be reached
      compute its values' ranges from their
        operands' and the tests above       @range
      if a back edge brings a φ more
        widen the φ and repeat the loop     @widen
      if the budget is spent, stop          @give-up
    twice, for each value
      recompute it, and keep the overlap    @narrow`,
  words: {
    range: ({ value, instr, range }) =>
      range === FULL
        ? `${value.name} = ${showOperation(instr)} may now be anything: an operand is unknown, or the result may wrap.`
        : instr.args.every(({ kind }) => kind === "const")
          ? `${value.name} = ${showOperation(instr)} depends on no other value, so it lies in ${showValueRange(range)}.`
          : `From what is known so far of its operands here, ${value.name} = ${showOperation(instr)} lies in ${showValueRange(range)}.`,
    widen: ({ value, instr, arriving, range }) =>
      `A back edge to ${instr.block.label} brings ${value.name} the range ${showValueRange(arriving)}. Rather than count every trip, widen it to ${showValueRange(range)} and go round again.`,
    narrow: ({ value, instr, range }) =>
      `Widening went too far: computed once more, ${value.name} = ${showOperation(instr)} narrows to ${showValueRange(range)}.`,
    "give-up": ({ visits }) =>
      `The ranges have not settled after ${visits} visits to instructions, so the analysis gives up on this function.`,
  },
  tally: { widen: "widenings", narrow: "narrowings" },
  state: (ranges, event) => [rangesTable(ranges, event.kind === "give-up" ? undefined : event.value)],
};

/** The values of which something is known, and the one that a step is about. */
export function rangesTable({ fn, table }: Ranges, current: Operand | undefined): StateTable {
  const rangeOf = ({ id }: Value): ValueRange => table[id] ?? FULL;
  const known = [...fn.params, ...instrsOf(fn).flatMap(({ results }) => results)].filter(
    (value) => value === current || (rangeOf(value) !== EMPTY && !contains(rangeOf(value), FULL)),
  );
  const row = current?.kind === "value" ? known.indexOf(current) : -1;
  return {
    title: "ranges",
    columns: ["value", "range"],
    rows: known.map((value) => [value.name, showValueRange(rangeOf(value))]),
    current: row < 0 ? undefined : row,
  };
}
