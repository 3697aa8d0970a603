// `:debug`: the verbs that move through the compilation move through a run of the program instead.
import type { Subjects } from "../../../compiler/core/explanation.ts";
import { namesOf, shortened } from "../../../compiler/core/words.ts";
import { INITIALIZER, isDriver } from "../../../compiler/ir/module.ts";
import type { Type } from "../../../compiler/ir/source-type.ts";
import { functionsOf } from "../../../compiler/pipeline/code.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { Debugger, type MoveOptions } from "../../../runtime/debug/debugger.ts";
import type { StopReason } from "../../../runtime/debug/moves.ts";
import { InterruptedError } from "../../../runtime/errors.ts";
import type { HostValue } from "../../../runtime/host-value.ts";
import type { PaneSource } from "../../../tui/model.ts";
import { outputLines } from "../../../tui/views/runs/runs.ts";
import { allLines, type Line, line, styled } from "../../../tui/views/view.ts";
import { limitsOf, type RunLimits } from "../../config.ts";
import { EXIT } from "../../failure.ts";
import { describeEnd, programNameOf, statusOf } from "../../running.ts";
import { countIn } from "../arguments.ts";
import type { StepMode } from "../modes.ts";
import { ENTRY } from "../prompt/entry.ts";
import type { Reply } from "../reply.ts";
import type { Session } from "../session.ts";
import type { Invocation } from "../work.ts";
import { sliceOptionsFor } from "../work.ts";
import { BreakpointPlaces } from "./breakpoints.ts";
import { printed } from "./print.ts";
import { type RunSnapshot, snapshotOf } from "./snapshot.ts";
import { type OwnPane, Stop } from "./stop.ts";

/** A call from the prompt, compiled into the unit as its entry. */
interface PromptCall {
  readonly entryArguments: readonly HostValue[];
  readonly resultTypes: readonly Type[];
}

interface Move {
  readonly direction: 1 | -1;
  readonly make: (options: MoveOptions) => Promise<StopReason>;
}

export class DebugMode implements StepMode {
  readonly explanation = null;
  readonly places: BreakpointPlaces;
  private readonly run: Debugger;
  private readonly limits: RunLimits;
  private stop: Stop;
  /** The time of the first instruction that is the program's own, and the function that it is in. */
  private start = { time: 0, function: "main" };
  private hasEntryFrame = false;
  /** Once asked for, the registers or the slots stay in view. */
  private watched: OwnPane = "values";

  constructor(
    private readonly session: Session,
    readonly unit: Unit,
    readonly after: string,
    private readonly call: PromptCall | null,
  ) {
    this.limits = limitsOf(session.config);
    const entry = call && { entry: ENTRY, entryArguments: call.entryArguments };
    const args = [programNameOf(unit), ...session.runArguments];
    this.run = new Debugger(unit, { host: session.host, args, input: session.input, limits: this.limits, ...entry });
    this.places = new BreakpointPlaces(unit, this.run);
    this.stop = new Stop(unit, null, this.snapshot(), null);
  }

  get progress(): string {
    return `run ${this.executed} (:debug off)`;
  }

  get fn(): string {
    return this.stop.position?.function ?? this.start.function;
  }

  get subjects(): Subjects {
    return this.stop.subjects;
  }

  get narration(): Line[] {
    return this.tell("");
  }

  get panes(): (PaneSource | string)[] {
    const own = new Set<OwnPane>([this.watched, "backtrace", "printed", "values"]);
    return ["ir", "source", ...Array.from(own, (name) => this.stop.pane(name))];
  }

  get names(): string[] {
    const { values, globals, registers, slots } = this.stop.now;
    const variables = values.map(({ value }) => value.variable);
    return [...variables, ...[...values, ...globals, ...registers, ...slots].map(({ name }) => name)];
  }

  private get executed(): number {
    return this.run.time - this.start.time;
  }

  async begin(work: Invocation): Promise<Reply> {
    const { run } = this;
    if (run.inspector.position()?.function === INITIALIZER) await run.finish({ signal: work.signal });
    if (work.signal?.aborted) throw new InterruptedError();
    await this.leaveEntry(1);
    this.start = { time: run.time, function: run.inspector.position()?.function ?? this.session.loaded.focus };
    this.hasEntryFrame = run.inspector.backtrace(2).some((frame) => frame.function === ENTRY);
    const remark = `Running the code as ${this.after} leaves it. :step, :next, :back and :continue move; :debug off leaves.`;
    return this.arrive("done", remark, work);
  }

  handle(command: string, argument: string, work: Invocation): Promise<Reply> | Reply | null {
    const move = this.moveFor(command, argument);
    if (move) return this.make(move, work);
    if (command === "state") return this.show("values");
    if (this.stop.now.registers.length === 0) return null;
    return command === "regs" ? this.show("registers") : command === "frame" ? this.show("slots") : null;
  }

  print(text: string): Reply {
    return text === "" ? this.show("values") : printed(this.run.inspector, text);
  }

  backtrace(): Reply {
    return { report: this.stop.pane("backtrace") };
  }

  private show(name: OwnPane): Reply {
    this.watched = name;
    return { report: this.stop.pane(name) };
  }

  private moveFor(command: string, argument: string): Move | null {
    const { run } = this;
    switch (command) {
      case "step":
        return { direction: 1, make: (options) => run.step(countIn(argument), options) };
      case "next":
        return { direction: 1, make: (options) => this.outTo(run.inspector.depth(), () => run.next(options), options) };
      case "finish":
        return {
          direction: 1,
          make: (options) => this.outTo(run.inspector.depth() - 1, () => run.finish(options), options),
        };
      case "continue":
        return { direction: 1, make: (options) => this.pastFalseHits(() => run.continue(options), options) };
      case "back":
        return { direction: -1, make: (options) => run.back(countIn(argument), options) };
      case "prev":
        return { direction: -1, make: (options) => run.previous(options) };
      case "reverse-continue":
        return { direction: -1, make: (options) => this.pastFalseHits(() => run.reverseContinue(options), options) };
      case "restart":
        return { direction: -1, make: (options) => run.goTo(-1, options) };
      default:
        return null;
    }
  }

  private async make({ direction, make }: Move, work: Invocation): Promise<Reply> {
    const { run } = this;
    run.setBreakpoints(this.session.programBreakpoints.flatMap((breakpoint) => this.places.lineOf(breakpoint) ?? []));
    let reason = await make(sliceOptionsFor(work));
    await this.leaveEntry(direction);
    if (run.time < this.start.time) {
      await run.goTo(this.start.time);
      reason = "start";
    }
    const hit = reason === "breakpoint" ? await this.places.hitAmong(this.session.programBreakpoints) : null;
    const remarks: Partial<Record<StopReason, string>> = {
      breakpoint: hit ? `Breakpoint ${hit.id}.` : "",
      start: "This is the start of the run.",
      interrupted: "Interrupted; the run can go on from here.",
      limit: `The run ${describeEnd({ kind: "limit", limit: "instructions" }, this.limits)}. It can go on from here.`,
    };
    return this.arrive(run.end ? "end" : reason, remarks[reason] ?? "", work);
  }

  /** Makes a move, and goes on after a false hit until the stack is no deeper than `depth`. */
  private async outTo(depth: number, move: () => Promise<StopReason>, options: MoveOptions): Promise<StopReason> {
    let reason = await move();
    while (this.run.inspector.depth() > depth && (reason === "done" || (await this.isFalseHit(reason)))) {
      if (this.hasRunTooLong()) return "limit";
      reason = await this.run.finish(options);
    }
    return reason;
  }

  private async pastFalseHits(move: () => Promise<StopReason>, { signal }: MoveOptions): Promise<StopReason> {
    let reason = await move();
    while (await this.isFalseHit(reason)) {
      if (this.hasRunTooLong()) return "limit";
      // Each stretch may be too short to give the event loop a turn, and Ctrl-C needs one.
      await this.session.host.clock.pause();
      reason = signal?.aborted ? "interrupted" : await move();
    }
    return reason;
  }

  private hasRunTooLong(): boolean {
    return this.run.time - this.stop.now.time > this.limits.instructions;
  }

  private async isFalseHit(reason: StopReason): Promise<boolean> {
    return reason === "breakpoint" && !(await this.places.hitAmong(this.session.programBreakpoints));
  }

  /** The run never rests in the function that was made for the prompt, nor in one that only starts the program. */
  private async leaveEntry(direction: 1 | -1): Promise<void> {
    const { run } = this;
    const added = [ENTRY, ...namesOf(functionsOf(this.unit).filter(isDriver))];
    while (
      added.includes(run.inspector.position()?.function ?? "") &&
      (direction > 0 ? !run.end : run.time >= this.start.time && run.time > 0)
    ) {
      await run.goTo(run.time + direction);
    }
  }

  private async arrive(reason: StopReason, remark: string, { screen }: Invocation): Promise<Reply> {
    const earlier = this.stop.now;
    const before = await this.snapshotBefore();
    this.stop = new Stop(this.unit, before, this.snapshot(), this.result());
    const { now, place } = this.stop;
    const fresh = now.stdout.slice(earlier.stdout.length);
    // The screen has a pane for the output, but no room for it where there are only 24 rows.
    const isTold = fresh === "" || (before !== null && fresh === now.stdout.slice(before.stdout.length));
    const aside = screen && !isTold ? ` Printed ${JSON.stringify(shortened(fresh, 60))}.` : "";
    return {
      heading: `running after ${this.after}, ${place}, ${this.executed} executed`,
      message: [...(screen ? [] : allLines(outputLines(fresh, []))), ...this.tell(`${remark}${aside}`.trim())],
      data: { stage: this.after, stop: reason, executed: this.executed, ...this.stop.data() },
      status: reason === "limit" ? EXIT.undecided : now.end ? statusOf(now.end) : EXIT.fine,
    };
  }

  private tell(remark: string): Line[] {
    const { stop } = this;
    const past = stop.past(this.limits);
    const isBad = stop.now.end !== null && stop.now.end.kind !== "exit";
    const first = line(styled("accent", remark && `${remark} `), isBad ? styled("bad", past) : past);
    return [...(remark + past === "" ? [] : [first]), stop.ahead()];
  }

  /** The state one instruction ago, against which the present one is told. */
  private async snapshotBefore(): Promise<RunSnapshot | null> {
    const { run } = this;
    if (run.end || this.executed === 0) return null;
    let before = this.stop.now;
    if (before.time !== run.time - 1 || before.end) {
      await run.back();
      before = this.snapshot();
      await run.step();
    }
    return before.frames.length > 0 ? before : null;
  }

  private snapshot(): RunSnapshot {
    return snapshotOf(this.run, this.hasEntryFrame);
  }

  private result(): string | null {
    const { results, inspector, end } = this.run;
    const types = end?.kind === "exit" ? (this.call?.resultTypes ?? []) : [];
    return types.length > 0 ? types.map((type, k) => inspector.show(results[k], type)).join(", ") : null;
  }
}
