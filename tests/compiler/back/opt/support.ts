import { explain } from "../../../../compiler/core/explanation.ts";
import { guided } from "../../../../compiler/core/step.ts";
import { verifyMachineFunction } from "../../../../compiler/machine/verify.ts";
import { compile } from "../../../support/compile.ts";
import { run } from "../../../support/run.ts";
import { X86 } from "../regalloc/machine-text.ts";

/** Every step, explained. The function must be valid after each, and each must have its line of pseudocode. */
export function walk(fn, guide, steps) {
  return Array.from(guided(guide, steps), (step) => {
    verifyMachineFunction(fn, X86);
    const explained = explain(step);
    if (!explained.pseudocode.some(({ kinds }) => kinds.includes(explained.kind))) throw new Error(explained.kind);
    return { ...explained, event: step.event };
  });
}

export function built(text, options) {
  return compile(text, { at: "emit", ...options });
}

/** The outcomes of a program with a pass switched off, and then on. */
export function offAndOn(text, pass, options = {}) {
  return [false, true].map((on) => run(built(text, { ...options, switched: { ...options.switched, [pass]: on } })));
}
