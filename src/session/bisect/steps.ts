// Finds the step of a pass that breaks a function. The search is binary, over the steps after which the code is valid
// and can run; it skips the others, as `git bisect skip` does. That ends on one step, or on a group of steps that are
// valid only together. Within a group, the journal tells which step made the instruction at which the runs part.
import { subjectsOf } from "../../../compiler/core/explanation.ts";
import type { Change } from "../../../compiler/core/journal.ts";
import { Editor } from "../../../compiler/ir/editor.ts";
import { named } from "../../../compiler/ir/lazy-module.ts";
import { symbolsOf, verifyFunction } from "../../../compiler/ir/verify.ts";
import { verifyMachineFunction } from "../../../compiler/machine/verify.ts";
import { forkUnit, type Unit } from "../../../compiler/pipeline/unit.ts";
import { type ReferenceRun, requestFor, type Trial } from "../compare.ts";
import type { Timeline } from "../timeline.ts";
import { runInterruptibly, type Work } from "../work.ts";
import type { Divergence, Symptom } from "./differences.ts";
import { findDivergence } from "./divergence.ts";

/** Steps between which the code cannot run. */
export interface StepGroup {
  readonly first: number;
  readonly last: number;
  /** What points to the step that is named. Null if nothing does: it is then the group's first edit. */
  readonly symptom: Symptom | null;
}

export interface GuiltyStep {
  readonly step: number;
  /** Null if the step is certain: the program is right just before its edits, and wrong just after. */
  readonly group: StepGroup | null;
  readonly trial: Trial;
}

export interface StepSearch {
  readonly timeline: Timeline;
  readonly stage: number;
  readonly fn: string;
  readonly reference: ReferenceRun;
  readonly work: Work;
  /** The program with which to try the function as `unit` has it. */
  readonly around: (unit: Unit) => Unit;
}

interface Runnable {
  readonly step: number;
  readonly unit: Unit;
}

/** Where one rewrite may take several steps, so many later points must be wrong too, or the code was only half done. */
const POINTS_CONFIRMED = 8;

/** `trial` is the wrong run with the whole pass applied to the function. Null if no step can be told from another. */
export async function findGuiltyStep(search: StepSearch, trial: Trial): Promise<GuiltyStep | null> {
  const { timeline, stage, fn, reference, work, around } = search;
  const { name, pass } = timeline.stages[stage];
  const steps = timeline.tracesOf(stage, fn).length;
  const [before, after] = [timeline.before(stage), timeline.after(stage)];
  if (steps === 0 || (pass.to !== "ir" && pass.to !== "machine")) return null;

  const end = { step: steps + 1, unit: around(after), trial };
  let [right, wrong]: [Runnable, Runnable & { trial: Trial }] = [{ step: 0, unit: around(before) }, end];
  const firstFrom = (from: number, until: number): Promise<Runnable | null> =>
    runInterruptibly(firstRunnable(search, from, until), work);
  const tried = async (point: Runnable): Promise<typeof wrong> => ({
    ...point,
    trial: await reference.try(name, point.unit, work),
  });

  async function rightAgain(): Promise<Runnable | null> {
    let point: Runnable | null = wrong;
    for (let count = 0; count < POINTS_CONFIRMED; count++) {
      point = await runInterruptibly(firstRunnable(search, point.step + 1, end.step, true), work);
      if (!point || (await tried(point)).trial.verdict !== "differ") return point;
    }
    return null;
  }

  // Halfway into or out of SSA form, code has no meaning, even if it passes the verifier.
  let limit = phaseOf(before, fn) === phaseOf(after, fn) ? wrong.step : 0;
  while (limit > right.step + 1) {
    const middle = (right.step + limit) >> 1;
    const point = await firstFrom(middle, limit);
    const result = point && (await tried(point));
    if (result && result.trial.verdict !== "differ") right = result;
    else [wrong, limit] = [result ?? wrong, middle];
    const recovered = limit <= right.step + 1 && !pass.independentSteps && (await rightAgain());
    if (recovered) [right, wrong, limit] = [recovered, end, end.step];
  }
  return narrowed(search, right, wrong, steps);
}

function phaseOf({ ir, machine }: Unit, fn: string): unknown {
  return machine ? named(machine, fn)?.phase : named(ir, fn)?.ssa;
}

/** The first step from `from` on, and before `until`, after which the code can run. */
function* firstRunnable(
  search: StepSearch,
  from: number,
  until: number,
  mustEdit = false,
): Generator<string, Runnable | null> {
  const { timeline, stage, fn } = search;
  let hasEdited = false;
  const replay = timeline.replay(stage, fn, {
    journal() {
      hasEdited = true;
    },
  });
  while (replay.taken + 1 < until) {
    hasEdited = false;
    replay.next();
    const step = replay.taken;
    const unit = step >= from && (hasEdited || (step === from && !mustEdit)) ? runnable(search, replay.unit) : null;
    if (unit) return { step, unit };
    yield `bisecting: step ${step} of ${timeline.stages[stage].name} in ${fn}`;
  }
  return null;
}

/** The verifier is asked whatever the settings say. Blocks that a pass has cut off and not yet deleted do no harm. */
function runnable({ fn, around }: StepSearch, paused: Unit): Unit | null {
  try {
    const unit = around(forkUnit(paused, fn));
    const [code, machineCode] = [named(unit.ir, fn), named(unit.machine, fn)];
    if (unit.machine && machineCode) verifyMachineFunction(machineCode, unit.machine.target);
    else if (unit.ir && code) {
      new Editor(code).removeUnreachable();
      verifyFunction(code, symbolsOf(unit.ir));
    }
    return unit;
  } catch {
    // Code that is half edited may break whatever looks at it, and not only the verifier's rules.
    return null;
  }
}

interface StepRecord {
  readonly step: number;
  readonly changes: readonly Change[];
  readonly mentions: ReadonlySet<string>;
}

async function narrowed(
  search: StepSearch,
  right: Runnable,
  { step: last, unit, trial }: Runnable & { readonly trial: Trial },
  steps: number,
): Promise<GuiltyStep | null> {
  const { fn, reference, work } = search;
  if (last === right.step + 1 && last <= steps) return { step: last, group: null, trial };
  const records = await runInterruptibly(recordsOf(search, right.step + 1, last), work);
  // What a pass does after its last event is no step of its own.
  const own = records.filter(({ step }) => step <= steps);
  const edits = records.filter(({ changes }) => changes.length > 0);
  if (edits.length === 1 && edits[0].step <= steps) return { step: edits[0].step, group: null, trial };

  const request = requestFor(unit, reference.conditions);
  const divergence = await runInterruptibly(findDivergence(right.unit, unit, fn, request), work);
  const candidates = own.length > 0 ? own : await runInterruptibly(recordsOf(search, 1, steps), work);
  const suspect = divergence && suspectIn(candidates, divergence);
  const firstEdit = own.find(({ changes }) => changes.length > 0);
  const step = (suspect ?? firstEdit)?.step;
  if (step === undefined) return null;
  const first = Math.min(step, firstEdit?.step ?? candidates[0].step);
  return { step, group: { first, last: Math.min(last, steps), symptom: suspect ? divergence.symptom : null }, trial };
}

function* recordsOf({ timeline, stage, fn }: StepSearch, first: number, last: number): Generator<string, StepRecord[]> {
  const records: StepRecord[] = [];
  const pending: Change[] = [];
  const replay = timeline.replay(stage, fn, { journal: (change) => pending.push(change) });
  while (replay.taken < last) {
    const current = replay.next();
    const changes = pending.splice(0);
    if (replay.taken >= first)
      records.push({ step: replay.taken, changes, mentions: current ? subjectsOf(current.event).values : new Set() });
    yield `replaying: ${timeline.stages[stage].name}`;
  }
  return records;
}

/** The strongest evidence first. A pass that decides now and edits later, as an allocator does, leaves only mentions. */
function suspectIn(records: readonly StepRecord[], { id, lost, values }: Divergence): StepRecord | undefined {
  const latest = (test: (change: Change) => boolean): StepRecord | undefined =>
    records.findLast(({ changes }) => changes.some(test));
  const concerns = (change: Change, names: readonly string[]): boolean =>
    change.values.some(({ name }) => names.includes(name));
  return (
    latest((change) => change.action === "replaced" && concerns(change, lost)) ??
    latest(({ instr }) => instr?.id === id) ??
    values
      .map(
        (name) =>
          latest((change) => concerns(change, [name])) ?? records.findLast(({ mentions }) => mentions.has(name)),
      )
      .find(Boolean)
  );
}
