// Chow, Chan, Liu, Lo and Streich, "Effective Representation of Aliases and Indirect Memory Operations in SSA Form".
// Needs SSA form and the alias analysis. A virtual variable stands for some memory, and is in SSA form too: a μ is
// a possible use, and a χ a possible definition. Loads of one address with the same version in their μ read one value.
//   x = load [p]    μ(v.1)
//   store [q], 0    v.2 = χ(v.1)    q may be p
//   y = load [p]    μ(v.2)          another version, so y may differ from x
// Unlike the paper, it keeps the versions beside the IR and hashes no expressions: `gvn=memory` does that.
import { present } from "../../core/invariant.ts";
import { addTo, entryFor, groupBy } from "../../core/maps.ts";
import { drain, expose, type Steps } from "../../core/step.ts";
import { frontiersOf } from "../../graph/frontiers.ts";
import { calleeName, isAccess, isCall, leavesFunction } from "../../ir/effects.ts";
import { type Access, type Block, type Instr, instrsOf } from "../../ir/ir.ts";
import type { Aliases } from "../alias/alias.ts";
import type { Direction } from "../alias/mod-ref.ts";
import { type Footprint, footprintsOverlap } from "../alias/regions.ts";

export interface VirtualVariable {
  /** Dense within its function. */
  readonly id: number;
  readonly footprint: Footprint;
  readonly accesses: Access[];
  /** The variables that share some memory with it. It is the first of them itself. */
  readonly overlapping: VirtualVariable[];
}

interface MemoryOperation {
  readonly instr: Instr;
  /** A load reads its own variable alone, and a store's own variable is the first that it writes. */
  readonly reads: readonly VirtualVariable[];
  readonly writes: readonly VirtualVariable[];
}

/** One state of the memory that a virtual variable stands for. */
export interface Version {
  /** Dense within its function. */
  readonly id: number;
  readonly variable: VirtualVariable;
  /** Counts from 1, the state on entry. */
  number: number;
  /** The store or call whose χ defines it. Null for a φ, and for the state on entry. */
  readonly writer: Instr | null;
  readonly block: Block;
  /** For a χ, the version before it. For a φ, one for each of `block.preds`. */
  readonly operands: Version[];
}

export class Hssa {
  readonly variables: VirtualVariable[] = [];
  readonly versions: Version[] = [];
  /** The instructions that have a μ or a χ, in the order of the code. */
  readonly operations: MemoryOperation[] = [];
  /** Filled by `findZeroVersions`. */
  readonly zeros = new Set<Version>();
  readonly phis = new Map<Block, Version[]>();
  readonly mus = new Map<Instr, Version[]>();
  readonly chis = new Map<Instr, Version[]>();

  constructor(readonly aliases: Aliases) {}

  /** The version of an access's own variable: the one in a load's μ, or the one that a store's χ defines. */
  ownVersion(access: Access): Version {
    return present((access.op === "load" ? this.mus : this.chis).get(access), "μ or χ of an access")[0];
  }

  addVersion(variable: VirtualVariable, block: Block, writer: Instr | null, operands: Version[]): Version {
    const version = { id: this.versions.length, variable, number: 0, writer, block, operands };
    this.versions.push(version);
    return version;
  }
}

export function isPhi({ writer, operands }: Version): boolean {
  return writer === null && operands.length > 0;
}

export type HssaEvent =
  | { kind: "variable"; variable: VirtualVariable; access: Access }
  | { kind: "coarse"; count: number }
  | { kind: "mu" | "chi"; instr: Instr; variables: readonly VirtualVariable[] }
  | { kind: "phi"; variable: VirtualVariable; join: Block; from: Block }
  | { kind: "rename"; instr: Instr }
  | { kind: "zero"; version: Version; block: Block; writer: Instr | null };

export function* buildHssa(aliases: Aliases): Steps<HssaEvent, Hssa, Hssa> {
  const hssa = new Hssa(aliases);
  yield expose(hssa);
  yield* insertMuAndChi(hssa);
  if (hssa.operations.length === 0) return hssa;
  yield* placePhis(hssa);
  yield* rename(hssa);
  return hssa;
}

export function hssaOf(aliases: Aliases): Hssa {
  return drain(buildHssa(aliases));
}

/** The most μs, χs and φs that a function may risk. */
const BUDGET = 400_000;
const NONE: readonly VirtualVariable[] = [];

type Effects = Pick<MemoryOperation, "reads" | "writes">;

/** Accesses with one footprint share a virtual variable. An instruction gets a μ or χ for each that it may touch. */
function* insertMuAndChi({ aliases, variables, operations }: Hssa): Steps<HssaEvent, Hssa> {
  const instrs = instrsOf(aliases.edit.fn).filter((instr) => isAccess(instr) || isCall(instr) || leavesFunction(instr));
  const accesses = instrs.filter(isAccess);
  const count = new Set(accesses.map((access) => aliases.footprintOf(access))).size;
  const coarse = count * (count + instrs.length - accesses.length + aliases.edit.fn.blocks.length) > BUDGET;
  if (coarse) yield { kind: "coarse", count };

  const byFootprint = new Map<Footprint, VirtualVariable>();
  const footprintOf = (access: Access): Footprint =>
    coarse ? aliases.module.regions.anywhere(access.alias) : aliases.footprintOf(access);
  for (const access of accesses) {
    const footprint = footprintOf(access);
    const variable = entryFor(byFootprint, footprint, () => addVariable(variables, footprint));
    if (variable.accesses.push(access) === 1) yield { kind: "variable", variable, access };
  }
  if (variables.length === 0) return;

  const outliving = variables.filter(({ footprint }) => aliases.module.isReadAfter(aliases.frame, footprint));
  const byCallee = new Map<string, Effects>();
  function effectsOf(instr: Instr): Effects {
    if (isAccess(instr)) {
      const own = present(byFootprint.get(footprintOf(instr)), "virtual variable");
      return instr.op === "load" ? { reads: [own], writes: NONE } : { reads: NONE, writes: own.overlapping };
    }
    if (!isCall(instr)) return { reads: outliving, writes: NONE };
    const name = calleeName(instr) ?? "";
    const touched = (effect: Direction): VirtualVariable[] =>
      variables.filter(({ footprint }) => aliases.callTouches(instr, effect, footprint));
    const make = (): Effects => ({ reads: touched("reads"), writes: touched("writes") });
    // What a library function touches depends on its arguments.
    const effects = aliases.module.modRef.has(name) ? entryFor(byCallee, name, make) : make();
    return leavesFunction(instr) ? { ...effects, reads: [...new Set([...effects.reads, ...outliving])] } : effects;
  }

  for (const instr of instrs) {
    const { reads, writes } = effectsOf(instr);
    if (reads.length + writes.length > 0) operations.push({ instr, reads, writes });
    if (reads.length > 0) yield { kind: "mu", instr, variables: reads };
    if (writes.length > 0) yield { kind: "chi", instr, variables: writes };
  }
}

function addVariable(variables: VirtualVariable[], footprint: Footprint): VirtualVariable {
  const variable: VirtualVariable = { id: variables.length, footprint, accesses: [], overlapping: [] };
  variable.overlapping.push(variable);
  for (const other of variables) {
    if (!footprintsOverlap(footprint, other.footprint)) continue;
    variable.overlapping.push(other);
    other.overlapping.push(variable);
  }
  variables.push(variable);
  return variable;
}

function* placePhis(hssa: Hssa): Steps<HssaEvent, Hssa> {
  const written = hssa.variables.map(() => new Set<Block>());
  for (const { instr, writes } of hssa.operations) for (const { id } of writes) written[id].add(instr.block);
  if (written.every((blocks) => blocks.size === 0)) return;
  const frontiers = frontiersOf(hssa.aliases.edit.dominators);
  for (const variable of hssa.variables) {
    const worklist = written[variable.id];
    for (const from of worklist) {
      for (const join of frontiers.get(from) ?? []) {
        if (hssa.phis.get(join)?.at(-1)?.variable === variable) continue;
        addTo(hssa.phis, join, hssa.addVersion(variable, join, null, []));
        worklist.add(join);
        yield { kind: "phi", variable, join, from };
      }
    }
  }
}

/** The walk over the dominator tree of Cytron and others, with one stack of versions for each variable. */
function* rename(hssa: Hssa): Steps<HssaEvent, Hssa> {
  const { dominators } = hssa.aliases.edit;
  const operationsIn = groupBy(hssa.operations, ({ instr }) => instr.block);
  const stacks = hssa.variables.map((): Version[] => []);
  const counts = hssa.variables.map(() => 0);

  function push(version: Version): Version {
    version.number = ++counts[version.variable.id];
    stacks[version.variable.id].push(version);
    return version;
  }
  // Versions from a subtree that the walk has left are popped only when they come in the way.
  function current({ id }: VirtualVariable, block: Block): Version {
    const stack = stacks[id];
    while (!dominators.dominates(stack[stack.length - 1].block, block)) stack.pop();
    return stack[stack.length - 1];
  }

  for (const variable of hssa.variables) push(hssa.addVersion(variable, dominators.root, null, []));
  for (const block of dominators.preorder) {
    for (const phi of hssa.phis.get(block) ?? []) push(phi);
    for (const { instr, reads, writes } of operationsIn.get(block) ?? []) {
      const used = reads.map((variable) => current(variable, block));
      const made = writes.map((variable) => push(hssa.addVersion(variable, block, instr, [current(variable, block)])));
      if (used.length > 0) hssa.mus.set(instr, used);
      if (made.length > 0) hssa.chis.set(instr, made);
      yield { kind: "rename", instr };
    }
    for (const succ of block.succs) {
      const position = succ.preds.indexOf(block);
      for (const phi of hssa.phis.get(succ) ?? []) phi.operands[position] = current(phi.variable, block);
    }
  }
}

/** The paper's Algorithm 1, with a worklist in place of its rounds. Only a load or a store is a real occurrence. */
export function* findZeroVersions(hssa: Hssa): Steps<HssaEvent, Hssa> {
  const real = new Set(hssa.operations.flatMap(({ instr }) => (isAccess(instr) ? hssa.ownVersion(instr) : [])));
  const phisUsing = new Map<Version, Version[]>();
  for (const phi of hssa.versions.filter(isPhi)) for (const operand of phi.operands) addTo(phisUsing, operand, phi);
  const worklist = new Set(hssa.versions.filter((version) => version.writer && !real.has(version)));
  for (const version of worklist) {
    hssa.zeros.add(version);
    for (const phi of phisUsing.get(version) ?? []) if (!real.has(phi)) worklist.add(phi);
    yield { kind: "zero", version, block: version.block, writer: version.writer };
  }
}
