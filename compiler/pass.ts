// What a row of the pass table says, and what a running pass is given.
import { Editor } from "./ir/editor.ts";
import type { IrFunction, IrModule } from "./ir/ir.ts";
import type { FunctionHeader } from "./ir/module.ts";
import type { Journal } from "./journal.ts";
import type { MachineFunction } from "./machine/ir.ts";
import type { Target } from "./machine/target.ts";
import type { Options } from "./options.ts";
import type { AnyGuide, Step, Walk } from "./step.ts";
import { present } from "./support/invariant.ts";
import type { TreeFunction } from "./tree/tree.ts";
import type { Form, Unit } from "./unit.ts";

/** Something that `--set KEY=VALUE` chooses. */
export interface Choice {
  readonly key: string;
  /** Each value, with a few words on it. The first is the default. */
  readonly values: Readonly<Record<string, string>>;
  /** The default at -O2, if that differs. */
  readonly fastest?: string;
  /** The default under a bug that only one value commits, by the name of the bug. */
  readonly underBug?: Readonly<Record<string, string>>;
}

export type Settings = (key: string) => string;

export interface Pass {
  readonly name: string;
  /** A few words for lists. */
  readonly summary: string;
  /** Two or three sentences for `:doc`. */
  readonly about: string;
  readonly paper?: string;
  readonly from: Form;
  readonly to: Form;
  /** Can be left out. `schedule.ts` says at which levels it runs, and where. */
  readonly optional?: true;
  readonly choices?: readonly Choice[];
  /** Classic mistakes that `--set bug=NAME` makes this pass commit, each with a few words on it. */
  readonly bugs?: Readonly<Record<string, string>>;
  /** Under other settings, the pass is not in the pipeline. */
  readonly when?: (setting: Settings) => boolean;
  /** It changes several functions at once, so the debugger cannot run it on just the one in focus. */
  readonly interprocedural?: true;
  /** The code is valid after each of its steps, so `:bisect` can name the very rewrite. */
  readonly independentSteps?: true;
  /** It shows by itself the first part of the next pass's work. That pass does not need it, so a build skips it. */
  readonly preview?: true;
  /** Every guide that its steps may have. */
  readonly guides: readonly AnyGuide[];
  readonly run: (unit: Unit, context: PassContext) => Iterable<Step>;
}

export class PassContext {
  /** The function being worked on, to which steps and faults belong. */
  current: string | null = null;

  constructor(
    readonly options: Options,
    readonly setting: Settings,
    readonly journal: Journal | null = null,
    /** The debugger's shortcut: if set, the other functions are left as they are. */
    private readonly only: string | null = null,
  ) {}

  /** The functions to work on, one after the other. What is done to one may not depend on what was done to another. */
  *each<F extends FunctionHeader>(functions: readonly F[]): Generator<F> {
    for (const fn of functions) {
      if (this.only !== null && fn.name !== this.only) continue;
      this.current = fn.name;
      yield fn;
    }
  }

  edit(fn: IrFunction): Editor {
    this.current = fn.name;
    return new Editor(fn, this.journal);
  }

  hasBug(name: string): boolean {
    return this.setting("bug") === name;
  }
}

type Runner = Pick<Pass, "from" | "to" | "run">;

export function onTrees(work: (fn: TreeFunction, context: PassContext) => Walk<unknown>): Runner {
  function* run(unit: Unit, context: PassContext): Walk {
    for (const fn of context.each(present(unit.tree, "tree IR").functions)) yield* work(fn, context);
  }
  return { from: "tree", to: "tree", run };
}

export function onIr(work: (edit: Editor, context: PassContext) => Walk<unknown>): Runner {
  return onIrKnowing(
    () => null,
    (edit, _, context) => work(edit, context),
  );
}

/** For a pass that needs facts about the whole program. They are gathered once, before any function changes. */
export function onIrKnowing<Facts>(
  gather: (module: IrModule, context: PassContext) => Facts,
  work: (edit: Editor, facts: Facts, context: PassContext) => Walk<unknown>,
): Runner {
  function* run(unit: Unit, context: PassContext): Walk {
    const module = present(unit.ir, "IR");
    const facts = gather(module, context);
    for (const fn of context.each(module.functions)) yield* work(context.edit(fn), facts, context);
  }
  return { from: "ir", to: "ir", run };
}

export function onMachine(work: (fn: MachineFunction, target: Target, context: PassContext) => Walk<unknown>): Runner {
  function* run(unit: Unit, context: PassContext): Walk {
    const { functions, target } = present(unit.machine, "machine IR");
    for (const fn of context.each(functions)) yield* work(fn, target, context);
  }
  return { from: "machine", to: "machine", run };
}

/** A way to look at a function that `:explain` steps through. It changes nothing. */
export interface Analysis {
  readonly name: string;
  readonly summary: string;
  readonly guides: readonly AnyGuide[];
  readonly run: (fn: IrFunction, module: IrModule, setting: Settings) => Walk<unknown>;
}

/** For a pass that makes its form in one go, with no steps. */
export function atOnce<To extends Exclude<Form, "source">>(
  from: Form,
  to: To,
  make: (unit: Unit, options: Options) => Unit[To],
): Runner & Pick<Pass, "guides"> {
  function run(unit: Unit, { options }: PassContext): Step[] {
    unit[to] = make(unit, options);
    return [];
  }
  return { from, to, guides: [], run };
}
