// The garbage collector frees an array that no pointer leads into. Once `a + 8i` is a variable of its own, `a` may be
// dead, and if that variable points outside the array while something is allocated, the array is lost.
import { bodyOf } from "../../analysis/loops/loop-analysis.ts";
import { resultOf } from "../../analysis/loops/ssa-graph.ts";
import { entryFor } from "../../core/maps.ts";
import { reachableFrom } from "../../graph/graph.ts";
import type { Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import { calleeName, isAccess, mayAllocate } from "../../ir/effects.ts";
import { type Block, type Instr, instrsOf } from "../../ir/ir.ts";
import { COPY } from "../../ir/library.ts";
import type { Operand } from "../../ir/operand.ts";
import { type Induction, isScaling, type Reduction, startsAndStepsOf } from "./induction.ts";

/** No run is long enough for steps of this size to wrap around. */
const MAX_STRIDE = 2n ** 16n;

const POINTER_OPS: ReadonlySet<string> = new Set(["add", "sub", "copy", "phi", "select"]);

export class GcSafety {
  private addresses: Set<Operand> | null = null;
  private readonly allocating = new Map<Loop<Block>, boolean>();

  constructor(private readonly edit: Editor) {}

  /** Values have no pointer type, so this is whatever a load, a store or a copy of cells gets its address from. */
  isAddress(instr: Instr): boolean {
    this.addresses ??= addressesIn(this.edit);
    return this.addresses.has(resultOf(instr));
  }

  /** Whether the address that this reduction gives could be all that holds its array, and lie outside it. */
  mayHideArray(induction: Induction, reduction: Reduction): boolean {
    if (isScaling(reduction) || !this.allocates(induction.loop)) return false;
    const { starts, steps } = startsAndStepsOf(this.edit, induction);
    if (!starts.every((start) => start.kind === "const")) return true;
    if (reduction.by.kind === "const") return false;
    // An offset that starts at or after the first cell and only rises leaves the array for good, if it leaves at all.
    const rises = steps.every((step) => step !== null && step >= 0n && step <= MAX_STRIDE);
    return !(reduction.op === "add" && rises && starts.every((start) => start.value >= 0n && start.value < 2n ** 62n));
  }

  /** The collector runs only when something is allocated, which any call may do. */
  private allocates(loop: Loop<Block>): boolean {
    return entryFor(this.allocating, loop, () => bodyOf(loop).some(mayAllocate));
  }
}

function addressesIn(edit: Editor): Set<Operand> {
  const addresses = new Set<Operand>();
  for (const instr of instrsOf(edit.fn)) {
    if (isAccess(instr)) addresses.add(instr.args[0]);
    if (instr.op === "call" && calleeName(instr) === COPY.name) {
      for (const address of instr.args.slice(1, 3)) addresses.add(address);
    }
  }
  return reachableFrom(addresses, (address) => {
    const definition = edit.definitionOf(address);
    return definition && POINTER_OPS.has(definition.op) ? definition.args : [];
  });
}
