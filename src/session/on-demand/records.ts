// What is remembered of each stage, and how much of that a new compilation of the program takes over.
import type { AnyGuide, Step } from "../../../compiler/core/step.ts";
import type { Stage } from "../../../compiler/pipeline/pipeline.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import type { Outline } from "./outline.ts";
import { Reads, type StageInputs } from "./reads.ts";
import type { CodeVersion } from "./snapshots.ts";

/** What is remembered of a step. */
export interface Trace {
  /** Null for a step that is about the whole program. */
  readonly owner: string | null;
  readonly kind: string;
  readonly guide: AnyGuide;
}

/** The steps of one run of a pass. There may be millions, so those that are alike share one object. */
export class TraceList {
  readonly traces: Trace[] = [];
  private readonly lastOfKind = new Map<string, Trace>();

  add(owner: string | null, { guide, event: { kind } }: Step): void {
    let trace = this.lastOfKind.get(kind);
    if (trace?.owner !== owner || trace.guide !== guide) {
      trace = { owner, kind, guide };
      this.lastOfKind.set(kind, trace);
    }
    this.traces.push(trace);
  }
}

/** What one stage has made of one function. The code itself is among the snapshots, if it is anywhere. */
export interface FunctionResult {
  /** Null if the stage works on the whole program. */
  readonly input: CodeVersion | null;
  readonly output: CodeVersion;
  readonly reads: Reads;
  /** Unknown until the function is looked at. */
  traces?: readonly Trace[];
  isChanged?: boolean;
}

export interface StageRecord {
  readonly stage: Stage;
  /** The whole program before the stage and after it. Two compilations share these as far as they are the same. */
  readonly before: CodeVersion;
  readonly after: CodeVersion;
  readonly reads: Reads;
  readonly results: Map<string, FunctionResult>;
  /** Those of earlier compilations, which may or may not still hold. */
  readonly earlier: ReadonlyMap<string, FunctionResult>;
  /** For a stage of the front end. */
  unit?: Unit;
  /** For a stage after which there are functions. */
  outline?: Outline;
  /** For a stage that works on the whole program. Those of a recorded pass are found when they are asked for. */
  traces?: readonly Trace[];
}

/** `old` is an earlier compilation's record of the stage. It is copied, since that compilation may still go on. */
export function recordOf(stage: Stage, inputs: StageInputs, old: StageRecord | undefined): StageRecord {
  const reads = new Reads();
  if (old?.before === inputs.program && old.stage.pass === stage.pass && old.reads.holdFor(inputs, true)) {
    reads.include(old.reads);
    return { ...old, stage, reads, results: new Map(old.results) };
  }
  const earlier = new Map(old && [...old.earlier, ...old.results]);
  return { stage, before: inputs.program, after: {}, reads, results: new Map(), earlier };
}
