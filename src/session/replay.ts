import type { Step, Walk } from "../../compiler/core/step.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { type Job, STEPS_BETWEEN_PAUSES } from "./work.ts";

/** An algorithm that is paused. */
export class Replay {
  taken = 0;
  current: Step | null = null;
  hasEnded = false;

  constructor(
    private readonly unitNow: () => Unit,
    private readonly steps: Walk<unknown>,
  ) {}

  /** The code as it stands at this moment. */
  get unit(): Unit {
    return this.unitNow();
  }

  /** Null once the algorithm has ended. */
  next(): Step | null {
    const next = this.steps.next();
    this.taken++;
    this.hasEnded = next.done === true;
    this.current = next.done ? null : next.value;
    return this.current;
  }

  /** Takes the steps that are left. */
  *rest(): Walk {
    for (let step = this.next(); step; step = this.next()) yield step;
  }

  advanceTo(step: number): this {
    while (this.taken < step) this.next();
    return this;
  }

  /** Stops early if the algorithm ends. */
  *advanceInSlices(step: number): Job {
    while (this.taken < step && !this.hasEnded) {
      this.next();
      if (this.taken % STEPS_BETWEEN_PAUSES === 0) yield `replaying: step ${this.taken}`;
    }
  }
}
