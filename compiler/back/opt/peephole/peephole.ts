// Peephole optimization (McKeeman, "Peephole Optimization"). The window slides up each block, so that it always knows
// which registers and slots are still to be read. Needs allocated registers. No rule writes a register that the
// function did not write before, so the frame stays right.

import type { BitSet } from "../../../core/bit-set.ts";
import { drain, expose, type Steps } from "../../../core/step.ts";
import { solve } from "../../../graph/dataflow.ts";
import type { Location, MachineBlock, MachineFunction, MachineInstr } from "../../../machine/ir.ts";
import { showLocation } from "../../../machine/print.ts";
import type { Target } from "../../../machine/target/target.ts";
import { type Rewrite, RULES, type Rule } from "./rules.ts";
import { locationOf, Window } from "./window.ts";

interface Match {
  readonly rule: Rule;
  readonly old: MachineInstr;
  readonly partner: MachineInstr | undefined;
  /** As it was when the rule matched. */
  readonly window: readonly MachineInstr[];
}

export type PeepholeEvent = Match & ({ kind: "delete" } | { kind: "rewrite" | "merge"; result: MachineInstr });

/** A change can make work for the window where it has already been, but seldom twice over. */
const MOST_SWEEPS = 3;

export function* peephole(fn: MachineFunction, target: Target): Steps<PeepholeEvent, Target> {
  yield expose(target);
  let changed = true;
  for (let sweep = 0; changed && sweep < MOST_SWEEPS; sweep++) {
    changed = false;
    const liveOut = livePlaces(fn, target);
    for (const block of fn.blocks) {
      for (const event of slide(block, liveOut[block.id], target)) {
        changed = true;
        yield event;
      }
    }
  }
}

function* slide({ instrs }: MachineBlock, live: BitSet, target: Target): Generator<PeepholeEvent> {
  const window = new Window(target, instrs, (location) => live.has(factOf(location, target)));
  while (window.end >= 0) {
    const event = applyFirstRule(window, instrs);
    if (event) yield event;
    else stepBack(instrs[window.end--], live, target);
  }
}

function applyFirstRule(window: Window, instrs: MachineInstr[]): PeepholeEvent | null {
  for (const rule of RULES) {
    const rewrite = rule.apply(window);
    if (rewrite) return perform(rule, rewrite, window, instrs);
  }
  return null;
}

function perform(rule: Rule, rewrite: Rewrite, window: Window, instrs: MachineInstr[]): PeepholeEvent {
  const { result, partner, absorbs } = rewrite;
  const { start } = window;
  const match: Match = { rule, old: window.last, partner, window: instrs.slice(start, window.end + 1) };
  if (!result) {
    instrs.splice(window.end--, 1);
    return { kind: "delete", ...match };
  }
  instrs[window.end] = result;
  if (!partner || !absorbs) return { kind: "rewrite", ...match, result };
  instrs.splice(instrs.indexOf(partner, start), 1);
  window.end--;
  return { kind: "merge", ...match, result };
}

/** The registers come first, and then the slots. */
function factOf(location: Location, { registerNames }: Target): number {
  return location.kind === "register" ? location.register : registerNames.length + location.slot;
}

/** Changes what is live after an instruction into what is live before it. */
function stepBack({ operands, clobbers }: MachineInstr, live: BitSet, target: Target): void {
  for (const register of clobbers) live.delete(register);
  for (const operand of operands) if (operand.role === "def") live.delete(factOf(locationOf(operand), target));
  for (const operand of operands) if (operand.role === "use") live.add(factOf(locationOf(operand), target));
}

/** By block id, at the block's end. Nothing is live at a return: the epilogue restores what the caller needs. */
function livePlaces(fn: MachineFunction, target: Target): readonly BitSet[] {
  const registers = target.registerNames.length;
  const solution = solve(fn, {
    direction: "backward",
    meet: "union",
    size: registers + fn.words.slots,
    describe: (fact) => target.registerNames[fact] ?? showLocation({ kind: "slot", slot: fact - registers }, target),
    transfer: ({ instrs }, live) => {
      for (let at = instrs.length - 1; at >= 0; at--) stepBack(instrs[at], live, target);
    },
  });
  return drain(solution).atExit;
}
