// `:explain`: stepping through an analysis of the code as it stands, off the compilation's own path.
import { type Explanation, explain, noSubjects, type Subjects } from "../../compiler/core/explanation.ts";
import { present } from "../../compiler/core/invariant.ts";
import type { Walk } from "../../compiler/core/step.ts";
import { FAULT_KINDS } from "../../compiler/graph/dataflow-checks.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { type Line, line, styled } from "../../tui/views/view.ts";
import { countIn } from "./arguments.ts";
import type { StepMode } from "./modes.ts";
import { Replay } from "./replay.ts";
import type { Reply } from "./reply.ts";

export class AnalysisMode implements StepMode {
  readonly panes: readonly string[] = ["ir", "state", "algorithm", "cfg"];
  readonly length: number = 0;
  /** Its last step says what is wrong with the analysis itself. */
  readonly endsInFault: boolean = false;
  explanation: Explanation | null = null;
  private paused: Replay;

  constructor(
    readonly name: string,
    readonly unit: Unit,
    readonly after: string,
    private readonly start: () => Walk<unknown>,
  ) {
    for (const { event } of start()) {
      this.length++;
      this.endsInFault = FAULT_KINDS.includes(event.kind);
    }
    this.paused = new Replay(() => unit, start());
  }

  get step(): number {
    return this.paused.taken;
  }

  get progress(): string {
    return `${this.name} ${this.paused.taken}/${this.length}`;
  }

  get subjects(): Subjects {
    return this.explanation?.subjects ?? noSubjects();
  }

  get narration(): Line[] {
    if (this.explanation?.equations.length) return this.explanation.equations.map((text) => line(text));
    if (this.endsInFault && this.step === this.length)
      return [line(styled("bad", `${this.explanation?.words}`), " :back shows how it got there.")];
    const leave = this.paused.taken === this.length ? " One more :step returns to the compilation." : "";
    return [line(`${this.explanation?.words}${leave}`)];
  }

  handle(command: string, argument: string): Reply | null {
    const { taken } = this.paused;
    if (command === "back") return this.goTo(taken - countIn(argument));
    if (taken === this.length) return null;
    if (command === "step") return this.goTo(taken + countIn(argument));
    return command === "finish" || command === "next" ? { ...this.goTo(this.length), pane: "state" } : null;
  }

  /** The steps that are still to come. */
  ahead(): Walk {
    return new Replay(() => this.unit, this.start()).advanceTo(this.paused.taken).rest();
  }

  goTo(wanted: number): Reply {
    const step = Math.max(1, Math.min(wanted, this.length));
    if (step < this.paused.taken) this.paused = new Replay(() => this.unit, this.start());
    this.explanation = explain(present(this.paused.advanceTo(step).current, "step of an analysis"));
    const data = { analysis: this.name, step, steps: this.length, kind: this.explanation.kind };
    return { heading: this.progress, message: this.narration, data };
  }
}
