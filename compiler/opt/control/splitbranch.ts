// Branch splitting, as in the Factor compiler (Vondrak, "Global Value Numbering in Factor"), also called jump threading.
// Where the branch that ends a small join is known on one of the edges into it, that edge gets its own copy of the join.
// Needs and keeps SSA form. Only `flag-exits.ts` copies the head of a cycle, and a reducible graph stays reducible.
// Factor splits any short join, before SSA construction; this splits only where it learns something of the branch.
import type { Inquiry } from "../../core/inquiry.ts";
import { expose, type Steps } from "../../core/step.ts";
import { retreatingEdges, reversePostorder } from "../../graph/graph.ts";
import { type Copies, copyBlocks } from "../../ir/clone.ts";
import { replaceKeepingName } from "../../ir/copies.ts";
import type { Editor } from "../../ir/editor.ts";
import { type Block, type Branch, instrCount, phiArg, valuesDefinedIn } from "../../ir/ir.ts";
import { removeUnreachable, type UnreachableEvent } from "../branches.ts";
import { inlineSizeOf } from "../calls/inline-cost.ts";
import { repairSsa } from "../loops/copy-region.ts";
import { type BranchOutcome, outcomeOnEdge } from "./edge-outcome.ts";
import { exitAtFlags, type FlagExitEvent, type FlagExitRefusal } from "./flag-exits.ts";

export const MAX_JOIN_SIZE = 8;
/** Longer blocks are not even looked at. */
export const MAX_JOIN_LENGTH = 4 * MAX_JOIN_SIZE;

type CopyLimit = "loop" | "too-big" | "budget" | "far-uses";

export type SplitEvent =
  | { kind: "split-branch"; pred: Block; join: Block; copy: Block; outcome: BranchOutcome }
  | { kind: "last-edge"; pred: Block; join: Block; target: Block }
  | FlagExitEvent
  | NotSplit
  | UnreachableEvent;

type NotSplit = { kind: "not-split"; pred: Block; join: Block; reason: CopyLimit };

export type SplitRefusal = NotSplit | FlagExitRefusal | { kind: "no-join" | "too-long" | "unknown"; join: Block };

/** Both start in proportion to the function, which keeps its growth and the pass's time linear. */
export interface Budget {
  instructions: number;
  /** Repairing SSA form searches from each use back to the join. This bounds the blocks on those ways. */
  search: number;
}

type KnownEdge = { readonly pred: Block; readonly outcome: BranchOutcome };

export function* splitBranches(edit: Editor, inquiry: Inquiry<SplitRefusal> | null): Steps<SplitEvent, Budget> {
  let order = reversePostorder(edit.fn);
  const headers = new Set(retreatingEdges(edit.fn, order).map(({ to }) => to));
  const budget = { instructions: 100 + (instrCount(edit.fn) >> 1), search: 5000 + 20 * order.length };
  yield expose(budget);
  yield* exitAtFlags(edit, order, headers, budget, inquiry);
  if (edit.edits > 0) order = reversePostorder(edit.fn);

  const ranks = new Map(order.map((block, rank) => [block, rank]));
  for (const join of order) {
    const branch = join.terminator;
    if (branch.op !== "branch") continue;
    const known = knownEdgesOf(edit, branch);
    if (typeof known === "string") {
      inquiry?.declined(topicOf(join), { kind: known, join });
      continue;
    }

    const size = inlineSizeOf([join]);
    const search = searchLength(edit, join, ranks);
    const reason = headers.has(join) ? "loop" : refusalOf(size, known.length, search, budget);
    if (reason) {
      const refusal: NotSplit = { kind: "not-split", pred: known[0].pred, join, reason };
      inquiry?.declined(topicOf(join), refusal);
      yield refusal;
      continue;
    }
    budget.instructions -= size * known.length;
    budget.search -= search;
    yield* splitJoin(edit, join, known, inquiry);
  }
  if (edit.edits > 0) yield* removeUnreachable(edit);
}

function knownEdgesOf(edit: Editor, branch: Branch): KnownEdge[] | "no-join" | "too-long" | "unknown" {
  const { preds, body } = branch.block;
  if (preds.length < 2) return "no-join";
  if (body.length > MAX_JOIN_LENGTH) return "too-long";
  const known = preds.flatMap((pred) => {
    const outcome = outcomeOnEdge(edit, pred, branch);
    return outcome ? [{ pred, outcome }] : [];
  });
  return known.length > 0 ? known : "unknown";
}

/** The branch, and the φs that it tests. */
function topicOf({ phis, terminator }: Block): object[] {
  return [terminator, ...phis.filter(({ results }) => terminator.args.some((arg) => arg === results[0]))];
}

function refusalOf(size: number, copies: number, search: number, budget: Budget): CopyLimit | null {
  if (size > MAX_JOIN_SIZE) return "too-big";
  if (size * copies > budget.instructions) return "budget";
  return search > budget.search ? "far-uses" : null;
}

function* splitJoin(
  edit: Editor,
  join: Block,
  known: KnownEdge[],
  inquiry: Inquiry<SplitRefusal> | null,
): Generator<SplitEvent> {
  // If every edge is known, the last one keeps the original.
  const last = known.length === join.preds.length ? known.pop() : undefined;
  const copies: Copies[] = [];
  for (const { pred, outcome } of known) {
    inquiry?.acts(topicOf(join));
    const chosen = new Map(join.phis.map((phi) => [phi.results[0], phiArg(phi, pred)]));
    const made = copyBlocks(edit, [join], pred, chosen);
    const copy = made.blockFor(join);
    edit.redirect(pred, join, copy);
    if (outcome.target) edit.jump(copy, outcome.target);
    copies.push(made);
    yield { kind: "split-branch", pred, join, copy, outcome };
  }
  repairSsa(edit, [join], copies);
  if (join.preds.length === 1) for (const phi of [...join.phis]) replaceKeepingName(edit, phi, phi.args[0]);
  if (last?.outcome.target) {
    inquiry?.acts(topicOf(join));
    edit.jump(join, last.outcome.target);
    yield { kind: "last-edge", pred: last.pred, join, target: last.outcome.target };
  }
}

/** An estimate, from how far down the order each of the join's values is last used. */
function searchLength(edit: Editor, join: Block, ranks: ReadonlyMap<Block, number>): number {
  const start = ranks.get(join) ?? 0;
  let length = 0;
  for (const value of valuesDefinedIn(join)) {
    const places = edit
      .usersOf(value)
      .flatMap((user) => (user.op === "phi" ? user.from.filter((_, k) => user.args[k] === value) : user.block));
    length += places.reduce((furthest, block) => Math.max(furthest, (ranks.get(block) ?? start) - start), 0);
  }
  return length;
}
