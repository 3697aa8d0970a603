// Reverse execution by checkpoint and replay. Time in a run is the number of instructions done. A run is deterministic
// once its input and clock are recorded, so going back is restoring a checkpoint and running forward again.
import { present } from "../../compiler/core/invariant.ts";
import type { Vm } from "../vm/vm.ts";

interface Checkpoint {
  readonly time: number;
  readonly words: number;
  restore(): void;
}

const MIN_INTERVAL = 1 << 16;
const MAX_CHECKPOINTS = 64;
/** For all checkpoints together: 512 MiB. */
const BUDGET_WORDS = 1 << 26;
/** One step back is usually followed by more, so a replay leaves a checkpoint this close to its goal. */
const NEAR_GOAL = 1 << 10;

export class RunHistory {
  /** Ascending. The first, at time 0, always stays. */
  private readonly checkpoints: Checkpoint[];

  constructor(private readonly vm: Vm) {
    vm.advance(0);
    this.checkpoints = [checkpointOf(vm)];
  }

  /** Like `Vm.advance`, for a short while. */
  advance(count: number): void {
    const { vm } = this;
    vm.advance(Math.min(count, MIN_INTERVAL));
    // A large state is saved less often, so that saving never takes most of the time.
    const elapsed = vm.instructions - this.latestAt(vm.instructions).time;
    if (elapsed >= MIN_INTERVAL && elapsed >= wordsOf(vm)) this.save();
  }

  /** Goes to the latest checkpoint that is not after `time`. */
  rewind(time: number): void {
    this.latestAt(time).restore();
    // It may have been saved at the return from a call, in the middle of an instruction.
    this.vm.advance(0);
  }

  *goTo(time: number): Generator<void> {
    const { vm } = this;
    if (time < vm.instructions || this.latestAt(time).time > vm.instructions) this.rewind(time);
    if (time - vm.instructions > 2 * NEAR_GOAL) {
      yield* this.runTo(time - NEAR_GOAL);
      this.save();
    }
    yield* this.runTo(time);
  }

  private *runTo(time: number): Generator<void> {
    const { vm } = this;
    while (!vm.end && vm.instructions < time) {
      this.advance(time - vm.instructions);
      yield;
    }
  }

  private latestAt(time: number): Checkpoint {
    const latest = this.checkpoints.findLast((checkpoint) => checkpoint.time <= time);
    return present(latest, "first checkpoint");
  }

  private save(): void {
    const { vm, checkpoints } = this;
    const previous = this.latestAt(vm.instructions);
    if (vm.end || previous.time === vm.instructions || wordsOf(vm) > BUDGET_WORDS / 2) return;
    checkpoints.splice(checkpoints.indexOf(previous) + 1, 0, checkpointOf(vm));
    const totalWords = (): number => checkpoints.reduce((sum, { words }) => sum + words, 0);
    while (checkpoints.length > MAX_CHECKPOINTS || (checkpoints.length > 2 && totalWords() > BUDGET_WORDS)) {
      checkpoints.splice(this.leastUseful(), 1);
    }
  }

  /** The gaps between checkpoints may grow with their distance from now. */
  private leastUseful(): number {
    const { vm, checkpoints } = this;
    const worth = checkpoints.map(({ time }, k) => {
      if (k === 0 || time === vm.instructions) return Infinity;
      const gap = (checkpoints[k + 1]?.time ?? time) - checkpoints[k - 1].time;
      return gap / Math.abs(vm.instructions - time);
    });
    return worth.indexOf(Math.min(...worth));
  }
}

function wordsOf(vm: Vm): number {
  return vm.cellsInUse() / 2 + vm.memory.heap.top + vm.memory.stack.wide.length;
}

function checkpointOf(vm: Vm): Checkpoint {
  const { pc, frame, instructions, loads, stores, end, memory, input, output, clock } = vm;
  const cells = vm.cells.wide.slice(0, vm.cellsInUse() / 2);
  const heap = memory.heap.snapshot();
  const stack = memory.stack.wide.slice();
  const [position, written, readings] = [input.position(), output.length, clock.readings];
  return {
    time: instructions,
    words: wordsOf(vm),
    restore(): void {
      Object.assign(vm, { pc, frame, instructions, loads, stores, end });
      vm.cells.wide.set(cells);
      memory.heap.restore(heap);
      memory.stack.replace(stack.slice());
      input.seek(position);
      output.length = written;
      clock.readings = readings;
    },
  };
}
