// Scalar replacement across trips (Callahan, Carr and Kennedy, "Improving Register Allocation for Subscripted
// Variables"; Carr and Kennedy for bodies that branch), also known as predictive commoning. If a trip loads the cell that
// the trip before it stored or loaded, a φ carries the value instead. A longer distance is a chain of these: f[i - 2] comes
// from f[i - 1], and that from the store to f[i]. The first trip has none before it, so it is peeled off and keeps its
// loads. Needs SSA form. The papers use dependence analysis, and bridge gaps in a chain; this compares linear addresses.
import type { Aliases } from "../../analysis/alias/alias.ts";
import { bodyOf, type Writer } from "../../analysis/loops/loop-analysis.ts";
import { spareRegistersIn } from "../../analysis/loops/loop-registers.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import { expose, type Steps } from "../../core/step.ts";
import type { Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import { type Block, instrCount, type Load, type Phi, type Store } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";
import { SsaUpdater } from "../../ssa/updater.ts";
import { type HeldValues, ReuseFinder, type SharedCell, type Unmatched } from "./carry-search.ts";
import { innermostLoops, type LoopQueue, peelFirstTrip, regionSizeOf, removeSingleInputPhis } from "./copy-region.ts";
import { declineOuterLoops, type OuterLoop } from "./loop-topics.ts";

export const MAX_CARRY_SIZE = 100;
/** A function may grow by this many instructions, and by an eighth. */
const BASE_BUDGET = 300;

export type CarryEvent =
  | { kind: "peel"; header: Block; first: Block }
  | { kind: "carry"; load: Load; store: Store; phi: Phi }
  | { kind: "reuse"; load: Load; earlier: Load; phi: Phi }
  | KeptLoad;

type Hindrance = Writer | "some-trips" | "budget" | "registers";

export type KeptLoad =
  | { kind: "not-carried"; load: Load; store: Store; reason: Hindrance }
  | { kind: "not-reused"; load: Load; earlier: Load; reason: Hindrance };

export type CarryRefusal =
  | KeptLoad
  | OuterLoop
  | { kind: "several-latches"; header: Block }
  | { kind: "too-long"; header: Block; size: number }
  | { kind: "unmatched"; load: Load; header: Block; reason: Unmatched };

interface Reuse extends SharedCell {
  readonly held: HeldValues;
}

export interface CarryState extends LoopQueue {
  readonly cells: SharedCell[];
  readonly reuses: Reuse[];
  readonly size: number;
  /** Before this loop is copied. */
  readonly budget: number;
}

type CarryInquiry = Inquiry<CarryRefusal> | null;

export function* carryValues(edit: Editor, aliases: Aliases, inquiry: CarryInquiry): Steps<CarryEvent, CarryState> {
  let budget = BASE_BUDGET + instrCount(edit.fn) / 8;
  const loops = innermostLoops(edit);
  if (inquiry) declineOuterLoops(edit, inquiry);
  for (const loop of loops) {
    const { header } = loop;
    const size = regionSizeOf(loop.blocks);
    const kind = loop.latches.length > 1 ? "several-latches" : size > MAX_CARRY_SIZE ? "too-long" : null;
    if (kind) {
      inquiry?.declined([...loop.blocks], { kind, header, size });
      continue;
    }
    const state: CarryState = { loops, loop, cells: [], reuses: [], size, budget };
    yield expose(state);
    yield* findReuses(edit, aliases, state, inquiry);
    if (size > budget) {
      for (const reuse of state.reuses) yield keep(reuse, "budget", inquiry);
    } else if (state.reuses.length > 0) {
      budget -= size;
      yield* carry(edit, loop, state.reuses, inquiry);
    }
  }
}

function* findReuses(
  edit: Editor,
  aliases: Aliases,
  { loop, cells, reuses }: CarryState,
  inquiry: CarryInquiry,
): Generator<CarryEvent> {
  const finder = new ReuseFinder(edit, aliases, loop);
  for (const load of bodyOf(loop)) {
    if (load.op !== "load") continue;
    const cell = finder.match(load);
    if (typeof cell === "string") {
      inquiry?.declined(load, { kind: "unmatched", load, header: loop.header, reason: cell });
      continue;
    }
    cells.push(cell);
    const held = finder.valuesOf(cell);
    if (!(held instanceof Map)) yield keep(cell, held, inquiry);
    // A wait for a store is worth a spill of something else. A plain load is not.
    else if (cell.source.op === "load" && spareRegistersIn(edit, loop) <= reuses.length)
      yield keep(cell, "registers", inquiry);
    else reuses.push({ ...cell, held });
  }
}

function keep({ load, source }: SharedCell, reason: Hindrance, inquiry: CarryInquiry): KeptLoad {
  const refusal: KeptLoad =
    source.op === "store"
      ? { kind: "not-carried", load, store: source, reason }
      : { kind: "not-reused", load, earlier: source, reason };
  inquiry?.declined(source.op === "store" ? [load, source] : load, refusal);
  return refusal;
}

function* carry(
  edit: Editor,
  loop: Loop<Block>,
  reuses: readonly Reuse[],
  inquiry: CarryInquiry,
): Generator<CarryEvent> {
  const { header } = loop;
  const [latch] = loop.latches;
  const values = reuses.map(({ load, held }) => {
    const cell = new SsaUpdater(edit, load.results[0], load.span);
    for (const [block, value] of held) cell.define(block, value);
    return cell.atEnd(latch);
  });
  const first = peelFirstTrip(edit, loop);
  const phis = reuses.map(({ load }, k) => {
    const arriving = (pred: Block): Operand => (pred === latch ? values[k] : first.operandFor(values[k]));
    return edit.addPhi(header, edit.fn.names.like(load.results[0]), arriving, load.span);
  });
  removeSingleInputPhis(edit, first.blockFor(header));
  yield { kind: "peel", header, first: first.blockFor(header) };
  for (const [k, { load, source }] of reuses.entries()) {
    inquiry?.acts([load, source]);
    edit.replace(load, phis[k].results[0]);
    yield source.op === "store"
      ? { kind: "carry", load, store: source, phi: phis[k] }
      : { kind: "reuse", load, earlier: source, phi: phis[k] };
  }
}
