// Register promotion (Cooper and Lu, "Register Promotion in C Programs"). Needs SSA form and the alias analysis. A word
// with an invariant address is loaded in the loop's landing pad, lives in SSA values, and is stored at the exits.
// A trap skips that store, but memory cannot be observed after one. HSSA's μs and χs replace the paper's tag sets.
import type { Aliases } from "../../analysis/alias/alias.ts";
import { type Hssa, hssaOf, type VirtualVariable } from "../../analysis/hssa/hssa.ts";
import { invariant, present } from "../../core/invariant.ts";
import { addTo, entryFor, groupBy } from "../../core/maps.ts";
import { expose, type Steps } from "../../core/step.ts";
import type { Edge } from "../../graph/graph.ts";
import { exitsOf, type Loop } from "../../graph/loops.ts";
import { redraft } from "../../ir/clone.ts";
import type { Editor } from "../../ir/editor.ts";
import { guardOf, isAccess, isBodyInstr, isPure } from "../../ir/effects.ts";
import { type Access, type Block, type Draft, type Instr, instrsOf, type Load } from "../../ir/ir.ts";
import type { Operand, Value } from "../../ir/operand.ts";
import { replaceWithSsaValues, variableFor } from "./cell-values.ts";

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
}

/** More would only be spilled again. */
export const MAX_PER_LOOP = 8;
const MAX_CANDIDATES = 64;
const MAX_ADDRESS_DEPTH = 6;

export type PromoteEvent =
  | { kind: "candidate"; header: Block; accesses: Access[]; safety: Safety }
  | { kind: "conflict"; header: Block; accesses: Access[]; other: Instr }
  | { kind: "unsafe" | "crowded"; header: Block; accesses: Access[] }
  | { kind: "constant"; load: Load; value: Operand }
  | { kind: "promote"; header: Block; address: Operand; pad: Block; first: Value | null; exits: Block[] };

/** A loop that has its landing pad, and a block of its own on each edge that leaves it. */
interface PreparedLoop {
  readonly loop: Loop<Block>;
  readonly pad: Block;
  readonly exits: Block[];
}

export function* promote(edit: Editor, aliases: Aliases): Steps<PromoteEvent, readonly Promotion[]> {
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
  yield* planPromotions(hssaOf(aliases), plan);
  if (plan.length === 0) return;
  const sites = prepareLoops(edit, plan);
  for (const promotion of plan)
    yield promoteWord(edit, promotion, present(sites.get(promotion.header), "prepared loop"));
}

/** Outer loops come first, since a word that stays in a register through one does so through the loops within. */
function* planPromotions(hssa: Hssa, plan: Promotion[]): Generator<PromoteEvent> {
  const { edit } = hssa.aliases;
  const operationsIn = groupBy(hssa.operations, ({ instr }) => instr.block);
  const claimed = new Set<Instr>();
  for (const loop of edit.loops.all.toReversed()) {
    const { header } = loop;
    const operations = [...loop.blocks].flatMap((block) => operationsIn.get(block) ?? []);
    const instrs = operations.map(({ instr }) => instr).filter((instr) => !claimed.has(instr));
    const candidates = invariantWords(hssa.aliases, loop, instrs);
    if (candidates.length === 0) continue;
    const effects = musAndChisOf(hssa, instrs);
    const full = plan.length + MAX_PER_LOOP;
    for (const accesses of candidates) {
      const other = conflictOf(hssa, effects, accesses);
      const safety = other ? null : safetyOf(hssa, loop, accesses);
      if (other) yield { kind: "conflict", header, accesses, other };
      else if (!safety) yield { kind: "unsafe", header, accesses };
      else if (plan.length === full) yield { kind: "crowded", header, accesses };
      else {
        plan.push({ header, word: accesses[0].args[0], accesses, safety });
        for (const access of accesses) claimed.add(access);
        yield { kind: "candidate", header, accesses, safety };
      }
    }
  }
}

/** It is defined outside the loop, or could be computed there. */
function isInvariant(edit: Editor, loop: Loop<Block>, operand: Operand, depth: number = MAX_ADDRESS_DEPTH): boolean {
  const definition = edit.definitionOf(operand);
  if (!definition || !loop.blocks.has(definition.block)) return true;
  return depth > 0 && isPure(definition) && definition.args.every((arg) => isInvariant(edit, loop, arg, depth - 1));
}

/** The accesses with an invariant address, grouped by word, the most accessed first. */
function invariantWords(aliases: Aliases, loop: Loop<Block>, instrs: readonly Instr[]): Access[][] {
  const words: Access[][] = [];
  for (const instr of instrs) {
    if (!isAccess(instr) || instr.alias === "any" || !isInvariant(aliases.edit, loop, instr.args[0])) continue;
    const word = words.find(([first]) => aliases.mustAlias(first, instr));
    if (word) word.push(instr);
    else if (words.length < MAX_CANDIDATES) words.push([instr]);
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

/** Something else in the loop that would make the register stale, or find memory stale. */
function conflictOf(hssa: Hssa, { mus, chis }: MusAndChis, accesses: readonly Access[]): Instr | undefined {
  const { aliases } = hssa;
  const own = new Set<Instr>(accesses);
  const [word] = accesses;
  const { variable } = hssa.ownVersion(word);
  const writer = chis.get(variable)?.find((instr) => !own.has(instr) && aliases.mayWrite(instr, word));
  if (writer || accesses.every(({ op }) => op === "load")) return writer;
  const readers = variable.overlapping.flatMap((other) => mus.get(other) ?? []);
  return readers.find((instr) => !own.has(instr) && aliases.mayRead(instr, word));
}

function safetyOf(hssa: Hssa, loop: Loop<Block>, accesses: readonly Access[]): Safety | null {
  const { aliases } = hssa;
  const { dominators } = aliases.edit;
  const [word] = accesses;
  const loads = accesses.filter(({ op }) => op === "load");
  const precedes = (exit: Block): boolean => accesses.some(({ block }) => dominators.dominates(block, exit));
  if (loads.length === 0 && exitsOf(loop).every(({ from }) => precedes(from))) return { by: "store" };
  if (word.alias === "global") return { by: "global" };
  const load = loads.find((one) => isInvariant(aliases.edit, loop, guardOf(one) ?? one.args[0]));
  if (load) return { by: "guard", load };
  const { variable } = hssa.ownVersion(word);
  const isEarlier = ({ block }: Access): boolean => dominators.strictlyDominates(block, loop.header);
  const access = variable.accesses.find((other) => isEarlier(other) && aliases.mustAlias(other, word));
  return access ? { by: "earlier", access } : null;
}

function prepareLoops(edit: Editor, plan: readonly Promotion[]): Map<Block, PreparedLoop> {
  const headers = new Set(plan.map(({ header }) => header));
  const writing = new Set(plan.filter(({ accesses }) => accesses.some(isStore)).map(({ header }) => header));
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
  const exits = store ? site.exits : [];
  replaceWithSsaValues(
    edit,
    { model, accesses, start: first && { block: pad, value: first } },
    exits,
    (exit, value) => {
      const draft: Draft = { op: "store", alias, results: [], args: [address, value] };
      edit.insertBefore(exit.body[0] ?? exit.terminator, draft, store?.span);
    },
  );
  return { kind: "promote", header, address, pad, first, exits };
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
