// Writes our IR, in SSA form or not, as the lowered IR of Cornell's CS 4120.
// Ensures that the dialect's simulator can run it: only its nodes and its library, and no label twice in the file.

import type { IrModule } from "../../ir/ir.ts";
import { MAIN } from "../../ir/module.ts";
import { DEFAULT_IR } from "./dialects.ts";
import { courseNamer } from "./names.ts";
import { CourseFile } from "./write-file.ts";
import { FunctionWriter } from "./write-function.ts";
import { functionText, Nodes } from "./write-nodes.ts";

export function writeCourseIr(module: IrModule, unitName: string, dialect = DEFAULT_IR, folds = false): string {
  const file = new CourseFile(module, new Nodes(dialect, folds));
  // Not every year has code that runs before `main`, so each entry point of the file begins with the initialization.
  const start = file.initialization();
  const functions = module.functions.map((fn) => {
    const isEntryPoint = file.hasMain ? fn.linkName === MAIN : fn.exported;
    return functionText(file.symbolOf(fn.linkName), new FunctionWriter(fn, file).write(isEntryPoint ? start : []));
  });
  const name = courseNamer().fresh(unitName);
  return `${[`(COMPUNIT ${name}`, ...file.data, ...functions, ...file.helpers].join("\n")})\n`;
}
