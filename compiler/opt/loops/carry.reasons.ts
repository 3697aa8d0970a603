import { LOOP_REGISTERS, SAVED_REGISTERS } from "../../analysis/loops/loop-registers.ts";
import type { Reason, Reasons } from "../../core/inquiry.ts";
import { showInstr } from "../../ir/print.ts";
import { type CarryRefusal, type KeptLoad, MAX_CARRY_SIZE } from "./carry.ts";
import { BUDGET_REMEDY, hasInnerLoops } from "./copy-region.explain.ts";

function keptLoad(refusal: KeptLoad): Reason {
  const { load, reason } = refusal;
  const source = refusal.kind === "not-carried" ? refusal.store : refusal.earlier;
  const stays = `The load of ${load.results[0].name} stays`;
  if (reason === "budget")
    return {
      because: `${stays}: the function has used up its budget for copies of first trips.`,
      remedy: BUDGET_REMEDY,
    };
  if (reason === "registers")
    return {
      because: `${stays}: the trip before read that cell, but the loop has no register to spare, and a spilled value would be loaded too.`,
      remedy: `The loop must hold fewer than ${LOOP_REGISTERS} variables and invariants, or ${SAVED_REGISTERS} if it makes a call.`,
    };
  if (reason === "some-trips")
    return {
      because: `${stays}: not every trip runs \`${showInstr(source)}\`, or reads that cell.`,
      remedy: "It would be carried if every path through the body stored that cell, or read it.",
    };
  return {
    because: `${stays}: the trip before ${source.op === "store" ? "stored" : "read"} that cell, but \`${showInstr(reason)}\` may have changed it since.`,
    remedy: `It could be carried if that ${reason.op} came after the load and before the cell's own ${source.op}, or left the loop.`,
  };
}

function unmatched({ load, header, reason }: CarryRefusal & { kind: "unmatched" }): Reason {
  const stays = `The load of ${load.results[0].name} stays`;
  switch (reason) {
    case "any-address":
      return {
        because: `${stays}: \`${showInstr(load)}\` may read any kind of memory.`,
        remedy: "carry follows only loads of a known kind, such as load.int.",
      };
    case "base-varies":
      return {
        because: `${stays}: its address does not start from an array that is fixed before the loop at ${header.label}.`,
        remedy: "Put the array in a variable before the loop. If osr has made a pointer of the index, :disable osr.",
      };
    case "no-stride":
      return {
        because: `${stays}: its address does not move by a constant step on each trip of the loop at ${header.label}.`,
        remedy:
          "The index must be a counter, plus or minus what is fixed. A cell that stays put is for licm and promote.",
      };
    case "other-cells":
      return {
        because: `${stays}: nothing is seen to store or load its cell just one trip earlier.`,
        remedy: "carry needs a cell that the trip before touched, as in a[i] = a[i - 1] + x or b[i] = a[i - 1] + a[i].",
      };
  }
}

export const carryReasons: Reasons<CarryRefusal> = {
  "not-carried": keptLoad,
  "not-reused": keptLoad,
  unmatched,
  outer: ({ loop }) => ({
    because: hasInnerLoops(loop, "carry"),
    remedy: "No setting changes that. In the program, keep the value in a variable from one trip to the next.",
  }),
  "several-latches": ({ header }) => ({
    because: `The loop at ${header.label} has several ways back to its top, and carry follows a cell along only one.`,
    remedy: "rotate joins them, if the loop opens with its exit test.",
  }),
  "too-long": ({ header, size }) => ({
    because: `The loop at ${header.label} has ${size} instructions, and carry copies a first trip of at most ${MAX_CARRY_SIZE}.`,
    remedy: "Shorten it, or split it into two loops.",
  }),
};
