// Why strength reduction does not do what a student expects.
import { isCycle, resultOf, ssaComponents } from "../../compiler/analysis/loops/ssa-graph.ts";
import { namesOf } from "../../compiler/core/words.ts";
import { showOperand } from "../../compiler/ir/operand.ts";
import { showTest } from "../../compiler/ir/print.ts";
import { firstNonInductive, valuesOf } from "../../compiler/opt/osr/induction.ts";
import { osrGuide } from "../../compiler/opt/osr/osr.explain.ts";
import { formulaOf } from "../../compiler/opt/osr/osr.reasons.ts";
import { quotedInstr } from "../../compiler/opt/phrases.ts";
import { definitionNamed, editorOfCopy, isParameterOf, ssaCodeOf } from "../questions/ssa/ssa-values.ts";
import { objectionsOf } from "./objection.ts";

export const OSR_OBJECTIONS = objectionsOf([osrGuide], {
  induction({ values, header }, _, { about, given, isMissing, compiler }) {
    if (about !== "values") return null;
    const edit = editorOfCopy(ssaCodeOf(compiler));
    if (isParameterOf(edit.fn, given)) return `${given} is a parameter, which is the same on every trip.`;
    const instr = definitionNamed(edit.fn, given);
    if (!instr) return `There is no ${given} in the code as it stands.`;
    if (isMissing)
      return instr.op === "phi"
        ? `Such a cycle passes through a φ in ${instr.block.label}. Which φ gets back its own value, plus a fixed amount?`
        : `A φ is no cycle alone. Which value does it get from inside the loop at ${header.label}, and what does that read?`;
    const cycle = ssaComponents(edit, () => true).find((component) => component.includes(instr)) ?? [];
    if (!isCycle(cycle))
      return `${quotedInstr(instr)} is on no cycle: its result never comes back round to its own operands.`;
    if (namesOf(cycle.map(resultOf)).includes(values[0].name)) return null;
    const loop = edit.loops.loopOf(cycle[0].block);
    const misfit = loop && firstNonInductive(edit, cycle, loop);
    return misfit
      ? `${given} is on a cycle, but ${quotedInstr(misfit)} there does not add the same amount on every trip.`
      : `${given} is on a cycle of its own, apart from the one that the pass comes to now.`;
  },
  "replace-test"({ oldArgs, instr, counter }, { inductions }, { given }) {
    if (!/^-?\d+$/.test(given) || instr.args.map(showOperand).includes(given)) return null;
    const bound = oldArgs.find((arg) => arg !== counter);
    for (const induction of inductions) {
      const member = valuesOf(induction).find((value) => instr.args.some((arg) => arg === value));
      if (member && bound && induction.origin)
        return `${member.name} follows ${formulaOf(induction)}. In ${showTest(instr, oldArgs)}, the pass does to ${showOperand(bound)} just what was done to the counter, and that does not give ${given}.`;
    }
    return null;
  },
});
