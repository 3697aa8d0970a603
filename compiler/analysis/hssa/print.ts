// HSSA as text: remarks for the IR listing, and names for guides.
import { listOf } from "../../core/words.ts";
import type { Annotations, Instr } from "../../ir/ir.ts";
import { showOperand } from "../../ir/operand.ts";
import { footprintNames } from "../alias/names.ts";
import { SHARED_CLASSES } from "../alias/regions.ts";
import type { Hssa, Version, VirtualVariable } from "./hssa.ts";

/** A global is called by its name, and any other memory `vA`, `vB`, … `vAA`. */
export function variableName(variable: VirtualVariable): string {
  const { id, accesses } = variable;
  if (isOneGlobal(variable)) return showOperand(accesses[0].args[0]);
  let letters = "";
  for (let rest = id; rest >= 0; rest = Math.floor(rest / 26) - 1) {
    letters = String.fromCharCode("A".charCodeAt(0) + (rest % 26)) + letters;
  }
  return `v${letters}`;
}

function isOneGlobal({ footprint: { alias, regions } }: VirtualVariable): boolean {
  return alias === "global" && regions !== null && regions[0] >= SHARED_CLASSES.length;
}

export function versionName(hssa: Hssa, version: Version): string {
  return `${variableName(version.variable)}.${hssa.zeros.has(version) ? 0 : version.number}`;
}

/** The objects that a variable stands for. */
export function contentsOf(hssa: Hssa, { footprint }: VirtualVariable): string {
  return listOf(footprintNames(hssa.aliases.module.regions, footprint), "no cell");
}

export function showDefinition(hssa: Hssa, version: Version): string {
  const operands = version.operands.map((operand) => versionName(hssa, operand)).join(", ");
  return `${versionName(hssa, version)} = ${version.writer ? "χ" : "φ"}(${operands})`;
}

export function showMuAndChi(hssa: Hssa, instr: Instr): string {
  const mus = (hssa.mus.get(instr) ?? []).map((version) => `μ(${versionName(hssa, version)})`);
  return [...mus, ...(hssa.chis.get(instr) ?? []).map((version) => showDefinition(hssa, version))].join(", ");
}

export function annotationsOf(hssa: Hssa): Annotations {
  const show = (phi: Version): string => showDefinition(hssa, phi);
  const blocks = new Map(Array.from(hssa.phis, ([{ id }, phis]) => [id, phis.map(show)]));
  const legend = hssa.variables
    .filter((variable) => !isOneGlobal(variable))
    .map((variable) => `${variableName(variable)} stands for ${contentsOf(hssa, variable)}`);
  blocks.set(hssa.aliases.edit.fn.blocks[0].id, legend);
  return { blocks, instrs: new Map(hssa.operations.map(({ instr }) => [instr.id, showMuAndChi(hssa, instr)])) };
}
