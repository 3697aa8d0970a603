// The engine of `:debug`: a run of the unit's newest form that can be moved through in both directions.
import type { Type } from "../../compiler/ir/source-type.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { type Counts, countsOf, DEFAULT_LIMITS, type RunRequest, returnedValues, startVm } from "../request.ts";
import { type Clock, inSlices, type SliceOptions } from "../slices.ts";
import { translate } from "../translate/translate.ts";
import type { RunEnd } from "../vm/end.ts";
import type { Vm } from "../vm/vm.ts";
import { RunHistory } from "./history.ts";
import { Inspector } from "./inspector.ts";
import { type Movement, Moves, type StopReason } from "./moves.ts";

export type MoveOptions = SliceOptions<Counts>;

/**
 * It starts before the program's first instruction. Moves must not overlap, and the unit must not change meanwhile.
 * The limit on instructions applies to each move, so the run can go on after it.
 */
export class Debugger {
  readonly inspector: Inspector;
  /** The source lines that have code, ascending. */
  readonly lines: readonly number[];
  private readonly vm: Vm;
  private readonly moves: Moves;
  private readonly maxInstructions: number;
  private readonly clock: Clock;

  /** Throws an `EntryError` if there is nothing to run. */
  constructor(unit: Unit, request: Omit<RunRequest, "onOutput">) {
    const translation = translate(unit, { ...request, withDebugInfo: true });
    this.vm = startVm(translation.program, { ...request, onOutput: undefined }, true);
    this.moves = new Moves(this.vm, translation.debugInfo, new RunHistory(this.vm));
    this.inspector = new Inspector(this.vm, translation, globalTypes(unit));
    this.clock = request.host.clock;
    this.maxInstructions = request.limits?.instructions ?? DEFAULT_LIMITS.instructions;
    const starts = translation.program.sites.filter((site) => site.span.line > 0 && this.moves.startsInstruction(site));
    this.lines = [...new Set(starts.map((site) => site.span.line))].sort((a, b) => a - b);
  }

  /** The number of instructions done. */
  get time(): number {
    return this.vm.instructions;
  }

  get counts(): Counts {
    return countsOf(this.vm);
  }

  /** Null while the run can go on. After a trap or a crash, the frames can still be looked at. */
  get end(): RunEnd | null {
    return this.vm.end;
  }

  get results(): readonly bigint[] {
    return returnedValues(this.vm);
  }

  /** Up to now: going back takes output back. */
  output(): Uint8Array {
    return this.vm.output.captured();
  }

  /** Replaces all breakpoints. One on a line without code moves down; this gives where each went, or null. */
  setBreakpoints(wanted: readonly number[]): (number | null)[] {
    const placed = wanted.map((line) => this.lines.find((candidate) => candidate >= line) ?? null);
    this.moves.breakAt(new Set(placed.filter((line) => line !== null)));
    return placed;
  }

  /** By instructions, into calls, past breakpoints. */
  step(count = 1, options: MoveOptions = {}): Promise<StopReason> {
    return this.goTo(this.time + count, options);
  }

  back(count = 1, options: MoveOptions = {}): Promise<StopReason> {
    return this.goTo(this.time - count, options);
  }

  goTo(time: number, options: MoveOptions = {}): Promise<StopReason> {
    return this.perform(this.moves.goTo(time), options);
  }

  /** To the next source line, over calls. */
  next(options: MoveOptions = {}): Promise<StopReason> {
    return this.perform(this.moves.next(), options);
  }

  previous(options: MoveOptions = {}): Promise<StopReason> {
    return this.perform(this.moves.previous(), options);
  }

  /** Until the innermost call has returned. */
  finish(options: MoveOptions = {}): Promise<StopReason> {
    return this.perform(this.moves.finish(), options);
  }

  continue(options: MoveOptions = {}): Promise<StopReason> {
    return this.perform(this.moves.continue(), options);
  }

  reverseContinue(options: MoveOptions = {}): Promise<StopReason> {
    return this.perform(this.moves.reverseContinue(), options);
  }

  private async perform(move: Movement, { signal, onProgress }: MoveOptions): Promise<StopReason> {
    this.moves.begin(this.maxInstructions);
    try {
      return (
        (await inSlices(move, this.clock, { signal, onProgress: () => onProgress?.(this.counts) })) ?? "interrupted"
      );
    } finally {
      this.moves.settle();
    }
  }
}

export function globalTypes({ ast }: Unit): Map<string, Type> {
  const globals = ast?.definitions.filter((definition) => definition.kind === "global") ?? [];
  return new Map(globals.map(({ binding }) => [binding.name, binding.type]));
}
