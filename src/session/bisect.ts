// Narrows a change of behaviour down to a pass, a function and a step, by binary search over how much of the pass is
// applied (Whalley, Automatic Isolation of Compiler Errors).
import { type FunctionHeader, isDriver, type Module } from "../../compiler/ir/module.ts";
import { brilIn, functionsOf } from "../../compiler/pipeline/code.ts";
import { CompilerFault } from "../../compiler/pipeline/pipeline.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { findGuiltyStep, type StepGroup } from "./bisect/steps.ts";
import { type Comparison, NATIVE, type ReferenceRun, type Trial } from "./compare.ts";
import type { Timeline } from "./timeline.ts";
import type { Work } from "./work.ts";

export interface Culprit {
  readonly stage: number;
  readonly pass: string;
  /** Null if the pass cannot be applied to some functions only, and nothing else points to one. */
  readonly fn: string | null;
  /** Null if the pass has no steps, or changes the code's form, or if nothing tells one of its steps from another. */
  readonly step: number | null;
  /** Null unless the step is only the likeliest of several. */
  readonly group: StepGroup | null;
  /** The wrong run, with the pass applied up to the culprit and no further. */
  readonly trial: Trial;
}

/** Null if no stage differs. */
export async function findCulprit(timeline: Timeline, comparison: Comparison, work: Work): Promise<Culprit | null> {
  const trial = comparison.trials.find(({ verdict }) => verdict === "differ");
  if (!trial) return null;
  const isNative = trial.pass === NATIVE;
  const stage = isNative ? timeline.lastStage : timeline.pipeline.indexOf(trial.pass);
  const { name, pass } = timeline.stages[stage];
  const wholePass = { stage, pass: name, fn: suspectIn(timeline.before(stage), trial), step: null, group: null, trial };
  if (isNative || pass.from !== pass.to) return wholePass;

  const { reference } = comparison;
  const search = new Search(timeline, stage, reference, work);
  const changed = functionsOf(timeline.after(stage))
    .map((fn) => fn.name)
    .filter((fn) => timeline.changed(stage, fn));
  const [old, fresh] = [timeline.before(stage), timeline.after(stage)].map(brilIn);
  if (old && fresh && !old.fitsWith(fresh)) return wholePass;
  const withFirst = (count: number): Unit =>
    mix(timeline.before(stage), timeline.after(stage), changed.slice(0, count));
  const inFunction = await search.firstWrong(changed.length, withFirst);
  if (!inFunction) return wholePass;
  const fn = changed[inFunction.count - 1];
  const others = withFirst(inFunction.count - 1);
  const around = (unit: Unit): Unit => mix(others, unit, [fn]);
  const guilty = await findGuiltyStep({ timeline, stage, fn, reference, work, around }, inFunction.trial);
  return { ...wholePass, fn, trial: inFunction.trial, ...guilty };
}

/** The only function there is, or the one in which the code did what no Xi program can. */
function suspectIn(unit: Unit, { outcome: { end } }: Trial): string | null {
  const functions = functionsOf(unit).filter((fn) => !isDriver(fn));
  if (functions.length === 1) return functions[0].name;
  return end.kind === "crash" && "function" in end ? end.function : null;
}

class Search {
  constructor(
    private readonly timeline: Timeline,
    private readonly stage: number,
    private readonly reference: ReferenceRun,
    private readonly work: Work,
  ) {}

  /**
   * Finds a count of changes with which the program is wrong, though with one fewer it is right, as it is with none.
   * Null if it is right with all of them, or if the changes make sense only together.
   */
  async firstWrong(total: number, applied: (count: number) => Unit): Promise<{ count: number; trial: Trial } | null> {
    let right = 0;
    let wrong: { count: number; trial: Trial } | null = null;
    for (let count = total; count > right; count = (right + (wrong?.count ?? right)) >> 1) {
      const unit = applied(count);
      if (!this.isValid(unit)) return null;
      const trial = await this.reference.try(this.timeline.stages[this.stage].name, unit, this.work);
      if (trial.verdict === "differ") wrong = { count, trial };
      else right = count;
    }
    return wrong;
  }

  private isValid(unit: Unit): boolean {
    try {
      this.timeline.pipeline.verify(this.timeline.stages[this.stage], unit);
      return true;
    } catch (error) {
      if (error instanceof CompilerFault) return false;
      throw error;
    }
  }
}

/** `old`, with the named functions taken from `fresh`. Whatever only one of the two defines is kept. */
function mix(old: Unit, fresh: Unit, names: readonly string[]): Unit {
  const taken = new Set(names);
  function mixed<M extends Module<FunctionHeader>>(base: M, other: M): M {
    return {
      ...base,
      functions: merged(base.functions, other.functions, taken),
      externs: merged(base.externs, other.externs),
      data: merged(base.data, other.data),
    };
  }
  const [oldBril, freshBril] = [old, fresh].map(brilIn);
  if (oldBril && freshBril) return { ...old, own: oldBril.mixedWith(freshBril, names) };
  if (old.machine && fresh.machine) return { ...old, machine: mixed(old.machine, fresh.machine) };
  if (old.ir && fresh.ir) return { ...old, ir: mixed(old.ir, fresh.ir) };
  return old.tree && fresh.tree ? { ...old, tree: mixed(old.tree, fresh.tree) } : old;
}

function merged<T extends { readonly name: string }>(
  old: readonly T[],
  fresh: readonly T[],
  taken?: ReadonlySet<string>,
): T[] {
  const byName = new Map(old.map((item) => [item.name, item]));
  for (const item of fresh) if (!byName.has(item.name) || taken?.has(item.name)) byName.set(item.name, item);
  return [...byName.values()];
}
