import { resultOf } from "../../analysis/loops/ssa-graph.ts";
import type { Reason, Reasons } from "../../core/inquiry.ts";
import { listOf, onLine } from "../../core/words.ts";
import { mayTrap } from "../../ir/effects.ts";
import type { BodyInstr } from "../../ir/ir.ts";
import { showOperation } from "../../ir/print.ts";
import { quotedInstr } from "../phrases.ts";
import type { PreRefusal } from "./refusals.ts";

function areComputed(instrs: readonly BodyInstr[]): string {
  return `${listOf(instrs.map((instr) => `\`${showOperation(instr)}\``))} ${instrs.length > 1 ? "are" : "is"} computed`;
}

export function pinnedWords({ instr, barrier }: { instr: BodyInstr; barrier: BodyInstr }): string {
  return `Not moved: ${showOperation(instr)} may trap, and that must not happen before ${showOperation(barrier)}, which comes first in ${barrier.block.label}.`;
}

function reasonFor(refusal: PreRefusal): Reason {
  return (preReasons[refusal.kind] as (refusal: PreRefusal) => Reason)(refusal);
}

const BY_VALUE = "Equal values under other names count only for gvn and pre=vdcm.";
const USE_LCM = ":set pre lcm removes it.";

export const preReasons: Reasons<PreRefusal> = {
  once: ({ instrs }) => ({
    because: `${areComputed(instrs)} nowhere else from these very operands, and in no natural loop, so pre sees no repetition.`,
    remedy: `Only work that some path does twice can be removed. ${BY_VALUE}`,
  }),
  varies: ({ instrs, operand, header }) => ({
    because: `${areComputed(instrs)} only here, from operands that the loop at ${header.label} sets anew${instrs.length > 1 ? ", such as" : ":"} ${operand.name}.`,
    remedy: `A trip can reuse the last one's result only if no operand is set in between. ${BY_VALUE}`,
  }),
  "other-version": ({ instr, other, operand }) => ({
    because: `${quotedInstr(instr)} does not repeat ${quotedInstr(other)}${onLine(other)}: ${operand.name} comes from another assignment to ${operand.variable}.`,
    remedy: `It could if some path went from the one to the other without assigning ${operand.variable}.`,
  }),
  memory: ({ instr }) => ({
    because: `${quotedInstr(instr)} reads memory, and pre moves no load.`,
    remedy: "gvn removes a load that repeats an earlier one, and licm takes one out of a loop.",
  }),
  "address-mode": ({ instr }) => ({
    because: `${quotedInstr(instr)} is part of an address, which a load or a store computes for nothing. Moved away from it, it would cost an instruction and a register.`,
    remedy: "Nothing needs to change. With :set motion always, pre treats it like any other expression.",
  }),
  "same-block": ({ instr, earlier }) => ({
    because: `${quotedInstr(instr)} repeats ${quotedInstr(earlier)} within ${instr.block.label}, and lcm looks only from one block to another.`,
    remedy: "gvn removes it (:enable gvn), and so does :set pre postponable.",
  }),
  first: ({ instr }) => ({
    because: `${quotedInstr(instr)} is not redundant: no path to it has computed ${showOperation(instr)} before.`,
    remedy: "The first computation on a path must stay. Only a later one can go.",
  }),
  altered({ instr, block, setter }) {
    const where = setter
      ? `${quotedInstr(setter)}${setter.op === "phi" ? ` in ${block.label}` : onLine(setter)} sets an operand`
      : `an operand takes another value in ${block.label}`;
    return {
      because: `${quotedInstr(instr)} cannot reuse an earlier result: ${where} in between.`,
      remedy: "It could if some path from an earlier computation left its operands alone.",
    };
  },
  "trapping-operand": ({ instr, setter }) => ({
    because: `${quotedInstr(instr)} needs ${quotedInstr(setter)}, which may trap, and vdcm never computes that early for the sake of a user.`,
    remedy:
      "If the operand moves, a second run of pre can move this after it. lcm goes again by itself (:set pre lcm).",
  }),
  pinned: (refusal) => ({
    because: pinnedWords(refusal),
    remedy: `It could move if it came before ${quotedInstr(refusal.barrier)}${onLine(refusal.barrier)}.`,
  }),
  "not-anticipated": ({ instr, edge: { from, to }, leavesLoop }) => ({
    because: `${quotedInstr(instr)} is redundant on only some paths to ${from.label}, and the others cannot be given it: a path on from there through ${to.label} does not compute it from the same operands, and would do more work.`,
    remedy: leavesLoop
      ? "The loop may end before it runs. Once rotate has moved the test to the bottom, the first trip is sure (:enable rotate)."
      : `It could move if every path from ${from.label} computed it.`,
  }),
  "back-edge": ({ instr, edge: { from, to } }) => ({
    because: `${quotedInstr(instr)} would have to move above the back edge ${from.label} → ${to.label}, and that loop may never end${
      mayTrap(instr) ? ", so it might trap where the program did not" : ""
    }.`,
    remedy: "It could move if no loop lay between it and the earlier computation.",
  }),
  budget: ({ instr, rounds }) => ({
    because: `${quotedInstr(instr)} is left for want of another round: each moves one level of a nested expression, and the budget is ${rounds}.`,
    remedy: ":set pre vdcm moves a whole expression at once, unless a part of it may trap.",
  }),
  missed: ({ cause }) => ({
    because: `lcm removes this, but vdcm does not: ${reasonFor(cause).because}`,
    remedy: USE_LCM,
  }),
  "phi-operand"({ instr, phi }) {
    const { name, variable } = resultOf(phi);
    return {
      because: `${quotedInstr(instr)} uses ${name}, a φ in ${phi.block.label}. To vdcm that is a new value, from which nothing was computed above the φ; to lcm it is still the variable ${variable}.`,
      remedy: USE_LCM,
    };
  },
  "left-operand": ({ instr, setter }) => ({
    because: `${quotedInstr(instr)} needs ${quotedInstr(setter)}, which vdcm has left too.`,
    remedy: USE_LCM,
  }),
  "one-round": ({ instr, barrier }) => ({
    because: `${quotedInstr(instr)} must not trap before ${quotedInstr(barrier)}. lcm moves that first and goes again, while vdcm has one round.`,
    remedy: USE_LCM,
  }),
};
