// Runs the newest form of a unit: a language's own, the tree IR, the IR, or machine code on the simulator.
import type { Type } from "../compiler/ir/source-type.ts";
import type { Unit } from "../compiler/pipeline/unit.ts";
import { brilRunOf } from "./bril/interpreter.ts";
import { exportValues, type HostValue } from "./host-value.ts";
import { evaluationOf } from "./lam/evaluation.ts";
import { type Counts, countsOf, DEFAULT_LIMITS, type RunRequest, returnedValues, startVm } from "./request.ts";
import { showValue } from "./show-value.ts";
import { inSlices, type SliceOptions } from "./slices.ts";
import { translate } from "./translate/translate.ts";
import type { UnsetCopy } from "./vm/bytecode.ts";
import type { RunEnd } from "./vm/end.ts";
import { HotCode, INSTRUCTIONS_PER_REGION } from "./vm/hot/hot-code.ts";
import type { Vm } from "./vm/vm.ts";

export interface RunResult {
  /** Empty if the output was streamed. */
  readonly stdout: Uint8Array;
  readonly end: RunEnd;
  readonly counts: Counts;
  /** The moves of the tree IR that copied a temporary before it was set. */
  readonly unsetCopies: readonly UnsetCopy[];
  /** What the request's `entry` returned. */
  readonly results: readonly bigint[];
  /** Shows one of `results`, with at most `mostCells` cells of its arrays. */
  showValue(value: bigint, type: Type | null, mostCells?: number): string;
  /** All of `results`, given their types, in a form that can be passed to another run. */
  exportResults(types: readonly Type[]): HostValue[];
}

/** Takes about a millisecond. */
const INSTRUCTIONS_AT_A_TIME = 1 << 17;

/** Throws an `EntryError` if there is nothing to run. Whatever the program itself does is told by the result's `end`. */
export function runToEnd(unit: Unit, request: RunRequest): RunResult {
  const { work, resultAt } = start(unit, request);
  for (;;) {
    const step = work.next();
    if (step.done) return resultAt(step.value);
  }
}

/** The same, but it returns to the event loop between slices, and can be interrupted. */
export async function runInSlices(
  unit: Unit,
  request: RunRequest,
  options: SliceOptions<Counts> = {},
): Promise<RunResult> {
  const { work, resultAt } = start(unit, request);
  return resultAt((await inSlices(work, request.host.clock, options)) ?? { kind: "interrupted" });
}

interface Run {
  readonly work: Generator<Counts, RunEnd>;
  readonly resultAt: (end: RunEnd) => RunResult;
}

const NO_RESULTS = {
  unsetCopies: [],
  results: [],
  showValue: (value: bigint) => String(value),
  exportResults: () => [],
};

function start(unit: Unit, request: RunRequest): Run {
  if (request.entry === undefined) unit.own?.checkArguments?.(request.args.slice(1));
  const evaluation = evaluationOf(unit, request) ?? brilRunOf(unit, request);
  if (evaluation) {
    return {
      work: evaluation.run(),
      resultAt: (end) => ({ ...NO_RESULTS, stdout: evaluation.output.captured(), end, counts: evaluation.counts }),
    };
  }
  const vm = startVm(translate(unit, { ...request, withDebugInfo: false }).program, request, false);
  vm.hotCode = new HotCode(INSTRUCTIONS_PER_REGION);
  return { work: running(vm, request), resultAt: (end) => resultOf(vm, end) };
}

function* running(vm: Vm, request: RunRequest): Generator<Counts, RunEnd> {
  const limit = request.limits?.instructions ?? DEFAULT_LIMITS.instructions;
  for (;;) {
    vm.advance(Math.min(INSTRUCTIONS_AT_A_TIME, Math.floor(limit - vm.instructions)));
    vm.output.flush();
    if (vm.end) return vm.end;
    if (vm.instructions + vm.weightAt(vm.pc) > limit) return { kind: "limit", limit: "instructions" };
    yield countsOf(vm);
  }
}

function resultOf(vm: Vm, end: RunEnd): RunResult {
  const results = returnedValues(vm);
  // A result that has nothing to show must not keep a large heap alive.
  const memory = results.length > 0 ? vm.memory : null;
  return {
    stdout: vm.output.captured(),
    end,
    counts: countsOf(vm),
    unsetCopies: vm.program.unsetCopies.filter(({ happened }) => vm.read(happened) !== 0n),
    results,
    showValue: (value, type, mostCells) => (memory ? showValue(memory, value, type, mostCells) : String(value)),
    exportResults: (types) => (memory ? exportValues(memory, results, types) : []),
  };
}
