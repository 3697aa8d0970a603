// `:parse`: stepping through a run of a finished parser or automaton. It opens on the outcome, from which `:step` goes
// to the first step and `:back` towards it.
import type { Recognition } from "../../compiler/languages/problem.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { type Line, line, styled } from "../../tui/views/view.ts";
import { AnalysisMode } from "./analysis-mode.ts";
import { countIn } from "./arguments.ts";
import type { Reply } from "./reply.ts";

export class ParseMode extends AnalysisMode {
  override readonly panes: readonly string[];
  private isOnOutcome = true;

  constructor(
    private readonly recognition: Recognition,
    unit: Unit,
    after: string,
  ) {
    super("parse", unit, after, recognition.steps);
    super.goTo(this.length);
    this.panes = this.explanation?.tree ? ["tree", "state", "algorithm", "table"] : ["automaton", "state", "algorithm"];
  }

  override get narration(): Line[] {
    const { accepted, verdict } = this.recognition;
    if (!this.isOnOutcome) return super.narration;
    return [line(styled(accepted ? "good" : "bad", verdict), " :step goes through it from the start.")];
  }

  override handle(command: string, argument: string): Reply | null {
    return this.isOnOutcome && command === "step" ? this.goTo(countIn(argument)) : super.handle(command, argument);
  }

  override goTo(wanted: number): Reply {
    this.isOnOutcome = false;
    return super.goTo(wanted);
  }
}
