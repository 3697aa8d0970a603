// Which regions each function may read (REF) and write (MOD), itself or through the functions it calls.

import { BitSet } from "../../core/bit-set.ts";
import { present } from "../../core/invariant.ts";
import { reversePostorder } from "../../graph/graph.ts";
import { calleeName, isAccess, isCall } from "../../ir/effects.ts";
import type { Access, Call, Instr } from "../../ir/ir.ts";
import type { FunctionNodes } from "./constraints.ts";
import type { Footprint, Regions } from "./regions.ts";

export type Direction = "reads" | "writes";
export type ModRef = Readonly<Record<Direction, BitSet>>;

interface CallNode extends ModRef {
  readonly id: number;
  readonly label: string;
  readonly preds: CallNode[];
  readonly succs: CallNode[];
}

export function accessFootprint(regions: Regions, frame: FunctionNodes, { alias, args }: Access): Footprint {
  return alias === "any" ? regions.anywhere(alias) : regions.footprintOf(frame, args[0], alias);
}

/** For a call that leaves the module. An unknown callee may call back into it, and so reach anything. */
export function externFootprints(
  regions: Regions,
  frame: FunctionNodes,
  call: Call,
  direction: Direction,
): Footprint[] {
  const known = regions.constraints.library.get(calleeName(call) ?? "");
  return (
    known?.[direction].map((k) => regions.footprintOf(frame, call.args[k + 1], "any")) ?? [regions.anywhere("any")]
  );
}

export function touches(set: BitSet, { regions }: Footprint): boolean {
  return regions ? regions.some((region) => set.has(region)) : !set.isEmpty();
}

export function modRefOf(regions: Regions): ReadonlyMap<string, ModRef> {
  const { frames } = regions.constraints;
  const sets = (): ModRef => ({ reads: new BitSet(regions.count), writes: new BitSet(regions.count) });
  const nodes = new Map<string, CallNode>();
  for (const label of frames.keys()) nodes.set(label, { id: nodes.size, label, preds: [], succs: [], ...sets() });
  for (const frame of frames.values()) addOwnEffects(regions, frame, nodes);

  // Callees go first, so only recursion needs a function to be looked at again.
  const root: CallNode = { id: nodes.size, label: "", preds: [], succs: [...nodes.values()], ...sets() };
  const order = reversePostorder({ blocks: [root], names: { blockCount: nodes.size + 1 } });
  const pending = new Set(order.slice(1).reverse());
  const before = sets();
  for (const callee of pending) {
    pending.delete(callee);
    for (const caller of callee.preds) {
      for (const direction of ["reads", "writes"] as const) {
        before[direction].assign(caller[direction]);
        if (!caller[direction].union(callee[direction]).equals(before[direction])) pending.add(caller);
      }
    }
  }
  return nodes;
}

function addOwnEffects(regions: Regions, frame: FunctionNodes, nodes: ReadonlyMap<string, CallNode>): void {
  const node = present(nodes.get(frame.fn.name), "node of the call graph");
  function add(direction: Direction, footprint: Footprint): void {
    if (!footprint.regions) node[direction].fill();
    else for (const region of footprint.regions) node[direction].add(region);
  }
  function visit(instr: Instr): void {
    if (isAccess(instr)) add(instr.op === "load" ? "reads" : "writes", accessFootprint(regions, frame, instr));
    if (!isCall(instr)) return;
    const callee = nodes.get(calleeName(instr) ?? "");
    if (!callee) {
      for (const footprint of externFootprints(regions, frame, instr, "reads")) add("reads", footprint);
      for (const footprint of externFootprints(regions, frame, instr, "writes")) add("writes", footprint);
    } else if (callee.preds.at(-1) !== node) {
      callee.preds.push(node);
      node.succs.push(callee);
    }
  }
  for (const block of frame.fn.blocks) {
    for (const instr of block.body) visit(instr);
    visit(block.terminator);
  }
}
