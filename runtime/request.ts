// What a run is asked to do, and the machine that is set up to do it.
import { type HostValue, passStrings, passValues } from "./host-value.ts";
import type { Clock } from "./slices.ts";
import type { Bytecode } from "./vm/bytecode.ts";
import { Input, Output, ProgramClock, type PullInput } from "./vm/streams.ts";
import { Vm } from "./vm/vm.ts";

/** Each may be Infinity. */
export interface Limits {
  readonly instructions: number;
  /** Caps the heap, which never exceeds 4 GiB: past it the program traps with "out of memory". */
  readonly memoryBytes: number;
  /** The default applies to captured output only. */
  readonly outputBytes: number;
}

export const DEFAULT_LIMITS: Limits = { instructions: 2_000_000_000, memoryBytes: 2 ** 31, outputBytes: 2 ** 24 };

/** What a run needs of the place where it runs. */
export interface RunHost {
  readonly clock: Clock;
  /** The most that JavaScript's own heap may hold. */
  readonly heapBytes: number;
}

export interface RunRequest {
  readonly host: RunHost;
  /** With the program's name first. */
  readonly args: readonly string[];
  readonly input: Uint8Array | PullInput;
  /** Takes the output as it comes, and before each wait for input. Without this it is captured. */
  readonly onOutput?: (bytes: Uint8Array) => void;
  readonly limits?: Partial<Limits>;
  /** A function to run in place of `main`. It gets `entryArguments`, and `args` is not used. */
  readonly entry?: string;
  readonly entryArguments?: readonly HostValue[];
  /** Words to leave after each block, which changes all later addresses. */
  readonly padding?: number;
}

export interface Counts {
  /** Of the form that is run; in the tree IR, statements. φs and the library's work do not count. */
  readonly instructions: number;
  readonly loads: number;
  readonly stores: number;
}

const INPUT_CHUNK_BYTES = 1 << 16;

export function outputFor({ limits, onOutput }: RunRequest): Output {
  return new Output(limits?.outputBytes ?? (onOutput ? Infinity : DEFAULT_LIMITS.outputBytes), onOutput);
}

/** A `replayable` run remembers its input and the times that it was told. */
export function startVm(program: Bytecode, request: RunRequest, replayable: boolean): Vm {
  const { args, input, limits } = request;
  const output = outputFor(request);
  const source = typeof input === "function" ? input : inChunks(input);
  function pull(): Uint8Array | null {
    output.flush();
    return source();
  }
  const memoryBytes = limits?.memoryBytes ?? DEFAULT_LIMITS.memoryBytes;
  const clock = new ProgramClock(() => request.host.clock.now(), replayable);
  const vm = new Vm(program, memoryBytes, new Input(pull, replayable), output, clock);
  vm.memory.heap.padding = request.padding ?? 0;
  vm.attempt(() =>
    request.entry === undefined ? passStrings(vm, args) : passValues(vm, request.entryArguments ?? []),
  );
  return vm;
}

export function countsOf({ instructions, loads, stores }: Vm): Counts {
  return { instructions, loads, stores };
}

/** Of a run that has returned from its first function. */
export function returnedValues(vm: Vm): bigint[] {
  const { resultCells, resultCount } = vm.program;
  return vm.end?.kind === "exit" ? resultCells.slice(0, resultCount).map((cell) => vm.read(cell)) : [];
}

function inChunks(bytes: Uint8Array): PullInput {
  let taken = 0;
  return () => {
    taken += INPUT_CHUNK_BYTES;
    return bytes.subarray(taken - INPUT_CHUNK_BYTES, taken);
  };
}
