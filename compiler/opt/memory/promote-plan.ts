// Which words of memory can stay in a register through which loops. Needs HSSA, and changes nothing.
import type { Aliases } from "../../analysis/alias/alias.ts";
import type { Hssa, VirtualVariable } from "../../analysis/hssa/hssa.ts";
import type { Inquiry } from "../../core/inquiry.ts";
import { addTo, groupBy } from "../../core/maps.ts";
import { exitsOf, type Loop } from "../../graph/loops.ts";
import type { Editor } from "../../ir/editor.ts";
import { guardOf, isAccess, isPure } from "../../ir/effects.ts";
import type { Access, Block, Instr } from "../../ir/ir.ts";
import type { Operand } from "../../ir/operand.ts";

/** Why the word may be loaded in the landing pad, although the loop might never have touched it. */
export type Safety =
  | { readonly by: "global" }
  | { readonly by: "guard"; readonly load: Access }
  | { readonly by: "earlier"; readonly access: Access }
  // No load is needed: the loop never reads the word, and cannot end without writing it.
  | { readonly by: "store" };

export interface Promotion {
  readonly header: Block;
  /** The address, as the first of the accesses had it when the plan was made. */
  readonly word: Operand;
  readonly accesses: Access[];
  readonly safety: Safety;
  /** Another load of the loop that may read the word. The stores then stay, and only the word's loads go. */
  readonly reader: Instr | null;
}

/** More would only be spilled again. */
export const MAX_PER_LOOP = 8;
export const MAX_CANDIDATES = 64;
const MAX_ADDRESS_DEPTH = 6;

/** What keeps a word with an invariant address in memory. These are steps too. */
type Hindrance =
  | { kind: "conflict"; header: Block; accesses: Access[]; other: Instr }
  | { kind: "unsafe" | "crowded"; header: Block; accesses: Access[] };

export type PlanEvent =
  { kind: "candidate"; header: Block; accesses: Access[]; safety: Safety; reader: Instr | null } | Hindrance;

export type PromoteRefusal =
  | Hindrance
  | { kind: "wild" | "too-many"; header: Block; access: Access }
  | { kind: "varies"; header: Block; access: Access; source: Instr };

/** Outer loops come first, since a word that stays in a register through one does so through the loops within. */
export function* planPromotions(
  hssa: Hssa,
  plan: Promotion[],
  inquiry: Inquiry<PromoteRefusal> | null,
): Generator<PlanEvent> {
  const { edit } = hssa.aliases;
  const operationsIn = groupBy(hssa.operations, ({ instr }) => instr.block);
  const claimed = new Set<Instr>();
  for (const loop of edit.loops.all.toReversed()) {
    const { header } = loop;
    const operations = [...loop.blocks].flatMap((block) => operationsIn.get(block) ?? []);
    const instrs = operations.map(({ instr }) => instr).filter((instr) => !claimed.has(instr));
    const candidates = invariantWords(hssa.aliases, loop, instrs, inquiry);
    if (candidates.length === 0) continue;
    const effects = musAndChisOf(hssa, instrs);
    const full = plan.length + MAX_PER_LOOP;
    for (const accesses of candidates) {
      const conflicts = conflictsOf(hssa, effects, accesses);
      const reader = canWriteThrough(edit, loop, accesses, conflicts) ? conflicts[0] : null;
      const other = reader ? undefined : conflicts.at(0);
      const safety = other ? null : safetyOf(hssa, loop, accesses);
      if (safety && plan.length < full) {
        plan.push({ header, word: accesses[0].args[0], accesses, safety, reader });
        for (const access of accesses) claimed.add(access);
        yield { kind: "candidate", header, accesses, safety, reader };
        continue;
      }
      const refusal: Hindrance = other
        ? { kind: "conflict", header, accesses, other }
        : { kind: safety ? "crowded" : "unsafe", header, accesses };
      inquiry?.declined(accesses, refusal);
      yield refusal;
    }
  }
}

/** Null if the operand is defined outside the loop, or could be computed there. Else the instruction that prevents it. */
function variantSourceOf(edit: Editor, loop: Loop<Block>, operand: Operand, depth = MAX_ADDRESS_DEPTH): Instr | null {
  const definition = edit.definitionOf(operand);
  if (!definition || !loop.blocks.has(definition.block)) return null;
  if (depth === 0 || !isPure(definition)) return definition;
  for (const arg of definition.args) {
    const source = variantSourceOf(edit, loop, arg, depth - 1);
    if (source) return source;
  }
  return null;
}

/** The accesses with an invariant address, grouped by word, the most accessed first. */
function invariantWords(
  aliases: Aliases,
  loop: Loop<Block>,
  instrs: readonly Instr[],
  inquiry: Inquiry<PromoteRefusal> | null,
): Access[][] {
  const { edit } = aliases;
  const { header } = loop;
  const words: Access[][] = [];
  for (const access of instrs) {
    if (!isAccess(access)) continue;
    // An inner loop is yet to come, and has the last word on what is in it.
    const asking = inquiry && edit.loops.loopOf(access.block) === loop ? inquiry : null;
    if (access.alias === "any") {
      asking?.declined(access, { kind: "wild", header, access });
      continue;
    }
    const source = variantSourceOf(edit, loop, access.args[0]);
    if (source) {
      asking?.declined(access, { kind: "varies", header, access, source });
      continue;
    }
    const word = words.find(([first]) => aliases.mustAlias(first, access));
    if (word) word.push(access);
    else if (words.length < MAX_CANDIDATES) words.push([access]);
    else asking?.declined(access, { kind: "too-many", header, access });
  }
  return words.sort((a, b) => b.length - a.length);
}

/** Which instructions of a loop have a μ, and which a χ, for each variable. */
type MusAndChis = Readonly<Record<"mus" | "chis", Map<VirtualVariable, Instr[]>>>;

function musAndChisOf(hssa: Hssa, instrs: readonly Instr[]): MusAndChis {
  const effects: MusAndChis = { mus: new Map(), chis: new Map() };
  for (const instr of instrs) {
    for (const { variable } of hssa.mus.get(instr) ?? []) addTo(effects.mus, variable, instr);
    for (const { variable } of hssa.chis.get(instr) ?? []) addTo(effects.chis, variable, instr);
  }
  return effects;
}

/** Something else in the loop that would make the register stale, or else all that would find memory stale. */
function conflictsOf(hssa: Hssa, { mus, chis }: MusAndChis, accesses: readonly Access[]): Instr[] {
  const { aliases } = hssa;
  const own = new Set<Instr>(accesses);
  const [word] = accesses;
  const { variable } = hssa.ownVersion(word);
  const writer = chis.get(variable)?.find((instr) => !own.has(instr) && aliases.mayWrite(instr, word));
  if (writer) return [writer];
  if (accesses.every(({ op }) => op === "load")) return [];
  const readers = variable.overlapping.flatMap((other) => mus.get(other) ?? []);
  return readers.filter((instr) => !own.has(instr) && aliases.mayRead(instr, word));
}

/** A store in an inner loop is left for that loop, which may be able to remove it. */
function canWriteThrough(edit: Editor, loop: Loop<Block>, accesses: Access[], conflicts: readonly Instr[]): boolean {
  return (
    conflicts.length > 0 &&
    conflicts.every(({ op }) => op === "load") &&
    accesses.some(({ op }) => op === "load") &&
    accesses.every(({ op, block }) => op === "load" || edit.loops.loopOf(block) === loop)
  );
}

function safetyOf(hssa: Hssa, loop: Loop<Block>, accesses: readonly Access[]): Safety | null {
  const { aliases } = hssa;
  const { dominators } = aliases.edit;
  const [word] = accesses;
  const loads = accesses.filter(({ op }) => op === "load");
  const precedes = (exit: Block): boolean => accesses.some(({ block }) => dominators.dominates(block, exit));
  if (loads.length === 0 && exitsOf(loop).every(({ from }) => precedes(from))) return { by: "store" };
  if (word.alias === "global") return { by: "global" };
  const load = loads.find((one) => !variantSourceOf(aliases.edit, loop, guardOf(one) ?? one.args[0]));
  if (load) return { by: "guard", load };
  const { variable } = hssa.ownVersion(word);
  const isEarlier = ({ block }: Access): boolean => dominators.strictlyDominates(block, loop.header);
  const access = variable.accesses.find((other) => isEarlier(other) && aliases.mustAlias(other, word));
  return access ? { by: "earlier", access } : null;
}
