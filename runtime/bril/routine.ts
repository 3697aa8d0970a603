// A Bril function with its names resolved, so that a run looks nothing up.
import { present } from "../../compiler/core/invariant.ts";
import { entryFor } from "../../compiler/core/maps.ts";
import type { BinaryOp } from "../../compiler/ir/operators.ts";
import { INT } from "../../compiler/ir/source-type.ts";
import {
  BRIL_BINARY_OPS,
  type BrilFunction,
  type BrilInstr,
  type BrilProgram,
  brilInstrsOf,
  isBrilBinary,
  variableTypesOf,
} from "../../compiler/languages/bril/bril.ts";

export interface ResolvedInstr {
  readonly op: BrilInstr["op"];
  readonly written: BrilInstr;
  readonly operator: BinaryOp | null;
  /** Slots of the frame. `set` and `get` are copies to and from a slot of their own. */
  readonly dest: number;
  readonly args: readonly number[];
  /** Positions in the code. */
  readonly targets: readonly number[];
  readonly value: bigint;
  readonly callee: BrilRoutine | null;
  /** For `print`: the kind of each argument's type. */
  readonly kinds: readonly string[];
}

export interface BrilRoutine {
  readonly fn: BrilFunction;
  code: readonly ResolvedInstr[];
  /** The parameters have the first ones. */
  slotCount: number;
}

export function routinesOf(program: BrilProgram): ReadonlyMap<string, BrilRoutine> {
  const routines = new Map(program.map((fn): [string, BrilRoutine] => [fn.name, { fn, code: [], slotCount: 0 }]));
  for (const routine of routines.values()) resolve(routine, routines);
  return routines;
}

function resolve(routine: BrilRoutine, routines: ReadonlyMap<string, BrilRoutine>): void {
  const { fn } = routine;
  const [variables, shadows, positions] = [0, 1, 2].map(() => new Map<string, number>());
  const slotOf = (name: string, slots = variables): number => entryFor(slots, name, () => routine.slotCount++);
  for (const { name } of fn.params) slotOf(name);
  for (const [k, item] of fn.items.entries()) if (item.op === "label") positions.set(item.label, k - positions.size);
  const types = variableTypesOf(fn);
  routine.code = brilInstrsOf(fn).map((written) => ({
    op: written.op,
    written,
    operator: isBrilBinary(written.op) ? BRIL_BINARY_OPS[written.op].does : null,
    dest: written.op === "set" ? slotOf(written.shadow, shadows) : written.dest ? slotOf(written.dest.name) : -1,
    args: written.op === "get" ? [slotOf(written.dest.name, shadows)] : written.args.map((name) => slotOf(name)),
    targets: "labels" in written ? written.labels.map((label) => present(positions.get(label), label)) : [],
    value: written.op === "const" ? written.value : 0n,
    callee: written.op === "call" ? present(routines.get(written.callee), written.callee) : null,
    kinds: written.op === "print" ? written.args.map((name) => (types.get(name) ?? INT).kind) : [],
  }));
}
