// Changes to a Bril program that keep its meaning: other names, and nothing that cannot run or makes no difference.
import { reachableFrom } from "../../../graph/graph.ts";
import { Namer } from "../../../output/namer.ts";
import { brilGraphOf } from "../blocks.ts";
import { type BrilFunction, type BrilInstr, type BrilItem, type BrilProgram, brilInstrsOf } from "../bril.ts";
import { brilName } from "../print.ts";

export function tidied(program: BrilProgram): BrilProgram {
  const functions = new Map(program.map((fn) => [fn.name, tidiedFunction(fn)]));
  const called = reachableFrom(["main"], (name) => {
    const fn = functions.get(name);
    return fn ? brilInstrsOf(fn).flatMap((instr) => (instr.op === "call" ? instr.callee : [])) : [];
  });
  return [...functions.values()].filter(({ name }) => called.has(name));
}

function tidiedFunction(fn: BrilFunction): BrilFunction {
  const reached = brilGraphOf(fn).blocks.flatMap(({ items }) => items);
  const needed = reached.filter((item, k) => {
    const next = reached.at(k + 1);
    return item.op !== "jmp" || next?.op !== "label" || next.label !== item.labels[0];
  });
  const targets = new Set(needed.flatMap((item) => ("labels" in item ? item.labels : [])));
  return { ...fn, items: needed.filter((item) => item.op !== "label" || targets.has(item.label)) };
}

export function renamedItem(
  item: BrilItem,
  variable: (name: string) => string,
  label = (name: string): string => name,
): BrilItem {
  if (item.op === "label") return { ...item, label: label(item.label) };
  const dest = item.dest && { ...item.dest, name: variable(item.dest.name) };
  const own = {
    ...("labels" in item && { labels: item.labels.map(label) }),
    ...(item.op === "set" && { shadow: variable(item.shadow) }),
  };
  return { ...item, ...own, dest, args: item.args.map(variable) } as BrilInstr;
}

/** JSON allows names that text does not. */
export function withPlainNames(program: BrilProgram): BrilProgram {
  const functions = new Namer(brilName);
  return program.map((fn) => {
    const [variables, labels] = [new Namer(brilName), new Namer(brilName)];
    const params = fn.params.map(({ name, type }) => ({ name: variables.of(name), type }));
    const items = fn.items
      .map((item) =>
        renamedItem(
          item,
          (name) => variables.of(name),
          (label) => labels.of(label),
        ),
      )
      .map((item) => (item.op === "call" ? { ...item, callee: functions.of(item.callee) } : item));
    return { ...fn, name: functions.of(fn.name), params, items };
  });
}
