// Many passes give one temporary an int in one block and a bool in another. That is ill-formed, but brili runs it, so
// here each further type gets a variable of its own: `t.bool` beside `t`. A use goes with the definitions that reach it.
import { addTo, entryFor, groupBy } from "../../../core/maps.ts";
import { reachableFrom } from "../../../graph/graph.ts";
import { showType } from "../../../ir/source-type.ts";
import { Namer } from "../../../output/namer.ts";
import { endsBrilBlock } from "../blocks.ts";
import type { UncheckedFunction, UncheckedInstr } from "./unchecked.ts";

/** The position of the parameters, before the first item. */
const ENTRY = -1;

/** A variable stays as it is if definitions of two types reach one of its uses. `onSplit` hears of each new one. */
export function splitByType(
  fn: UncheckedFunction,
  onSplit: (instr: UncheckedInstr, name: string) => void,
): UncheckedFunction {
  const definitions = [
    ...fn.params.map(({ name, type }) => ({ name, type: showType(type), at: ENTRY })),
    ...fn.items.flatMap((item, at) =>
      "opcode" in item && item.dest !== null ? { name: item.dest, type: item.type && showType(item.type), at } : [],
    ),
  ];
  const byName = groupBy(definitions, ({ name }) => name);
  const mixed = [...byName].filter(
    ([, own]) => own.every(({ type }) => type) && own.some(({ type }) => type !== own[0].type),
  );
  if (mixed.length === 0) return fn;

  const [items, predecessors] = [[...fn.items], predecessorsIn(fn)];
  const readers = new Map<string, number[]>();
  for (const [at, item] of items.entries()) if ("opcode" in item) for (const arg of item.args) addTo(readers, arg, at);
  const namer = new Namer(String, [...byName.keys(), ...readers.keys()]);
  for (const [name, own] of mixed) {
    const typeAt = new Map(own.map(({ at, type }) => [at, type]));
    const reaching = (readers.get(name) ?? []).map((at) => {
      const reached = reachableFrom(predecessors(at), (other) => (typeAt.has(other) ? [] : predecessors(other)));
      return { at, types: [...new Set([...reached].flatMap((other) => typeAt.get(other) ?? []))] };
    });
    if (reaching.some(({ types }) => types.length > 1)) continue;
    const names = new Map([[own[0].type, name]]);
    for (const { at, type } of own.filter((each) => each.type !== own[0].type)) {
      const instr = items[at] as UncheckedInstr;
      const isNew = !names.has(type);
      const dest = entryFor(names, type, () => namer.fresh(`${name}.${type?.replace(/\W/g, "_")}`));
      if (isNew) onSplit(instr, dest);
      items[at] = { ...instr, dest };
    }
    for (const { at, types } of reaching) {
      const instr = items[at] as UncheckedInstr;
      items[at] = { ...instr, args: instr.args.map((arg) => (arg === name ? (names.get(types[0]) ?? name) : arg)) };
    }
  }
  return { ...fn, items };
}

/** By position. */
function predecessorsIn({ items }: UncheckedFunction): (at: number) => number[] {
  const jumps = new Map<string, number[]>();
  for (const [at, item] of items.entries())
    if ("opcode" in item) for (const label of item.labels) addTo(jumps, label, at);
  return (at) => {
    if (at === ENTRY) return [];
    const [above, item] = [items[at - 1], items[at]];
    const fallsIn = !(above && "opcode" in above && endsBrilBlock({ op: above.opcode }));
    return [...(fallsIn ? [at - 1] : []), ...("opcode" in item ? [] : (jumps.get(item.label) ?? []))];
  };
}
