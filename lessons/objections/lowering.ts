// Why `lower` and `cfg` do not do what a student expects.
import { showInstr } from "../../compiler/ir/print.ts";
import { cfgGuide } from "../../compiler/tree/build-cfg.explain.ts";
import { conflictWords, lowerGuide } from "../../compiler/tree/lower.explain.ts";
import { brief } from "../../compiler/tree/print.ts";
import { objectionsOf } from "./objection.ts";

const LOWER = objectionsOf([lowerGuide], {
  save({ operand, conflict }, _, { about, given }) {
    if (about !== "next" || given !== "commute") return null;
    return `If ${brief(operand)} stayed where it is, it would be worked out too late: ${conflictWords(conflict)}.`;
  },
  commute({ operand, later }, _, { about, given }) {
    if (about !== "next" || given !== "save") return null;
    const lifted = later.length === 1 ? brief(later[0]) : "the statements lifted from its right";
    return `A temporary would keep nothing safe: ${brief(operand)} comes to the same after ${lifted} as before.`;
  },
  "lift-call"({ stmt }, _, { about, given }) {
    if (about !== "next" || given !== "emit" || stmt.kind !== "callstmt") return null;
    return `The statement cannot join the list yet: a call of ${brief(stmt.callee)} is still inside it.`;
  },
});

const CFG = objectionsOf([cfgGuide], {
  flatten({ stmt, instrs }, _, { about, given }) {
    if (about !== "instrs.length") return null;
    if (Number(given) < 1) return `With ${given}, nothing would be left to do the work of ${brief(stmt)}.`;
    if (Number(given) < instrs.length)
      return `${given} is too few: an instruction does just one operation, so ${showInstr(instrs[0])} needs one to itself.`;
    const isComputed = stmt.kind === "move" && stmt.target.kind === "value" && stmt.value.kind === "binary";
    const move = isComputed ? ` Nor does the MOVE: the last operation puts its result into ${brief(stmt.target)}.` : "";
    return `${given} is too many. A name or a number needs no instruction.${move}`;
  },
  edge({ block, fallsThrough }, _, { about, given, isMissing }) {
    if (about !== "succs") return null;
    if (fallsThrough)
      return `${block.label} ends without a jump, so control goes on to the next label${isMissing ? "" : `, which is not ${given}`}.`;
    return isMissing
      ? `Each label that the last statement of ${block.label} names gets an edge.`
      : `The last statement of ${block.label} does not name ${given}.`;
  },
});

export const LOWERING_OBJECTIONS = [LOWER, CFG];
