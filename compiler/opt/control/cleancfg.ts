// Clean (Cooper and Torczon, "Engineering a Compiler", section 10.2): folds useless branches, removes empty blocks and
// merges straight lines. Needs and keeps SSA form, so an empty block stays if a φ needs it. The book's fourth rewrite,
// branch hoisting, removes a join and so loses dominance: `splitbranch` does it, only where it decides the branch.
import type { Steps } from "../../core/step.ts";
import { retreatingEdges, reversePostorder } from "../../graph/graph.ts";
import type { Editor } from "../../ir/editor.ts";
import { type Block, type Instr, type Phi, phiArg } from "../../ir/ir.ts";
import { type Operand, sameOperand } from "../../ir/operand.ts";
import { constantTarget, type FoldEvent, foldBranches } from "../branches.ts";
import { setPhiArgs } from "../loops/copy-region.ts";

export type CleanEvent =
  | FoldEvent
  | { kind: "useless-branch"; block: Block; target: Block }
  | { kind: "empty-block"; block: Block; preds: readonly Block[]; target: Block }
  | { kind: "keep-block"; block: Block; target: Block; obstacle: Obstacle }
  | { kind: "merge"; block: Block; absorbed: Block };

/** Why an empty block stays. */
export type Obstacle =
  { reason: "loop" } | { reason: "phi-used"; phi: Phi } | { reason: "phi-conflict"; phi: Phi; fork: Block };

export function* cleanCfg(edit: Editor): Steps<CleanEvent> {
  const explained = new Set<Block>();
  for (let edits = -1; edits !== edit.edits; ) {
    edits = edit.edits;
    yield* foldBranches(edit, constantTarget);
    yield* cleanOnce(edit, explained);
  }
}

/** One walk in postorder, so that what follows a block is clean before the block is looked at. */
function* cleanOnce(edit: Editor, explained: Set<Block>): Steps<CleanEvent> {
  const order = reversePostorder(edit.fn);
  const headers = new Set(retreatingEdges(edit.fn, order).map(({ to }) => to));
  const bypassed: Block[] = [];
  for (const block of order.reverse()) {
    // A straight line is merged from its first block, or its instructions would be moved again and again.
    if (block.preds.length === 1 && block.preds[0].succs.length === 1) continue;
    while (block.succs.length === 1 && block.succs[0].preds.length === 1 && block.succs[0] !== block) {
      const [absorbed] = block.succs;
      edit.mergeSuccessor(block);
      yield { kind: "merge", block, absorbed };
    }
    if (block.succs.length !== 1 || block.body.length > 0 || block.preds.length === 0) continue;

    const [target] = block.succs;
    const obstacle = obstacleTo(edit, block, headers);
    if (obstacle) {
      if (!explained.has(block)) yield { kind: "keep-block", block, target, obstacle };
      explained.add(block);
      continue;
    }
    const preds = [...block.preds];
    const forks = preds.filter((pred) => pred.succs.includes(target));
    bypass(edit, block);
    bypassed.push(block);
    yield { kind: "empty-block", block, preds, target };
    for (const fork of forks) yield { kind: "useless-branch", block: fork, target };
  }
  if (bypassed.length > 0) edit.removeBlocks(bypassed);
}

function obstacleTo(edit: Editor, block: Block, headers: ReadonlySet<Block>): Obstacle | null {
  const [target] = block.succs;
  // Loop passes do best with one way into a loop and one way back.
  if (headers.has(block) || (headers.has(target) && block.preds.length > 1)) return { reason: "loop" };
  for (const phi of block.phis) {
    const onlyPassesOn = (user: Instr): boolean =>
      user.op === "phi" && user.args.every((arg, k) => arg !== phi.results[0] || user.from[k] === block);
    if (!edit.usersOf(phi.results[0]).every(onlyPassesOn)) return { reason: "phi-used", phi };
  }
  for (const fork of block.preds) {
    if (!fork.succs.includes(target)) continue;
    const phi = target.phis.find((next) => !sameOperand(phiArg(next, fork), argThrough(edit, next, block, fork)));
    if (phi) return { reason: "phi-conflict", phi, fork };
  }
  return null;
}

/** What a φ receives when control comes from `pred` by way of the empty `block`. */
function argThrough(edit: Editor, phi: Phi, block: Block, pred: Block): Operand {
  const arg = phiArg(phi, block);
  const definition = edit.definitionOf(arg);
  return definition?.op === "phi" && definition.block === block ? phiArg(definition, pred) : arg;
}

/** Leads the predecessors of an empty block past it, and cuts it off. Deleting blocks is cheaper all at once. */
function bypass(edit: Editor, block: Block): void {
  const [target] = block.succs;
  for (const pred of [...block.preds]) {
    const args = target.phis.map((phi) => argThrough(edit, phi, block, pred));
    edit.redirect(pred, block, target);
    setPhiArgs(edit, target, pred, args);
  }
  edit.terminate(block, { op: "unreachable", results: [], args: [] }, []);
}
