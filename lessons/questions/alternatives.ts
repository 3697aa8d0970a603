// The other answers of the same sort as the right one: what a student might say in its place.
import { namesOf } from "../../compiler/core/words.ts";
import { named } from "../../compiler/ir/lazy-module.ts";
import { isOneInstruction } from "../../compiler/machine/target/tile.ts";
import { codeOf, definedBy, graphNamed } from "../../compiler/pipeline/code.ts";
import type { Unit } from "../../compiler/pipeline/unit.ts";
import type { CompilerQueries } from "../driver.ts";
import type { FieldText } from "./events.ts";

function valuesIn(unit: Unit, fn: string): string[] {
  const nodes = (codeOf(unit, fn)?.lines ?? []).flatMap(({ node }) => node ?? []);
  return [...namesOf(named(unit.ir, fn)?.params ?? []), ...namesOf(nodes.flatMap(definedBy))];
}

/** Blocks, values, variables, registers or tiles, whichever the right answer is among. Empty if it is none of these. */
export async function namesLike(compiler: CompilerQueries, right: FieldText): Promise<string[]> {
  const { unit, fn } = compiler;
  const units = compiler.isInAnalysis ? [unit] : [unit, await compiler.after(compiler.pass)];
  const values = units.flatMap((each) => valuesIn(each, fn));
  const target = units.at(-1)?.machine?.target;
  const registers = target?.allocatable.map((register) => target.registerNames[register]) ?? [];
  const isVersion = (name: string): boolean => /\.\d+$/.test(name);
  const sorts = [
    units.flatMap((each) => namesOf(graphNamed(each, fn)?.blocks ?? [])),
    values.filter((name) => isVersion(name) || !values.some((other) => other.startsWith(`${name}.`))),
    values.map((name) => name.replace(/\.\d+$/, "")),
    registers,
    namesOf(target?.tiles.all.filter(isOneInstruction) ?? []),
  ];
  const wanted = [right].flat().map(String);
  return [...new Set(sorts.find((names) => wanted.length > 0 && wanted.every((name) => names.includes(name))))];
}
