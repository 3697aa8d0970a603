// One run of a program: its whole state, and the means to advance it.
import {
  BREAK_BIT,
  type Bytecode,
  type Cell,
  type CodeSite,
  FrameHeader,
  indexOf,
  MAX_FUEL,
  siteAt,
  WEIGHT_SHIFT,
} from "./bytecode.ts";
import { Halt, type RunEnd, TRAPS } from "./end.ts";
import type { HotCode } from "./hot/hot-code.ts";
import { runInnerLoop } from "./inner-loop.ts";
import type { LibraryContext } from "./library.ts";
import { Memory, STACK_LIMIT_WORDS } from "./memory.ts";
import { runSlowPath } from "./slow-path.ts";
import type { Input, Output, ProgramClock } from "./streams.ts";
import { Words } from "./words.ts";

/** About a millisecond's worth of words copied or allocated. */
const WORK_BETWEEN_PAUSES = 1 << 17;
const SLOW_PATH_WORK = 16;

export class Vm implements LibraryContext {
  pc: number;
  /** Where the innermost frame starts in the cell file. */
  frame: number;
  instructions = 0;
  loads = 0;
  stores = 0;
  end: RunEnd | null = null;
  /** Null under the debugger, which needs the break bit for itself. */
  hotCode: HotCode | null = null;
  readonly cells: Words;
  readonly memory: Memory;
  /** By routine. */
  readonly entries: Int32Array;
  readonly paramCounts: Int32Array;
  /** Enough for any frame, and so for the arguments of any call. */
  readonly frameRoom: number;

  constructor(
    readonly program: Bytecode,
    memoryBytes: number,
    readonly input: Input,
    readonly output: Output,
    readonly clock: ProgramClock,
  ) {
    const { routines, statics, start } = program;
    this.entries = new Int32Array(routines.map((routine) => routine.entry));
    this.paramCounts = new Int32Array(routines.map((routine) => routine.paramCount));
    this.frameRoom = routines.reduce((room, routine) => Math.max(room, routine.frameSize), start.frameSize);
    this.pc = start.entry;
    this.frame = 2 * statics.length;
    this.cells = new Words(statics.length + 2 * this.frameRoom, STACK_LIMIT_WORDS, TRAPS.stack);
    this.cells.wide.set(statics);
    this.memory = new Memory(program, memoryBytes, () => this.cells.halves.subarray(0, this.cellsInUse()));
  }

  read(cell: Cell, frame: number = this.frame): bigint {
    return this.cells.wide[indexOf(cell, frame) >> 1];
  }

  write(cell: Cell, value: bigint): void {
    this.cells.wide[indexOf(cell, this.frame) >> 1] = value;
  }

  cellsInUse(): number {
    return this.frame + siteAt(this.program, this.pc).routine.frameSize;
  }

  /** Writes back the state that a loop kept in local variables. */
  leaveLoop(pc: number, frame: number, instructions: number, loads: number, stores: number): void {
    this.pc = pc;
    this.frame = frame;
    this.instructions += instructions;
    this.loads += loads;
    this.stores += stores;
  }

  /** Does work that may end the run. */
  attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.stop(error);
    }
  }

  /** How many instructions an operation stands for. */
  weightAt(pc: number): number {
    return (this.program.code[pc] & ~BREAK_BIT) >> WEIGHT_SHIFT;
  }

  /**
   * Runs at most `count` instructions, and stops just before another one, at a breakpoint, or at the end.
   * It stops sooner after much work in the library, so that it never takes long.
   */
  advance(count: number): void {
    const { heap } = this.memory;
    const pauseAt = heap.work + WORK_BETWEEN_PAUSES;
    let goal = this.instructions + Math.min(count, MAX_FUEL);
    this.attempt(() => {
      while (this.end === null) {
        if (this.hotCode) this.hotCode.run(this, goal - this.instructions);
        else runInnerLoop(this, goal - this.instructions);
        const weight = this.weightAt(this.pc);
        const atBreakpoint = !this.hotCode && (this.program.code[this.pc] & BREAK_BIT) !== 0;
        if (atBreakpoint || this.instructions + weight > goal) return;
        this.instructions += weight;
        const length = runSlowPath(this);
        if (length === 0 && this.end === null) this.instructions -= weight;
        this.pc += length;
        heap.work += SLOW_PATH_WORK;
        if (length > 0 && heap.work > pauseAt) goal = this.instructions;
      }
    });
  }

  /** The innermost frame of the program's own code, and the place in it: in the library, that is the call. */
  innermost(): { readonly frame: number; readonly site: CodeSite } {
    const site = siteAt(this.program, this.pc);
    if (!this.isInStub(site)) return { frame: this.frame, site };
    const { halves } = this.cells;
    return {
      frame: halves[this.frame + FrameHeader.caller],
      site: siteAt(this.program, halves[this.frame + FrameHeader.returnPc] - 1),
    };
  }

  private isInStub({ routine }: CodeSite): boolean {
    return routine.fn === null && routine !== this.program.start;
  }

  private stop(error: unknown): void {
    if (!(error instanceof Halt)) throw error;
    const site = siteAt(this.program, this.pc);
    // A trap in the library is reported at the call, even if that was a tail call, whose frame is gone.
    const { span, routine } = this.isInStub(site)
      ? siteAt(this.program, this.cells.halves[this.frame + FrameHeader.site])
      : site;
    this.end = error.reason.kind === "limit" ? error.reason : { ...error.reason, span, function: routine.name };
  }
}
