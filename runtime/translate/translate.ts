// Turns the newest form of a unit into a program for the bytecode machine.
import { UserError } from "../../compiler/core/errors.ts";
import { type FunctionHeader, INITIALIZER, MAIN } from "../../compiler/ir/module.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { type Bytecode, Op, parameterCell, type Routine } from "../vm/bytecode.ts";
import { Assembler } from "./assembler.ts";
import { type FormTranslator, plainForm } from "./form.ts";
import { translateIr } from "./ir.ts";
import { Linker, newRoutine } from "./linker.ts";
import { machineForm } from "./machine.ts";
import { Processor } from "./machine-calls.ts";
import { Notes } from "./notes.ts";
import { translateTree } from "./tree.ts";

/** The unit cannot be run: it has no code yet, or no function to start in. */
export class EntryError extends UserError {}

export interface Translation {
  readonly program: Bytecode;
  /** For machine code. */
  readonly processor: Processor | null;
  /** Empty unless they were asked for. */
  readonly notes: ReadonlyMap<Routine, Notes>;
}

interface TranslationRequest {
  /** A function to run in place of `main`. */
  readonly entry?: string;
  readonly entryArguments?: readonly unknown[];
  /** For the debugger: nothing is fused, and the code keeps `Notes`. */
  readonly withNotes: boolean;
}

export function translate({ tree, ir, machine }: Unit, request: TranslationRequest): Translation {
  if (machine) {
    const linker = new Linker(machine);
    const processor = new Processor(machine.target, linker);
    return { ...link(linker, machineForm(machine, processor), request), processor };
  }
  if (ir) return link(new Linker(ir), plainForm(ir, translateIr), request);
  if (tree) return link(new Linker(tree), plainForm(tree, translateTree), request);
  throw new EntryError("there is no code to run before irgen");
}

function link<F extends FunctionHeader>(
  linker: Linker,
  form: FormTranslator<F>,
  request: TranslationRequest,
): Translation {
  const { functions } = form.module;
  const argumentCount = request.entry === undefined ? 1 : (request.entryArguments?.length ?? 0);
  const entry = request.entry === undefined ? findMain(functions) : findEntry(form, request.entry, argumentCount);
  const notes = new Map<Routine, Notes>();

  function assemble(routine: Routine, paramCount: number, write: (out: Assembler) => void): void {
    const out = new Assembler(linker, routine, paramCount);
    // What an earlier frame left behind could sway the collector, and a replay must not depend on that.
    if (request.withNotes) out.clearFrame();
    write(out);
    out.finish();
  }

  const start = newRoutine(entry.name, null, null);
  assemble(start, argumentCount, (out) => {
    const initializer = functions.find((fn) => fn.name === INITIALIZER);
    if (initializer && initializer !== entry) form.callFromOutside(initializer, [], out);
    const args = Array.from({ length: argumentCount }, (_, k) => parameterCell(k));
    form.callFromOutside(entry, args, out);
    out.emit(Op.halt);
  });
  for (const [k, fn] of functions.entries()) {
    assemble(linker.routines[k], form.paramCount(fn), (out) => {
      if (request.withNotes) notes.set(out.routine, new Notes(out));
      form.translate(fn, out, notes.get(out.routine) ?? null);
    });
  }
  for (const stub of linker.routines.slice(functions.length)) {
    const { library, name } = stub;
    if (library) assemble(stub, form.libraryParamCount(library), (out) => form.callLibrary(library, out));
    else assemble(stub, 0, (out) => out.crash(`call to ${name}, which is not defined in this file or the library`));
  }
  return { program: linker.finish(start, entry.resultCount), processor: null, notes };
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

function findEntry<F extends FunctionHeader>(form: FormTranslator<F>, name: string, argumentCount: number): F {
  const entry = form.module.functions.find((fn) => fn.name === name);
  if (!entry) throw new EntryError(`there is no function ${name} to run`);
  const wanted = form.paramCount(entry);
  if (wanted > argumentCount) throw new EntryError(`too few arguments for ${name}: ${argumentCount} of ${wanted}`);
  return entry;
}
