// Counts what is in a program's code, and what a run of it executes.
import { type AllocationFigures, allocationFigures } from "../../compiler/back/regalloc/figures.ts";
import { ArgumentError } from "../../compiler/core/errors.ts";
import { named } from "../../compiler/ir/lazy-module.ts";
import { codeOf, fingerprintOf, functionsOf, sizeOf } from "../../compiler/pipeline/code.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { InterruptedError } from "../../runtime/errors.ts";
import type { Counts } from "../../runtime/request.ts";
import { EntryError } from "../../runtime/translate/translate.ts";
import { describeEnd } from "../running.ts";
import { type Conditions, interpret, isCutShort, ReferenceRun, type Trial } from "./compare.ts";
import type { Work } from "./work.ts";

/** The figures of an allocation are there once registers have been allocated, and φs until then. */
interface CodeFigures extends Partial<AllocationFigures> {
  readonly size: number;
  readonly phis?: number;
}

/** Null if the function is gone. */
export function figuresOf(unit: Unit, name: string): CodeFigures | null {
  const code = codeOf(unit, name);
  if (!code) return null;
  const size = sizeOf(code);
  const machine = named(unit.machine, name);
  if (machine?.phase === "allocated" || machine?.phase === "framed") return { ...allocationFigures(machine), size };
  const blocks: readonly { phis: readonly unknown[] }[] | undefined = (machine ?? named(unit.ir, name))?.blocks;
  return blocks ? { size, phis: blocks.reduce((sum, { phis }) => sum + phis.length, 0) } : { size };
}

export function programFiguresOf(unit: Unit): CodeFigures {
  const totals: Record<string, number> & { size: number } = { size: 0 };
  for (const { name } of functionsOf(unit)) {
    for (const [key, value] of Object.entries(figuresOf(unit, name) ?? {})) totals[key] = (totals[key] ?? 0) + value;
  }
  return totals;
}

export interface Measurement {
  /** Null if there was no run, or it did not come to an end of the program's own. */
  readonly counts: Counts | null;
  /** What the reader of the counts should know: why there are none, or why they mean little. A clause. */
  readonly caveat: string | null;
  /** The program behaved otherwise than in the first run. */
  readonly differs: boolean;
}

/** Measures versions of one program. Code that it has just run, or ran first, it does not run again. */
export class Meter {
  private reference: ReferenceRun | null = null;
  private readonly known: { readonly fingerprint: string; readonly reading: Measurement }[] = [];

  constructor(
    private readonly conditions: Conditions,
    private readonly work: Work,
  ) {}

  /** `label` completes "running after …". */
  async read(unit: Unit, label: string): Promise<Measurement> {
    const fingerprint = `${unit.machine?.target.name} ${fingerprintOf(unit)}`;
    const reading = this.known.find((run) => run.fingerprint === fingerprint)?.reading ?? (await this.run(unit, label));
    this.known[Math.min(this.known.length, 1)] = { fingerprint, reading };
    return reading;
  }

  private async run(unit: Unit, label: string): Promise<Measurement> {
    try {
      const { outcome, verdict } = await this.trial(unit, label);
      const { end, counts } = outcome;
      if (end.kind === "interrupted") throw new InterruptedError();
      const ending = end.kind === "exit" ? null : `the program ${describeEnd(end, this.conditions.limits)}`;
      const differs = verdict === "differ";
      return {
        counts: isCutShort(end) || end.kind === "crash" ? null : counts,
        caveat: differs ? "the program behaves differently, and :bisect can find out why" : ending,
        differs,
      };
    } catch (error) {
      if (error instanceof EntryError || error instanceof ArgumentError)
        return { counts: null, caveat: error.message, differs: false };
      throw error;
    }
  }

  private async trial(unit: Unit, label: string): Promise<Omit<Trial, "pass">> {
    if (this.reference) return this.reference.try(label, unit, this.work);
    const outcome = await interpret(unit, this.conditions, this.work, `running after ${label}`);
    this.reference = new ReferenceRun(outcome, this.conditions);
    return { outcome, verdict: "agree" };
  }
}
