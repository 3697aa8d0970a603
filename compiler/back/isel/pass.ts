// The pass `isel`, which chooses among three ways to tile a tree.
import { present } from "../../core/invariant.ts";
import type { Choice, PassContext, Settings } from "../../core/pass.ts";
import { guided, type Walk } from "../../core/step.ts";
import type { IrFunction, IrModule } from "../../ir/ir.ts";
import { ALLOCATE, ALLOCATE_FLAT } from "../../ir/library.ts";
import { MachineEditor } from "../../machine/editor.ts";
import type { MachineModule } from "../../machine/ir.ts";
import type { MachineForms, MachinePass } from "../../machine/pass.ts";
import { tilesOfShapes } from "../../machine/target/shapes.ts";
import type { Target } from "../../machine/target/target.ts";
import { type BursEvent, burs, Labeller, type Labels } from "./burs.ts";
import type { Cover } from "./cover.ts";
import { bursGuide, expandGuide, munchGuide } from "./isel.explain.ts";
import { emptyMachineFunction, selectInstructions } from "./isel.ts";
import { type MunchEvent, munch } from "./munch.ts";

/** The targets are handed in, since the back end knows none of them. */
export const iselPass = (targetFor: (setting: Settings) => Target, targetChoices: readonly Choice[]): MachinePass => ({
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
    {
      key: "trees",
      values: {
        merged: "a value with one use joins its user's tree, so most copies vanish",
        separate: "each variable and each copy is the root of a tree, so copies reach the allocator",
      },
      unoptimized: "separate",
    },
    ...targetChoices,
  ],
  guides: [munchGuide, bursGuide, expandGuide],
  from: "ir",
  to: "machine",
  run: (unit, context) => selectAll(unit, targetFor(context.setting), context),
});

function* selectAll(unit: MachineForms, target: Target, context: PassContext): Walk {
  const ir = present(unit.ir, "IR");
  const module = emptyMachineModule(ir, target);
  const walk = selector(context.setting, module.target);
  unit.machine = module;
  for (const fn of context.each(ir.functions)) {
    const machine = emptyMachineFunction(fn);
    module.functions.push(machine);
    yield* walk(fn, new MachineEditor(machine, target, context.journal));
  }
}

function selector(setting: Settings, target: Target): (fn: IrFunction, edit: MachineEditor) => Walk {
  const [name, keepsVariables] = [setting("isel"), setting("trees") === "separate"];
  if (name === "burs") {
    const labeller = new Labeller(target.tiles);
    const tiler = (cover: Cover, labels: Labels): Generator<BursEvent> => burs(cover, labeller, labels);
    return (fn, edit) => guided(bursGuide, selectInstructions(fn, edit, tiler, keepsVariables));
  }
  const [guide, tiles] = name === "expand" ? [expandGuide, tilesOfShapes(target.shapes)] : [munchGuide, target.tiles];
  const tiler = (cover: Cover): Generator<MunchEvent> => munch(cover, tiles);
  return (fn, edit) => guided(guide, selectInstructions(fn, edit, tiler, keepsVariables));
}

function emptyMachineModule({ functions, externs, data }: IrModule, target: Target): MachineModule {
  const declared = new Set([...functions, ...externs].map(({ name }) => name));
  const allocators = [ALLOCATE, ALLOCATE_FLAT].filter(({ name }) => !declared.has(name));
  return { functions: [], externs: [...externs, ...allocators], data, target };
}
