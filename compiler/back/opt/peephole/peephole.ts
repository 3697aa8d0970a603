// Peephole optimization (McKeeman, "Peephole Optimization"). The window slides up each block, so that it always knows
// which registers and slots are still to be read. Needs allocated registers. No rule writes a register that the
// function did not write before, so the frame stays right.
import { BitSet } from "../../../core/bit-set.ts";
import type { Inquiry } from "../../../core/inquiry.ts";
import { drain, expose, type Steps } from "../../../core/step.ts";
import { solve } from "../../../graph/dataflow.ts";
import { stepBack } from "../../../machine/analysis/liveness.ts";
import type { MachineEditor } from "../../../machine/editor.ts";
import type { Location, MachineBlock, MachineFunction, MachineInstr } from "../../../machine/ir.ts";
import { showLocation } from "../../../machine/print.ts";
import type { Target } from "../../../machine/target/target.ts";
import { type Rewrite, RULES, type Rule } from "./rules.ts";
import { locationOf, type Miss, Window } from "./window.ts";

interface Match {
  readonly rule: Rule;
  readonly old: MachineInstr;
  readonly partner: MachineInstr | undefined;
  /** As it was when the rule matched. */
  readonly window: readonly MachineInstr[];
}

export type PeepholeEvent = Match & ({ kind: "delete" } | { kind: "rewrite" | "merge"; result: MachineInstr });

/** `last` is the instruction at the window's end. A move that no pattern fits is `needed`. */
export type PeepholeRefusal = { last: MachineInstr } & ((Miss & { rule: Rule }) | { kind: "needed" });

/** A change can make work for the window where it has already been, but seldom twice over. */
const MAX_SWEEPS = 3;

export function* peephole(
  edit: MachineEditor,
  inquiry: Inquiry<PeepholeRefusal> | null = null,
): Steps<PeepholeEvent, Target> {
  const { fn, target } = edit;
  yield expose(target);
  let changed = true;
  let refusals: PeepholeRefusal[] | null = null;
  /** The blocks in which no rule fitted, and what was then live at their ends. */
  const settled = new Map<MachineBlock, BitSet>();
  for (let sweep = 0; changed && sweep < MAX_SWEEPS; sweep++) {
    changed = false;
    // Only those of the last sweep are about the code that stays.
    refusals = inquiry && [];
    const liveOut = liveLocations(fn, target);
    for (const block of fn.blocks) {
      if (!inquiry && settled.get(block)?.equals(liveOut[block.id])) continue;
      settled.set(block, liveOut[block.id]);
      for (const event of slide(edit, block, liveOut[block.id].clone(), refusals)) {
        changed = true;
        settled.delete(block);
        inquiry?.acts([event.old, event.partner ?? []].flat());
        yield event;
      }
    }
  }
  for (const refusal of refusals?.reverse() ?? [])
    inquiry?.declined("partner" in refusal ? [refusal.last, refusal.partner] : refusal.last, refusal);
}

function* slide(
  edit: MachineEditor,
  block: MachineBlock,
  live: BitSet,
  refusals: PeepholeRefusal[] | null,
): Generator<PeepholeEvent> {
  const { target } = edit;
  const window = new Window(target, block.instrs, (location) => live.has(factOf(location, target)), refusals && []);
  while (window.end >= 0) {
    const event = applyFirstRule(edit, block, window, refusals);
    if (event) yield event;
    else stepLocationsBack(block.instrs[window.end--], live, target);
  }
}

function applyFirstRule(
  edit: MachineEditor,
  block: MachineBlock,
  window: Window,
  refusals: PeepholeRefusal[] | null,
): PeepholeEvent | null {
  const { last, misses } = window;
  const before = refusals?.length;
  for (const rule of RULES) {
    const rewrite = rule.apply(window);
    if (misses) for (const miss of misses.splice(0)) refusals?.push({ ...miss, rule, last });
    if (rewrite) return perform(edit, block, window, rule, rewrite);
  }
  if (last.opcode === "move" && refusals?.length === before) refusals?.push({ kind: "needed", last });
  return null;
}

function perform(
  edit: MachineEditor,
  block: MachineBlock,
  window: Window,
  rule: Rule,
  rewrite: Rewrite,
): PeepholeEvent {
  const { result, partner, absorbs } = rewrite;
  const { start } = window;
  const match: Match = { rule, old: window.last, partner, window: block.instrs.slice(start, window.end + 1) };
  if (!result) {
    edit.splice(block, window.end--, 1);
    return { kind: "delete", ...match };
  }
  edit.splice(block, window.end, 1, result);
  if (!partner || !absorbs) return { kind: "rewrite", ...match, result };
  edit.splice(block, block.instrs.indexOf(partner, start), 1);
  window.end--;
  return { kind: "merge", ...match, result };
}

/** The registers come first, and then the slots. */
function factOf(location: Location, { registerNames }: Target): number {
  return location.kind === "register" ? location.register : registerNames.length + location.slot;
}

function stepLocationsBack(instr: MachineInstr, live: BitSet, target: Target): void {
  for (const register of instr.clobbers) live.delete(register);
  stepBack(instr, live, (operand) => factOf(locationOf(operand), target));
}

/** By block id, at the block's end. Nothing is live at a return: the epilogue restores what the caller needs. */
function liveLocations(fn: MachineFunction, target: Target): readonly BitSet[] {
  const registers = target.registerNames.length;
  const size = registers + fn.words.slots;
  // By block id: what is live at its start if nothing is at its end, and if everything is.
  const [least, most]: BitSet[][] = [[], []];
  for (const { id, instrs } of fn.blocks) {
    [least[id], most[id]] = [new BitSet(size), BitSet.full(size)];
    for (let at = instrs.length - 1; at >= 0; at--) {
      stepLocationsBack(instrs[at], least[id], target);
      stepLocationsBack(instrs[at], most[id], target);
    }
  }
  const solution = solve(fn, {
    direction: "backward",
    meet: "union",
    size,
    describe: (fact) => target.registerNames[fact] ?? showLocation({ kind: "slot", slot: fact - registers }, target),
    transfer: ({ id }, live) => live.intersect(most[id]).union(least[id]),
  });
  return drain(solution).atExit;
}
