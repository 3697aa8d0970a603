// The first half of Chow, Chan, Liu, Lo and Streich, "Effective Representation of Aliases and Indirect Memory
// Operations in SSA Form". Needs the alias analysis. Accesses that may touch the same regions share a virtual variable,
// and every instruction gets a μ for each variable that it may read and a χ for each that it may write.

import { present } from "../../core/invariant.ts";
import { entryFor } from "../../core/maps.ts";
import type { Steps } from "../../core/step.ts";
import { calleeName, isAccess, isCall, leavesFunction } from "../../ir/effects.ts";
import { type Access, type Instr, instrsOf } from "../../ir/ir.ts";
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

export interface MemoryOperation {
  readonly instr: Instr;
  /** A load reads its own variable alone, and a store's own variable is the first that it writes. */
  readonly reads: readonly VirtualVariable[];
  readonly writes: readonly VirtualVariable[];
}

export type VariableEvent =
  | { kind: "variable"; variable: VirtualVariable; access: Access }
  | { kind: "coarse"; count: number }
  | { kind: "mu" | "chi"; instr: Instr; variables: readonly VirtualVariable[] };

/** The most μs, χs and φs that a function may risk. */
const BUDGET = 400_000;
const NONE: readonly VirtualVariable[] = [];

/** Adds the variables to `variables`, and returns the instructions that have a μ or a χ, in the order of the code. */
export function* findMemoryOperations<S>(
  aliases: Aliases,
  variables: VirtualVariable[],
): Steps<VariableEvent, S, MemoryOperation[]> {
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
  if (variables.length === 0) return [];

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

  const operations: MemoryOperation[] = [];
  for (const instr of instrs) {
    const { reads, writes } = effectsOf(instr);
    if (reads.length + writes.length > 0) operations.push({ instr, reads, writes });
    if (reads.length > 0) yield { kind: "mu", instr, variables: reads };
    if (writes.length > 0) yield { kind: "chi", instr, variables: writes };
  }
  return operations;
}

type Effects = Pick<MemoryOperation, "reads" | "writes">;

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
