// Exercises on placing φs and on renaming.
import { livenessOf } from "../../../compiler/analysis/dataflow/liveness.ts";
import { instrsOf } from "../../../compiler/ir/ir.ts";
import { isValue, type Operand } from "../../../compiler/ir/operand.ts";
import type { Unit } from "../../../compiler/pipeline/unit.ts";
import { definitionSitesOf } from "../../../compiler/ssa/variables.ts";
import { irOf } from "../../questions/paths.ts";
import { placeOnCopy } from "../../questions/ssa/construction.ts";
import type { Drill, Topic } from "../topic.ts";
import { ON_CODE, xiProgram } from "./xi-programs.ts";

function phiDrills(unit: Unit, name: string): Drill[] {
  const fn = irOf(unit, name);
  if (fn.ssa) return [];
  return [...definitionSitesOf(fn, livenessOf(fn))]
    .filter(([, { blocks }]) => [...blocks].some(({ preds, succs }) => preds.length > 0 && succs.length > 0))
    .flatMap(([variable]) =>
      (["minimal", "pruned"] as const).map((flavour) => {
        const { size } = placeOnCopy(fn, variable.name, flavour);
        return { question: `phis ${variable.name} ${flavour}`, variant: flavour, size, isEasy: size === 0 };
      }),
    );
}

function renamingDrills(unit: Unit, name: string): Drill[] {
  const fn = irOf(unit, name);
  const versions = instrsOf(fn).flatMap(({ results }) => results);
  const reassigned = new Set(
    versions.filter((value) => /\.([2-9]|\d\d+)$/.test(value.name)).map((value) => value.variable),
  );
  const variablesIn = (operands: readonly Operand[]): string[] => [
    ...new Set(operands.flatMap((each) => (isValue(each) && reassigned.has(each.variable) ? each.variable : []))),
  ];
  const sizeOf = (variable: string): number => versions.filter((value) => value.variable === variable).length;
  return fn.blocks.slice(1).flatMap(({ label, phis, preds, body, terminator }) => [
    ...variablesIn([...body, terminator].flatMap(({ args }) => args)).map((variable) => ({
      question: `version ${variable} ${label}`,
      until: `use[variable=${variable},instr.block=${label}]`,
      size: sizeOf(variable),
    })),
    ...variablesIn(phis.flatMap(({ results }) => results)).flatMap((variable) =>
      preds
        .filter((pred) => pred !== fn.blocks[0])
        .map((pred) => ({
          question: `phi-argument ${variable} ${label} ${pred.label}`,
          until: `phi-argument[variable=${variable},block=${pred.label},phi.block=${label}]`,
          size: sizeOf(variable),
        })),
    ),
  ]);
}

export const PHIS: Topic = {
  ...ON_CODE,
  aliases: ["φs", "placement", "phi-placement", "ssa"],
  reminder:
    "A definition calls for a φ in each block of its frontier, and a φ is a definition too. That is *minimal* SSA. *Pruned* SSA leaves a φ out where the variable is *dead*: no path reads it before assigning it.",
  invent: xiProgram("ab", 1, [1, 2, 3]),
  drills: phiDrills,
};

export const RENAMING: Topic = {
  ...ON_CODE,
  aliases: ["rename", "versions"],
  reminder:
    "A use gets the nearest definition that dominates it. The argument of a φ counts as a use at the end of the block that it comes from.",
  place: "ssa 0",
  pass: "ssa",
  invent: xiProgram("ab", 1, [1, 2, 2]),
  drills: renamingDrills,
};
