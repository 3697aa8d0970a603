import type { Guide } from "../../core/step.ts";
import { showOperand } from "../../ir/operand.ts";
import type { ModularSumEvent } from "./modular-sums.ts";

export const modularSumsGuide: Guide<ModularSumEvent> = {
  title: "Modular sums",
  pseudocode: `
    for each remainder in a loop or a recursion
      if it is i = (i + 1) % m
        divide only if i + 1 is not below m @ring-index
      if it is (x + y) % m, for a large constant m
        subtract m if the sum is at least m, and
        divide only if that is not enough   @modular-sum`,
  words: {
    "ring-index": ({ instr: { args }, slow }) =>
      `${showOperand(args[0])} is the next step round a ring, so it is mostly below ${showOperand(args[1])} already. ${slow.label} divides only if it is not.`,
    "modular-sum": ({ instr: { args }, slow }) =>
      `${showOperand(args[0])} looks like a sum of two numbers below ${showOperand(args[1])}, though nothing proves it. So one subtraction is tried first, and ${slow.label} divides only if the result is out of range.`,
  },
  tally: { "modular-sum": "sums reduced by subtraction", "ring-index": "ring indexes tested" },
};
