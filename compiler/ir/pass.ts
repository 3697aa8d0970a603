import { present } from "../core/invariant.ts";
import type { PassContext, PassOver, Runner } from "../core/pass.ts";
import type { Walk } from "../core/step.ts";
import { Editor } from "./editor.ts";
import type { IrFunction, IrModule } from "./ir.ts";

export interface IrForms {
  ir: IrModule | null;
}

export type IrPass = PassOver<IrForms>;

export function editorFor(fn: IrFunction, context: PassContext): Editor {
  context.current = fn.name;
  return new Editor(fn, context.journal);
}

export function onIr(work: (edit: Editor, context: PassContext) => Walk<unknown>): Runner<IrForms> {
  function* run(unit: IrForms, context: PassContext): Walk {
    for (const fn of context.each(present(unit.ir, "IR").functions)) yield* work(editorFor(fn, context), context);
  }
  return { from: "ir", to: "ir", run };
}

/** For a pass that needs facts about the whole program. They are gathered once, before any function changes. */
export function onIrKnowing<Facts>(
  gather: (module: IrModule, context: PassContext) => Facts,
  work: (edit: Editor, facts: Facts, context: PassContext) => Walk<unknown>,
): Runner<IrForms> {
  function* run(unit: IrForms, context: PassContext): Walk {
    const module = present(unit.ir, "IR");
    const facts = context.factsAbout(module, (whole) => gather(whole, context));
    for (const fn of context.each(module.functions)) yield* work(editorFor(fn, context), facts, context);
  }
  return { from: "ir", to: "ir", run };
}
