// Register promotion (Cooper and Lu, "Register Promotion in C Programs"). Needs SSA form and the alias analysis. A word
// with an invariant address is loaded in the loop's landing pad, lives in SSA values, and is stored at the exits.
// Beyond the paper, a word that other loads may read keeps its stores, and loses only its own loads.
// A trap skips the store at an exit, but memory cannot be observed after one. HSSA's μs and χs replace the paper's tag sets.
import type { Aliases } from "../../analysis/alias/alias.ts";
import { hssaOf } from "../../analysis/hssa/hssa.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import { invariant, present } from "../../core/invariant.ts";
import { entryFor } from "../../core/maps.ts";
import { expose, type Steps } from "../../core/step.ts";
import type { Edge } from "../../graph/graph.ts";
import { exitsOf, type Loop } from "../../graph/loops.ts";
import { redraft } from "../../ir/clone.ts";
import type { Editor } from "../../ir/editor.ts";
import { guardOf, isAccess, isBodyInstr } from "../../ir/effects.ts";
import { type Access, type Block, type Draft, instrsOf, type Load } from "../../ir/ir.ts";
import type { Operand, Value } from "../../ir/operand.ts";
import { replaceWithSsaValues, variableFor } from "./cell-values.ts";
import { type PlanEvent, type PromoteRefusal, type Promotion, planPromotions } from "./promote-plan.ts";

export type PromoteEvent =
  | PlanEvent
  | { kind: "constant"; load: Load; value: Operand }
  | {
      kind: "promote";
      header: Block;
      address: Operand;
      pad: Block;
      first: Value | null;
      exits: Block[];
      keepsStores: boolean;
    };

/** A loop that has its landing pad, and a block of its own on each edge that leaves it. */
interface PreparedLoop {
  readonly loop: Loop<Block>;
  readonly pad: Block;
  readonly exits: Block[];
}

export function* promote(
  edit: Editor,
  aliases: Aliases,
  inquiry: Inquiry<PromoteRefusal> | null,
): Steps<PromoteEvent, readonly Promotion[]> {
  const plan: Promotion[] = [];
  yield expose(plan);
  let anyAccess = false;
  for (const load of instrsOf(edit.fn)) {
    anyAccess ||= isAccess(load);
    const value = load.op === "load" && aliases.module.constantAt(load);
    if (!value) continue;
    edit.replace(load, value);
    yield { kind: "constant", load, value };
  }
  if (!anyAccess || edit.loops.all.length === 0) return;
  yield* planPromotions(hssaOf(aliases), plan, inquiry);
  if (plan.length === 0) return;
  const sites = prepareLoops(edit, plan);
  for (const promotion of plan) {
    inquiry?.acts(promotion.accesses);
    yield promoteWord(edit, promotion, present(sites.get(promotion.header), "prepared loop"));
  }
}

function prepareLoops(edit: Editor, plan: readonly Promotion[]): Map<Block, PreparedLoop> {
  const headers = new Set(plan.map(({ header }) => header));
  const writing = new Set(
    plan.filter(({ accesses, reader }) => !reader && accesses.some(isStore)).map(({ header }) => header),
  );
  const chosen = (): Loop<Block>[] => edit.loops.all.filter(({ header }) => headers.has(header));
  const pads = new Map(chosen().map((loop) => [loop.header, edit.landingPad(loop)]));
  const loops = chosen().map((loop) => ({ loop, edges: writing.has(loop.header) ? exitsOf(loop) : [] }));
  // One edge may leave several loops, and is split once.
  const exitBlocks = new Map<string, Block>();
  function exitBlockOn({ from, to }: Edge<Block>): Block {
    if (to.preds.length === 1) return to;
    return entryFor(exitBlocks, `${from.id} ${to.id}`, () => edit.splitEdge(from, to, edit.fn.names.label("exit")));
  }
  const sites = new Map<Block, PreparedLoop>();
  for (const { loop, edges } of loops) {
    sites.set(loop.header, { loop, pad: present(pads.get(loop.header), "landing pad"), exits: edges.map(exitBlockOn) });
  }
  return sites;
}

function isStore({ op }: Access): boolean {
  return op === "store";
}

function promoteWord(edit: Editor, promotion: Promotion, site: PreparedLoop): PromoteEvent {
  const { header, accesses, safety } = promotion;
  const { pad } = site;
  const [{ alias, span, args }] = accesses;
  const address = computedInPad(edit, site, args[0]);
  const model = variableFor(edit, address.kind === "symbol" ? address.name : "cell", alias);
  const first = safety.by === "store" ? null : model;
  if (first) {
    const guard = guardInPad(edit, promotion, site);
    edit.append(pad, { op: "load", alias, results: [first], args: guard ? [address, guard] : [address] }, span);
  }
  const store = accesses.find(isStore);
  const keepsStores = promotion.reader !== null;
  const exits = store && !keepsStores ? site.exits : [];
  replaceWithSsaValues(
    edit,
    { model, accesses, start: first && { block: pad, value: first }, keepsStores },
    exits,
    (exit, value) => {
      const draft: Draft = { op: "store", alias, results: [], args: [address, value] };
      edit.insertBefore(exit.body[0] ?? exit.terminator, draft, store?.span);
    },
  );
  return { kind: "promote", header, address, pad, first, exits, keepsStores };
}

function guardInPad(edit: Editor, { safety }: Promotion, site: PreparedLoop): Operand | undefined {
  if (safety.by === "earlier") {
    const guard = edit.fn.names.temporary("g");
    edit.append(site.pad, { op: "assume", results: [guard], args: [] }, safety.access.span);
    return guard;
  }
  const guard = safety.by === "guard" ? guardOf(safety.load) : undefined;
  return guard && computedInPad(edit, site, guard);
}

/** An invariant operand. What the loop computes of it, which is pure, is computed again in the pad. */
function computedInPad(edit: Editor, site: PreparedLoop, operand: Operand): Operand {
  const definition = edit.definitionOf(operand);
  if (!definition || !site.loop.blocks.has(definition.block)) return operand;
  invariant(isBodyInstr(definition), "an invariant address depends on a φ of its loop");
  const args = definition.args.map((arg) => computedInPad(edit, site, arg));
  if (definition.op === "copy") return args[0];
  const result = edit.fn.names.temporary();
  edit.append(site.pad, redraft(definition, [result], args), definition.span);
  return result;
}
