// The ways to move through a run. Each is a generator that yields often, so that it can be sliced and abandoned.
import type { Translation } from "../translate/translate.ts";
import { BREAK_BIT, type CodeSite, FrameHeader, siteAt } from "../vm/bytecode.ts";
import type { Vm } from "../vm/vm.ts";
import type { RunHistory } from "./history.ts";

/** Why a move stopped: it did what was asked, or something came first. At `end`, the run's own end says more. */
export type StopReason = "done" | "breakpoint" | "start" | "end" | "limit" | "interrupted";

export type Movement = Generator<void, StopReason>;

export class Moves {
  private breakLines: ReadonlySet<number> = new Set();
  private breakPcs: readonly number[] = [];
  /** The operations that now carry the break bit. */
  private marked: readonly number[] = [];
  /** The time past which the current move may not run. */
  private deadline = 0;

  constructor(
    private readonly vm: Vm,
    private readonly debugInfo: Translation["debugInfo"],
    private readonly history: RunHistory,
  ) {}

  breakAt(lines: ReadonlySet<number>): void {
    const { sites } = this.vm.program;
    this.breakLines = lines;
    this.breakPcs = sites
      .filter((site) => this.startsInstruction(site) && lines.has(site.span.line))
      .map(({ pc }) => pc);
  }

  startsInstruction({ origin, pc }: CodeSite): boolean {
    return origin !== null && this.vm.weightAt(pc) > 0;
  }

  begin(maxInstructions: number): void {
    this.deadline = this.vm.instructions + maxInstructions;
  }

  /** However a move ended, this clears its break bits and stops the run just before an instruction. */
  settle(): void {
    this.mark([]);
    this.vm.advance(0);
  }

  *goTo(time: number): Movement {
    yield* this.history.goTo(Math.max(0, Math.min(time, this.deadline)));
    if (this.vm.end) return "end";
    return time < 0 ? "start" : time > this.deadline ? "limit" : "done";
  }

  /** To the start of another line of this function, or into its caller. */
  *next(): Movement {
    const { vm } = this;
    const base = vm.frame;
    while (!vm.end && vm.instructions < this.deadline) {
      this.history.advance(1);
      while (!vm.end && vm.frame > base) {
        const reason = this.atBreakpoint() ? "breakpoint" : yield* this.finish();
        if (reason !== "done") return reason;
      }
      if (!vm.end && (vm.frame < base || this.entersLine())) return "done";
      yield;
    }
    return vm.end ? "end" : "limit";
  }

  *finish(): Movement {
    const { vm } = this;
    const { halves } = vm.cells;
    const [returnPc, caller] = [halves[vm.frame + FrameHeader.returnPc], halves[vm.frame + FrameHeader.caller]];
    const hasReturned = (): boolean => vm.pc === returnPc && vm.frame === caller;
    const found = yield* this.runUntil([...this.breakPcs, returnPc], () => hasReturned() || this.atBreakpoint());
    if (found && !hasReturned()) return "breakpoint";
    this.settle();
    return vm.end ? "end" : found ? "done" : "limit";
  }

  *continue(): Movement {
    if (yield* this.runUntil(this.breakPcs, () => this.atBreakpoint())) return "breakpoint";
    return this.vm.end ? "end" : "limit";
  }

  *reverseContinue(): Movement {
    return (yield* this.backUntil(this.breakPcs, () => this.atBreakpoint())) ? "breakpoint" : "start";
  }

  /** Back to the latest start of a line that is not inside a call from here. */
  *previous(): Movement {
    const { vm } = this;
    const base = vm.end?.kind === "exit" ? Infinity : vm.innermost().frame;
    const starts = vm.program.sites.filter((site) => this.startsInstruction(site)).map(({ pc }) => pc);
    const found = yield* this.backUntil(starts, () => (vm.frame <= base && this.entersLine()) || this.atBreakpoint());
    return !found ? "start" : vm.frame > base ? "breakpoint" : "done";
  }

  /** Whether the next instruction is the first of a visit to its line. */
  private entersLine(): boolean {
    const { vm } = this;
    const { routine, span } = siteAt(vm.program, vm.pc);
    const debug = this.debugInfo.get(routine);
    if (!debug || span.line === 0 || vm.weightAt(vm.pc) === 0) return false;
    return Number(vm.read(debug.line)) !== span.line;
  }

  private atBreakpoint(): boolean {
    return this.breakLines.has(siteAt(this.vm.program, this.vm.pc).span.line) && this.entersLine();
  }

  /** Runs on, and asks `isGoal` each time that one of `pcs` is reached. */
  private *runUntil(pcs: readonly number[], isGoal: () => boolean, until = this.deadline): Generator<void, boolean> {
    const { vm, history } = this;
    const { code } = vm.program;
    this.mark(pcs);
    let found = false;
    while (!found && !vm.end && vm.instructions < until) {
      const { pc } = vm;
      if (code[pc] & BREAK_BIT) {
        code[pc] ^= BREAK_BIT;
        history.advance(vm.weightAt(pc));
        code[pc] ^= BREAK_BIT;
      } else history.advance(until - vm.instructions);
      found = !vm.end && (code[vm.pc] & BREAK_BIT) !== 0 && isGoal();
      if (!found) yield;
    }
    this.mark([]);
    return found;
  }

  /** Searches the intervals between checkpoints, latest first, and goes to the last goal in one; else to the start. */
  private *backUntil(pcs: readonly number[], isGoal: () => boolean): Generator<void, boolean> {
    const { vm, history } = this;
    let latest = -1;
    for (let before = vm.instructions; before > 0 && latest < 0; ) {
      history.rewind(before - 1);
      const from = vm.instructions;
      function note(): boolean {
        if (isGoal()) latest = vm.instructions;
        return false;
      }
      note();
      yield* this.runUntil(pcs, note, before - 1);
      before = from;
    }
    yield* history.goTo(Math.max(0, latest));
    return latest >= 0;
  }

  private mark(pcs: readonly number[]): void {
    const { code } = this.vm.program;
    for (const pc of this.marked) code[pc] &= ~BREAK_BIT;
    for (const pc of pcs) code[pc] |= BREAK_BIT;
    this.marked = pcs;
  }
}
