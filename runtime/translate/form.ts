import type { FunctionHeader, Module } from "../../compiler/ir/module.ts";
import type { Value } from "../../compiler/ir/operand.ts";
import { type Cell, Op } from "../vm/bytecode.ts";
import type { LibraryRoutine } from "../vm/library.ts";
import type { Assembler } from "./assembler.ts";
import type { Notes } from "./notes.ts";

/** How the functions of one form are translated, and how they meet the world outside the module. */
export interface FormTranslator<F extends FunctionHeader> {
  readonly module: Module<F>;
  /** How many arguments the bytecode's own call passes to the function. */
  paramCount(fn: F): number;
  translate(fn: F, out: Assembler, notes: Notes | null): void;
  libraryParamCount(routine: LibraryRoutine): number;
  /** Writes the body of the stub for a library function. */
  callLibrary(routine: LibraryRoutine, out: Assembler): void;
  /** Calls a function from the start-up code, and leaves its results in the program's result cells. */
  callFromOutside(fn: F, args: readonly Cell[], out: Assembler): void;
}

export function resultCells(count: number, out: Assembler): Cell[] {
  return Array.from({ length: count }, (_, k) => out.linker.resultCell(k));
}

/** A form whose calls list their arguments and results, as the bytecode's do. */
export function plainForm<F extends FunctionHeader & { readonly params: readonly Value[] }>(
  module: Module<F>,
  translate: FormTranslator<F>["translate"],
): FormTranslator<F> {
  return {
    module,
    translate,
    paramCount: (fn) => fn.params.length,
    libraryParamCount: (routine) => routine.paramCount,
    callLibrary(routine: LibraryRoutine, out: Assembler): void {
      out.emit(Op.library);
      out.return(resultCells(routine.resultCount, out));
    },
    callFromOutside(fn: F, args: readonly Cell[], out: Assembler): void {
      out.call(out.leaf({ kind: "symbol", name: fn.name }), args, resultCells(fn.resultCount, out));
    },
  };
}
