// Turns the newest form of a unit into a program for the bytecode machine.
import { UserError } from "../../compiler/core/errors.ts";
import { type FunctionHeader, INITIALIZER, MAIN, vectorName } from "../../compiler/ir/module.ts";
import { symbol, type Value } from "../../compiler/ir/operand.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { type Bytecode, type Cell, Op, parameterCell, type Routine } from "../vm/bytecode.ts";
import type { Layouts } from "../vm/layouts.ts";
import { Assembler } from "./assembler.ts";
import { DebugInfo } from "./debug-info.ts";
import { IrTranslator } from "./ir.ts";
import { Linker, newRoutine } from "./linker.ts";
import { MachineTranslator } from "./machine.ts";
import { Processor } from "./machine-calls.ts";
import { TreeTranslator } from "./tree.ts";

/** The unit cannot be run: it has no code yet, or no function to start in. */
export class EntryError extends UserError {}

export interface Translation {
  readonly program: Bytecode;
  /** For machine code. */
  readonly processor: Processor | null;
  /** Empty unless it was asked for. */
  readonly debugInfo: ReadonlyMap<Routine, DebugInfo>;
}

interface TranslationRequest {
  /** A function to run in place of `main`. */
  readonly entry?: string;
  readonly entryArguments?: readonly unknown[];
  /** For the debugger: nothing is fused, and the code is instrumented. */
  readonly withDebugInfo: boolean;
}

/** A machine function has no `params`: it finds its arguments in registers and on the stack. */
type AnyFunction = FunctionHeader & { readonly params?: readonly Value[] };

/** In the tree IR and the IR, calls list their arguments and results, as the bytecode's do. */
const PLAIN_CALLS: Pick<Processor, "callLibrary" | "callFromOutside"> = {
  callLibrary({ resultCount }, out) {
    out.append(Op.library);
    out.return(out.linker.resultCells(resultCount));
  },
  callFromOutside: (callee, args, resultCount, out) => out.call(callee, args, out.linker.resultCells(resultCount)),
};

export function translate({ tree, ir, machine, checked }: Unit, given: TranslationRequest): Translation {
  const request = { ...given, declarations: checked?.declarations ?? new Map() };
  if (machine) {
    const linker = new Linker(machine);
    const processor = new Processor(machine.target, linker);
    return link(linker, (fn, out) => new MachineTranslator(fn, processor, out).translate(), request, processor);
  }
  if (ir) return link(new Linker(ir), (fn, out) => new IrTranslator(fn, out).translate(), request);
  if (tree) return link(new Linker(tree), (fn, out) => new TreeTranslator(fn, out).translate(), request);
  throw new EntryError("there is no code to run before irgen");
}

function link<F extends AnyFunction>(
  linker: Linker<F>,
  translateFunction: (fn: F, out: Assembler) => void,
  request: TranslationRequest & Pick<Layouts, "declarations">,
  processor: Processor | null = null,
): Translation {
  const { functions } = linker.module;
  const calls = processor ?? PLAIN_CALLS;
  const argumentCount = request.entry === undefined ? 1 : (request.entryArguments?.length ?? 0);
  const entry = request.entry === undefined ? findMain(functions) : findEntry(functions, request.entry, argumentCount);
  const debugInfo = new Map<Routine, DebugInfo>();

  function assemble(routine: Routine, paramCount: number, write: (out: Assembler) => void): void {
    const out = new Assembler(linker, routine, paramCount);
    // What an earlier frame left behind could keep garbage alive, and a replay must not depend on that.
    if (request.withDebugInfo) out.clearFrame();
    write(out);
    out.finish();
  }

  const start = newRoutine(entry.name, null, null);
  assemble(start, argumentCount, (out) => {
    const call = (fn: F, args: readonly Cell[]): void =>
      calls.callFromOutside(out.leaf(symbol(fn.name)), args, fn.resultCount, out);
    const initializer = functions.find((fn) => fn.name === INITIALIZER);
    if (initializer && initializer !== entry) call(initializer, []);
    const args = Array.from({ length: argumentCount }, (_, k) => parameterCell(k));
    call(entry, args);
    out.append(Op.halt);
  });
  for (const [k, fn] of functions.entries()) {
    assemble(linker.routines[k], fn.params?.length ?? 0, (out) => {
      if (request.withDebugInfo) out.debug = new DebugInfo(out);
      if (out.debug) debugInfo.set(out.routine, out.debug);
      translateFunction(fn, out);
    });
  }
  for (const stub of linker.routines.slice(functions.length)) {
    const { library, name } = stub;
    if (library) assemble(stub, processor ? 0 : library.paramCount, (out) => calls.callLibrary(library, out));
    else assemble(stub, 0, (out) => out.crash(`call to ${name}, which is not defined in this file or the library`));
  }
  const layouts = layoutsOf(request.declarations, linker);
  return { program: { ...linker.finish(start, entry.resultCount), layouts }, processor, debugInfo };
}

function layoutsOf(declarations: Layouts["declarations"], linker: Linker): Layouts {
  const data = new Set(linker.module.data.map(({ name }) => name));
  const made = [...declarations.keys()].filter((name) => data.has(vectorName(name)));
  return { declarations, vectors: new Map(made.map((name) => [name, linker.valueOf(symbol(vectorName(name)))])) };
}

function findMain<F extends FunctionHeader>(functions: readonly F[]): F {
  const main = functions.find((fn) => fn.linkName === MAIN) ?? functions.find((fn) => fn.name === "main");
  if (!main) throw new EntryError("there is no main function to run: add main(args: int[][]) { … }");
  // Only a mangled name tells the types.
  if (main.linkName !== MAIN && main.linkName.startsWith("_Imain_")) {
    throw new EntryError("main cannot be run: it must be declared as main(args: int[][]), with no result");
  }
  return main;
}

function findEntry<F extends AnyFunction>(functions: readonly F[], name: string, argumentCount: number): F {
  const entry = functions.find((fn) => fn.name === name);
  if (!entry) throw new EntryError(`there is no function ${name} to run`);
  const wanted = entry.params?.length ?? 0;
  if (wanted > argumentCount) throw new EntryError(`too few arguments for ${name}: ${argumentCount} of ${wanted}`);
  return entry;
}
