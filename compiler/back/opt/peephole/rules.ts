// The peephole rules. Each looks at the last instruction of a window, and perhaps at one before it.
// They know only `move` and `const`, what other instructions mean, and where their operands may be.
// Each leaves fewer instructions, or simpler ones, or fewer reads of memory, so rewriting ends.
import { OPERATORS } from "../../../ir/operators.ts";
import { locationKey } from "../../../machine/allocation.ts";
import { behaviourOf, isWideConstant, onlyComputes } from "../../../machine/analysis/behaviour.ts";
import {
  ANYWHERE,
  def,
  loadConstant,
  located,
  move,
  use,
  withMachineOperands,
  withValue,
} from "../../../machine/build.ts";
import type { Location, MachineDraft, MachineInstr, MachineOperand } from "../../../machine/ir.ts";
import type { Effect, Term } from "../../../machine/target/meaning.ts";
import { constantOf } from "../machine-licm/share-constants.ts";
import { isAt, locationOf, type Window } from "./window.ts";

export interface Rewrite {
  /** Takes the place of the window's last instruction. Null deletes that. */
  readonly result: MachineInstr | null;
  /** An earlier instruction that the rule relies on. */
  readonly partner?: MachineInstr;
  /** The partner is deleted. */
  readonly absorbs?: true;
}

export interface Rule {
  readonly name: string;
  /** `a`, `b` and `c` are any places; `r` is a register, `s` a slot, `k` a constant and `m` an address. */
  readonly pattern: string;
  readonly why: string;
  readonly apply: (window: Window) => Rewrite | null;
}

function rule(name: string, pattern: string, apply: Rule["apply"], why: string): Rule {
  return { name, pattern, apply, why };
}

export const RULES: readonly Rule[] = [
  rule("self-move", "a ← a ⇒ nothing", selfMove, "it copies a place to itself"),
  rule("dead", "a ← …, a dead ⇒ nothing", dead, "nothing reads its result"),
  rule("inverse-move", "a ← b; b ← a ⇒ a ← b", inverseMove, "both places already hold the value"),
  rule("repeated-move", "a ← b; a ← b ⇒ a ← b", repeatedMove, "the value is still there"),
  rule("identity", "a ← b + 0 ⇒ a ← b", identity, "the operation changes nothing"),
  rule("spill-reload", "s ← r; use s ⇒ s ← r; use r", stillIn(0), "what was spilled is still in a register"),
  rule("second-reload", "r ← s; use s ⇒ r ← s; use r", stillIn(1), "the slot has just been read into a register"),
  rule("store-load", "[m] ← r; a ← [m] ⇒ [m] ← r; a ← r", storeLoad, "what was stored is still in a register"),
  rule("forward", "a ← b; use a, a dead ⇒ use b", forward, "the value can be read where it came from"),
  rule("constant", "a ← k; b ← a, a dead ⇒ b ← k", moveConstant, "the constant can go straight there"),
  rule("retarget", "a ← …; b ← a, a dead ⇒ b ← …", retarget, "the result can go straight there"),
];

const DELETE: Rewrite = { result: null };

function isMove({ opcode, operands }: MachineInstr, to: Location, from: Location): boolean {
  return opcode === "move" && isAt(operands[0], to) && isAt(operands[1], from);
}

function replacing({ id, span }: MachineInstr, { opcode, operands, args, clobbers }: MachineDraft): MachineInstr {
  return { id, span, opcode, operands, args, clobbers };
}

function moveFor(instr: MachineInstr, source: MachineOperand): MachineInstr {
  const [result] = instr.operands;
  const to = located(def(result.value, ANYWHERE), locationOf(result));
  return replacing(instr, move(to, located(use(source.value, ANYWHERE), locationOf(source))));
}

/** What an instruction computes, if all that it does is set its first operand. */
function computedBy(instr: MachineInstr, { target }: Window): Term | null {
  const effect = onlyEffect(target.meaning(instr));
  return effect?.kind === "set" && effect.place.kind === "operand" && effect.place.index === 0 ? effect.value : null;
}

function onlyEffect(effects: readonly Effect[]): Effect | null {
  return effects.length === 1 ? effects[0] : null;
}

function selfMove({ last }: Window): Rewrite | null {
  return last.opcode === "move" && isAt(last.operands[0], locationOf(last.operands[1])) ? DELETE : null;
}

function dead({ last, isLive, target, misses }: Window): Rewrite | null {
  if (last.operands[0]?.role !== "def") return null;
  if (last.operands.some((operand) => operand.role === "def" && isLive(locationOf(operand)))) return null;
  if (onlyComputes(behaviourOf(last, target))) return DELETE;
  if (last.opcode !== "entry") misses?.push({ kind: "effect" });
  return null;
}

function inverseMove(window: Window): Rewrite | null {
  if (window.last.opcode !== "move") return null;
  const [to, from] = window.last.operands.map(locationOf);
  const partner = window.copy((instr) => isMove(instr, from, to));
  return partner ? { result: null, partner } : null;
}

function repeatedMove(window: Window): Rewrite | null {
  const { last } = window;
  if (last.opcode !== "move" && last.opcode !== "const") return null;
  const [to, from] = last.operands.map(locationOf);
  const partner = window.copy((instr) =>
    from ? isMove(instr, to, from) : isAt(instr.operands[0], to) && constantOf(instr) === constantOf(last),
  );
  return partner ? { result: null, partner } : null;
}

function identity(window: Window): Rewrite | null {
  const { last } = window;
  const term = last.operands.length === 2 && last.opcode !== "move" ? computedBy(last, window) : null;
  const isIdentity =
    term?.kind === "binary" && term.right.kind === "const" && term.right.value === OPERATORS[term.op].identity;
  const source = isIdentity ? term.left : term;
  return source?.kind === "operand" ? { result: moveFor(last, last.operands[source.index]) } : null;
}

/** For a slot that is the given operand of an earlier move, whose other operand is a register. */
function stillIn(slotOperand: 0 | 1): Rule["apply"] {
  return (window) => {
    const operand = window.last.operands.find(({ role, location }) => role === "use" && location?.kind === "slot");
    if (!operand) return null;
    const slot = locationOf(operand);
    const other = ({ operands }: MachineInstr): Location => locationOf(operands[1 - slotOperand]);
    const partner = window.copy(
      (instr) => instr.opcode === "move" && isAt(instr.operands[slotOperand], slot) && other(instr).kind === "register",
    );
    const result = partner && window.relocated(window.last, "use", slot, other(partner));
    return result ? { result, partner } : null;
  };
}

function storeLoad(window: Window): Rewrite | null {
  const { last, previous, target } = window;
  if (previous?.operands[0]?.role !== "use" || previous.clobbers.length > 0) return null;
  const [store, load] = [onlyEffect(target.meaning(previous)), computedBy(last, window)];
  if (store?.kind !== "store" || store.value.kind !== "operand" || load?.kind !== "load") return null;
  if (spell(store.address, previous) !== spell(load.address, last)) {
    window.misses?.push({ kind: "other-address", partner: previous });
    return null;
  }
  return { result: moveFor(last, previous.operands[store.value.index]), partner: previous };
}

/** An address as text, with places for operands, so that equal texts are equal addresses. */
function spell(term: Term, instr: MachineInstr): string {
  if (term.kind === "operand") return `place ${locationKey(locationOf(instr.operands[term.index]))}`;
  if (term.kind === "binary") return `(${spell(term.left, instr)} ${term.op} ${spell(term.right, instr)})`;
  if (term.kind === "const") return String(term.value);
  return term.kind === "load" || term.kind === "select" ? `within ${instr.id}` : JSON.stringify(term);
}

function forward(window: Window): Rewrite | null {
  const partner = window.copy((instr) => instr.opcode === "move" && window.feedsOnlyLast(instr));
  if (!partner) return null;
  const [to, from] = partner.operands.map(locationOf);
  const result = window.relocated(window.last, "use", to, from);
  return result && { result, partner, absorbs: true };
}

function moveConstant(window: Window): Rewrite | null {
  const { last } = window;
  if (last.opcode !== "move") return null;
  const partner = window.copy((instr) => instr.opcode === "const" && window.feedsOnlyLast(instr));
  const [to, loaded] = [last.operands[0], partner?.args[0]];
  if (!partner || (loaded?.kind !== "const" && loaded?.kind !== "symbol")) return null;
  // No single instruction stores 64 bits of constant.
  if (locationOf(to).kind === "slot" && (loaded.kind === "symbol" || isWideConstant(partner))) {
    window.misses?.push({ kind: "wide", partner });
    return null;
  }
  return { result: replacing(last, loadConstant(to, loaded)), partner, absorbs: true };
}

function retarget(window: Window): Rewrite | null {
  const { last, previous: partner } = window;
  if (last.opcode !== "move" || !partner || partner.opcode === "const") return null;
  const [to, from] = last.operands.map(locationOf);
  const [first] = partner.operands;
  if (first?.role !== "def" || !isAt(first, from)) return null;
  if (window.isLive(from)) {
    window.misses?.push({ kind: "still-read", partner, location: from });
    return null;
  }
  if (!computedBy(partner, window)) {
    window.misses?.push({ kind: "not-plain", partner });
    return null;
  }
  const moved = window.relocated(partner, "def", from, to);
  if (!moved) return null;
  // The debugger finds a variable by the instruction that sets it.
  const { value } = last.operands[0].value.type ? last.operands[0] : first;
  const result = withMachineOperands(moved, moved.operands.with(0, withValue(moved.operands[0], value)));
  return { result, partner, absorbs: true };
}
