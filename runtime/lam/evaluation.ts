// One run of a .lam program that has no IR yet, with the limits and the ends of any other run.
import { FUNCTION_TEXT } from "../../compiler/languages/lam/faults.ts";
import { SourceForm, TermForm } from "../../compiler/languages/lam/forms.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import { type Counts, DEFAULT_LIMITS, outputFor, type RunRequest } from "../request.ts";
import { Halt, type RunEnd, TRAPS, trap } from "../vm/end.ts";
import type { Output } from "../vm/streams.ts";
import type { Evaluator } from "./evaluator.ts";
import { SourceEvaluator } from "./source-evaluator.ts";
import { TermEvaluator } from "./term-evaluator.ts";
import type { LamValue } from "./values.ts";

/** Takes about a millisecond. */
const STEPS_AT_A_TIME = 1 << 14;
/** What a binding or a field, with an integer in it, takes of JavaScript's heap. */
const CELL_BYTES = 64;
/** Between two censuses the cells may double, and the host's collector needs room too. */
const SHARE_OF_HOST_HEAP = 1 / 5;

/** Null if the unit has code, or nothing that can be evaluated. */
export function evaluationOf({ own, tree, ir }: Unit, request: RunRequest): Evaluation | null {
  if (tree || ir || request.entry !== undefined) return null;
  if (own instanceof SourceForm) return new Evaluation(new SourceEvaluator(own.program), request);
  return own instanceof TermForm ? new Evaluation(new TermEvaluator(own.term), request) : null;
}

class Evaluation {
  readonly output: Output;
  private steps = 0;
  private nextCensus = 0;
  /** What is still to be printed, with the next piece last. Null until there is a result. */
  private unprinted: (LamValue | string)[] | null = null;
  private readonly mostSteps: number;
  private readonly mostCells: number;

  constructor(
    private readonly evaluator: Evaluator,
    request: RunRequest,
  ) {
    const { host, limits } = request;
    const { instructions = DEFAULT_LIMITS.instructions, memoryBytes = DEFAULT_LIMITS.memoryBytes } = limits ?? {};
    this.output = outputFor(request);
    this.mostSteps = instructions;
    this.mostCells = Math.min(memoryBytes, host.heapBytes * SHARE_OF_HOST_HEAP) / CELL_BYTES;
  }

  /** A step of the evaluator counts as an instruction. */
  get counts(): Counts {
    return { instructions: this.steps, loads: 0, stores: 0 };
  }

  *run(): Generator<Counts, RunEnd> {
    try {
      while (!this.advance(Math.min(this.steps + STEPS_AT_A_TIME, Math.floor(this.mostSteps)))) {
        if (this.steps + 1 > this.mostSteps) return { kind: "limit", limit: "instructions" };
        this.limitMemory();
        yield this.counts;
      }
      return { kind: "exit" };
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      const { reason } = error;
      return reason.kind === "limit" ? reason : { ...reason, span: this.evaluator.span, function: "main" };
    } finally {
      this.output.flush();
    }
  }

  /** Answers whether the program has ended and its value is printed. */
  private advance(until: number): boolean {
    const { evaluator } = this;
    for (; evaluator.result === null; this.steps++) {
      if (this.steps >= until) return false;
      evaluator.step();
    }
    this.unprinted ??= ["\n", evaluator.result];
    for (; this.unprinted.length > 0; this.steps++) {
      if (this.steps >= until) return false;
      for (const character of nextText(this.unprinted)) this.output.write(character.charCodeAt(0));
    }
    return true;
  }

  /** The next census is due when the program could have filled the room that is left, but never so soon that it crawls. */
  private limitMemory(): void {
    if (this.steps < this.nextCensus) return;
    const cells = this.evaluator.reachableCells();
    if (cells > this.mostCells) trap(TRAPS.memory);
    this.nextCensus = this.steps + Math.max(this.mostCells - cells, cells);
  }
}

function nextText(unprinted: (LamValue | string)[]): string {
  const next = unprinted.pop();
  if (typeof next !== "object") return String(next);
  if (next.kind !== "tuple") return FUNCTION_TEXT;
  unprinted.push(")");
  for (let k = next.fields.length - 1; k >= 0; k--) {
    unprinted.push(next.fields[k]);
    if (k > 0) unprinted.push(", ");
  }
  return "(";
}
