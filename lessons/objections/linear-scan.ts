// Why linear scan does not do what a student expects.
import { linearScanGuide, paperScanGuide } from "../../compiler/back/regalloc/linear/linear-scan.explain.ts";
import { registerName } from "../../compiler/back/regalloc/phrases.ts";
import { objectionsOf } from "./objection.ts";

export const LINEAR_SCAN_OBJECTIONS = objectionsOf([linearScanGuide, paperScanGuide], {
  assign({ interval }, { problem, active }, { about, given }) {
    if (about !== "interval.register") return null;
    if (!problem.pool.some((register) => registerName(problem, register) === given))
      return `${given} is not among the ${problem.pool.length} registers that the allocator may use here.`;
    const holder = active.find((other) => other !== interval && registerName(problem, other.register) === given);
    if (!holder) return null;
    return `${holder.value.name} holds ${given} until ${holder.to}, and ${interval.value.name} starts at ${interval.from}.`;
  },
});
