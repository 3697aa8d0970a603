// Why the SSA form of memory has no φ where a student expects one.
import { hssaGuide } from "../../compiler/analysis/hssa/hssa.explain.ts";
import { variableName } from "../../compiler/analysis/hssa/print.ts";
import { frontiersOf } from "../../compiler/graph/frontiers.ts";
import { objectionsOf } from "./objection.ts";

export const HSSA_OBJECTIONS = objectionsOf([hssaGuide], {
  phi({ variable, from }, { aliases: { edit } }, { about, given }) {
    const block = edit.fn.blocks.find(({ label }) => label === given);
    if (about !== "join" || !block) return null;
    const name = variableName(variable);
    if (block.preds.length === 0) return `No edge leads into ${given}, so no versions of ${name} can meet there.`;
    if (block.preds.length === 1) {
      const made = block === from ? `${given} makes a new version of ${name}, but it` : given;
      return `${made} is entered from ${block.preds[0].label} alone. A φ stands where different versions come in.`;
    }
    if ([...(frontiersOf(edit.dominators).get(from) ?? [])].includes(block)) return null;
    const lead = `The pass is following the version of ${name} that ${from.label} makes.`;
    return edit.dominators.dominates(from, block)
      ? `${lead} Every path to ${given} passes there, so it meets no other.`
      : `${lead} ${given} is not where that first meets another.`;
  },
});
