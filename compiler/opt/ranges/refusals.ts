// What `ranges` tells `:why not`, for its rewrites and its loop versioning alike.
import type { Ranges } from "../../analysis/ranges/ranges.ts";
import { EMPTY, type ValueRange } from "../../analysis/ranges/value-range.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import type { Step } from "../../core/step.ts";
import type { Editor } from "../../ir/editor.ts";
import { isCheck } from "../../ir/effects.ts";
import { type Block, type Branch, type Division, type InstrOf, instrsOf } from "../../ir/ir.ts";
import type { Value } from "../../ir/operand.ts";
import { byName } from "../topics.ts";
import type { Check, RewriteEvent } from "./range-rewrites.ts";
import type { Uncovered, VersionEvent } from "./version-loops.ts";

export type RangeRefusal =
  | { kind: "give-up"; step: Step }
  | { kind: "unreached"; block: Block }
  | { kind: "value-kept"; value: Value; range: ValueRange }
  | (RewriteEvent & { kind: "check-kept"; lengths: ValueRange; edit: Editor })
  | { kind: "size-kept"; instr: InstrOf<"checksize">; range: ValueRange }
  | { kind: "divisor-kept"; instr: Division; range: ValueRange }
  | { kind: "division-kept"; instr: Division; ranges: readonly ValueRange[] }
  | { kind: "division-wanted"; instr: Division }
  | { kind: "undecided"; instr: Branch; ranges: readonly ValueRange[] }
  | (VersionEvent & { kind: "not-versioned" })
  | { kind: "uncovered"; check: Check; header: Block; reason: Uncovered };

/** By name only: on a line, the range of each temporary would hide the checks. */
export function declineValues(
  { fn, table }: Ranges,
  events: readonly RewriteEvent[],
  inquiry: Inquiry<RangeRefusal>,
): void {
  const computed = instrsOf(fn).flatMap((instr) => (isCheck(instr) || instr.op === "assume" ? [] : instr.results));
  const replaced = new Set(events.flatMap((event) => (event.kind === "single-value" ? event.value : [])));
  for (const value of [...fn.params, ...computed]) {
    const range = table[value.id];
    if (range !== EMPTY && !replaced.has(value))
      inquiry.declined(byName([value]), { kind: "value-kept", value, range });
  }
}
