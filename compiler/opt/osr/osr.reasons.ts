import { LOOP_REGISTERS, SAVED_REGISTERS } from "../../analysis/loops/loop-registers.ts";
import { resultOf } from "../../analysis/loops/ssa-graph.ts";
import type { Reason, Reasons } from "../../core/inquiry.ts";
import { listOf } from "../../core/words.ts";
import { type Operand, showOperand } from "../../ir/operand.ts";
import { OPERATORS } from "../../ir/operators.ts";
import { showInstr, showOperation, showTest } from "../../ir/print.ts";
import { type Induction, isScaling, reductionsTo } from "./induction.ts";
import type { OsrRefusal } from "./osr.ts";
import type { Doubt } from "./overflow.ts";
import { MAX_MEMBERS, type Obstacle } from "./reducer.ts";

/** `(i - 1) * 8 + a` */
export function formulaOf(induction: Induction): string {
  let root = induction;
  while (root.origin) root = root.origin.parent;
  let text = resultOf(root.members[0]).variable;
  let loose = false;
  for (const reduction of reductionsTo(induction)) {
    const left: string = loose && isScaling(reduction) ? `(${text})` : text;
    text = `${left} ${OPERATORS[reduction.op].sign} ${showOperand(reduction.by)}`;
    if (reduction.op === "shl") text = `(${text})`;
    loose = !isScaling(reduction);
  }
  return text;
}

const REGARDLESS = ":set osr always reduces it regardless.";

function obstacleWords(obstacle: Obstacle, name: string): Reason {
  return {
    "outside-loop": {
      because: `lies outside a loop that updates ${name}, so keeping it up to date would cost more than computing it`,
      remedy: "It is reduced only if it stands in every loop that updates the counter.",
    },
    "many-updates": {
      because: `would need a copy of each update of ${name}, and its cycle has more than ${MAX_MEMBERS} instructions`,
      remedy: "It could be reduced if the loop updated the counter in fewer places.",
    },
    cheap: {
      because: "is one addition, and leads to no product; a variable of its own would take one addition too",
      remedy: "A sum is reduced only if the loop goes on to multiply it, or if it adds to a reduced product.",
    },
    collector: {
      because:
        "is an address that may stray outside its array while the loop allocates, and the collector would then free the array",
      remedy:
        "It could be reduced if the loop made no call and no array, or if the index rose by a constant from a constant that is not negative.",
    },
    "address-mode": {
      because:
        "costs nothing, since a load or a store can scale an index itself; a pointer would cost an addition and a register",
      remedy: `Nothing needs to change. ${REGARDLESS}`,
    },
    "one-instruction": {
      because:
        "takes one quick instruction, a shift or a shifted addition; a variable of its own would take an addition and a register",
      remedy: `A factor such as 7 or 100 needs more, and would be worth it. ${REGARDLESS}`,
    },
    "extra-variable": {
      because: "is one addition; a variable of its own would take one too, and a register",
      remedy: `A sum is reduced if all it feeds is a product that is, or if nothing else reads the product that it adds to. ${REGARDLESS}`,
    },
    "outer-loop": {
      because: `follows ${name}, whose loop has another inside it; a new variable would hold a register all through that one`,
      remedy: `Only products of an innermost loop's counter are worth it. ${REGARDLESS}`,
    },
    "some-trips": {
      because: "is computed only on some trips, while a variable of its own would be updated on all",
      remedy: `It would have to stand outside any if. ${REGARDLESS}`,
    },
    registers: {
      because:
        "stands in a loop whose variables and invariants fill the registers already, so one more would be spilled",
      remedy: `The loop must hold fewer than ${LOOP_REGISTERS} values, or ${SAVED_REGISTERS} if it makes a call. ${REGARDLESS}`,
    },
  }[obstacle];
}

export function doubtWords(doubt: Doubt, counter: Operand): string {
  const name = showOperand(counter);
  switch (doubt.why) {
    case "uneven-steps":
      return `${name} does not take one constant step on each trip, from one start`;
    case "no-exit":
      return "the test is not an exit that every trip passes";
    case "passes-bound":
      return `${name} may pass its bound without ending the loop`;
    case "factor":
      return `the factor ${showOperand(doubt.operand)} is not a constant other than 0`;
    case "unbounded":
      return `${showOperand(doubt.operand)} may be any number`;
    case "too-large":
      return "the numbers may be too large for 64 bits";
  }
}

const CLEARS_DOUBT: Readonly<Record<Doubt["why"], string>> = {
  "uneven-steps": "one update of the counter, by a constant",
  "no-exit": "a test that ends the loop, outside any if",
  "passes-bound": "a test by < or <= for a rising counter, and by > or >= for a falling one",
  factor: "a constant factor",
  unbounded: "a constant, a length or an array in its place",
  "too-large": "a smaller start, bound or factor",
};

const nameOf = ({ members }: Induction): string => resultOf(members[0]).variable;

export const osrReasons: Reasons<OsrRefusal> = {
  "not-induction": ({ values, misfit }) => ({
    because: `The cycle of ${listOf(values)} is no induction variable: ${showInstr(misfit)} does more than add an amount that is fixed in the loop.`,
    remedy: "It would be one if the loop only added or subtracted constants, or values that are set before the loop.",
  }),
  "no-header": ({ values }) => ({
    because: `The cycle of ${listOf(values)} starts at no loop's header: it goes round a cycle that has several entries.`,
    remedy: "osr needs a loop with one entry.",
  }),
  "no-counter": ({ instr }) => ({
    because: `Not reduced: osr has found no induction variable among the operands of ${showOperation(instr)}.`,
    remedy:
      "One factor must go up or down by a fixed amount in the loop. If neither changes at all, licm moves it out.",
  }),
  "moving-operand": ({ instr, member, other, header }) => ({
    because: `Not reduced: in ${showOperation(instr)}, ${showOperand(member)} is an induction variable, but the other operand, ${showOperand(other)}, is not set before the loop at ${header.label}.`,
    remedy: "That operand must be a constant, or be computed before the loop. If it is invariant, licm puts it there.",
  }),
  operator: ({ instr, member }) => ({
    because: `Not reduced: ${showOperation(instr)} uses the induction variable ${showOperand(member)}, but osr reduces only i * c, i << c, i + c and i - c.`,
    remedy: "Nothing would change that, short of writing it in those forms: c - i, say, is i * -1 + c.",
  }),
  "not-reduced"({ instr, member, obstacle }) {
    const { because, remedy } = obstacleWords(obstacle, showOperand(member));
    return { because: `Not reduced: ${showOperation(instr)} ${because}.`, remedy };
  },
  "keep-test"({ instr, counter, target, neededBy, doubt }) {
    const stays = `The test ${showTest(instr)} stays`;
    if (doubt)
      return {
        because: `${stays}: ${doubtWords(doubt, counter)}, so nothing proves that ${formulaOf(target)} cannot overflow before the bound, and then the two tests would differ.`,
        remedy: `The proof needs ${CLEARS_DOUBT[doubt.why]}. :set lftr force replaces the test without one.`,
      };
    const cure = neededBy?.op === "check" ? " ranges may remove the check, and --unsafe does." : "";
    return {
      because: `${stays}: ${showOperand(counter)} is needed anyway${neededBy ? `, for ${showTest(neededBy)}` : ""}.`,
      remedy: `A test is replaced only if nothing else reads the counter.${cure} :set lftr force replaces it regardless.`,
    };
  },
  "nothing-reduced": ({ counter }) => ({
    because: `${nameOf(counter)} is an induction variable, but no product of it has become a variable that could take its place in a test.`,
    remedy: `That needs a product such as ${nameOf(counter)} * 7 that is reduced, and used.`,
  }),
  "no-test": ({ counter }) => ({
    because: `${nameOf(counter)} is an induction variable, but no branch of its loop compares it directly, so there is no test to replace.`,
    remedy: "It goes once nothing else reads it. If the test reads a copy of it, copyprop can mend that.",
  }),
  "moving-bound": ({ instr, counter }) => ({
    because: `The test ${showTest(instr)} stays: what it compares ${nameOf(counter)} with is not set before the loop at ${counter.loop.header.label}.`,
    remedy: "The bound must be a constant, or be computed before the loop. If it is invariant, licm puts it there.",
  }),
};
