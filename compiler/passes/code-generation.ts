import type { IrFunction, IrModule } from "../ir/ir.ts";
import { ALLOCATE, ALLOCATE_FLAT } from "../ir/library.ts";
import { emitGuide } from "../machine/emit.explain.ts";
import { AssemblyFile } from "../machine/emit.ts";
import { emitFunction } from "../machine/emit-function.ts";
import { frameGuide } from "../machine/frame.explain.ts";
import { layOutFrame } from "../machine/frame.ts";
import type { MachineFunction, MachineModule } from "../machine/ir.ts";
import type { Target } from "../machine/target.ts";
import { onMachine, type Pass, type PassContext } from "../pass.ts";
import { burs } from "../select/burs.ts";
import { combineGuide } from "../select/combine.explain.ts";
import { combine } from "../select/combine.ts";
import { munch } from "../select/munch.ts";
import { Recognizer } from "../select/recognizer.ts";
import { bursGuide, expandGuide, munchGuide } from "../select/select.explain.ts";
import { emptyMachineFunction, selectInstructions } from "../select/select.ts";
import { tilesOfShapes } from "../select/shapes.ts";
import { guided, type Walk } from "../step.ts";
import { present } from "../support/invariant.ts";
import { TARGET_CHOICES, targetFor } from "../targets/index.ts";
import type { Unit } from "../unit.ts";

function selector(name: string, target: Target): (fn: IrFunction, machine: MachineFunction) => Walk {
  if (name === "burs") {
    return (fn, machine) =>
      guided(
        bursGuide,
        selectInstructions(fn, machine, target, (cover, labels) => burs(cover, target.tiles, labels)),
      );
  }
  const [guide, tiles] = name === "expand" ? [expandGuide, tilesOfShapes(target.shapes)] : [munchGuide, target.tiles];
  return (fn, machine) =>
    guided(
      guide,
      selectInstructions(fn, machine, target, (cover) => munch(cover, tiles)),
    );
}

function emptyMachineModule({ functions, externs, data }: IrModule, target: Target): MachineModule {
  const declared = new Set([...functions, ...externs].map(({ name }) => name));
  const allocators = [ALLOCATE, ALLOCATE_FLAT].filter(({ name }) => !declared.has(name));
  return { functions: [], externs: [...externs, ...allocators], data, target };
}

function* select(unit: Unit, context: PassContext): Walk {
  const ir = present(unit.ir, "IR");
  const module = emptyMachineModule(ir, targetFor(context.setting));
  const walk = selector(context.setting("isel"), module.target);
  unit.machine = module;
  for (const fn of context.each(ir.functions)) {
    const machine = emptyMachineFunction(fn);
    module.functions.push(machine);
    yield* walk(fn, machine);
  }
}

function* emit(unit: Unit, context: PassContext): Walk {
  const module = present(unit.machine, "machine IR");
  const file = new AssemblyFile(module, unit.source.path);
  for (const fn of context.each(module.functions)) {
    file.add(fn, yield* guided(emitGuide, emitFunction(fn, module.target.syntax, file.symbols)));
  }
  unit.assembly = file.finish();
}

export const CODE_GENERATION_PASSES: readonly Pass[] = [
  {
    name: "isel",
    summary: "choose machine instructions, by covering trees with tiles",
    about:
      "The code is cut into expression trees, and each machine instruction is a tile: the piece of tree that it can compute. A selector covers every tree with tiles that do not overlap. Values still have names, not registers.",
    paper:
      "Appel, Modern Compiler Implementation; Fraser, Hanson and Proebsting, Engineering a Simple, Efficient Code-Generator Generator; Ramsey and Dias, Resourceable, Retargetable, Modular Instruction Selection",
    choices: [
      {
        key: "isel",
        values: {
          munch: "the largest tile first, from the root",
          burs: "the cheapest cover, by dynamic programming",
          expand: "one naive tile for each operator, left for combine to merge",
        },
        fastest: "burs",
      },
      ...TARGET_CHOICES,
    ],
    guides: [munchGuide, bursGuide, expandGuide],
    from: "ir",
    to: "machine",
    run: select,
  },
  {
    name: "combine",
    summary: "merge instructions that the machine can do as one",
    about:
      "Substitutes what one instruction computes into the one that reads it, and asks the target whether a single instruction means that. It knows no opcode itself. It turns the naive code of isel=expand into good code, and finds little after the other selectors.",
    paper: "Davidson and Fraser, Code Selection through Object Code Optimization",
    optional: true,
    independentSteps: true,
    guides: [combineGuide],
    ...onMachine((fn, target) => guided(combineGuide, combine(fn, target, new Recognizer(target.tiles)))),
  },
  {
    name: "frame",
    summary: "lay out each function's stack frame",
    about:
      "A frame holds spilled values, saved registers, and the arguments and results that do not travel in registers. Its size is fixed, so the stack pointer moves only when the function starts and ends, and is aligned at every call.",
    paper: "Cornell CS 4120, Xi High-Level ABI Specification",
    guides: [frameGuide],
    ...onMachine((fn, target) => guided(frameGuide, layOutFrame(fn, target))),
  },
  {
    name: "emit",
    summary: "write the assembly file",
    about:
      "Each instruction is written for the GNU assembler, with prologues, epilogues and data around them. Jumps to the next block are left out, and traps go out of line. Line tables and unwind information let gdb follow the Xi source.",
    guides: [emitGuide],
    from: "machine",
    to: "assembly",
    run: emit,
  },
];
