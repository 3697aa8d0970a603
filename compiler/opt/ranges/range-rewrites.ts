// What value ranges and proved inequalities allow: checks go, divisions get cheaper, and decided branches fold.
// Needs SSA form. A proof holds only at its place, so what it makes safe keeps a guard: an `assume` that never moves.
import type { Proof } from "../../analysis/ranges/inequalities.ts";
import type { Ranges } from "../../analysis/ranges/ranges.ts";
import type { ValueRange } from "../../analysis/ranges/value-range.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import { expose, type Steps } from "../../core/step.ts";
import type { Editor } from "../../ir/editor.ts";
import type { Block, BodyInstr, Division, Instr, InstrOf } from "../../ir/ir.ts";
import type { Operand, Value } from "../../ir/operand.ts";
import type { Reciprocal } from "./bounded-division.ts";
import { declineValues, type RangeRefusal } from "./refusals.ts";
import { RewritePlanner } from "./rewrite-planner.ts";

export type Check = InstrOf<"check">;

/** Which halves of `0 ≤ index < length` are proved. */
export interface ProvedBounds {
  readonly lower: boolean;
  readonly upper: boolean;
}

export type RewriteEvent =
  | {
      kind: "check-removed";
      instr: BodyInstr;
      index: Operand;
      length: Operand;
      range: ValueRange;
      proof: Proof;
      pad: Block | null;
    }
  | { kind: "check-kept"; instr: Check; range: ValueRange; proved: ProvedBounds }
  | { kind: "size-proved"; instr: InstrOf<"checksize">; range: ValueRange }
  | { kind: "divisor-proved" | "divisor-kept"; instr: Division; range: ValueRange }
  | { kind: "unsigned"; instr: BodyInstr; dividend: Operand }
  | { kind: "wraps-once"; instr: BodyInstr; dividend: Operand; divisor: Operand }
  | ({ kind: "reciprocal"; instr: BodyInstr; dividend: Operand; divisor: bigint; range: ValueRange } & Reciprocal)
  | { kind: "single-value"; value: Value; only: bigint }
  | {
      kind: "branch-decided";
      block: Block;
      taken: Block;
      operands: readonly Operand[];
      ranges: readonly ValueRange[];
      proof: Proof;
    };

export interface CheckResults {
  /** What is proved of each check that stays. */
  readonly kept: Map<Instr, ProvedBounds>;
  /** The index and the length of each check that became an `assume`. */
  readonly assumed: Map<Instr, readonly [Operand, Operand]>;
}

export function* rewriteByRanges(
  edit: Editor,
  ranges: Ranges,
  keepsDivisions: boolean,
  inquiry: Inquiry<RangeRefusal> | null,
): Steps<RewriteEvent, Ranges, CheckResults> {
  const results: CheckResults = { kept: new Map(), assumed: new Map() };
  yield expose(ranges);
  // The proofs read the code, so all are made before it changes.
  const rewrites = [...new RewritePlanner(edit, ranges, keepsDivisions, inquiry).rewrites()];
  if (inquiry)
    declineValues(
      ranges,
      rewrites.map(({ event }) => event),
      inquiry,
    );
  for (const { event, apply } of rewrites) {
    if (apply && "instr" in event) inquiry?.acts(event.instr);
    if (event.kind === "branch-decided") inquiry?.acts(event.block.terminator);
    apply?.();
    if (event.kind === "check-kept") results.kept.set(event.instr, event.proved);
    if (event.kind === "check-removed") results.assumed.set(event.instr, [event.index, event.length]);
    yield event;
  }
  edit.removeUnreachable();
  return results;
}
