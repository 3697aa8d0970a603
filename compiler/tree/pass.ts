import { present } from "../core/invariant.ts";
import type { PassContext, PassOver, Runner } from "../core/pass.ts";
import type { Walk } from "../core/step.ts";
import type { IrForms } from "../ir/pass.ts";
import type { TreeFunction, TreeModule } from "./tree.ts";

export interface TreeForms extends IrForms {
  tree: TreeModule | null;
}

export type TreePass = PassOver<TreeForms>;

export function onTrees(work: (fn: TreeFunction, context: PassContext) => Walk<unknown>): Runner<TreeForms> {
  function* run(unit: TreeForms, context: PassContext): Walk {
    for (const fn of context.each(present(unit.tree, "tree IR").functions)) yield* work(fn, context);
  }
  return { from: "tree", to: "tree", run };
}
