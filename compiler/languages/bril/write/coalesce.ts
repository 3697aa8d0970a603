// Chooses the variables with which a function leaves SSA form. A φ's result and its argument become one variable
// unless they interfere (Chaitin's aggressive coalescing, on the φs of Sreedhar and others, "Translating Out of Static
// Single Assignment Form"). The copies that would run most often are tried first. Needs critical edges split, so that
// a copy that is left has an edge of its own.
import { livenessOf } from "../../../analysis/dataflow/liveness.ts";
import { entryFor } from "../../../core/maps.ts";
import type { Frequencies } from "../../../graph/frequencies.ts";
import type { Block, IrFunction } from "../../../ir/ir.ts";
import { isValue, type Operand, type Value } from "../../../ir/operand.ts";

class Groups {
  private readonly groups = new Map<Value, Value[]>();

  has(value: Value): boolean {
    return this.groups.has(value);
  }

  of(value: Value): readonly Value[] {
    return this.groups.get(value) ?? [value];
  }

  join(a: Value, b: Value): void {
    const [small, large] = [a, b]
      .map((value) => entryFor(this.groups, value, () => [value]))
      .sort((x, y) => x.length - y.length);
    if (small === large) return;
    for (const value of small) {
      large.push(value);
      this.groups.set(value, large);
    }
  }
}

/** Gives each value the one that stands for its variable: the earliest, so that a parameter keeps its name. */
export function coalescePhis(fn: IrFunction, frequencies: Frequencies<Block>): (value: Value) => Value {
  const copies = fn.blocks
    .flatMap(({ phis }) => phis)
    .flatMap(({ results: [to], args, from }) =>
      args.flatMap((arg, k) => (isValue(arg) ? { to, arg, weight: frequencies.of(from[k]) } : [])),
    )
    .sort((a, b) => b.weight - a.weight);
  const webs = new Groups();
  for (const { to, arg } of copies) webs.join(to, arg);
  const neighbours = interferenceWithin(webs, fn);

  const variables = new Groups();
  for (const { to, arg } of copies) {
    const [small, large] = [variables.of(to), variables.of(arg)].sort((x, y) => x.length - y.length);
    const interferes = (value: Value): boolean =>
      [...(neighbours.get(value) ?? [])].some((neighbour) => variables.of(neighbour)[0] === large[0]);
    if (small !== large && !small.some(interferes)) variables.join(to, arg);
  }
  const leaders = new Map<Value, Value>();
  const rank = (value: Value): number =>
    fn.params.includes(value) ? -1 : value.type ? value.id : value.id + fn.names.valueCount;
  return (value) => {
    const members = variables.of(value);
    return entryFor(leaders, members[0], () => members.reduce((a, b) => (rank(b) < rank(a) ? b : a)));
  };
}

/** Two values interfere if one is live where the other is defined. Only values that φs connect matter. */
function interferenceWithin(webs: Groups, fn: IrFunction): Map<Value, Set<Value>> {
  const liveness = livenessOf(fn);
  const neighbours = new Map<Value, Set<Value>>();
  for (const block of fn.blocks) {
    const live = new Set(liveness.liveOut(block).filter((value) => webs.has(value)));
    function define(values: readonly Value[]): void {
      const related = values.filter((value) => webs.has(value));
      for (const value of related) live.add(value);
      for (const value of related) {
        for (const other of live) {
          if (other === value || webs.of(other) !== webs.of(value)) continue;
          entryFor(neighbours, value, () => new Set()).add(other);
          entryFor(neighbours, other, () => new Set()).add(value);
        }
      }
      for (const value of related) live.delete(value);
    }
    for (const { results, args } of [...block.body, block.terminator].reverse()) {
      define(results);
      for (const arg of args as readonly Operand[]) if (isValue(arg) && webs.has(arg)) live.add(arg);
    }
    define(block === fn.blocks[0] ? fn.params : block.phis.map(({ results }) => results[0]));
  }
  return neighbours;
}
